//! The likelihood of a growth rate, with each group's level and the dispersion at their best.

use crate::count::LnGrowth;
use crate::{Count, Family, root};

/// The best fit at one rate.
#[derive(Clone, Debug)]
pub(crate) struct ProfileLikelihood {
    /// k, in variance = mean + mean² / k. It is infinite for Poisson counts.
    pub(crate) dispersion: f64,
    pub(crate) means: Vec<f64>,
    /// The slope of each mean's logarithm in the rate, before the levels adjust.
    pub(crate) slopes: Vec<f64>,
}

/// The logarithms of the dispersions that are searched. Beyond the last, counts are Poisson.
const LN_DISPERSIONS: [f64; 2] = [-12.0, 30.0];
/// From this dispersion on, differences of ln Γ and of its slope would cancel, and series take over.
const LARGE: f64 = 100.0;

impl ProfileLikelihood {
    /// The `counts` are sorted by group, and each group has some cases.
    pub(crate) fn at(counts: &[Count], family: Family, rate: f64) -> Self {
        let mut means = Vec::new();
        let mut slopes = Vec::new();
        for group in counts.chunk_by(|a, b| a.group == b.group) {
            let growth: Vec<LnGrowth> =
                group.iter().map(|count| count.ln_growth(rate, counts[0].time)).collect();
            let top = growth.iter().map(|growth| growth.value).fold(f64::MIN, f64::max);
            let shapes = || growth.iter().map(|growth| (growth.value - top).max(-600.0).exp());
            let level = group.iter().map(|count| count.cases).sum::<f64>() / shapes().sum::<f64>();
            means.extend(shapes().map(|shape| level * shape));
            slopes.extend(growth.iter().map(|growth| growth.slope));
        }
        let poisson = Self { dispersion: f64::INFINITY, means, slopes };
        if family == Family::Poisson {
            return poisson;
        }
        let mut spread = poisson.clone();
        let slope = |ln_dispersion: f64| {
            spread.refit_levels(counts, ln_dispersion.exp());
            spread.slope_in_dispersion(counts)
        };
        let Some(ln_dispersion) = root::of_falling(slope, 0.0, 1.0, LN_DISPERSIONS)
            .or_else(|| (spread.dispersion < 1.0).then_some(LN_DISPERSIONS[0]))
        else {
            return poisson;
        };
        spread.refit_levels(counts, ln_dispersion.exp());
        // The likelihood can have a second peak at Poisson counts.
        if spread.ln_likelihood(counts) > poisson.ln_likelihood(counts) { spread } else { poisson }
    }

    /// Sets the dispersion, and scales each group's means to suit it, by Newton's method.
    fn refit_levels(&mut self, counts: &[Count], dispersion: f64) {
        self.dispersion = dispersion;
        let mut rest = &mut self.means[..];
        for group in counts.chunk_by(|a, b| a.group == b.group) {
            let Some(means) = rest.split_off_mut(..group.len()) else { return };
            let mut longest = 1.0;
            for _ in 0..1000 {
                let mut slope = 0.0;
                let mut curvature = 0.0;
                for (count, mean) in group.iter().zip(&*means) {
                    let share = 1.0 / (dispersion + mean);
                    slope += (count.cases - mean) * share;
                    curvature += (mean * share) * (count.cases + dispersion) * share;
                }
                let step = (slope / curvature).clamp(-f64::abs(longest), f64::abs(longest));
                // Halving the longest step at each turn keeps it from going to and fro.
                longest = if step * longest < 0.0 { -0.5 * longest } else { longest };
                let factor = step.exp();
                means.iter_mut().for_each(|mean| *mean *= factor);
                if step.abs() < 1e-7 {
                    break;
                }
            }
        }
    }

    /// The variance of Poisson counts with this mean, over that of these.
    pub(crate) fn damping(&self, mean: f64) -> f64 {
        1.0 / (1.0 + mean / self.dispersion)
    }

    /// The slope of the log likelihood in the rate.
    pub(crate) fn slope_in_rate(&self, counts: &[Count]) -> f64 {
        let slopes = self.centred(counts, self.slopes.clone());
        self.residuals(counts).zip(slopes).map(|(residual, slope)| residual * slope).sum()
    }

    /// Each count less its mean, times its damping.
    pub(crate) fn residuals(&self, counts: &[Count]) -> impl Iterator<Item = f64> {
        counts
            .iter()
            .zip(&self.means)
            .map(|(count, &mean)| (count.cases - mean) * self.damping(mean))
    }

    /// The information that each count has on the logarithm of its mean.
    pub(crate) fn weights(&self) -> impl Iterator<Item = f64> {
        self.means.iter().map(|&mean| mean * self.damping(mean))
    }

    /// `values`, less what the groups' levels can take up.
    pub(crate) fn centred(&self, counts: &[Count], mut values: Vec<f64>) -> Vec<f64> {
        let mut start = 0;
        for group in counts.chunk_by(|a, b| a.group == b.group) {
            let own = &mut values[start..start + group.len()];
            let weights = self.means[start..].iter().map(|&mean| mean * self.damping(mean));
            let add =
                |(total, sum), (value, weight): (&f64, f64)| (total + weight, sum + weight * value);
            let (total, sum) = own.iter().zip(weights).fold((0.0, 0.0), add);
            own.iter_mut().for_each(|value| *value -= sum / total);
            start += group.len();
        }
        values
    }

    /// The sum of the weights times `first` times `second`.
    pub(crate) fn product(&self, first: &[f64], second: &[f64]) -> f64 {
        self.weights().zip(first).zip(second).map(|((weight, a), b)| weight * a * b).sum()
    }

    /// Its slope in k, times k², which keeps its size as k grows.
    fn slope_in_dispersion(&self, counts: &[Count]) -> f64 {
        let k = self.dispersion;
        // The slope of ln Γ(x), less ln x.
        let excess = |x: f64| xsf::digamma(x) - x.ln();
        let at_zero = if k < LARGE { excess(k) } else { 0.0 };
        let term = |(count, mean): (&Count, &f64)| {
            let y = count.cases;
            let miss = (count.cases - mean) / (k + mean);
            let gained = if k < LARGE {
                excess(y + k) - at_zero
            } else {
                let gap = y / (k * (y + k));
                let sum = 1.0 / k + 1.0 / (y + k);
                gap * (0.5 + sum / 12.0 - sum * (k.powi(-2) + (y + k).powi(-2)) / 120.0)
            };
            let lost = match miss.abs() {
                ..1e-4 => miss * miss * (0.5 - miss / 3.0 + miss * miss / 4.0),
                _ => miss - ((y + k) / (k + mean)).ln(),
            };
            gained - lost
        };
        k * k.max(1.0) * counts.iter().zip(&self.means).map(term).sum::<f64>()
    }

    /// The log likelihood, less that of Poisson counts whose means are the counts themselves, so that no term is huge.
    pub(crate) fn ln_likelihood(&self, counts: &[Count]) -> f64 {
        let k = self.dispersion;
        // What Stirling's formula leaves out of ln Γ(x), but for a constant.
        let remainder = |x: f64| match x {
            ..LARGE => libm::lgamma(x) - (x - 0.5) * x.ln() + x - 0.5 * std::f64::consts::TAU.ln(),
            _ => 1.0 / (12.0 * x) - 1.0 / (360.0 * x.powi(3)),
        };
        let term = |(count, &mean): (&Count, &f64)| {
            let y = count.cases;
            let own = if y > 0.0 { y * (mean / y).ln() } else { 0.0 };
            if k.is_infinite() {
                return own + y - mean;
            }
            let miss = (mean - y) / (y + k);
            let ln_ratio = if miss > -0.5 { miss.ln_1p() } else { ((mean + k) / (y + k)).ln() };
            own - (y + k) * ln_ratio - 0.5 * (y / k).ln_1p() + remainder(y + k) - remainder(k)
        };
        counts.iter().zip(&self.means).map(term).sum()
    }
}

#[test]
fn the_likelihood_is_that_of_the_textbook_and_peaks_at_its_dispersion() {
    let counts = [3.0, 0.0, 9.0, 4.0, 30.0, 11.0, 80.0];
    let counts: Vec<Count> =
        (0..).zip(counts).map(|(day, cases)| Count::new(f64::from(day), cases)).collect();
    let best = ProfileLikelihood::at(&counts, Family::NegativeBinomial, 0.5);
    for k in [0.01, 0.99 * best.dispersion, 1.01 * best.dispersion, 99.0, 101.0, 1e4] {
        let mut other = best.clone();
        other.refit_levels(&counts, k);
        let textbook = |(count, mean): (&Count, &f64)| {
            let y = count.cases;
            let saturated = if y > 0.0 { y * y.ln() - y } else { 0.0 };
            libm::lgamma(y + k) - libm::lgamma(k)
                + k * (k / (k + mean)).ln()
                + y * (mean / (k + mean)).ln()
                - saturated
        };
        let expected: f64 = counts.iter().zip(&other.means).map(textbook).sum();
        assert!((other.ln_likelihood(&counts) - expected).abs() < 1e-9);
        assert!(expected < best.ln_likelihood(&counts));
    }
}

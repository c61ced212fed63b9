//! Whether counts behave as a regression assumes.

use crate::Regression;

/// How far counts depart from one exponential, as [`Regression::bend`] finds it.
///
/// Terms in the square and the cube of time are added to the regression, and judged by an F test.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    /// The highest growth rate along the counts, less the lowest.
    pub change: f64,
    /// The chance of as large a bend under exponential growth.
    pub p_value: f64,
}

impl Bend {
    /// Whether the p-value is below 0.05, and the change exceeds 15% of the fitted `rate`.
    pub fn matters(self, rate: f64) -> bool {
        self.p_value < 0.05 && self.change > 0.15 * rate.abs()
    }
}

/// A power of time that is added to the regression.
#[derive(Default)]
struct Term {
    coefficient: f64,
    /// How much of the sum of squares it accounts for.
    explained: f64,
}

impl Regression {
    /// The variance of the counts over that of their family: Pearson's χ² for each degree of freedom.
    pub fn dispersion_ratio(&self) -> f64 {
        self.standardised().map(|residual| residual * residual).sum::<f64>() / self.freedom
    }

    /// Whether the counts clearly vary half as much again as their family allows.
    pub fn is_overdispersed(&self) -> bool {
        let ratio = self.dispersion_ratio();
        ratio > 1.5 && xsf::chdtrc(self.freedom, ratio * self.freedom) < 0.01
    }

    fn standardised(&self) -> impl Iterator<Item = f64> {
        self.best
            .residuals(&self.counts)
            .zip(self.best.weights())
            .map(|(residual, weight)| residual / weight.sqrt())
    }

    /// How the growth rate changes along the counts, unless there are too few points to tell it from noise.
    pub fn bend(&self) -> Option<Bend> {
        let has_cube = self.freedom > 4.0;
        let best = &self.best;
        let counts = &self.counts[..];
        let earliest = best.slopes.iter().copied().fold(f64::MAX, f64::min);
        let latest = best.slopes.iter().copied().fold(f64::MIN, f64::max);
        let half = (latest - earliest) / 2.0;
        let power = |power: i32| {
            let positions = best.slopes.iter().map(|time| (time - earliest) / half - 1.0);
            best.centred(counts, positions.map(|position| position.powi(power)).collect())
        };
        // Each power is made independent of the lower ones, so that each term stands alone.
        let remove = |from: &mut [f64], other: &[f64]| {
            let overlap = best.product(from, other) / best.product(other, other);
            from.iter_mut().zip(other).for_each(|(from, other)| *from -= overlap * other);
            overlap
        };
        let line = power(1);
        let mut square = power(2);
        let mut cube = power(3);
        remove(&mut square, &line);
        remove(&mut cube, &line);
        let overlap = remove(&mut cube, &square);
        let term = |curve: &[f64]| {
            let score: f64 =
                best.residuals(counts).zip(curve).map(|(residual, curve)| residual * curve).sum();
            let size = score / best.product(curve, curve);
            Term { coefficient: size, explained: size * score }
        };
        let terms = if has_cube { 2.0 } else { 1.0 };
        let second = term(&square);
        let third = if has_cube { term(&cube) } else { Term::default() };

        // A bend inflates the fitted dispersion, so judge it by the variance that it leaves.
        let explained = second.explained + third.explained;
        let freedom = self.freedom - terms;
        let left = (self.dispersion_ratio() * self.freedom - explained) / freedom;
        let poisson = best.weights().sum::<f64>() / best.means.iter().sum::<f64>();
        let ratio = explained / terms / left.max(poisson);
        let of_square = second.coefficient - overlap * third.coefficient;
        let rate = |position: f64| {
            position * (2.0 * of_square + 3.0 * third.coefficient * position) / half
        };
        let rates = [-1.0, -0.5, 0.0, 0.5, 1.0].map(rate);
        let change = rates.into_iter().fold(0.0, f64::max) - rates.into_iter().fold(0.0, f64::min);
        (freedom > 0.0 && ratio.is_finite())
            .then(|| Bend { change, p_value: xsf::fdtrc(terms, freedom, ratio) })
    }

    /// Whether the counts keep to one side of the fit for longer than chance explains.
    ///
    /// On a log scale, one huge count cannot hide that. Over seven lags, nor can a weekly rhythm.
    pub fn has_correlated_residuals(&self) -> bool {
        let points = self.counts.len();
        let lags = (self.counts.len() / 8).clamp(1, 7);
        let pairs = self.counts.iter().zip(&self.best.means);
        let residuals = pairs.map(|(count, mean)| ((count.cases + 0.5) / (mean + 0.5)).ln());
        let centre = residuals.clone().sum::<f64>() / self.counts.len() as f64;
        self.correlation_in_time(residuals.map(|residual| residual - centre), lags)
            > 2.6 * (lags as f64 / points as f64).sqrt()
    }

    /// The sum of the correlations at this many lags.
    fn correlation_in_time(&self, residuals: impl Iterator<Item = f64>, lags: usize) -> f64 {
        let mut residuals: Vec<(f64, f64)> =
            self.counts.iter().map(|count| count.time).zip(residuals).collect();
        residuals.sort_by(|a, b| a.0.total_cmp(&b.0));
        let pairs = (1..=lags).flat_map(|lag| residuals.iter().zip(residuals.iter().skip(lag)));
        let products: f64 = pairs.map(|((_, earlier), (_, later))| earlier * later).sum();
        products
            / residuals
                .iter()
                .map(|(_, residual)| residual * residual)
                .sum::<f64>()
                .max(f64::MIN_POSITIVE)
    }
}

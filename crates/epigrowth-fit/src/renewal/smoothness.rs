//! The prior on the logarithm of the ratio: an autoregression of order two, whose innovations have heavy tails.
//!
//! Each innovation is normal with a variance of its own, which the counts may raise. So a sudden change stays sudden.

use super::infections::{Design, Infections};

#[derive(Clone, Debug)]
pub(super) struct Smoothness {
    /// What the last ratio's logarithm and the one before are multiplied by, in the next one's mean.
    coefficients: [f64; 2],
    /// The usual variance of an innovation, and that which is expected before any counts.
    variance: f64,
    expected: f64,
    /// What each innovation's variance is, over the usual one.
    factors: Vec<f64>,
    /// The variance of the first ratio's logarithm, and that of a change from one step to the next over an innovation's.
    first_variance: f64,
    change_factor: f64,
    /// How many innovations the counts tell the size of, in effect.
    informed: f64,
    /// How far an innovation shares its variance with the next.
    sharing: f64,
    /// How the ratio goes on where the counts no longer show it.
    outlook: Outlook,
}

/// From an index on, the logarithm of the ratio returns toward a level, with other coefficients.
#[derive(Clone, Copy, Debug)]
struct Outlook {
    from: usize,
    level: f64,
    coefficients: [f64; 2],
}

/// The time scales within which a ratio returns toward 1, which is too slow to bend steady growth.
const RETURN: f64 = 40.0;
/// Those within which it returns to its level beyond the counts, and those that it must have been steady for.
const LATER_RETURN: f64 = 1.0;
const MEMORY: f64 = 16.0;
/// The time scales that a trend lasts for, and those over which innovations share their variance.
const TREND: f64 = 2.0;
const SHARING: f64 = 0.2;
/// The change in the ratio's logarithm within a time scale that is expected before any counts.
const CHANGE: f64 = 0.1;
/// The degrees of freedom of an innovation, whose tails are those of Student's t.
const TAILS: f64 = 2.0;
/// The most that one sudden change counts for, in what is expected of the next.
const MAX_FACTOR: f64 = 200.0;
/// The innovations that the expected variance counts for.
const PRIOR_WEIGHT: f64 = 1.0;

impl Smoothness {
    /// A ratio that follows a trend for a while.
    pub(super) fn drifting(design: &Design<'_>) -> Self {
        Self::new(design, (-1.0 / (TREND * design.problem.time_scale)).exp())
    }

    /// A ratio that goes on a random walk.
    pub(super) fn wandering(design: &Design<'_>) -> Self {
        Self::new(design, 0.0)
    }

    /// `persistence` is the share of one step's change that the next repeats.
    fn new(design: &Design<'_>, persistence: f64) -> Self {
        let Design { problem, lead, observed, .. } = design;
        // Where a generation is shorter than the time scale, the same change in growth is a smaller one in the ratio.
        let size = (super::mean_of(&problem.generation) / problem.time_scale).powi(2);
        let expected = CHANGE.powi(2) * size / problem.time_scale
            * (1.0 - persistence).powi(2)
            * (1.0 + 2.0 * persistence);
        Self {
            coefficients: coefficients(RETURN, persistence, problem.time_scale),
            variance: 2.0 * expected,
            expected,
            factors: vec![1.0; observed - lead],
            first_variance: size,
            change_factor: (1.0 - persistence * persistence).recip(),
            informed: 0.0,
            sharing: (-1.0 / (SHARING * problem.time_scale)).exp(),
            outlook: Outlook {
                from: usize::MAX,
                level: 0.0,
                coefficients: coefficients(LATER_RETURN, persistence, problem.time_scale),
            },
        }
    }

    /// What the logarithms of a ratio, the last one and the one before are multiplied by, in its innovation.
    fn weights(&self, index: usize) -> [f64; 3] {
        match index {
            0 => [1.0, 0.0, 0.0],
            1 => [1.0, -1.0, 0.0],
            _ if index >= self.outlook.from => {
                [1.0, -self.outlook.coefficients[0], -self.outlook.coefficients[1]]
            }
            _ => [1.0, -self.coefficients[0], -self.coefficients[1]],
        }
    }

    /// The innovation of the ratio at an index.
    pub(super) fn innovation(&self, ln_ratios: &[f64], index: usize) -> f64 {
        let level = if index >= self.outlook.from { self.outlook.level } else { 0.0 };
        self.weights(index)
            .iter()
            .zip(ln_ratios[..=index].iter().rev())
            .map(|(weight, own)| weight * (own - level))
            .sum()
    }

    /// The mean of the logarithm of the ratio that follows these.
    pub(super) fn next(&self, ln_ratios: &[f64]) -> f64 {
        let Outlook { level, coefficients, .. } = self.outlook;
        level
            + coefficients
                .iter()
                .zip(ln_ratios.iter().rev())
                .map(|(weight, own)| weight * (own - level))
                .sum::<f64>()
    }

    /// Writes the slopes of an innovation, and returns the first step that it depends on.
    pub(super) fn slopes(
        &self,
        design: &Design<'_>,
        infections: &Infections,
        index: usize,
        slopes: &mut Vec<f64>,
    ) -> usize {
        let first = index.saturating_sub(2);
        slopes.clear();
        slopes.resize(index - first + design.lead + 1, 0.0);
        for (ratio, weight) in
            (first..=index).rev().zip(self.weights(index)).filter(|&(_, weight)| weight != 0.0)
        {
            infections.add_slopes_of_ratio(design, ratio, weight, &mut slopes[ratio - first..]);
        }
        first
    }

    /// The variance of the innovation at an index.
    pub(super) fn variance(&self, index: usize) -> f64 {
        match index {
            0 => self.first_variance,
            1 => self.variance * self.factors[1] * self.change_factor,
            _ => self.variance * self.factors[index],
        }
    }

    /// Moves the variances toward those of the greatest marginal likelihood, by MacKay's (1992) update, given each
    /// innovation's posterior mean and variance. Returns the most that the logarithm of any changed by.
    pub(super) fn update(&mut self, innovations: &[[f64; 2]]) -> f64 {
        let standardised = |(index, &[mean, variance]): (usize, &[f64; 2])| match index {
            0 => (0.0, 0.0),
            _ => (
                mean * mean / self.variance(index),
                (1.0 - variance / self.variance(index)).clamp(0.0, 1.0),
            ),
        };
        let (squares, informed): (Vec<f64>, Vec<f64>) =
            innovations.iter().enumerate().map(standardised).unzip();
        self.informed = informed.iter().sum();
        let change = (squares.iter().sum::<f64>() + PRIOR_WEIGHT * self.expected / self.variance)
            / (self.informed + PRIOR_WEIGHT);
        self.variance *= change;
        // The counts seldom show the very day of a change, so neighbours share what they show.
        let squares: Vec<f64> = squares
            .iter()
            .zip(&self.factors)
            .map(|(square, factor)| square * factor / change)
            .collect();
        let [squares, informed] =
            [squares, informed].map(|own| super::summed_nearby(&own, self.sharing));
        let mut largest = change.ln().abs();
        for ((factor, square), informed) in self.factors.iter_mut().zip(squares).zip(informed) {
            let new = (square + TAILS) / (informed + TAILS);
            let old = std::mem::replace(factor, new);
            largest = largest.max(0.3 * (new - old).abs() / new.max(old));
        }
        largest
    }

    /// The logarithm of the prior density of the variances and of the innovations' scales, but for a constant.
    pub(super) fn ln_density(&self) -> f64 {
        let of_factor = |factor: f64| factor.ln() + factor.recip() - 1.0;
        let shared = (1.0 + self.sharing) / (1.0 - self.sharing);
        let of_factors = self
            .factors
            .iter()
            .map(|&factor| factor.ln() + TAILS / shared * of_factor(factor))
            .sum::<f64>();
        let usual = (self.factors.len() - 1) as f64 * self.variance.ln() + self.change_factor.ln();
        -0.5 * (of_factors + usual + PRIOR_WEIGHT * of_factor(self.variance / self.expected))
    }

    /// From an index on, lets the ratio return toward 1, unless it has clearly been steady. The last ratio before that has this `last_variance`.
    pub(super) fn look_ahead_from(
        &mut self,
        index: usize,
        ln_ratios: &[f64],
        last_variance: f64,
        time_scale: f64,
    ) {
        let recent = &ln_ratios[index.saturating_sub((MEMORY * time_scale) as usize)..index];
        let (mean, last) = (recent.iter().sum::<f64>() / recent.len() as f64, ln_ratios[index - 1]);
        let spread =
            recent.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / recent.len() as f64;
        // Growth is steady if it is six times the spread of the recent ratios, and four times its own error.
        let level = last * (1.0 - (36.0 * spread + 16.0 * last_variance) / (last * last)).max(0.0);
        self.outlook = Outlook { from: index, level, ..self.outlook };
    }

    /// Lets the innovations from an index on, up to so many, have twice the mean variance of the earlier ones. A sudden
    /// change there may not yet show.
    pub(super) fn open_from(&mut self, index: usize, count: usize) {
        let mean = self.factors.iter().map(|factor| factor.min(MAX_FACTOR)).sum::<f64>()
            / self.factors.len() as f64;
        self.factors.resize(count, 1.0);
        self.factors[index..].iter_mut().for_each(|factor| *factor = factor.max(2.0 * mean));
    }

    /// What a posterior variance is multiplied by, since the sizes of the innovations and of the noise are themselves estimated.
    pub(super) fn widening(&self) -> f64 {
        1.1 + 1.5 / (self.informed + PRIOR_WEIGHT)
    }
}

/// The coefficients of an autoregression that returns to its level within so many time scales.
fn coefficients(time_scales: f64, persistence: f64, time_scale: f64) -> [f64; 2] {
    let retention = (-1.0 / (time_scales * time_scale)).exp();
    [retention + persistence, -retention * persistence]
}

//! How counts scatter about their means: by a negative binomial whose overdispersion changes slowly, with rare outliers.

use super::{Report, summed_nearby};
use crate::Count;

#[derive(Clone, Debug)]
pub(super) struct Noise {
    /// The typical 1 / k, in variance = mean + mean² / k.
    pub(super) typical: f64,
    /// That near each report.
    pub(super) overdispersions: Vec<f64>,
    /// What each report's log likelihood is multiplied by. It is below 1 for an outlier.
    pub(super) weights: Vec<f64>,
    /// Each report's cases, with any hidden ones as the fit expects, and the share of its information that they leave.
    cases: Vec<[f64; 2]>,
}

/// The slope of a count's log likelihood in the logarithm of its mean, and its information on that.
pub(super) struct Score {
    pub(super) slope: f64,
    pub(super) information: f64,
}

const FIRST_GUESS: f64 = 0.05;
/// The least overdispersion keeps the logarithms of huge counts from seeming exact.
const RANGE: [f64; 2] = [1e-7, 4.0];
/// The reports on each side that tell of a local overdispersion, and those that the typical one counts for beside them.
const REACH: f64 = 20.0;
const TYPICAL_WEIGHT: f64 = 10.0;
/// A count whose deviance exceeds this is an outlier.
const OUTLYING: f64 = 9.0;
/// The most that one squared miss counts for, in variances.
const MAX_SQUARE: f64 = 16.0;
/// The overdispersion that is added to what one report shows. It shrinks as more do.
const FLOOR: f64 = 4e-4;

impl Noise {
    pub(super) fn new(reports: &[Report]) -> Self {
        Self {
            typical: FIRST_GUESS,
            overdispersions: vec![FIRST_GUESS; reports.len()],
            weights: vec![1.0; reports.len()],
            cases: reports.iter().map(|report| [report.cases, 1.0]).collect(),
        }
    }

    pub(super) fn cases(&self, index: usize) -> f64 {
        self.cases[index][0]
    }

    /// The information that a report has on the logarithm of its `mean`, on average.
    pub(super) fn information(&self, index: usize, mean: f64) -> f64 {
        self.weights[index] * self.cases[index][1] * mean
            / (1.0 + self.overdispersions[index] * mean)
    }

    pub(super) fn score(&self, index: usize, mean: f64) -> Score {
        let slope = self.weights[index] * (self.cases(index) - mean)
            / (1.0 + self.overdispersions[index] * mean);
        Score { slope, information: self.information(index, mean) }
    }

    /// Minus the log likelihood of the reports at these `means`, but for a constant.
    pub(super) fn cost(&self, means: &[f64]) -> f64 {
        means
            .iter()
            .zip(&self.weights)
            .enumerate()
            .map(|(index, (&mean, weight))| weight * self.deviance(index, mean) / 2.0)
            .sum()
    }

    fn deviance(&self, index: usize, mean: f64) -> f64 {
        let (cases, size) = (self.cases(index), self.overdispersions[index].recip());
        let own = if cases > 0.0 { cases * (cases / mean).ln() } else { 0.0 };
        (2.0 * (own - (cases + size) * ((cases - mean) / (mean + size)).ln_1p())).max(0.0)
    }

    /// Moves toward the overdispersions and the weights that suit these `means`, of which the fit has taken up the
    /// `leverages`. Returns about the most that the logarithm of a typical count's variance changed by.
    pub(super) fn update(&mut self, reports: &[Report], means: &[f64], leverages: &[f64]) -> f64 {
        // Each squared miss estimates the overdispersion, with a precision that is the square of its information.
        let (mut sums, mut precisions) = (Vec::new(), Vec::new());
        for (index, (report, (&mean, leverage))) in
            reports.iter().zip(means.iter().zip(leverages)).enumerate()
        {
            let overdispersion = self.overdispersions[index];
            let expected = Count { slack: report.slack, ..Count::new(0.0, report.cases) }
                .expected(mean, overdispersion);
            self.cases[index] = [expected.cases, expected.information];
            let deviance = self.deviance(index, mean);
            self.weights[index] = OUTLYING / deviance.max(OUTLYING);
            let variance = mean.recip() + overdispersion;
            let square = ((expected.cases / mean - 1.0).powi(2) / variance)
                .min(deviance.max(1.0) * 2.0)
                .min(MAX_SQUARE);
            let free = (1.0 - leverage).max(0.05) * expected.information;
            // Beside the others, a report counts for its degrees of freedom, and less where chance alone hides the rest.
            let share = ((self.typical + 1e-3) / (mean.recip() + self.typical + 1e-3)).powi(2);
            sums.push(share * (square * variance - free / mean));
            precisions.push(share * free);
        }
        let (sum, precision): (f64, f64) = (sums.iter().sum(), precisions.iter().sum());
        let floor = FLOOR * precision.min(1.0) / precision.max(1e-300);
        let typical = ((sum / precision.max(1e-300)).max(0.0) + floor).clamp(RANGE[0], RANGE[1]);
        let weight = TYPICAL_WEIGHT * precision / reports.len() as f64;
        let [sums, precisions] =
            [sums, precisions].map(|own| summed_nearby(&own, (-REACH.recip()).exp()));
        let mut change = 0.0;
        for ((own, mean), (sum, precision)) in
            self.overdispersions.iter_mut().zip(means).zip(sums.iter().zip(precisions))
        {
            let new = ((sum + weight * typical) / (precision + weight).max(1e-300))
                .clamp(0.1 * typical, RANGE[1]);
            change += (new - std::mem::replace(own, new)).abs() / (mean.recip() + new);
        }
        self.typical = typical;
        change / reports.len() as f64
    }
}

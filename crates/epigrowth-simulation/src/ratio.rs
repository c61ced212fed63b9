//! Infections seen over infections expected, with the error of that ratio.

use serde::{Deserialize, Serialize};

/// The infections in the early phase of one run, beside those expected. [`Pooled`] combines several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Growth {
    pub(crate) observed: f64,
    pub(crate) expected: f64,
    /// The sum of the squares of a run's residuals, about its cases' own ratio.
    pub(crate) residual_squares: f64,
    /// How much of `observed` only makes up for depletion, if infectors were not used.
    pub(crate) made_up: f64,
    pub(crate) is_cut: bool,
}

impl Growth {
    /// The sum of independent pairs of an observed and an expected number.
    pub(crate) fn of(pairs: impl Iterator<Item = [f64; 2]>, is_cut: bool) -> Self {
        let mut observed = 0.0;
        let mut expected = 0.0;
        let mut observed_squares = 0.0;
        let mut products = 0.0;
        let mut expected_squares = 0.0;
        for [own_observed, own_expected] in pairs {
            observed += own_observed;
            expected += own_expected;
            observed_squares += own_observed * own_observed;
            products += own_observed * own_expected;
            expected_squares += own_expected * own_expected;
        }
        let ratio = observed / expected.max(f64::MIN_POSITIVE).max(1e-100 * observed);
        let residual_squares =
            (observed_squares - 2.0 * ratio * products + ratio * ratio * expected_squares).max(0.0);
        Self { observed, expected, residual_squares, made_up: 0.0, is_cut }
    }
}

/// The infections in the early phases of several runs, over those expected, with the error of that ratio.
#[derive(Clone, Copy, Debug)]
pub struct Pooled {
    /// The infections that were seen, weighted for depletion.
    pub observed: f64,
    /// The infections that the model expects.
    pub expected: f64,
    /// The share of the ratio that only makes up for depletion, if infectors were not used.
    pub made_up: f64,
    /// The variance of observed less expected, by the spread among cases or among runs.
    variance: f64,
    cut_runs: f64,
}

/// The spread among fewer runs than this says too little.
const MIN_RUNS: usize = 8;

impl Pooled {
    /// Pools the growth of several runs.
    pub fn of(runs: &[Growth]) -> Self {
        let runs = || runs.iter().filter(|run| run.expected + run.observed > 0.0);
        let all = Growth::of(runs().map(|run| [run.observed, run.expected]), false);
        let among_runs = match runs().count() {
            count @ MIN_RUNS.. => all.residual_squares * count as f64 / (count - 1) as f64,
            _ => 0.0,
        };
        Self {
            observed: all.observed,
            expected: all.expected,
            made_up: runs().map(|run| run.made_up).sum::<f64>() / all.expected,
            variance: among_runs.max(runs().map(|run| run.residual_squares).sum()),
            cut_runs: runs().filter(|run| run.is_cut).count() as f64,
        }
    }

    /// Raises the variance to `variance`, if it is lower.
    pub(crate) fn at_least(self, variance: f64) -> Self {
        Self { variance: self.variance.max(variance), ..self }
    }

    /// Observed over expected.
    pub fn ratio(self) -> f64 {
        self.observed / self.expected
    }

    /// The standard error of the ratio, which includes [`cut_bias`](Self::cut_bias).
    pub fn error(self) -> f64 {
        (self.variance.sqrt() / self.expected).hypot(self.cut_bias())
    }

    /// The error for a check, which fails only at three errors or so.
    pub(crate) fn error_in_a_check(self) -> f64 {
        (self.variance.sqrt() / self.expected).hypot(self.cut_bias_in_a_check())
    }

    /// Cuts only lose infections. So they excuse a shortfall, as two errors, and hardly any excess.
    pub(crate) fn cut_bias_in_a_check(self) -> f64 {
        let shortfall = (1.0 - self.ratio()).min(self.cut_bias());
        self.lost_at_cuts(0.25).max(shortfall / 2.0)
    }

    /// About how far the ratio may be off, however many runs there are, since they were cut at a count.
    ///
    /// A very infectious case brings on the cut before it has made most of its infections, while a mild
    /// one is seen to the end. In simulations each cut run then loses up to 1.25 times the amount by
    /// which the variance of a case's infections, over their mean, exceeds a Poisson's.
    pub fn cut_bias(self) -> f64 {
        self.lost_at_cuts(1.25)
    }

    fn lost_at_cuts(self, per_overdispersion: f64) -> f64 {
        let overdispersion = self.variance / self.expected.max(self.observed) - 1.0;
        self.cut_runs * (0.5 + per_overdispersion * overdispersion.max(0.0)) / self.expected
    }
}

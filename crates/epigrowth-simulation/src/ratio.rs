//! Infections seen over infections expected, with the error of that ratio.

use std::iter::Sum;

use serde::{Deserialize, Serialize};

/// What one run says of growth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Growth {
    pub(crate) sums: Sums,
    pub(crate) is_cut: bool,
}

/// Sums over independent pairs of an observed and an expected number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sums {
    observed: f64,
    expected: f64,
    /// Of observed², observed × expected, and expected².
    products: [f64; 3],
}

impl Sums {
    pub(crate) fn of(observed: f64, expected: f64) -> Self {
        let products = [observed * observed, observed * expected, expected * expected];
        Self { observed, expected, products }
    }

    /// The sum of the squares of the residuals about their own ratio.
    fn scatter(self) -> f64 {
        let ([observed, mixed, expected], ratio) = (self.products, self.observed / self.expected);
        (observed - 2.0 * ratio * mixed + ratio * ratio * expected).max(0.0)
    }
}

impl Sum for Sums {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self {
            observed: a.observed + b.observed,
            expected: a.expected + b.expected,
            products: std::array::from_fn(|k| a.products[k] + b.products[k]),
        })
    }
}

/// What several runs say of growth together.
#[derive(Clone, Copy, Debug)]
pub struct Pooled {
    /// The infections that were seen, weighted for depletion.
    pub observed: f64,
    /// Those that the model expects.
    pub expected: f64,
    /// The variance of their difference, by the spread among cases or among runs.
    variance: f64,
    cut_runs: f64,
}

/// The spread among fewer runs than this says too little.
const LEAST_RUNS: usize = 8;

impl Pooled {
    /// These runs together.
    pub fn of(runs: &[Growth]) -> Self {
        let runs = || runs.iter().filter(|run| run.sums.expected + run.sums.observed > 0.0);
        let cases: Sums = runs().map(|run| run.sums).sum();
        let totals: Sums = runs().map(|run| Sums::of(run.sums.observed, run.sums.expected)).sum();
        let among_runs = match runs().count() {
            count @ LEAST_RUNS.. => totals.scatter() * count as f64 / (count - 1) as f64,
            _ => 0.0,
        };
        Self {
            observed: cases.observed,
            expected: cases.expected,
            variance: cases.scatter().max(among_runs),
            cut_runs: runs().filter(|run| run.is_cut).count() as f64,
        }
    }

    /// The same, with at least this variance.
    pub(crate) fn at_least(self, variance: f64) -> Self {
        Self { variance: self.variance.max(variance), ..self }
    }

    /// Observed over expected.
    pub fn ratio(self) -> f64 {
        self.observed / self.expected
    }

    /// The standard error of the ratio.
    ///
    /// Infections come in bursts, so a run that is cut at a count tends to end on one. That is worth
    /// up to about one burst in each run, and more runs do not average it away.
    pub fn error(self) -> f64 {
        let burst = 0.25 + 0.25 * self.variance / self.expected.max(self.observed);
        self.variance.sqrt().hypot(self.cut_runs * burst) / self.expected
    }
}

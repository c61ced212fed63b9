//! How some fits compare with the true growth rate.

use epigrowth::fit::GrowthRate;

/// Each fit's estimate and bounds, as shares of the true rate.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally(Vec<[f64; 3]>);

impl Tally {
    pub(super) fn add(&mut self, found: GrowthRate, exact: f64) {
        self.0.push([found.estimate, found.lower, found.upper].map(|rate| rate / exact));
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The share of the intervals that hold the true rate.
    pub(super) fn coverage(&self) -> f64 {
        let covers = |[_, lower, upper]: &&[f64; 3]| (*lower..=*upper).contains(&1.0);
        self.0.iter().filter(covers).count() as f64 / self.len() as f64
    }

    /// The median of the relative errors.
    pub(super) fn bias(&self) -> f64 {
        self.median(|[estimate, ..]| estimate - 1.0)
    }

    /// The median half-width of the intervals, as a share of the true rate.
    pub(super) fn half_width(&self) -> f64 {
        self.median(|[_, lower, upper]| (upper - lower) / 2.0)
    }

    /// The coverage, the bias and the half-width, under [`HEADINGS`].
    pub(super) fn cells(&self) -> String {
        let [coverage, bias, half_width] =
            [self.coverage(), self.bias(), self.half_width()].map(|share| 100.0 * share);
        format!("{coverage:>9.1}%{bias:>+9.1}%{half_width:>11.1}%")
    }

    fn median(&self, value: impl Fn([f64; 3]) -> f64) -> f64 {
        let mut values: Vec<f64> = self.0.iter().copied().map(value).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
    }
}

pub(super) const HEADINGS: &str = "  coverage      bias  half-width";

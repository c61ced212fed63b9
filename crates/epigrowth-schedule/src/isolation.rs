use epigrowth_profile::{Delay, Onset};

use crate::Period;

/// Isolation after one delay, in one period or in several.
///
/// Each case has one draw of the delay. If that ends within a period, the case is isolated with the period's
/// coverage, and then stays so. So two periods that meet are the same as one.
#[derive(Clone, Debug)]
pub struct IsolationProgramme {
    /// The time until a case is isolated.
    pub delay: Delay,
    /// What the delay runs from.
    pub after: Onset,
    /// For each layer, whether contacts go on there.
    pub is_excepted: Vec<bool>,
    /// Periods that do not overlap, each with its coverage.
    pub periods: Vec<(Period, f64)>,
}

impl IsolationProgramme {
    /// The chance of being isolated, for a case whose delay ends at this time.
    pub fn coverage_at(&self, time: f64) -> f64 {
        self.periods
            .iter()
            .find(|(period, _)| period.contains(time))
            .map_or(0.0, |&(_, coverage)| coverage)
    }
}

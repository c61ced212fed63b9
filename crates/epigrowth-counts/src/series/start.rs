//! Whether a window is the start of an epidemic, so that its growth gives R0 and not only R.

use std::ops::Range;

use epigrowth_fit::Count;

use super::Series;

/// Counts that open with more cases a day than this do not show the start of their epidemic.
const MANY: f64 = 300.0;
/// How many counts make a level.
const LEVEL: usize = 7;
/// So few cases before a window may be imported ones, or chains that died out.
const FEW: f64 = 100.0;
/// The cases before a window at the start are at most this share of its own.
const EARLY: f64 = 0.25;

impl Series<'_> {
    /// Why a `window` that grows at this `rate` is not the start of an epidemic, if it is not.
    pub(crate) fn why_not_the_start(
        &self,
        window: &Range<usize>,
        rate: f64,
    ) -> Option<&'static str> {
        let first = self.bulk().start.min(window.start);
        let cases = |counts: &[Count]| counts.iter().map(|count| count.cases).sum::<f64>();
        let before = self.earlier_cases + cases(&self.points[first..window.start]);
        let opening = &self.points[first..window.end.min(first + LEVEL)];
        let day = self.unit.map_or(opening[0].span, |unit| unit.days().recip());
        let fewest = opening.iter().map(|count| count.cases / count.span).fold(f64::MAX, f64::min);
        let own = &self.points[window.clone()];
        // Steady growth from nothing would have given this many cases before the window.
        let first_week = &own[..own.len().min(LEVEL)];
        let by_growth = cases(first_week) / (rate * Count::time_covered(first_week)).exp_m1();
        if rate <= 0.0 {
            Some("Cases do not grow in the window")
        } else if fewest * day > MANY {
            Some("The counts open with many cases")
        } else if before > FEW.max((EARLY * cases(own)).min(3.0 * by_growth)) {
            Some("Many cases came before the window")
        } else {
            None
        }
    }
}

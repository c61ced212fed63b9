//! Counts that are reported on some days only, so that each covers the time since the last.

use std::ops::Range;

use super::trend::expected_rates;
use crate::Count;

/// Below this many cases in a step, a zero may well be real, and shows nothing.
const TELLING: f64 = 2.0;
/// Above this many, a zero is hardly ever real.
const LARGE: f64 = 100.0;

/// The indices that each report takes in: a count above 0, and the unbroken run of zeros before it.
pub fn reports(counts: &[Count]) -> Vec<Range<usize>> {
    let runs_on = |before: &Count, count: &Count| {
        before.cases == 0.0 && count.time - before.time < 1.001 * count.span
    };
    let mut end = 0;
    let indices = |run: &[Count]| {
        end += run.len();
        end - run.len()..end
    };
    let runs = counts.chunk_by(runs_on).map(indices);
    runs.filter(|run| counts[run.end - 1].cases > 0.0).collect()
}

/// A longer run of zeros than this is taken for a time with no cases.
pub const MAX_BATCH: usize = 35;

/// The logarithm of how much likelier the counts are if they come in batches.
///
/// `as_given` has each count over its own step. `covering` has the same counts, each over any gap
/// before it too. The first report is not judged, since nothing says what it covers.
pub fn evidence_of_batches(as_given: &[Count], covering: &[Count]) -> f64 {
    let reports = reports(covering);
    let reports = reports.get(1..).unwrap_or_default();
    let sums = |counts: &[Count]| -> Vec<Count> {
        reports.iter().map(|indices| Count::sum(&counts[indices.clone()])).collect()
    };
    let own = sums(as_given);
    let batches = sums(covering);
    if reports.len() < 3 || own == batches && reports.iter().all(|indices| indices.len() == 1) {
        return 0.0;
    }
    // Single cases with zeros between them are no batches.
    if 2 * batches.iter().filter(|batch| batch.cases <= 2.0).count() > batches.len() {
        return 0.0;
    }
    let own_rates = expected_rates(&own);
    let batch_rates = expected_rates(&batches);

    let mut one_by_one = Vec::new();
    let mut in_batches = Vec::new();
    for (index, indices) in reports.iter().enumerate() {
        let steps = &as_given[indices.clone()];
        let batch = batches[index];
        if own_rates[index] * steps[0].span >= TELLING && steps.len() <= MAX_BATCH {
            let step =
                |step: &Count| Forecast { cases: step.cases, mean: own_rates[index] * step.span };
            one_by_one.extend(steps.iter().map(step));
            in_batches.push(Forecast { cases: batch.cases, mean: batch_rates[index] * batch.span });
        }
    }
    // Batches must also account for which of the rows have a report.
    let rows = one_by_one.len() as f64;
    let ln_share = |some: f64| if some > 0.0 { some * (some / rows).ln() } else { 0.0 };
    let reported = in_batches.len() as f64;
    let ln_pattern = ln_share(reported) + ln_share(rows - reported);
    ln_likelihood(&in_batches) + ln_pattern - ln_likelihood(&one_by_one)
}

struct Forecast {
    cases: f64,
    mean: f64,
}

/// The log likelihood of negative-binomial counts, at the best of a range of dispersions.
///
/// They start at a half, or at 2 for large counts. A lower one could explain any zeros, but no daily
/// counts vary so much.
fn ln_likelihood(forecasts: &[Forecast]) -> f64 {
    let at = |k: f64| {
        let term = |&Forecast { cases, mean }: &Forecast| {
            let k = if mean > LARGE { k.max(2.0) } else { k };
            libm::lgamma(cases + k)
                - libm::lgamma(k)
                - libm::lgamma(cases + 1.0)
                - k * (mean / k).ln_1p()
                - cases * (k / mean).ln_1p()
        };
        forecasts.iter().map(term).sum::<f64>()
    };
    (-1..=10).map(|power| at(2.0_f64.powi(power))).fold(f64::MIN, f64::max)
}

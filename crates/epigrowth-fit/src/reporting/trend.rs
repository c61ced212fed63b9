//! What its neighbours lead one to expect of each count.

use crate::Count;

/// How many neighbours are asked on each side.
const REACH: usize = 4;

/// The cases to expect per unit of time, in each of three or more counts.
///
/// It is Theil and Sen's line through the logarithms, which a wild neighbour or two does not move.
pub(super) fn expected_rates(counts: &[Count]) -> Vec<f64> {
    let ln_rates: Vec<f64> =
        counts.iter().map(|count| ((count.cases + 0.5) / count.span).ln()).collect();
    let expected = |index: usize| {
        let first = index.saturating_sub(REACH).min(counts.len().saturating_sub(2 * REACH + 1));
        let near = first..counts.len().min(first + 2 * REACH + 1);
        let others = || near.clone().filter(|&other| other != index);
        let time = |from: usize, to: usize| counts[to].middle() - counts[from].middle();
        let pairs = others().flat_map(|a| others().filter(move |&b| b > a).map(move |b| [a, b]));
        let slope = median(pairs.map(|[a, b]| (ln_rates[b] - ln_rates[a]) / time(a, b)));
        let level = median(others().map(|other| ln_rates[other] + slope * time(other, index)));
        level.clamp(-100.0, 100.0).exp()
    };
    (0..counts.len()).map(expected).collect()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// By how many standard deviations a Poisson count exceeds its mean, roughly.
pub(super) fn poisson_score(cases: f64, mean: f64) -> f64 {
    2.0 * (cases.sqrt() - mean.sqrt())
}

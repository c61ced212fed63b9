//! Old cases that are reported all at once.

use std::ops::Range;

use super::trend::{expected_rates, poisson_score};
use crate::Count;

/// A backlog is at least this many times what its neighbours suggest.
const MIN_RATIO: f64 = 1.8;
/// It takes this many times, in a series that is too short to show how far counts usually stray.
const MIN_RATIO_IF_SHORT: f64 = 3.0;
/// How many counts on each side show how far counts usually stray: two weeks of days.
const REACH: usize = 14;
/// The most counts over which one backlog is spread.
const MAX_LENGTH: usize = 3;

/// The indices of the counts that stand far above their neighbours, and further than others do.
pub fn backlogs(counts: &[Count]) -> Vec<usize> {
    if counts.len() < 8 {
        return Vec::new();
    }
    let rates = expected_rates(counts);
    let mean = |index: usize| rates[index] * counts[index].span;
    let ratio = |index: usize| (counts[index].cases + 0.5) / mean(index);
    let min_ratio = if counts.len() >= REACH { MIN_RATIO } else { MIN_RATIO_IF_SHORT };
    let is_high = |index: usize| {
        ratio(index) > min_ratio && poisson_score(counts[index].cases, mean(index)) > 5.0
    };
    let near = |run: &Range<usize>, reach: usize| {
        (run.start.saturating_sub(reach)..run.start)
            .chain(run.end..counts.len().min(run.end + reach))
    };
    let lowest = |run: &Range<usize>, value: &dyn Fn(usize) -> f64| {
        run.clone().map(value).fold(f64::MAX, f64::min)
    };
    let incidence = |index: usize| counts[index].incidence();
    // The top of a sharp wave is far above a line through its sides too, but not above the next count.
    let is_spike = |run: &Range<usize>| {
        let times_as_high = if run.len() == 1 { 1.5 } else { 2.5 };
        near(run, 1).all(|side| lowest(run, &incidence) > times_as_high * incidence(side))
    };
    // A high day in each week is a rhythm, and has two rivals. Another backlog is only one.
    let stands_alone = |run: &Range<usize>| {
        let own = lowest(run, &ratio);
        let is_rival = |&other: &usize| ratio(other) > (own / 2.5).max(own.powf(0.25));
        let has_high_side = near(run, 1).any(|side| ratio(side) > MIN_RATIO_IF_SHORT);
        !has_high_side && near(run, REACH).filter(is_rival).count() < 2
    };
    // Beside zeros a ratio says little, so one count that dwarfs all those near it needs no more.
    let dwarfs_all = |run: &Range<usize>| {
        run.len() == 1
            && near(run, REACH).all(|other| incidence(run.start) > 4.0 * incidence(other))
    };
    let runs = (0..counts.len()).flat_map(|start| {
        let ends = start + 1..=counts.len().min(start + MAX_LENGTH);
        ends.take_while(move |&end| is_high(end - 1)).map(move |end| start..end)
    });
    let mut indices: Vec<usize> = runs
        .filter(is_spike)
        .filter(|run| stands_alone(run) || dwarfs_all(run))
        .flatten()
        .collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

//! The waves of a series, and the landmarks of each.

use std::ops::Range;

use crate::Count;

/// Below this many cases in a step, chance and imported cases rule.
const FEW: f64 = 3.0;
/// A small wave starts from fewer, so that it rises this many times over.
const MIN_RISE: f64 = 60.0;
/// A wave is past its peak once it is down to this share of it.
const PAST_PEAK: f64 = 0.7;
/// A running mean is long enough to hold this many cases where it is highest.
const CASES_AT_TOP: f64 = 60.0;
/// A wave has left a steady background once it is this many times as high.
const CLEAR_OF_BACKGROUND: f64 = 1.25;
/// A background hides little of the growth of a wave that is this many times as high.
const WELL_ABOVE: f64 = 10.0;
/// How many points make a background.
const MIN_QUIET: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Wave {
    pub(super) first: usize,
    pub(super) peak: usize,
    /// Whether the series has clearly come down from the peak.
    pub(super) has_turned: bool,
}

impl Wave {
    /// The first one of any size, from this index on.
    pub(super) fn from(smooth: &[f64], first: usize) -> Self {
        let highest = smooth.iter().copied().fold(0.0, f64::max);
        let sizeable = (0.25 * highest).min(20.0_f64.max(highest.sqrt()));
        let mut peak = first;
        let mut trough = smooth[first];
        let mut has_risen = false;
        for (index, &level) in smooth.iter().enumerate().skip(first) {
            // A fall from the very start, such as from a backlog of cases, is no wave.
            if !has_risen && level < trough {
                peak = index;
                trough = level;
            } else if level > smooth[peak] {
                peak = index;
                has_risen = level > 2.0 * trough;
            } else if has_risen && smooth[peak] >= sizeable && level < 0.5 * smooth[peak] {
                return Self { first, peak, has_turned: true };
            }
        }
        Self { first, peak, has_turned: false }
    }

    /// From its first steady cases to just past its peak, or to the end of the counts if it has none. Counts
    /// that only fall have no rise.
    ///
    /// To end at the highest count would hide some of the slowing.
    pub(super) fn rise(self, counts: &[Count], smooth: &[f64]) -> Option<Range<usize>> {
        let is_high = |level: &&f64| !self.has_turned || **level >= PAST_PEAK * smooth[self.peak];
        let end = self.peak + smooth[self.peak..].iter().take_while(is_high).count();
        let rises = smooth[self.peak] > self.background(smooth);
        rises.then(|| self.start_above(1.0, counts, smooth)..end)
    }

    /// The first point from which it stays clear of the few cases at which chance rules, and of any background.
    pub(super) fn take_off(self, counts: &[Count], smooth: &[f64]) -> usize {
        let start = self.start_above(FEW, counts, smooth);
        // A background may go on beneath the wave, and hide its growth until the wave is well above it.
        let background = self.background(smooth);
        let well_above = (WELL_ABOVE * background).min((background * smooth[self.peak]).sqrt());
        let hidden =
            smooth[start..self.peak].iter().take_while(|&&level| level < well_above).count();
        // Slow growth also stays near its first level for a while, but not for as long as that.
        let is_steady = background >= FEW && 2 * (start - self.first) >= hidden.max(2 * MIN_QUIET);
        if is_steady { start + hidden } else { start }
    }

    /// The lowest level before its peak.
    fn background(self, smooth: &[f64]) -> f64 {
        smooth[self.first..=self.peak].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The first point from which it stays above its background, and above a `few` cases in a step.
    fn start_above(self, few: f64, counts: &[Count], smooth: &[f64]) -> usize {
        let few = few.min(smooth[self.peak] / MIN_RISE);
        let rise = &smooth[self.first..=self.peak];
        let background = self.background(smooth);
        let clear_of =
            |floor: f64| rise.iter().rposition(|&level| level < floor).map_or(0, |last| last + 1);
        // A series that starts amid growth has no background.
        let quiet =
            Some(clear_of(CLEAR_OF_BACKGROUND * background)).filter(|&end| end >= MIN_QUIET);
        let clear = self.peak.min(self.first + clear_of(few).max(quiet.unwrap_or(0)));
        // A running mean starts to rise before a sudden jump does.
        let step = shortest_span(counts);
        let is_few = |count: &&Count| count.cases * step / count.span < few / 2.0;
        clear + counts[clear..self.peak].iter().take_while(is_few).count()
    }
}

/// The cases in a step, as running means that hide a weekly rhythm, the pulse of each `generation`,
/// and chance at the top of a small wave. They span `breadth` weeks of a long daily series, or more.
pub(super) fn smoothed(counts: &[Count], generation: f64, breadth: f64) -> Vec<f64> {
    let step = shortest_span(counts);
    let steps = (counts.len() / 12).clamp(1, 3) as f64;
    let reach = (breadth * (steps + 0.5) * step).max(generation / 2.0);
    let smooth = running_means(counts, step, reach);
    let top = smooth.iter().copied().fold(0.0, f64::max);
    let wider = (CASES_AT_TOP * step / top / 2.0).min(Count::time_covered(counts) / 12.0);
    if wider > reach { running_means(counts, step, wider) } else { smooth }
}

/// The cases in a `step`, on average over the counts within `reach` of each.
fn running_means(counts: &[Count], step: f64, reach: f64) -> Vec<f64> {
    const MAX_NEIGHBOURS: usize = 100;
    let mean = |(index, count): (usize, &Count)| {
        let is_near = |other: &&Count| (other.middle() - count.middle()).abs() < reach;
        let before = counts[..index].iter().rev().take(MAX_NEIGHBOURS).take_while(is_near).count();
        let after = counts[index + 1..].iter().take(MAX_NEIGHBOURS).take_while(is_near).count();
        let end = counts.len().min(index + after.max(1) + 1);
        let near = Count::sum(&counts[index.saturating_sub(before.max(1))..end]);
        near.cases * step / near.span
    };
    counts.iter().enumerate().map(mean).collect()
}

fn shortest_span(counts: &[Count]) -> f64 {
    counts.iter().map(|count| count.span).fold(f64::INFINITY, f64::min)
}

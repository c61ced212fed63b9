//! Observed beside expected, in bins that can be drawn. No verdict rests on these.

use super::cohort::Cohort;
use crate::phase::Parent;
use crate::{Phase, Theory};

/// One bin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bar {
    /// The middle of the bin.
    pub at: f64,
    /// What the log has in the bin.
    pub observed: f64,
    /// What the model expects.
    pub expected: f64,
}

impl Bar {
    /// The bin whose middle is `at`.
    pub fn new(at: f64, observed: f64, expected: f64) -> Self {
        Self { at, observed, expected }
    }
}

/// Three views of the early phases. The last two are empty unless infectors are known.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Views {
    /// Infections by the time since their run began, and those that earlier cases should have made.
    pub over_time: Vec<Bar>,
    /// Infections by the age of their infector.
    pub by_age: Vec<Bar>,
    /// Cases by their number of offspring so far.
    pub by_offspring: Vec<Bar>,
}

const BINS: usize = 20;

/// Empty bins of equal width that run from 0 to just past `end`, and that width.
fn bins(end: f64) -> (Vec<Bar>, f64) {
    let width = (1.001 * end / BINS as f64).max(f64::MIN_POSITIVE);
    let bar = |bin| Bar { at: (bin as f64 + 0.5) * width, observed: 0.0, expected: 0.0 };
    ((0..BINS).map(bar).collect(), width)
}

/// Adds what `edges` should transmit in each bin, for a case infected at `start` and seen until `end`.
fn expect(bars: &mut [Bar], width: f64, theory: &Theory, edges: f64, [start, end]: [f64; 2]) {
    let mut before = 0.0;
    for bar in bars {
        let by_then = theory.transmitted_by((bar.at + width / 2.0).min(end) - start);
        bar.expected += edges * (by_then - before).max(0.0);
        before = by_then;
    }
}

pub(super) fn over_time(theory: &Theory, phases: &[Phase<'_>]) -> Vec<Bar> {
    let lengths = phases.iter().filter_map(|phase| Some(phase.end - phase.cases.first()?.time));
    let (mut bars, width) = bins(lengths.fold(0.0, f64::max));
    for phase in phases {
        let since_start = |time: f64| time - phase.cases[0].time;
        for (case, state) in phase.cases.iter().zip(&phase.states).skip(phase.seeds) {
            bars[((since_start(case.time) / width) as usize).min(BINS - 1)].observed +=
                1.0 / state.open;
        }
        // Later cases lie so close together that one can stand for a few.
        let mut first = 0;
        while first < phase.count() {
            let count = (1 + first.saturating_sub(phase.seeds) / 500).min(phase.count() - first);
            let span = [phase.cases[first + count / 2].time, phase.end].map(since_start);
            expect(&mut bars, width, theory, count as f64 * phase.edges(first), span);
            first += count;
        }
    }
    bars
}

pub(super) fn by_age(theory: &Theory, phases: &[Phase<'_>], parents: &[Parent]) -> Vec<Bar> {
    let oldest = parents.iter().map(|parent| parent.age).fold(0.0, f64::max);
    let (mut bars, width) = bins(oldest.min(1.2 * theory.generation.quantile(0.99)));
    for phase in phases {
        for [parent, child] in phase.transmissions() {
            let age = phase.cases[child].time - phase.cases[parent].time;
            if let Some(bar) = bars.get_mut((age / width) as usize) {
                bar.observed += 1.0 / phase.states[child].open;
            }
        }
    }
    let stride = 1 + parents.len() / 50_000;
    for parent in parents.iter().step_by(stride).filter(|parent| parent.expected > 0.0) {
        let edges = stride as f64 * parent.expected / theory.transmitted_by(parent.age);
        expect(&mut bars, width, theory, edges, [0.0, parent.age]);
    }
    bars
}

pub(super) fn by_offspring(parents: &[Parent], cohort: &Cohort) -> Vec<Bar> {
    const MAX_OFFSPRING: u32 = 40;
    let max =
        parents.iter().map(|parent| parent.children).max().unwrap_or(0).clamp(3, MAX_OFFSPRING);
    let count = |parents: &[Parent], children| {
        parents.iter().filter(|parent| parent.children == children).count()
    };
    let bar = |children: u32| Bar {
        at: children.into(),
        observed: count(parents, children) as f64,
        expected: cohort.share * count(&cohort.parents, children) as f64,
    };
    (0..=max).map(bar).collect()
}

//! The early phase of one run: whom each case infected, and how many it was expected to.
//!
//! An infection counts as 1 / (the share of contacts that still found someone susceptible). That
//! undoes depletion, so each case can be held against the model's first generations.

use crate::Theory;
use crate::depletion::State;
use crate::ratio::Growth;

/// One infection in a run, whose cases are listed in order of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case {
    /// When the case was infected.
    pub time: f64,
    /// The index of the case's infector in the list, if there is one.
    pub infector: Option<u32>,
}

/// What is known of how a list of cases ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// The list has every infection up to this time.
    At(f64),
    /// The list stops at some number of cases.
    Count,
    /// Nothing is known of why the list stops.
    Unknown,
}

/// The cases of one run, up to where depletion or the log ends the phase.
#[derive(Debug)]
pub struct Phase<'a> {
    theory: &'a Theory,
    pub(crate) cases: &'a [Case],
    pub(crate) states: Vec<State>,
    pub(crate) seeds: usize,
    /// The cases before this one are not judged.
    skipped: usize,
    pub(crate) end: f64,
    /// Whether the cases themselves decided when the phase ends.
    pub(crate) is_cut: bool,
}

/// A case that is judged, with its offspring.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parent {
    pub(crate) age: f64,
    pub(crate) expected: f64,
    pub(crate) theta: f64,
    /// About what share of the case's contacts found someone susceptible.
    pub(crate) open: f64,
    pub(crate) children: u32,
    /// The sums of the offspring's weights, and of their squares.
    pub(crate) weight: f64,
    pub(crate) squares: f64,
}

/// Times that differ by less than this share are the same, but for rounding.
pub(crate) const TIE: f64 = 1e-12;

impl<'a> Phase<'a> {
    /// The phase of `cases`, in which the first `skipped` are not judged.
    pub fn new(theory: &'a Theory, cases: &'a [Case], end: End, skipped: usize) -> Self {
        let seeds = count_seeds(cases);
        let early = theory.depletion.early_cases(seeds);
        let (count, end, is_cut) = match end {
            End::At(end) if cases.len() <= early => (cases.len(), end, false),
            _ => {
                let wanted = early.min(cases.len().saturating_sub(1));
                let count = break_before(cases, wanted);
                let [before, after] =
                    if count > 0 { [count - 1, count].map(|i| cases[i].time) } else { [0.0; 2] };
                // Ending on a case is fair if it was picked by its number. Otherwise midway is nearest.
                let is_fair = (end == End::Count || wanted == early)
                    && count == wanted
                    && break_before(cases, count.saturating_sub(1)) + 1 == count;
                let end =
                    if is_fair { before + TIE * before.abs() } else { before.midpoint(after) };
                (count, end, true)
            }
        };
        let states = theory.depletion.states(seeds).take(count).collect();
        Self { theory, cases: &cases[..count], states, seeds, skipped, end, is_cut }
    }

    /// How many cases the phase has.
    pub fn count(&self) -> usize {
        self.cases.len()
    }

    /// The mean number of edges along which a case can infect, if seeds are random people.
    pub(crate) fn edges(&self, index: usize) -> f64 {
        if index < self.seeds {
            self.theory.depletion.mean_degree
        } else {
            self.states[index].onward_edges
        }
    }

    /// The index of each judged infector, with the index of whom they infected.
    pub(crate) fn transmissions(&self) -> impl Iterator<Item = [usize; 2]> {
        self.cases.iter().enumerate().filter_map(|(child, case)| {
            Some([case.infector? as usize, child]).filter(|&[parent, _]| self.is_judged(parent))
        })
    }

    /// A seed is not: it has other edges than a case that was reached along one, and may be handpicked.
    fn is_judged(&self, index: usize) -> bool {
        index >= self.skipped && self.cases[index].infector.is_some()
    }

    /// The judged cases, or where no infector is known, all but the seeds and with no offspring.
    pub(crate) fn parents(&self, are_linked: bool) -> impl Iterator<Item = Parent> {
        let last_open = self.states.last().map_or(1.0, |state| state.open);
        let parent = |(case, state): (&Case, &State)| Parent {
            age: self.end - case.time,
            expected: state.onward_edges * self.theory.transmitted_by(self.end - case.time),
            theta: state.theta,
            open: state.open.midpoint(last_open),
            ..Parent::default()
        };
        let mut all: Vec<Parent> = self.cases.iter().zip(&self.states).map(parent).collect();
        for [parent, child] in self.transmissions() {
            let parent = &mut all[parent];
            let weight = 1.0 / self.states[child].open;
            parent.children += 1;
            parent.weight += weight;
            parent.squares += weight * weight;
        }
        let counts =
            move |index| if are_linked { self.is_judged(index) } else { index >= self.seeds };
        all.into_iter()
            .enumerate()
            .filter_map(move |(index, parent)| counts(index).then_some(parent))
    }

    /// The infections that the judged cases made, beside those expected of them.
    pub fn growth(&self) -> Growth {
        self.growth_of(self.parents(true))
    }

    pub(crate) fn growth_of(&self, parents: impl Iterator<Item = Parent>) -> Growth {
        Growth::of(parents.map(|parent| [parent.weight, parent.expected]), self.is_cut)
    }

    /// All infections after the skipped ones, beside those that all the cases should have made.
    ///
    /// In an exponential phase this weighs each age as growth does, whatever the true intervals are.
    pub fn growth_from_times(&self) -> Growth {
        let Some(last_skipped) = self.cases.get(self.skipped.max(self.seeds).max(1) - 1) else {
            return Growth::default();
        };
        let start = last_skipped.time + TIE * last_skipped.time.abs();
        let mut observed = 0.0;
        let mut expected = 0.0;
        let mut counted = 0.0;
        for (index, (case, state)) in self.cases.iter().zip(&self.states).enumerate() {
            let then = self.theory.transmitted_by(start - case.time);
            let now = self.theory.transmitted_by(self.end - case.time);
            observed += if case.time > start { 1.0 / state.open } else { 0.0 };
            counted += f64::from(case.time > start);
            expected += self.edges(index) * (now - then).max(0.0);
        }
        let linked = self.growth();
        Growth {
            observed,
            expected,
            residual_squares: linked.residual_squares * observed / linked.observed.max(1.0),
            made_up: observed - counted,
            is_cut: true,
        }
    }
}

/// How many cases stand at the very start, with no infector.
pub(crate) fn count_seeds(cases: &[Case]) -> usize {
    cases.iter().take_while(|case| case.infector.is_none() && case.time == cases[0].time).count()
}

/// The largest number of cases, up to `wanted`, that parts no tie.
fn break_before(cases: &[Case], wanted: usize) -> usize {
    let is_clear =
        |[before, after]: &[Case; 2]| after.time - before.time > 2.0 * TIE * after.time.abs();
    cases.array_windows().take(wanted).rposition(is_clear).map_or(0, |index| index + 1)
}

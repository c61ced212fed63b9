//! The outcomes of one run, in order of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use epigrowth_model::Error;
use epigrowth_profile::Chance;
use epigrowth_simulation::{Infection, Random};

use super::Outcomes;
use crate::simulation::incidence::{Incidence, step_of};

/// Draws each case's outcomes, and counts them once the run has come to their time.
pub(in crate::simulation) struct Ledger<'a> {
    outcomes: &'a Outcomes,
    random: Random,
    pending: BinaryHeap<Reverse<Change>>,
    /// One for each series.
    gauges: Vec<Gauge>,
}

/// An outcome that befalls someone, or whose stay ends. At one time, the ends come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    /// The bits of a time that is 0 or more rise as the time does.
    time_bits: u64,
    is_start: bool,
    outcome: u16,
    group: u16,
}

/// What one series has come to.
#[derive(Clone, Copy, Default)]
pub(in crate::simulation) struct Gauge {
    pub(super) total: u64,
    /// The index of the busiest step so far, and its count.
    pub(super) busiest: (f64, u64),
    /// The first time at which most were staying, and how many.
    pub(super) fullest: (f64, i64),
    /// The index of the latest step, and its count.
    latest: (f64, u64),
    staying: i64,
}

impl<'a> Ledger<'a> {
    pub(in crate::simulation) fn new(outcomes: &'a Outcomes, random: Random) -> Self {
        let gauges = vec![Gauge::default(); (1 + outcomes.drawn.len()) * (1 + outcomes.groups)];
        Self { outcomes, random, pending: BinaryHeap::new(), gauges }
    }

    /// Takes the run's next infection. Any `incidence` gets its further columns.
    pub(in crate::simulation) fn add(
        &mut self,
        infection: Infection,
        is_seed: bool,
        mut incidence: Option<&mut Incidence>,
    ) -> Result<(), Error> {
        let Infection { time, group, infector, .. } = infection;
        self.settle(time.next_down(), incidence.as_deref_mut())?;
        let Outcomes { drawn, groups, has_imports, step, .. } = self.outcomes;
        for series in series_of(group, *groups) {
            match is_seed {
                // A curve's incidence leaves its first cases out too.
                true => self.gauges[series].total += 1,
                false => self.gauges[series].count(step_of(time, *step)),
            }
        }
        if let Some(incidence) = incidence {
            if infector.is_none() && !is_seed {
                incidence.count_in(0, time)?;
            }
            if *groups > 0 {
                incidence.count_in(usize::from(*has_imports) + usize::from(group), time)?;
            }
        }
        for (own, outcome) in drawn.iter().zip(0..) {
            if self.random.uniform() < own.probabilities[usize::from(group)] {
                let start = time + own.delay.draw(&mut self.random);
                let end =
                    own.stay.as_ref().map(|stay| (start + stay.draw(&mut self.random), false));
                let change = |(time, is_start): (f64, bool)| {
                    Reverse(Change { time_bits: time.to_bits(), is_start, outcome, group })
                };
                self.pending.extend([(start, true)].into_iter().chain(end).map(change));
            }
        }
        Ok(())
    }

    /// Counts all that comes by the `end`, and gives what each series has come to.
    pub(in crate::simulation) fn finish(
        mut self,
        end: f64,
        incidence: Option<&mut Incidence>,
    ) -> Result<Vec<Gauge>, Error> {
        self.settle(end, incidence)?;
        Ok(self.gauges)
    }

    fn settle(&mut self, end: f64, mut incidence: Option<&mut Incidence>) -> Result<(), Error> {
        let Outcomes { drawn, groups, step, .. } = self.outcomes;
        while let Some(&Reverse(Change { time_bits, is_start, outcome, group })) =
            self.pending.peek()
            && f64::from_bits(time_bits) <= end
        {
            self.pending.pop();
            let time = f64::from_bits(time_bits);
            let own = &drawn[usize::from(outcome)];
            let change = if is_start { 1 } else { -1 };
            for series in series_of(group, *groups) {
                let gauge = &mut self.gauges[(1 + usize::from(outcome)) * (1 + groups) + series];
                if is_start {
                    gauge.count(step_of(time, *step));
                }
                gauge.stay(time, change.into());

                let Some(incidence) = incidence.as_deref_mut() else { continue };
                let column = own.first_column + series * own.columns_in_a_series();
                if is_start {
                    incidence.count_in(column, time)?;
                }
                if own.stay.is_some() {
                    incidence.stay_in(column + 1, time, change)?;
                }
            }
        }
        Ok(())
    }
}

/// The indices, among those of one outcome, of the series that a person in this group counts in.
fn series_of(group: u16, groups: usize) -> impl Iterator<Item = usize> {
    [0].into_iter().chain((groups > 0).then_some(1 + usize::from(group)))
}

impl Gauge {
    fn count(&mut self, step: f64) {
        self.total += 1;
        self.latest = (step, if self.latest.0 == step { self.latest.1 + 1 } else { 1 });
        if self.latest.1 > self.busiest.1 {
            self.busiest = self.latest;
        }
    }

    fn stay(&mut self, time: f64, change: i64) {
        self.staying += change;
        if self.staying > self.fullest.1 {
            self.fullest = (time, self.staying);
        }
    }
}

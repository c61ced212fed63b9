//! The growth rate among groups and layers, or on a weighted graph, from who infected whom.
//!
//! Time is cut into short steps. The infections that cases make at each age, over the cases that were watched at
//! that age, give the infections of one case by age, and r is the root of their Lotka-Euler equation. Depletion lowers
//! them in proportion to the cases so far, and that slope is fitted too. No value of the theory enters, and a run
//! counts whether or not it took off. Seeds are not judged, since they are unlike the cases that spread reaches.

use std::collections::BTreeMap;

use epigrowth_simulation::Case;
use serde::{Deserialize, Serialize};

use crate::early::{self, Observed};

/// Which part of each run is measured.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    step: f64,
    /// A step counts if the cases before it are at least `from`, and fewer than `to`.
    from: u64,
    to: u64,
    /// How many of a run's cases hold every step that counts.
    pub(super) cases: usize,
    /// Whether enough people are used up within it to matter.
    is_depleted: bool,
}

/// What some runs show. The sums are whole numbers, so that their order changes nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Counts {
    /// One for each age, in steps.
    ages: Vec<AtAge>,
    /// The sum over all infections of the cases before their step.
    infections_by_count: u128,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct AtAge {
    infections: u64,
    /// The cases of this age in each step, times the cases before that step to the power of 0, 1 and 2.
    watched: [u128; 3],
}

/// Runs are pooled in batches by their numbers, whose spread gives the error.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Batches(BTreeMap<u64, Counts>);

/// The window opens at this many cases, or this many times the seeds, by when the start is forgotten.
const MIN_CASES: u64 = 50;
const PER_SEED: u64 = 5;
/// The window closes at the first share of a whole epidemic. Below the second, next to nobody is used up.
const LAST_SHARE: f64 = 0.05;
const UNTOUCHED: f64 = 0.003;
/// The counts must span at least this factor.
const MIN_SPAN: u64 = 4;
/// Cases grow by at least this share in a step.
const MIN_GROWTH: f64 = 0.05;
const MAX_STEPS: usize = 2000;
/// A run that dies out is watched for this many steps after its last infection.
const QUIET_STEPS: usize = 100;
const BATCHES: u64 = 32;
/// About the share of r by which the curve of depletion may move it.
const BIAS: f64 = 0.01;
/// The ends of the window may move it by about this many cases, as a share of the last count.
const CASES_AT_ENDS: f64 = 8.0;

impl Window {
    /// The window for runs which grow at about `rate` to a `whole` epidemic, and of which `kept` cases can be looked
    /// at.
    ///
    /// Its step is a multiple of that of any `lattice` of times. There is none if the runs have too little room to grow.
    pub(super) fn new(
        seeds: u64,
        whole: f64,
        kept: u64,
        rate: f64,
        lattice: Option<f64>,
    ) -> Option<Self> {
        let step = MIN_GROWTH / rate;
        let step = lattice.map_or(step, |lattice| lattice * (step / lattice).ceil());
        let overshoot = 1.25 * (rate * step).exp();
        let from = MIN_CASES.max(PER_SEED * seeds);
        let to = (LAST_SHARE * whole).min(kept as f64 / overshoot) as u64;
        let cases = kept.min((2.0 * overshoot * to as f64) as u64) as usize;
        let is_depleted = to as f64 >= UNTOUCHED * whole;
        (rate > 0.0 && to >= MIN_SPAN * from).then_some(Self { step, from, to, cases, is_depleted })
    }

    /// What one run shows, from all of its `cases` before the time `end`.
    pub(super) fn counts(&self, cases: &[Case], end: f64) -> Option<Counts> {
        // A time that only rounding sets before an edge belongs after it.
        let step_of = |time: f64| (time / self.step * (1.0 + 1e-9)) as usize;
        let last = cases.last().filter(|_| cases.len() as u64 >= self.from)?;
        let steps = step_of(last.time).saturating_add(QUIET_STEPS).min(step_of(end)).min(MAX_STEPS);
        let mut counts = Counts::default();
        let mut incidence = Vec::new();
        let mut before = 0;
        for step in 0..steps {
            let after = cases.partition_point(|case| step_of(case.time) <= step);
            let is_judged = |case: &Case| case.infector.is_some();
            incidence
                .push(cases[before..after].iter().filter(|case| is_judged(case)).count() as u128);
            if (self.from..self.to).contains(&(before as u64)) {
                let count = before as u128;
                counts.ages.resize(step + 1, AtAge::default());
                for (age, &watched) in counts.ages.iter_mut().zip(incidence.iter().rev()) {
                    age.add(AtAge {
                        infections: 0,
                        watched: [1, count, count * count].map(|own| own * watched),
                    });
                }
                let infectors = cases[before..after].iter().filter_map(|case| case.infector);
                for infector in
                    infectors.map(|index| &cases[index as usize]).filter(|own| is_judged(own))
                {
                    counts.ages[step - step_of(infector.time)].infections += 1;
                    counts.infections_by_count += count;
                }
            }
            before = after;
        }
        (!counts.ages.is_empty()).then_some(counts)
    }

    /// r, with its error by the jackknife. One run alone gives no error, and so no rate.
    pub(super) fn growth_rate(&self, Batches(batches): &Batches) -> Option<Observed> {
        let without = |left_out: Option<u64>| {
            let mut total = Counts::default();
            let kept = batches.iter().filter(|&(&batch, _)| Some(batch) != left_out);
            kept.for_each(|(_, counts)| total.add(counts));
            total
        };
        let all = without(None);
        let value = self.rate_of(&all)?;
        let square = |&batch: &u64| Some((self.rate_of(&without(Some(batch)))? - value).powi(2));
        let squares = batches.keys().map(square).sum::<Option<f64>>()?;
        let variance = squares * (1.0 - 1.0 / batches.len() as f64);
        // A few runs may agree by chance, but infections vary at least as a Poisson count does.
        let infections = all.ages.iter().map(|age| age.infections).sum::<u64>() as f64;
        let min = value * value * if self.is_depleted { 4.0 } else { 1.0 } / infections;
        let bias = BIAS.hypot(CASES_AT_ENDS / self.to as f64);
        Some(Observed { value, error: variance.max(min).sqrt().hypot(bias * value) })
    }

    fn rate_of(&self, counts: &Counts) -> Option<f64> {
        let ages = || counts.ages.iter().zip(0..).filter(|(age, _)| age.infections > 0);
        let made = |age: &AtAge, slope: f64| {
            age.infections as f64 / (age.watched[0] as f64 - slope * age.watched[1] as f64)
        };
        // The slope and the infections by age are fitted in turn, each given the other.
        let seen: f64 = ages().map(|(age, _)| age.infections as f64).sum();
        let seen_by_count = counts.infections_by_count as f64;
        let mut slope = 0.0;
        for _ in 0..if self.is_depleted { 30 } else { 0 } {
            let [e0, e1, e2] = [0, 1, 2].map(|power| {
                ages().map(|(age, _)| made(age, slope) * age.watched[power] as f64).sum::<f64>()
            });
            slope = (seen * e1 - seen_by_count * e0) / (seen * e2 - seen_by_count * e1);
        }
        let (ages, infections): (Vec<f64>, Vec<f64>) =
            ages().map(|(age, steps)| (f64::from(steps) * self.step, made(age, slope))).unzip();
        early::growth_by_age(&ages, &infections)
    }
}

impl AtAge {
    fn add(&mut self, other: Self) {
        self.infections += other.infections;
        self.watched.iter_mut().zip(other.watched).for_each(|(own, more)| *own += more);
    }
}

impl Counts {
    fn add(&mut self, other: &Self) {
        self.ages.resize(self.ages.len().max(other.ages.len()), AtAge::default());
        self.ages.iter_mut().zip(&other.ages).for_each(|(own, &more)| own.add(more));
        self.infections_by_count += other.infections_by_count;
    }
}

impl Batches {
    pub(super) fn record(&mut self, run: u64, counts: &Counts) {
        self.0.entry(run % BATCHES).or_default().add(counts);
    }

    pub(super) fn add(&mut self, Self(other): &Self) {
        other.iter().for_each(|(&batch, counts)| self.record(batch, counts));
    }
}

//! One step of a route: what enters at time s leaves at t by a fixed measure of t - s, times a weight.

use std::array::from_fn;

use epigrowth_lotka_euler::vector;
use epigrowth_profile::{Masses, Measure, Total};
use epigrowth_schedule::Strength;

use super::accrual::Accrual;
use super::span::Span;
use super::table::Table;
use crate::polynomial::{POINTS, Row, moments};

#[derive(Debug)]
pub(super) struct Transfer {
    /// The node of the route that feeds the transfer.
    pub(super) from: usize,
    /// The nodes that it feeds, each with its share.
    pub(super) to: Vec<(usize, f64)>,
    pub(super) measure: Measure,
    /// The measure's point masses, if it has nothing else.
    pub(super) atoms: Option<Masses>,
    pub(super) factors: Vec<Factor>,
    /// The multiplications that have been made, roughly.
    pub(super) work: u64,
    found: Masses,
    /// Room for two numbers at each age.
    buffers: [Vec<f64>; 2],
}

/// One factor of a weight.
#[derive(Debug)]
pub(super) struct Factor {
    kind: Kind,
    /// The ages at which the factor bends or falls steeply, counted from now or from any change.
    pub(super) rough_ages: Vec<f64>,
}

#[derive(Debug)]
enum Kind {
    /// The chance that contacts at a steady rate have left the edge open.
    Open {
        rate: f64,
        strength: Strength,
    },
    /// The chance that a contact from a total is the first.
    First {
        total: Total,
        spent: Accrual,
    },
    /// The chance of not being isolated.
    AtLarge(Accrual),
    Table(Table),
}

/// Where in time some entries came: in one panel, or at one instant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    /// The index of the panel, if it is one that has been accepted.
    pub(super) panel: Option<usize>,
    pub(super) start: f64,
    pub(super) end: f64,
}

/// Gauss's rule follows a chance that falls by this many powers of e.
const GENTLE: f64 = 4.0;

impl Factor {
    /// The chance that an edge is open, after contacts at `rate` times the `strength`.
    pub(super) fn open(rate: f64, strength: &Strength, reach: f64) -> Self {
        let rough_ages = tripling(GENTLE / (rate * highest(strength)), reach).collect();
        Self { kind: Kind::Open { rate, strength: strength.clone() }, rough_ages }
    }

    /// The chance that a contact is the first, where a `total` is spread by a `timing` of mass 1.
    pub(super) fn first(total: Total, timing: Measure, strength: &Strength) -> Self {
        let steep = tripling(total.gentle_share() / highest(strength), 1.0);
        let rough_ages =
            steep.map(|share| timing.cdf().quantile(share)).chain(bends(&timing)).collect();
        Self {
            kind: Kind::First { total, spent: Accrual::new(timing, strength.clone()) },
            rough_ages,
        }
    }

    /// The chance of not being isolated after a `delay` of mass 1, at the `coverage` that holds when it ends.
    pub(super) fn at_large(delay: Measure, coverage: Strength) -> Self {
        let spread = [1e-6, 0.5, 0.999, 1.0 - 1e-7].map(|share| delay.cdf().quantile(share));
        let spread = spread.into_iter().filter(|_| delay.atoms().is_none());
        let rough_ages = spread.chain(bends(&delay)).collect();
        Self { kind: Kind::AtLarge(Accrual::new(delay, coverage)), rough_ages }
    }

    pub(super) fn table(table: Table) -> Self {
        Self { rough_ages: table.corners.clone(), kind: Kind::Table(table) }
    }

    /// The times at which the factor's schedule changes.
    fn changes(&self) -> &[f64] {
        match &self.kind {
            Kind::Open { strength, .. } => strength.changes(),
            Kind::First { spent: accrual, .. } | Kind::AtLarge(accrual) => accrual.factor.changes(),
            Kind::Table(table) => &table.changes,
        }
    }

    /// The times after an entry at which the factor jumps or has a corner.
    pub(super) fn corners(&self) -> &[f64] {
        match &self.kind {
            Kind::AtLarge(accrual) => accrual.delay.corners(),
            Kind::Table(table) => &table.corners,
            _ => &[],
        }
    }

    /// Multiplies each mass by the factor at its age, and returns the work that a table took.
    fn apply(
        &mut self,
        time: f64,
        source: Source,
        found: &mut Masses,
        [weights, spare]: &mut [Vec<f64>; 2],
    ) -> u64 {
        let ages = &found.times;
        let mut work = 0;
        weights.clear();
        match &mut self.kind {
            Kind::Open { rate, strength } => {
                let now = strength.at(time);
                let then = strength.at(source.start.midpoint(source.end));
                // What the hazard has been since the source, beyond what the strength of that time would give.
                let is_steady = strength
                    .steps_from(source.start)
                    .next()
                    .is_some_and(|(step, _)| time < step.until);
                let excess = if is_steady && now == then {
                    0.0
                } else {
                    strength.integral(time)
                        - strength.integral(source.end)
                        - then * (time - source.end)
                };
                weights.extend(ages.iter().map(|age| -*rate * (then * age + excess)));
                vector::exp(weights);
            }
            Kind::First { total, spent } if spent.is_discrete => {
                spent.at(time, source, ages, weights);
                for (weight, &age) in weights.iter_mut().zip(ages) {
                    let burst = spent.factor.at(time) * spent.mass_at(time, age);
                    *weight = total.first_in_burst((*weight - burst).max(0.0), burst);
                }
            }
            Kind::First { total, spent } => {
                spent.at(time, source, ages, spare);
                weights.resize(ages.len(), 0.0);
                total.thin(weights, spare);
                vector::exp(weights);
            }
            Kind::AtLarge(isolated) => {
                isolated.at(time, source, ages, weights);
                weights.iter_mut().for_each(|weight| *weight = (1.0 - *weight).max(0.0));
            }
            Kind::Table(table) => {
                work = table.aim_at(time);
                weights.extend(ages.iter().map(|&age| table.at(age)));
            }
        }
        found.masses.iter_mut().zip(&*weights).for_each(|(mass, weight)| *mass *= weight);
        work
    }
}

impl Transfer {
    pub(super) fn new(
        from: usize,
        to: Vec<(usize, f64)>,
        measure: Measure,
        factors: Vec<Factor>,
    ) -> Self {
        let atoms = measure.atoms();
        Self {
            from,
            to,
            measure,
            atoms,
            factors,
            work: 0,
            found: Masses::default(),
            buffers: Default::default(),
        }
    }

    /// The times within a source at which the weight of an entry bends, because of changes up to a `time`.
    pub(super) fn bends_within(&self, source: Source, time: f64) -> Vec<f64> {
        let mut bends = Vec::new();
        for factor in &self.factors {
            let changes = factor.changes();
            for age in &factor.rough_ages {
                let later =
                    &changes[changes.partition_point(|&change| change <= source.start + age)..];
                let within =
                    later.iter().take_while(|&&change| change <= time && change < source.end + age);
                bends.extend(within.map(|change| change - age));
            }
        }
        bends
    }

    /// The rate of leaving at a `time`, for entries in a source at the rate of each Chebyshev polynomial.
    pub(super) fn moments(&mut self, time: f64, source: Source, bends: &[f64]) -> Row {
        let [youngest, oldest] = [time - source.end, time - source.start];
        let cuts = &mut self.buffers[0];
        cuts.clear();
        let rough = self.factors.iter().flat_map(|factor| &factor.rough_ages).copied();
        cuts.extend(
            rough
                .chain(bends.iter().map(|bend| time - bend))
                .filter(|&age| youngest < age && age < oldest),
        );
        cuts.sort_by(f64::total_cmp);
        self.found.times.clear();
        self.found.masses.clear();
        let mut from = youngest;
        for &to in cuts.iter().chain([&oldest]) {
            if to > from {
                self.measure.add_between(from, to, &mut self.found);
                from = to;
            }
        }
        self.work += 300;
        if self.found.times.is_empty() {
            return [0.0; POINTS];
        }
        self.weigh(time, source);
        let Masses { times: ages, masses } = &mut self.found;
        let per_time = 2.0 / (source.end - source.start);
        ages.iter_mut().for_each(|age| *age = ((oldest - *age) * per_time - 1.0).clamp(-1.0, 1.0));
        moments(ages, masses)
    }

    /// The weight at a `time` of an entry at one instant, which is this old.
    pub(super) fn weight(&mut self, time: f64, entry: f64, age: f64) -> f64 {
        self.found.times.splice(.., [age]);
        self.found.masses.splice(.., [1.0]);
        self.weigh(time, Source { panel: None, start: entry, end: entry });
        self.found.masses[0]
    }

    /// How much of an entry at one instant leaves within a span by each of its times, before any weight.
    ///
    /// That is finite even where the density is not.
    pub(super) fn unweighted(&mut self, span: &Span, entry: f64) -> Row {
        self.work += 3000;
        let mut sum = 0.0;
        from_fn(|point| {
            if point > 0 {
                self.measure.between(
                    span.times[point - 1] - entry,
                    span.times[point] - entry,
                    &mut self.found,
                );
                sum += self.found.masses.iter().sum::<f64>();
            }
            sum
        })
    }

    fn weigh(&mut self, time: f64, source: Source) {
        self.work += ((2 * POINTS + 30 * self.factors.len()) * self.found.times.len()) as u64;
        for factor in &mut self.factors {
            self.work += factor.apply(time, source, &mut self.found, &mut self.buffers);
        }
    }
}

pub(super) fn highest(strength: &Strength) -> f64 {
    strength.steps_from(0.0).map(|(_, value)| value).fold(0.0, f64::max)
}

/// `first`, and then three times each before, as far as `limit`.
fn tripling(first: f64, limit: f64) -> impl Iterator<Item = f64> {
    let all = std::iter::successors(Some(first.max(1e-30 * limit)), |last| Some(3.0 * last));
    all.take_while(move |&own| own < limit)
}

/// The times after 0 at which a delay's cdf has a corner, and those that close in on any spike at its start.
fn bends(delay: &Measure) -> impl Iterator<Item = f64> {
    let closing_in =
        (0..if delay.has_spike() { 8 } else { 0 }).map(|level| delay.median() / 6_f64.powi(level));
    delay.corners().iter().copied().filter(|&corner| corner > 0.0).chain(closing_in)
}

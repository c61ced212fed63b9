//! The contacts of a course at one time, by the age of the case, summed over its legs from the last to the first.
//!
//! Every delay is shared between evenly spaced ages so as to keep its mean. The error of that falls as the square of
//! the step, and Richardson's extrapolation from two grids removes most of it.

use epigrowth_lotka_euler::{Error, vector};
use epigrowth_profile::{Activity, Contacts, Course, Masses, Measure, Total};
use epigrowth_schedule::Strength;

use super::{Rows, Table, ratios};
use crate::collocation::corners::Corners;
use crate::scheduled::route::Exposure;

/// A course on two grids of age, under a schedule.
#[derive(Debug)]
pub(in crate::scheduled) struct LegsOnGrid {
    /// A fine grid, and one with half of its cells, each with the reference contacts at its ages.
    grids: [(Grid, Vec<f64>); 2],
    /// The strength at which edges are used up.
    strength: Strength,
    coverages: Vec<Strength>,
}

#[derive(Debug)]
struct Grid {
    step: f64,
    cells: usize,
    legs: Vec<Leg>,
    /// The delay of each isolation.
    delays: Vec<Vec<f64>>,
    /// The times at which the cdf of any delay has a corner.
    corners: Vec<f64>,
}

#[derive(Debug)]
struct Leg {
    start: f64,
    /// All of the leg's own contacts, at each time since its start.
    contacts: Vec<f64>,
    /// The chance that the leg ends at each time since its start, from the latest back, if any other follows it.
    ends: Vec<f64>,
    /// The steady rate of contacts.
    rate: f64,
    /// The total of contacts, if they are not steady.
    total: Option<Total>,
    next: Vec<(usize, f64)>,
    isolations: Vec<usize>,
}

/// The share of the reference contacts that come after the oldest age.
const BEYOND: f64 = 1e-6;
/// A leg can be left and entered again within one cell, which this many rounds may take to settle.
const MAX_ROUNDS: usize = 10_000;

impl LegsOnGrid {
    /// The `reference` has the contacts of the course by itself, where edges are used up at the `lowest` strength.
    pub(in crate::scheduled) fn new(
        course: &Course,
        coverages: Vec<Strength>,
        exposure: &Exposure<'_>,
        lowest: f64,
        reference: &Measure,
        cells: usize,
    ) -> Result<Self, Error> {
        let constant = |value: f64| Strength::of_steps([(0.0, value)]);
        let standing: Vec<Strength> =
            course.isolations.iter().map(|&(share, _)| constant(share)).collect();
        let oldest = reference.cdf().quantile(1.0 - BEYOND);
        let grid = |cells: usize| {
            let grid = Grid::new(course, exposure, oldest / cells as f64, cells)?;
            let all = grid.contacts(0.0, &constant(lowest), &standing);
            Ok::<_, Error>((grid, all))
        };
        let strength = if exposure.contacts == Contacts::First {
            exposure.strength.clone()
        } else {
            constant(0.0)
        };
        Ok(Self { grids: [grid(cells / 2 * 2)?, grid(cells / 2)?], strength, coverages })
    }
}

impl From<LegsOnGrid> for Table {
    fn from(legs: LegsOnGrid) -> Self {
        let Grid { step, cells, .. } = legs.grids[0].0;
        let changes = legs
            .coverages
            .iter()
            .chain([&legs.strength])
            .flat_map(Strength::changes)
            .copied()
            .collect();
        let mut corners = Corners::of(legs.grids[0].0.corners.clone()).sharp;
        corners.retain(|&corner| corner > 0.0);
        let mut table =
            Self::new(legs, (0..=cells).map(|age| age as f64 * step).collect(), changes);
        table.corners = corners;
        table
    }
}

impl Rows for LegsOnGrid {
    fn at(&self, time: f64) -> (Vec<f64>, u64) {
        let [fine, coarse] = self
            .grids
            .each_ref()
            .map(|(grid, all)| ratios(&grid.contacts(time, &self.strength, &self.coverages), all));
        let improved = |(age, own): (usize, &f64)| {
            own + (own - coarse[age / 2].midpoint(coarse[age.div_ceil(2)])) / 3.0
        };
        let work = self.grids[0].0.legs.len() * fine.len() * (60 + fine.len() / 8);
        (fine.iter().enumerate().map(improved).collect(), work as u64)
    }
}

impl Grid {
    fn new(
        course: &Course,
        exposure: &Exposure<'_>,
        step: f64,
        cells: usize,
    ) -> Result<Self, Error> {
        let mut corners = vec![0.0];
        let mut shared = |measure: Option<Measure>| {
            corners.extend(measure.iter().flat_map(Measure::corners));
            shared(measure.as_ref(), step, cells)
        };
        let mut legs = Vec::new();
        for leg in &course.legs {
            let (contacts, ends, rate, total) = match &leg.activity {
                Activity::Steady { rate, duration } => {
                    let duration = exposure.lasting(*rate, duration.as_ref())?;
                    let ends = (!leg.next.is_empty()).then(|| duration.ends(1.0)).transpose()?;
                    (duration.during(*rate)?, ends, *rate, None)
                }
                Activity::Timed { total, timing } => {
                    let contacts = timing.ends(total.mean())?;
                    if contacts.atoms().is_some() {
                        return Err(Error::Invalid(
                            "a timing with exact times cannot go with this schedule and an isolation that runs from before a \
                             latent period; count the delay from \"latent\", take a smooth timing, or use simulate"
                                .into(),
                        ));
                    }
                    (Some(contacts), None, 0.0, Some(*total))
                }
            };
            legs.push(Leg {
                start: leg.start,
                contacts: shared(contacts),
                ends: shared(ends).into_iter().rev().collect(),
                rate,
                total,
                next: leg.next.clone(),
                isolations: leg.isolations.clone(),
            });
        }
        let delays = course.isolations.iter().map(|(_, delay)| Ok(shared(Some(delay.ends(1.0)?))));
        let delays = delays.collect::<Result<_, Error>>()?;
        Ok(Self { step, cells, legs, delays, corners })
    }

    /// The contacts at a `time` by a case of each age, which find an edge open and the case at large.
    fn contacts(&self, time: f64, strength: &Strength, coverages: &[Strength]) -> Vec<f64> {
        let now = strength.integral(time);
        let exerted: Vec<f64> = (0..=self.cells)
            .map(|age| now - strength.integral(time - age as f64 * self.step))
            .collect();
        let isolated: Vec<Vec<f64>> = self
            .delays
            .iter()
            .zip(coverages)
            .map(|(delay, coverage)| self.accrued(delay, coverage, time))
            .collect();
        let own: Vec<Vec<f64>> =
            self.legs.iter().map(|leg| self.own_contacts(leg, &exerted, strength, time)).collect();
        let is_ordered = self
            .legs
            .iter()
            .enumerate()
            .all(|(index, leg)| leg.next.iter().all(|&(to, _)| to > index));

        // For each leg, the contacts from its start on, if that was at the age in hand.
        let mut onward = vec![0.0; self.legs.len()];
        let mut following: Vec<Following> =
            self.legs.iter().map(|_| Following::default()).collect();
        let mut direct = onward.clone();
        let mut contacts = Vec::with_capacity(self.cells + 1);
        for (age, exerted) in exerted.into_iter().enumerate() {
            for (index, leg) in self.legs.iter().enumerate() {
                let ends = &leg.ends[self.cells - age..self.cells];
                direct[index] = own[index][age] + following[index].sum(ends, leg.rate * exerted);
            }
            let next_of = |leg: &Leg, onward: &[f64]| {
                leg.next.iter().map(|&(to, chance)| chance * onward[to]).sum::<f64>()
            };
            for _ in 0..MAX_ROUNDS {
                let mut is_settled = true;
                for (index, leg) in self.legs.iter().enumerate().rev() {
                    let at_large: f64 = leg
                        .isolations
                        .iter()
                        .map(|&own| (1.0 - isolated[own][age]).max(0.0))
                        .product();
                    let found =
                        at_large * (direct[index] + leg.ends[self.cells] * next_of(leg, &onward));
                    is_settled &= (found - std::mem::replace(&mut onward[index], found)).abs()
                        <= 1e-11 * found.abs();
                }
                if is_settled || is_ordered {
                    break;
                }
            }
            for (leg, following) in
                self.legs.iter().zip(&mut following).filter(|(leg, _)| !leg.next.is_empty())
            {
                following.push(next_of(leg, &onward));
            }
            contacts.push(self.legs.iter().zip(&onward).map(|(leg, own)| leg.start * own).sum());
        }
        contacts
    }

    /// The first contacts that a leg itself makes at a `time`, by the time since its start.
    fn own_contacts(&self, leg: &Leg, exerted: &[f64], strength: &Strength, time: f64) -> Vec<f64> {
        let mut open: Vec<f64> = exerted.iter().map(|exerted| -leg.rate * exerted).collect();
        if let Some(total) = leg.total {
            let spent = self.accrued(&leg.contacts, strength, time);
            total.thin(
                &mut open,
                &spent.iter().map(|spent| spent / total.mean()).collect::<Vec<_>>(),
            );
        }
        vector::exp(&mut open);
        open.iter().zip(&leg.contacts).map(|(open, contacts)| open * contacts).collect()
    }

    /// For each age at a `time`, the `masses` that have come by then, each times the `factor` when it came.
    fn accrued(&self, masses: &[f64], factor: &Strength, time: f64) -> Vec<f64> {
        // Half of the mass at an age has come by it. The first entry is for the age before 0.
        let add = |sum: &mut f64, mass: &f64| {
            *sum += mass;
            Some(*sum - mass / 2.0)
        };
        let cdf: Vec<f64> = [0.0].into_iter().chain(masses.iter().scan(0.0, add)).collect();
        let mut accrued: Vec<f64> = cdf[1..].iter().map(|share| factor.at(time) * share).collect();
        accrued[0] *= 2.0;
        let passed =
            &factor.changes()[..factor.changes().partition_point(|&change| change <= time)];
        for &change in passed.iter().rev() {
            let ago = (time - change) / self.step;
            let Some(older) = accrued.get_mut(ago as usize..) else { break };
            let fall = factor.at(change.next_down()) - factor.at(change);
            for (sum, [before, at]) in older.iter_mut().zip(cdf.array_windows()) {
                *sum += fall * (at + ago.fract() * (before - at));
            }
        }
        accrued
    }
}

/// The contacts of the legs that follow one, by the age at which they began, to be discounted by its own hazard.
#[derive(Default)]
struct Following {
    /// The contacts at each age so far, divided by `discount` as it was then.
    values: Vec<f64>,
    /// The hazard at which the discount is 1.
    origin: f64,
    discount: f64,
}

impl Following {
    /// The sum over all younger ages, each with its chance in `ends`, for an age at which the leg has this `hazard`.
    fn sum(&mut self, ends: &[f64], hazard: f64) -> f64 {
        const LANES: usize = 8;
        if !self.values.is_empty() || self.discount == 0.0 {
            self.discount = (self.origin - hazard).exp();
        }
        if self.discount < 1e-100 {
            self.values.iter_mut().for_each(|value| *value *= self.discount);
            self.origin = hazard;
            self.discount = 1.0;
        }
        let (values, last_values) = self.values.as_chunks::<LANES>();
        let (ends, last_ends) = ends[..self.values.len()].as_chunks::<LANES>();
        let mut sums = [0.0; LANES];
        for (values, ends) in values.iter().zip(ends) {
            sums = std::array::from_fn(|lane| sums[lane] + values[lane] * ends[lane]);
        }
        let last = last_values.iter().zip(last_ends).map(|(value, end)| value * end);
        self.discount * sums.into_iter().chain(last).sum::<f64>()
    }

    fn push(&mut self, contacts: f64) {
        self.values.push(contacts / self.discount);
    }
}

/// Any measure at each age of a grid, with what lies between two shared so as to keep its mean.
fn shared(measure: Option<&Measure>, step: f64, cells: usize) -> Vec<f64> {
    let mut shares = vec![0.0; cells + 2];
    let mut found = Masses::default();
    for (measure, cell) in
        measure.into_iter().flat_map(|measure| (0..=cells).map(move |cell| (measure, cell)))
    {
        measure.between(cell as f64 * step, (cell + 1) as f64 * step, &mut found);
        for (time, mass) in found.times.iter().zip(&found.masses) {
            let along = time / step - cell as f64;
            shares[cell] += mass * (1.0 - along);
            shares[cell + 1] += mass * along;
        }
    }
    shares.pop();
    shares
}

//! The share of contacts that find an edge open, from a sample of curves.

use epigrowth_lotka_euler::vector;
use epigrowth_profile::Measure;
use epigrowth_schedule::Strength;

use super::table::{Rows, Table, ratios};

/// The hazards of some drawn curves, by each of a list of ages.
#[derive(Clone, Debug)]
pub struct DrawnHazards {
    ages: Vec<f64>,
    /// For each age, the hazard of each curve by then.
    hazards: Vec<Vec<f64>>,
}

#[derive(Debug)]
struct Drawn {
    curves: DrawnHazards,
    scale: f64,
    strength: Strength,
    /// The reference contacts between each two ages.
    all: Vec<f64>,
}

impl DrawnHazards {
    /// The ages at which to look at curves that have these `contacts`. They rise from 0, and their number is odd.
    pub fn ages_for(contacts: &Measure) -> Vec<f64> {
        const STEPS: u32 = 40;
        let quantile = |share: f64| contacts.cdf().quantile(share);
        let shares = (0..STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let bulk = quantile(0.99).max(f64::MIN_POSITIVE);
        // Halfway between even steps of time and even steps of mass.
        let mut ages: Vec<f64> =
            shares.map(|share| (bulk * share).midpoint(quantile(0.99 * share))).collect();
        let growth = (contacts.end() / bulk).powf(1.0 / 12.0).max(1.01);
        ages.extend((0..=12).map(|step| bulk * growth.powi(step)));
        ages
    }

    /// `curves` has for each curve its hazards by each of the `ages`.
    pub fn new(ages: &[f64], curves: &[Vec<f64>]) -> Self {
        let by = |age: usize| {
            curves.iter().map(|curve| if age > 0 { curve[age] } else { 0.0 }).collect()
        };
        Self { ages: ages.to_vec(), hazards: (0..ages.len()).map(by).collect() }
    }

    /// The hazards at every other age, which show the error that the steps between ages make.
    #[must_use]
    pub fn coarser(self) -> Self {
        Self {
            ages: self.ages.into_iter().step_by(2).collect(),
            hazards: self.hazards.into_iter().step_by(2).collect(),
        }
    }

    /// The table of first contacts under a `strength`, as a share of those under its `lowest` value.
    pub(super) fn into_table(self, scale: f64, strength: &Strength, lowest: f64) -> Table {
        let middles = self.ages.array_windows().map(|[from, to]| from.midpoint(*to)).collect();
        let (all, _) = self.first_contacts(scale, &Strength::of_steps([(0.0, lowest)]), 0.0);
        Table::new(
            Drawn { curves: self, scale, strength: strength.clone(), all },
            middles,
            strength.changes().to_vec(),
        )
    }

    /// The first contacts between each two ages, for each unit of strength, in cases who are midway at a `time`.
    /// With them comes the work that they took.
    fn first_contacts(&self, scale: f64, strength: &Strength, time: f64) -> (Vec<f64>, u64) {
        let now = strength.at(time).max(1e-100);
        let passed =
            &strength.changes()[..strength.changes().partition_point(|&change| change <= time)];
        let mut open = Vec::new();
        let mut caught = Vec::new();
        let mut work = 0;
        let mut in_cell = |cell: usize| {
            let [from, to] = [&self.hazards[cell], &self.hazards[cell + 1]];
            // What the hazard by each age is multiplied by, in that which an edge has escaped when the cell begins.
            let mut weights = vec![0.0; cell + 2];
            weights[cell] = now;
            for &change in passed.iter().rev() {
                let age = self.ages[cell].midpoint(self.ages[cell + 1]) - (time - change);
                let Some(before) = self.ages.partition_point(|&own| own < age).checked_sub(1)
                else {
                    break;
                };
                let along = (age - self.ages[before]) / (self.ages[before + 1] - self.ages[before]);
                let fall = strength.at(change.next_down()) - strength.at(change);
                weights[before] += fall * (1.0 - along);
                weights[before + 1] += fall * along;
            }
            open.clear();
            open.resize(from.len(), 0.0);
            for (weight, hazards) in
                weights.iter().zip(&self.hazards).filter(|(weight, _)| **weight != 0.0)
            {
                open.iter_mut()
                    .zip(hazards)
                    .for_each(|(sum, hazard)| *sum -= scale * weight * hazard);
                work += from.len() as u64 / 2;
            }
            caught.clear();
            caught.extend(from.iter().zip(to).map(|(from, to)| scale * now * (from - to)));
            vector::exp(&mut open);
            vector::exp_m1(&mut caught);
            work += 4 * from.len() as u64;
            -open.iter().zip(&caught).map(|(open, caught)| open * caught).sum::<f64>() / now
        };
        let contacts = (0..self.ages.len() - 1).map(&mut in_cell).collect();
        (contacts, work)
    }
}

impl Rows for Drawn {
    fn at(&self, time: f64) -> (Vec<f64>, u64) {
        let (kept, work) = self.curves.first_contacts(self.scale, &self.strength, time);
        (ratios(&kept, &self.all), work)
    }
}

//! The whole course of an epidemic with no cliques.
//!
//! The equations of the final size hold at every time, with the contacts that have come by then in place of them all.

use std::cell::RefCell;

use epigrowth_renewal::{Equations, Term};
use foldhash::HashMap;

use super::exposure::FinalSizeError;
use super::exposure::Hazards;
use super::reach::Link;
use super::{Repeats, Structure};
use crate::infection::Infection;
use crate::routes::TransformSpec;

/// The renewal equations of a structure, from some first cases.
///
/// Their first series is the share of everyone who has been infected. Then comes that of each set of groups that
/// was asked for, and then for each type, the chance that a person at the end of a stub has been.
#[derive(Clone, Debug)]
pub struct RenewalEquations<'a> {
    structure: &'a Structure,
    specs: Vec<TransformSpec>,
    terms: Vec<Term>,
    /// For each group and within that each layer, the terms of the pressure on one stub, each with its weight.
    pressures: Vec<Vec<(usize, f64)>>,
    /// For each group, the hazard of being a first case.
    seeding: Vec<f64>,
    /// For everyone and then each set, its groups, each with its share.
    sets: Vec<Vec<(usize, f64)>>,
    final_sizes: Vec<f64>,
    /// The share of everyone at which the epidemic counts as over.
    over_at: f64,
    hazards: RefCell<Vec<Hazards>>,
}

/// The share of the infections, after the first cases, that may be still to come when an epidemic is over.
const LEFT_OVER: f64 = 1e-7;

impl Structure {
    fn mean_susceptibility(&self) -> f64 {
        self.mean_over(|group| group.size, |group| self.groups[group].susceptibility)
    }

    /// The equations of an epidemic that starts in this `share` of people. `owners` has the set of each group.
    ///
    /// # Errors
    ///
    /// If some degrees are only moments, or its final size cannot be found.
    pub fn renewal_equations(
        &self,
        infection: Infection<'_>,
        share: f64,
        owners: &[usize],
    ) -> Result<RenewalEquations<'_>, FinalSizeError> {
        let per_susceptibility =
            Some(share / self.mean_susceptibility()).filter(|own| own.is_finite());
        let seeds = self
            .groups
            .iter()
            .map(|group| group.susceptibility * per_susceptibility.unwrap_or(0.0));
        let seeding: Vec<f64> = seeds.map(|seeds| -(-seeds).ln_1p()).collect();
        let sets = self.sets(owners);
        let by_group = self.final_size_from(infection, Repeats::Wasted, &seeding)?.groups;
        let final_sizes: Vec<f64> =
            sets.iter().map(|set| mean(set, |group| by_group[group])).collect();

        let links = self.inward_links(Repeats::Wasted);
        let mut equations = RenewalEquations {
            structure: self,
            specs: Vec::new(),
            terms: Vec::new(),
            pressures: Vec::new(),
            seeding,
            over_at: final_sizes[0] - (LEFT_OVER * (final_sizes[0] - share)).max(1e-13 * share),
            final_sizes,
            hazards: RefCell::new(vec![Hazards::default(); links.by_stub.len()]),
            sets,
        };
        let mut kernels = HashMap::default();
        let mut terms = HashMap::default();
        for own in &links.by_stub {
            let mut pressure = Vec::new();
            for &Link { of_type, spec, weight } in own.iter().filter(|link| link.weight > 0.0) {
                let kernel = *kernels
                    .entry(spec)
                    .or_insert_with(|| pushed(&mut equations.specs, links.specs[spec]));
                let term = Term { kernel, series: equations.sets.len() + of_type };
                pressure.push((
                    *terms.entry(term).or_insert_with(|| pushed(&mut equations.terms, term)),
                    weight,
                ));
            }
            equations.pressures.push(pressure);
        }
        Ok(equations)
    }

    /// For everyone and then each set, its groups, each with its share. `owners` has the set of each group.
    pub(super) fn sets(&self, owners: &[usize]) -> Vec<Vec<(usize, f64)>> {
        let mut sets = vec![Vec::new(); owners.iter().max().map_or(1, |last| last + 2)];
        sets[0] = self.groups.iter().map(|group| group.size).enumerate().collect();
        for (index, &owner) in owners.iter().enumerate() {
            sets[1 + owner].push((index, self.groups[index].size));
        }
        for set in &mut sets {
            let people: f64 = set.iter().map(|(_, size)| size).sum();
            set.iter_mut().for_each(|(_, size)| *size /= people);
        }
        sets
    }
}

impl RenewalEquations<'_> {
    /// Makes the equations go on until nothing changes, for kernels whose totals differ a little.
    #[must_use]
    pub fn endless(self) -> Self {
        Self { over_at: f64::INFINITY, ..self }
    }

    /// What each kernel counts the contacts of.
    pub fn specs(&self) -> &[TransformSpec] {
        &self.specs
    }

    /// The share of everyone, and then of each set, whom the epidemic infects in the end.
    pub fn final_sizes(&self) -> &[f64] {
        &self.final_sizes
    }
}

impl Equations for RenewalEquations<'_> {
    fn series(&self) -> usize {
        self.sets.len() + self.structure.types.len()
    }

    fn terms(&self) -> &[Term] {
        &self.terms
    }

    fn respond(&self, terms: &[f64], values: &mut [f64]) {
        let Structure { layers, types, .. } = self.structure;
        let mut hazards = self.hazards.borrow_mut();
        for (stub, (hazards, pressure)) in hazards.iter_mut().zip(&self.pressures).enumerate() {
            let pressure = mean(pressure, |term| terms[term]).max(0.0);
            let found =
                layers[stub % layers.len()].hazards(stub / layers.len(), pressure, Repeats::Wasted);
            // The final size has shown that all the degrees are known.
            *hazards = found.unwrap_or_default();
        }
        let chance = |group: usize, reached_on: Option<usize>| {
            let by_layer = hazards[group * layers.len()..][..layers.len()].iter().enumerate();
            let hazard: f64 =
                by_layer.map(|(layer, own)| own.given(reached_on == Some(layer))).sum();
            -(-hazard - self.seeding[group]).exp_m1()
        };
        let (of_sets, of_types) = values.split_at_mut(self.sets.len());
        for (value, set) in of_sets.iter_mut().zip(&self.sets) {
            *value = mean(set, |group| chance(group, None));
        }
        for (value, case) in of_types.iter_mut().zip(types) {
            *value = chance(case.group, case.layer);
        }
    }

    fn is_over(&self, values: &[f64]) -> bool {
        values[0] >= self.over_at
    }
}

fn mean(weighted: &[(usize, f64)], value: impl Fn(usize) -> f64) -> f64 {
    weighted.iter().map(|&(index, weight)| weight * value(index)).sum()
}

/// Adds an item to a list, and gives its index.
pub(super) fn pushed<T>(items: &mut Vec<T>, item: T) -> usize {
    items.push(item);
    items.len() - 1
}

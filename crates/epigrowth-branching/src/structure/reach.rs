//! The final size and the chance of an outbreak, which solve equations of one form.
//!
//! For each type there is a chance that a person reached along a stub is linked to a large outbreak by
//! their other stubs. Looking backward that is the chance of being infected, and forward that of
//! starting an outbreak. Only forward do a person's stubs depend on each other, through their total.
//! The equations are in the chances themselves, and not in those of escape, so that nothing cancels near
//! the threshold.

use epigrowth_lotka_euler::{Argument, Error};
use epigrowth_profile::{Contacts, Totals};
use nalgebra::DVector;

use super::exposure::{FinalSizeError, Hazards};
use super::in_cliques::ByTotal;
use super::{Cliques, Group, Layer, Partner, Repeats, Structure};
use crate::chances::ChancesByProfile;
use crate::fixed_point;
use crate::infection::Infection;
use crate::routes::{Distinct, TransformSpec};

/// A share for each group, and for everyone.
#[derive(Clone, Debug, PartialEq)]
pub struct ByGroup {
    /// The share in each group.
    pub groups: Vec<f64>,
    /// The share in the whole population.
    pub overall: f64,
}

/// An endless total or pressure stands at this, so that it can be multiplied by 0.
const ENDLESS: f64 = 1e100;

impl Structure {
    /// The shares that a large outbreak infects.
    ///
    /// # Errors
    ///
    /// If some degrees are only moments, or it cannot be found accurately.
    pub fn final_size(
        &self,
        infection: Infection<'_>,
        repeats: Repeats,
    ) -> Result<ByGroup, FinalSizeError> {
        self.final_size_from(infection, repeats, &vec![0.0; self.groups.len()])
    }

    /// The final sizes, if a person in each group has one of these `hazards` of being a first case.
    pub(super) fn final_size_from(
        &self,
        infection: Infection<'_>,
        repeats: Repeats,
        hazards: &[f64],
    ) -> Result<ByGroup, FinalSizeError> {
        let links = self.inward_links(repeats);
        let mass = |&TransformSpec { contacts, scale, profile, .. }: &TransformSpec| {
            let profile = infection.profile_at(profile);
            let origin = profile.transform(contacts, scale)?.at(Argument::ZERO)?;
            Ok(vec![origin.value().min(ENDLESS)])
        };
        let yields = links.specs.iter().map(mass).collect::<Result<_, Error>>()?;
        let mut chances = ChancesByProfile::new(infection);
        let equations = Equations {
            structure: self,
            repeats,
            links,
            yields,
            weights: vec![1.0],
            seeding: hazards,
        };
        let groups = equations.solve(&mut |layer, cliques, outside| {
            cliques.inward(layer.strength, chances.at(layer.profile), outside)
        })?;
        Ok(ByGroup { overall: self.mean_over(|group| group.size, |group| groups[group]), groups })
    }

    /// The chance that one case starts a large outbreak. Overall, it is drawn by size and susceptibility.
    ///
    /// # Errors
    ///
    /// If some degrees are only moments, or it cannot be found accurately.
    pub fn outbreak_probability(
        &self,
        totals: &Totals,
        repeats: Repeats,
    ) -> Result<ByGroup, FinalSizeError> {
        let links = self.links(repeats, |layer, own, other| self.spec(layer, own, other, repeats));
        let atoms = totals.atoms();
        let mut first_contacts = ByTotal::new(atoms);
        let each_total = |&TransformSpec { contacts, scale, .. }: &TransformSpec| match contacts {
            Contacts::All => atoms.iter().map(|atom| (scale * atom.total).min(ENDLESS)).collect(),
            Contacts::First => first_contacts.at(scale).to_vec(),
        };
        let yields = links.specs.iter().map(each_total).collect();
        let weights = atoms.iter().map(|atom| atom.weight).collect();
        let seeding = &vec![0.0; self.groups.len()];
        let equations = Equations { structure: self, repeats, links, yields, weights, seeding };
        let groups = equations.solve(&mut |layer, cliques, outside| {
            Ok(cliques.outward(layer.strength, &mut first_contacts, outside))
        })?;
        Ok(ByGroup { overall: self.mean_over(Group::seeding, |group| groups[group]), groups })
    }

    /// The links by which a person is infected.
    pub(super) fn inward_links(&self, repeats: Repeats) -> Links {
        self.links(repeats, |layer, own, other| self.spec(layer, other, own, repeats))
    }

    /// `spec` is that on a layer, between a person's own group and another.
    fn links(
        &self,
        repeats: Repeats,
        spec: impl Fn(usize, usize, usize) -> TransformSpec,
    ) -> Links {
        let mut distinct = Distinct::default();
        let mut by_stub = Vec::new();
        for group in 0..self.groups.len() {
            for (index, layer) in self.layers.iter().enumerate() {
                let link = |partner: Partner| {
                    let (spec, factor) = distinct.index_of(spec(index, group, partner.group));
                    Link { of_type: partner.of_type, spec, weight: factor * partner.share }
                };
                let partners =
                    self.partners(index, group).filter(|_| layer.closed(repeats).is_none());
                let mut links: Vec<Link> = partners.map(link).collect();
                links.sort_by_key(|link| link.spec);
                by_stub.push(links);
            }
        }
        Links { by_stub, specs: distinct.specs }
    }
}

pub(super) struct Links {
    /// For each group and within that each layer, where one stub leads, unless it is in a clique.
    pub(super) by_stub: Vec<Vec<Link>>,
    pub(super) specs: Vec<TransformSpec>,
}

pub(super) struct Link {
    pub(super) of_type: usize,
    pub(super) spec: usize,
    pub(super) weight: f64,
}

/// The unknowns are the pressures: for each group, within that each layer, and within that each total.
struct Equations<'a> {
    structure: &'a Structure,
    repeats: Repeats,
    links: Links,
    /// For each spec, what one stub yields at each total.
    yields: Vec<Vec<f64>>,
    /// The probability of each total.
    weights: Vec<f64>,
    /// For each group, the hazard of being a first case.
    seeding: &'a [f64],
}

/// The pressures on a layer of cliques, from the chances of those who are reached on it, by group and total.
type InCliques<'a> = dyn FnMut(&Layer, &Cliques, &[&[f64]]) -> Result<Vec<Vec<f64>>, Error> + 'a;

impl Equations<'_> {
    /// The chance for a person in each group.
    fn solve(&self, in_cliques: &mut InCliques<'_>) -> Result<Vec<f64>, FinalSizeError> {
        let certain = vec![vec![1.0; self.weights.len()]; self.structure.types.len()];
        let start = self.pressures(&certain, in_cliques)?;
        let pressures = fixed_point::largest(&start, |pressures| {
            let hazards = self.hazards(pressures)?;
            let types = self.structure.types.iter();
            let chances: Vec<_> =
                types.map(|case| self.chances(&hazards, case.group, case.layer)).collect();
            self.pressures(&chances, in_cliques)
        })?;
        let hazards = self.hazards(&pressures)?;
        Ok((0..self.structure.groups.len()).map(|group| self.of_group(&hazards, group)).collect())
    }

    /// The pressures of infection that follow from the chances of each type, at each total.
    fn pressures(
        &self,
        chances: &[Vec<f64>],
        in_cliques: &mut InCliques<'_>,
    ) -> Result<DVector<f64>, FinalSizeError> {
        let Structure { layers, types_by_layer, .. } = self.structure;
        let totals = self.weights.len();
        let means: Vec<f64> = chances.iter().map(|chances| self.mean(chances)).collect();
        let mut pressures = vec![0.0; self.links.by_stub.len() * totals];
        for (links, pressures) in self.links.by_stub.iter().zip(pressures.chunks_exact_mut(totals))
        {
            for alike in links.chunk_by(|one, other| one.spec == other.spec) {
                let factor: f64 = alike.iter().map(|link| link.weight * means[link.of_type]).sum();
                let terms = pressures.iter_mut().zip(&self.yields[alike[0].spec]);
                terms.for_each(|(sum, each)| *sum += factor * each);
            }
        }

        let never = vec![0.0; totals];
        for (index, (layer, types)) in layers.iter().zip(types_by_layer).enumerate() {
            let Some(cliques) = layer.closed(self.repeats) else { continue };
            let outside =
                types.iter().map(|of_type| &of_type.map_or(&never, |own| &chances[own])[..]);
            let by_group = in_cliques(layer, cliques, &outside.collect::<Vec<_>>())?;
            let stubs = pressures.chunks_exact_mut(totals).skip(index).step_by(layers.len());
            for (pressure, found) in stubs.flatten().zip(by_group.into_iter().flatten()) {
                *pressure = found.clamp(0.0, 1.0);
            }
        }
        Ok(pressures.into())
    }

    /// The hazards that each pressure gives.
    fn hazards(&self, pressures: &DVector<f64>) -> Result<Vec<Hazards>, FinalSizeError> {
        let layers = &self.structure.layers;
        let of_pressure = |(index, &pressure): (usize, &f64)| {
            let stub = index / self.weights.len();
            layers[stub % layers.len()].hazards(stub / layers.len(), pressure, self.repeats)
        };
        pressures.iter().enumerate().map(of_pressure).collect()
    }

    /// The chance at each total, over all layers, for a person who may have been reached on one.
    fn chances(&self, hazards: &[Hazards], group: usize, reached_on: Option<usize>) -> Vec<f64> {
        let layers = self.structure.layers.len();
        let by_layer = hazards.chunks_exact(self.weights.len()).skip(group * layers).take(layers);
        let mut sums = vec![self.seeding[group]; self.weights.len()];
        for (layer, hazards) in by_layer.enumerate() {
            let terms = sums.iter_mut().zip(hazards);
            terms.for_each(|(sum, hazards)| *sum += hazards.given(reached_on == Some(layer)));
        }
        sums.into_iter().map(|hazard| -(-hazard).exp_m1()).collect()
    }

    fn mean(&self, chances: &[f64]) -> f64 {
        let terms = chances.iter().zip(&self.weights).map(|(chance, weight)| chance * weight);
        terms.sum::<f64>().clamp(0.0, 1.0)
    }

    /// The chance for a person who is chosen at random from a group.
    fn of_group(&self, hazards: &[Hazards], group: usize) -> f64 {
        let chance = |reached_on| self.mean(&self.chances(hazards, group, reached_on));
        let stubs = self.structure.layers.iter().map(|layer| layer.stubs[group].mean());
        let all: f64 = stubs.clone().sum();
        if self.repeats == Repeats::Wasted || all == 0.0 {
            return chance(None);
        }
        // With no repeats there is only the kernel, so a person is taken for a case who was reached on a stub.
        let by_layer = stubs.enumerate().map(|(layer, stubs)| stubs / all * chance(Some(layer)));
        by_layer.sum::<f64>().min(1.0)
    }
}

//! Divides the groups of a structure into parts, whose people still meet as they did.

use std::sync::Arc;

use epigrowth_degree::{DegreeDistribution, Poisson, Ranked, Selection};
use epigrowth_lotka_euler::Error;
use epigrowth_profile::Contacts;

use super::{CliqueSizeError, Cliques, Group, Layer, Makeup, PoolMakeup, Structure, Stubs};

/// Some of the people of one group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Part {
    /// The index of the group.
    pub group: usize,
    /// The part's share of its group, which is above 0.
    pub share: f64,
    /// What the group's susceptibility is multiplied by in this part.
    pub susceptibility: f64,
    /// The layer by whose degrees the part's people are chosen, and how, unless that is at random.
    pub by_degree: Option<(usize, Selection)>,
}

/// Why a structure cannot be divided.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SplitError {
    /// The divided cliques would have too many kinds of people.
    #[error(transparent)]
    TooLarge(#[from] CliqueSizeError),
    /// The divided structure's numbers would be too extreme.
    #[error(transparent)]
    Numerical(#[from] Error),
}

impl Structure {
    /// The structure whose groups are these parts, which together make up each group of this one.
    ///
    /// Edges go to each part in proportion to its stubs, and members of a clique fall into parts independently.
    ///
    /// # Errors
    ///
    /// If its cliques are then too large to solve.
    pub fn split(&self, parts: &[Part]) -> Result<Self, SplitError> {
        let group = |part: &Part| {
            let whole = self.groups[part.group];
            Group {
                size: whole.size * part.share,
                susceptibility: whole.susceptibility * part.susceptibility,
                ..whole
            }
        };
        let groups: Vec<Group> = parts.iter().map(group).collect();
        let layer = |(index, layer): (usize, &Layer)| layer.split(index, parts, &groups);
        let layers = self.layers.iter().enumerate().map(layer).collect::<Result<_, _>>()?;
        Ok(Self::new(groups, layers)?)
    }
}

impl Layer {
    /// The `share` of a group who have most contacts here, unless the distribution of those is not known.
    ///
    /// Someone who is in exactly one clique goes by its size, and anyone else by their stubs.
    pub fn busiest(&self, group: usize, share: f64) -> Option<Selection> {
        match (self.households(group), self.degrees(group)) {
            (Some(households), _) => Selection::highest(households.sizes(group), share),
            (None, Some(degrees)) => Selection::highest(degrees.probabilities()?, share),
            (None, None) => Some(Selection::at_random(share)),
        }
    }

    /// The layer's cliques, if everyone in the group is in exactly one.
    fn households(&self, group: usize) -> Option<&Cliques> {
        let is_one = |degrees: Arc<dyn DegreeDistribution>| {
            degrees.mean() == 1.0 && degrees.excess_degree() == 0.0
        };
        self.cliques.as_deref().filter(|_| self.degrees(group).is_some_and(is_one))
    }

    /// A group's degree distribution on this layer, unless all of its people are alike.
    fn degrees(&self, group: usize) -> Option<Arc<dyn DegreeDistribution>> {
        match &self.stubs[group] {
            Stubs::Varied(degrees) => Some(Arc::clone(degrees)),
            Stubs::Even(_) if self.contacts == Contacts::All => None,
            Stubs::Even(mean) => Some(Arc::new(Poisson::new(*mean).ok()?)),
        }
    }

    /// This layer, which is at `index`, among the `parts`. `groups` has each part as a group.
    fn split(
        &self,
        index: usize,
        parts: &[Part],
        groups: &[Group],
    ) -> Result<Self, CliqueSizeError> {
        let stubs: Vec<Stubs> = parts.iter().map(|part| self.stubs_of(part, index)).collect();
        // The share of its group's stubs that each part has.
        let share = |(part, own): (&Part, &Stubs)| match self.stubs[part.group].mean() {
            0.0 => 0.0,
            mean => part.share * own.mean() / mean,
        };
        let shares: Vec<f64> = parts.iter().zip(&stubs).map(share).collect();

        let Some(cliques) = &self.cliques else {
            let row = |own: &Part| {
                let others = parts.iter().zip(&shares);
                others.map(|(other, share)| self.mixing[own.group][other.group] * share).collect()
            };
            return Ok(Self { stubs, mixing: parts.iter().map(row).collect(), ..self.clone() });
        };

        let chance = |part: usize, size: usize| match parts[part].selection_on(index) {
            Some(chosen) if self.households(parts[part].group).is_some() => {
                chosen.chance(size as u64)
            }
            _ => shares[part],
        };
        let makeups = cliques.makeups().iter().map(|makeup| makeup.among(parts, chance));
        let cliques = Cliques::new(groups, makeups.collect())?;
        let mixing = cliques.mixing().into();
        Ok(Self { stubs, mixing, cliques: Some(Arc::new(cliques)), ..self.clone() })
    }

    fn stubs_of(&self, part: &Part, index: usize) -> Stubs {
        let selection = part.selection_on(index).filter(|_| self.households(part.group).is_none());
        match selection.zip(self.degrees(part.group)) {
            Some((selection, degrees)) => Ranked::new(degrees, selection)
                .map_or(Stubs::Even(0.0), |ranked| Stubs::Varied(Arc::new(ranked))),
            None => self.stubs[part.group].clone(),
        }
    }
}

impl Part {
    fn selection_on(&self, layer: usize) -> Option<Selection> {
        self.by_degree.filter(|&(own, _)| own == layer).map(|(_, selection)| selection)
    }
}

impl Makeup {
    /// This makeup, with its groups divided into `parts`. `chance` is that of being in a part, for a member of a clique
    /// of some size.
    fn among(&self, parts: &[Part], chance: impl Fn(usize, usize) -> f64) -> Self {
        let size = self.size();
        let divided = |places: &PoolMakeup| {
            let mut groups = Vec::new();
            for &(group, of_group) in &places.groups {
                let own = (0..parts.len()).filter(|&part| parts[part].group == group);
                groups.extend(own.map(|part| (part, of_group * chance(part, size))));
            }
            groups.retain(|&(_, chance)| chance > 0.0);
            PoolMakeup { count: places.count, groups }
        };
        Self { places: self.places.iter().map(divided).collect(), ..*self }
    }
}

impl Cliques {
    /// Each size, rising, with the share of a group's people whose clique has it.
    fn sizes(&self, group: usize) -> impl Iterator<Item = (u64, f64)> {
        let groups = self.fellows.len();
        let everyone = Self::people(groups, self.makeups())[group];
        let mut shares = std::collections::BTreeMap::new();
        for makeup in self.makeups() {
            let people = Self::people(groups, std::slice::from_ref(makeup))[group];
            *shares.entry(makeup.size() as u64).or_insert(0.0) += people / everyone;
        }
        shares.into_iter()
    }
}

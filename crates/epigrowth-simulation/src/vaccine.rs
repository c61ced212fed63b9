//! Vaccination of the nodes of a given graph. Each run protects other people, at no cost for those it never reaches.

use epigrowth_graph::Graph;
use epigrowth_numerics::choose;
use epigrowth_profile::Chance;

use crate::shuffle::Shuffle;
use crate::{Depletion, Random, apportion};

/// How many of a graph's nodes a vaccine protects, and how well.
#[derive(Clone, Debug)]
pub struct Vaccine {
    tiers: Vec<Tier>,
    /// For each node, its tier and its index in that.
    indices: Vec<[u32; 2]>,
    /// What the hazard of a contact is multiplied by: for an unprotected person, and for a protected one.
    susceptibilities: [f64; 2],
}

/// The nodes that have one chance of being protected.
#[derive(Clone, Debug)]
struct Tier {
    chance: f64,
    nodes: Vec<u32>,
}

/// Who is protected in one run.
pub(crate) struct Protection<'a> {
    vaccine: &'a Vaccine,
    /// For each tier, a random order of its nodes, and how many of the first in it are unprotected.
    orders: Vec<(Shuffle, u64)>,
}

impl Vaccine {
    /// One that protects a node with a `chance` that goes by its degree, and takes only a few values.
    ///
    /// The `susceptibilities` are those of an unprotected person and of a protected one.
    pub fn new(graph: &Graph, chance: impl Fn(u64) -> f64, susceptibilities: [f64; 2]) -> Self {
        let mut tiers: Vec<Tier> = Vec::new();
        let add = |node: u32| {
            let chance = chance(graph.neighbours(node).len() as u64);
            let tier = tiers.iter().position(|tier| tier.chance == chance).unwrap_or_else(|| {
                tiers.push(Tier { chance, nodes: Vec::new() });
                tiers.len() - 1
            });
            tiers[tier].nodes.push(node);
            [tier as u32, tiers[tier].nodes.len() as u32 - 1]
        };
        let indices = (0..graph.nodes() as u32).map(add).collect();
        Self { tiers, indices, susceptibilities }
    }

    /// How many nodes can be infected, in the run that has fewest.
    pub fn susceptible(&self) -> u64 {
        let of_tier = |tier: &Tier| match self.susceptibilities {
            [_, 0.0] => tier.counts(0.0)[0],
            _ => tier.nodes.len() as u64,
        };
        self.tiers.iter().map(of_tier).sum()
    }

    /// How a random network with the degrees of the susceptible nodes is used up, as for [`Depletion::new`].
    pub fn depletion(&self, graph: &Graph, used_up: f64) -> Depletion {
        let [unprotected, protected] = self.susceptibilities;
        let mut degrees = std::collections::BTreeMap::new();
        let mut squares = 0.0;
        for Tier { chance, nodes } in &self.tiers {
            let moment = |k| (1.0 - chance) * unprotected.powi(k) + chance * protected.powi(k);
            for &node in nodes {
                *degrees.entry(graph.neighbours(node).len() as u32).or_insert(0.0) += moment(1);
            }
            squares += moment(2) * nodes.len() as f64;
        }
        let total: f64 = degrees.values().sum();
        let shares: Vec<_> = degrees.into_iter().map(|(k, weight)| (k, weight / total)).collect();
        // People who differ in susceptibility are used up as fast as this many who are alike.
        let people = (total * total / squares).round().max(1.0) as u32;
        Depletion::new(people, Some(&shares), used_up)
    }

    pub(crate) fn draw(&self, random: &mut Random) -> Protection<'_> {
        let order = |tier: &Tier| {
            (Shuffle::new(tier.nodes.len() as u64, random), tier.counts(random.uniform())[0])
        };
        Protection { vaccine: self, orders: self.tiers.iter().map(order).collect() }
    }
}

impl Tier {
    /// How many are unprotected and how many protected, as near to their shares as whole numbers come.
    fn counts(&self, offset: f64) -> Vec<u64> {
        apportion(self.nodes.len() as u64, &[1.0 - self.chance, self.chance], offset + 1e-9)
    }
}

impl Protection<'_> {
    #[inline]
    pub(crate) fn susceptibility(&self, node: u32) -> f64 {
        let [tier, index] = self.vaccine.indices[node as usize];
        let (order, unprotected) = &self.orders[tier as usize];
        self.vaccine.susceptibilities[usize::from(order.index_of(index.into()) >= *unprotected)]
    }

    /// Up to `count` different nodes, drawn by their susceptibility.
    pub(crate) fn seeds(&self, count: u32, random: &mut Random) -> Vec<u32> {
        let Vaccine { tiers, susceptibilities, .. } = self.vaccine;
        // Each tier has two stretches of its order, whose people are alike, and already in a random order.
        let mut left: Vec<_> = (tiers.iter().zip(&self.orders))
            .flat_map(|(tier, &(_, first))| [0..first, first..tier.nodes.len() as u64])
            .collect();
        let draw = |_| {
            let weights = (left.iter().zip(susceptibilities.iter().cycle()))
                .map(|(stretch, own)| own * (stretch.end - stretch.start) as f64);
            let stretch = choose(weights.clone().enumerate(), weights.sum(), random.uniform())?;
            let index = self.orders[stretch / 2].0.number_at(left[stretch].next()?);
            Some(tiers[stretch / 2].nodes[index as usize])
        };
        (0..count).filter_map(draw).collect()
    }
}

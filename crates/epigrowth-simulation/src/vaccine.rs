//! Vaccination and immunity of the nodes of a given graph. Each run protects other people, at no cost for those it never reaches.

use std::ops::Range;

use epigrowth_graph::Graph;
use epigrowth_numerics::choose;
use epigrowth_profile::Chance;
use rand::RngExt;

use crate::shuffle::Shuffle;
use crate::{Depletion, Random, apportion};

/// How many of a graph's nodes a vaccine protects, and how well, and how many are immune.
#[derive(Clone, Debug)]
pub struct Vaccine {
    tiers: Vec<Tier>,
    /// For each node, its tier and its index in that.
    indices: Vec<[u32; 2]>,
    /// What the hazard of a contact is multiplied by: for an unprotected person, a protected one and an immune one.
    susceptibilities: [f64; 3],
}

/// The nodes that have one chance of being protected.
#[derive(Clone, Debug)]
struct Tier {
    chance: f64,
    /// The shares who are unprotected, protected and immune.
    shares: [f64; 3],
    nodes: Vec<u32>,
}

/// Who is protected in one run.
pub(crate) struct Protection<'a> {
    vaccine: &'a Vaccine,
    /// For each tier, a random order of its nodes, and the indices in it at which the protected and the immune begin.
    orders: Vec<(Shuffle, [u64; 2])>,
}

impl Vaccine {
    /// One that protects a node with a `chance` that goes by its degree, and takes only a few values.
    ///
    /// The `susceptibilities` are those of an unprotected person and of a protected one. A share of both are
    /// `immune`.
    pub fn new(
        graph: &Graph,
        chance: impl Fn(u64) -> f64,
        susceptibilities: [f64; 2],
        immune: f64,
    ) -> Self {
        let mut tiers: Vec<Tier> = Vec::new();
        let add = |node: u32| {
            let chance = chance(graph.neighbours(node).len() as u64);
            let tier = tiers.iter().position(|tier| tier.chance == chance).unwrap_or_else(|| {
                let shares = [(1.0 - chance) * (1.0 - immune), chance * (1.0 - immune), immune];
                tiers.push(Tier { chance, shares, nodes: Vec::new() });
                tiers.len() - 1
            });
            tiers[tier].nodes.push(node);
            [tier as u32, tiers[tier].nodes.len() as u32 - 1]
        };
        let indices = (0..graph.nodes() as u32).map(add).collect();
        let [unprotected, protected] = susceptibilities;
        Self { tiers, indices, susceptibilities: [unprotected, protected, 0.0] }
    }

    /// How many nodes can be infected, in the run that has fewest.
    pub fn susceptible(&self) -> u64 {
        let of_tier = |tier: &Tier| tier.bounds(0.0)[usize::from(self.susceptibilities[1] > 0.0)];
        self.tiers.iter().map(of_tier).sum()
    }

    /// How a random network with the degrees of the susceptible nodes is used up, as for [`Depletion::new`].
    pub fn depletion(&self, graph: &Graph, used_up: f64) -> Depletion {
        let [unprotected, protected, _] = self.susceptibilities;
        let mut degrees = std::collections::BTreeMap::new();
        let mut squares = 0.0;
        for Tier { shares, nodes, .. } in &self.tiers {
            let moment = |k| shares[0] * unprotected.powi(k) + shares[1] * protected.powi(k);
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
            (Shuffle::new(tier.nodes.len() as u64, random), tier.bounds(random.uniform()))
        };
        Protection { vaccine: self, orders: self.tiers.iter().map(order).collect() }
    }
}

impl Tier {
    /// How many are unprotected, and how many are not immune, as near to their shares as whole numbers come.
    fn bounds(&self, offset: f64) -> [u64; 2] {
        let counts = apportion(self.nodes.len() as u64, &self.shares, offset + 1e-9);
        [counts[0], counts[0] + counts[1]]
    }
}

impl Protection<'_> {
    #[inline]
    pub(crate) fn susceptibility(&self, node: u32) -> f64 {
        let [tier, index] = self.vaccine.indices[node as usize];
        let (order, [protected, immune]) = &self.orders[tier as usize];
        let rank = order.index_of(index.into());
        self.vaccine.susceptibilities
            [usize::from(rank >= *protected) + usize::from(rank >= *immune)]
    }

    /// One node, drawn by its susceptibility, unless nobody has any.
    pub(crate) fn anyone(&self, random: &mut Random) -> Option<u32> {
        let stretches = self.stretches();
        let stretch = self.choose(&stretches, random)?;
        Some(self.node(stretch, random.bits().random_range(stretches[stretch].clone())))
    }

    /// Up to `count` different nodes, drawn by their susceptibility.
    pub(crate) fn seeds(&self, count: u32, random: &mut Random) -> Vec<u32> {
        let mut left = self.stretches();
        let draw = |_| {
            let stretch = self.choose(&left, random)?;
            Some(self.node(stretch, left[stretch].next()?))
        };
        (0..count).filter_map(draw).collect()
    }

    /// The unprotected and then the protected stretch of each tier's order. The people in one are alike, and already in a random order.
    fn stretches(&self) -> Vec<Range<u64>> {
        self.orders
            .iter()
            .flat_map(|&(_, [protected, immune])| [0..protected, protected..immune])
            .collect()
    }

    /// The index of one of the `stretches`, drawn by the susceptibility of all of its people.
    fn choose(&self, stretches: &[Range<u64>], random: &mut Random) -> Option<usize> {
        let weights = (stretches.iter().zip(self.vaccine.susceptibilities[..2].iter().cycle()))
            .map(|(stretch, own)| own * (stretch.end - stretch.start) as f64);
        choose(weights.clone().enumerate(), weights.sum(), random.uniform())
    }

    fn node(&self, stretch: usize, rank: u64) -> u32 {
        self.vaccine.tiers[stretch / 2].nodes[self.orders[stretch / 2].0.number_at(rank) as usize]
    }
}

//! Epidemics among groups and layers, in a population that is revealed only where they reach it.
//!
//! Nothing is stored for a person. Every random choice of who meets whom is a [shuffle](crate::shuffle::Shuffle) of
//! numbers that can be followed either way at any one of them. A run therefore costs what it infects.

mod cliques;
mod edges;
mod partnerships;
mod spread;
mod stubs;

use std::sync::Arc;

pub use self::spread::RevealedEpidemic;

/// A finite population, in parts whose people are alike and are numbered in turn.
#[derive(Clone, Debug)]
pub struct FinitePopulation {
    /// The parts of the population.
    pub parts: Vec<People>,
    /// The layers on which people meet. There are at most 32.
    pub layers: Vec<FiniteLayer>,
}

/// One part of a [`FinitePopulation`].
#[derive(Clone, Copy, Debug)]
pub struct People {
    /// How many people the part has.
    pub count: u32,
    /// The index of the group that a log counts them in.
    pub group: u16,
    /// What the hazard of every contact with one of them is multiplied by.
    pub susceptibility: f64,
    /// What the hazard of every contact that one of these people makes is multiplied by.
    pub infectivity: f64,
}

/// One layer of a [`FinitePopulation`].
#[derive(Clone, Debug)]
pub struct FiniteLayer {
    /// For each part, the numbers of stubs that a person may have, rising, each with its probability.
    pub degrees: Vec<Vec<(u32, f64)>>,
    /// What a stub is.
    pub stub: Stub,
    /// What the profile is multiplied by.
    pub strength: f64,
    /// The index of the sampler that draws a case's curve on this layer.
    pub profile: usize,
}

/// What a person has some number of on one layer.
#[derive(Clone, Debug)]
pub enum Stub {
    /// An edge. Each part has the shares of those that lead to each part.
    Edge(Arc<[Vec<f64>]>),
    /// An edge that ends at this rate, after which each end takes a new partner. Each part has the shares of its edges
    /// that lead to each part.
    Partner(Arc<[Vec<f64>]>, f64),
    /// A unit of casual activity. Each part has the contacts that one unit makes with each part.
    Activity(Arc<[Vec<f64>]>),
    /// A place in a clique of one of these kinds.
    Membership(Vec<CliqueKind>),
}

/// One kind of clique.
#[derive(Clone, Debug)]
pub struct CliqueKind {
    /// How many cliques are of this kind, on any scale.
    pub weight: f64,
    /// What each hazard in such a clique is multiplied by.
    pub dilution: f64,
    /// The clique's places, in pools: how many, and the chance that one is filled from each part.
    pub pools: Vec<(usize, Vec<(usize, f64)>)>,
}

/// Whole numbers that come to `total`, each within 1 of its share by these weights.
///
/// With an `offset` that is uniform between 0 and 1, each has just that share as its mean.
pub fn apportion(total: u64, weights: &[f64], offset: f64) -> Vec<u64> {
    let all: f64 = weights.iter().sum();
    let mut so_far = 0.0;
    let mut given = 0;
    let share = |weight: &f64| {
        so_far += weight;
        let due = ((total as f64 * (so_far / all) + offset) as u64).clamp(given, total);
        due - std::mem::replace(&mut given, due)
    };
    weights.iter().map(share).collect()
}

/// Numbers from 0 on, in blocks that follow each other.
#[derive(Clone, Debug)]
struct Blocks {
    /// One more than there are blocks.
    edges: Vec<u64>,
}

impl Blocks {
    fn new(sizes: impl IntoIterator<Item = u64>) -> Self {
        let mut edges = vec![0];
        sizes.into_iter().for_each(|size| edges.push(edges[edges.len() - 1] + size));
        Self { edges }
    }

    fn total(&self) -> u64 {
        self.edges[self.edges.len() - 1]
    }

    fn size(&self, block: usize) -> u64 {
        self.edges[block + 1] - self.edges[block]
    }

    #[inline]
    fn number(&self, block: usize, offset: u64) -> u64 {
        self.edges[block] + offset
    }

    /// The block that a number is in, and its index there, unless it lies beyond them all.
    #[inline]
    fn find(&self, number: u64) -> Option<(usize, u64)> {
        let block = self.edges.partition_point(|&edge| edge <= number) - 1;
        (block + 1 < self.edges.len()).then(|| (block, number - self.edges[block]))
    }
}

#[test]
fn shares_are_whole_and_add_up() {
    assert_eq!(apportion(10, &[1.0, 0.0, 1.0, 1.0], 0.5), [3, 0, 4, 3]);
    assert_eq!(apportion(7, &[0.1, 0.2], 0.999).iter().sum::<u64>(), 7);
}

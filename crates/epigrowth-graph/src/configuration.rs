use std::iter::repeat_n;

use epigrowth_degree::DegreeDistribution;
use rand::{Rng, RngExt};
use rand_distr::Binomial;

use crate::{Dropped, Graph, pairing};

/// Random graphs in which each node draws its degree, and the ends of edges are paired at random.
///
/// ```
/// use epigrowth_degree::Regular;
/// use epigrowth_graph::ConfigurationModel;
/// use rand::SeedableRng;
/// use rand_xoshiro::Xoshiro256PlusPlus;
///
/// let model = ConfigurationModel::new(100, &Regular::new(4)?).unwrap();
/// let (graph, dropped) = model.draw(&mut Xoshiro256PlusPlus::seed_from_u64(1));
/// // The 400 ends make 200 pairs, and each is either an edge or dropped.
/// assert_eq!(graph.edges() as u64 + dropped.self_loops + dropped.duplicates, 200);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConfigurationModel {
    nodes: u32,
    degrees: Vec<(u32, f64)>,
}

/// Why a distribution gives no graphs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Undrawable {
    /// Only the moments of the degree distribution are known.
    OnlyMoments,
    /// This share of the nodes would have more neighbours than there are other nodes.
    TooFewNodes(f64),
}

/// Degrees that cannot be are left out, up to this share of the nodes.
const MAX_LEFT_OUT: f64 = 0.01;

impl ConfigurationModel {
    /// The model with this many nodes.
    ///
    /// # Errors
    ///
    /// If the probabilities are not known, or too much of them lies at `nodes` or above.
    pub fn new(nodes: u32, degrees: &dyn DegreeDistribution) -> Result<Self, Undrawable> {
        let rows = degrees.probabilities().ok_or(Undrawable::OnlyMoments)?;
        let possible = rows.take_while(|&(degree, _)| degree < nodes.into());
        let mut degrees: Vec<(u32, f64)> = possible
            .filter(|&(_, share)| share > 0.0)
            .map(|(degree, share)| (degree as u32, share))
            .collect();
        let kept: f64 = degrees.iter().map(|(_, share)| share).sum();
        if kept < 1.0 - MAX_LEFT_OUT {
            return Err(Undrawable::TooFewNodes(1.0 - kept));
        }
        degrees.iter_mut().for_each(|(_, share)| *share /= kept);
        Ok(Self { nodes, degrees })
    }

    /// The degrees that a node can have, rising, each with its probability.
    pub fn degrees(&self) -> &[(u32, f64)] {
        &self.degrees
    }

    /// One graph, without its self-loops and repeated edges. Nodes are numbered by rising degree.
    pub fn draw(&self, random: &mut impl Rng) -> (Graph, Dropped) {
        let counts = self.draw_counts(random);
        let ends = counts.iter().map(|&(degree, count)| degree as usize * count as usize).sum();
        let degrees =
            counts.iter().flat_map(|&(degree, count)| repeat_n(degree as usize, count as usize));
        let owners =
            degrees.clone().enumerate().flat_map(|(node, degree)| repeat_n(node as u32, degree));
        Graph::of_ends(self.nodes, degrees, pairing::at_random(owners, ends, random))
    }

    /// How many nodes have each degree, by one binomial for each instead of one draw for each node.
    fn draw_counts(&self, random: &mut impl Rng) -> Vec<(u32, u32)> {
        let mut counts = Vec::new();
        let mut left = self.nodes;
        let mut share_left = 1.0;
        for (index, &(degree, share)) in self.degrees.iter().enumerate() {
            let is_last = index + 1 == self.degrees.len() || share >= share_left;
            let law = Binomial::new(left.into(), share / share_left).ok().filter(|_| !is_last);
            let count = law.map_or(left, |law| random.sample(law) as u32);
            counts.extend((count > 0).then_some((degree, count)));
            left -= count;
            share_left -= share;
            if left == 0 {
                break;
            }
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use epigrowth_degree::{DegreeTable, Regular};
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn loops_and_repeats_come_as_often_as_in_a_uniform_pairing() {
        // On degree d, their means are (d - 1) / 2 and its square. Each bound is 5 standard errors.
        let model = ConfigurationModel::new(1001, &Regular::new(5).unwrap()).unwrap();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut all_self_loops = 0.0;
        let mut all_duplicates = 0.0;
        for _ in 0..2000 {
            let (graph, Dropped { self_loops, duplicates }) = model.draw(&mut random);
            assert_eq!(graph.edges() as u64 + self_loops + duplicates, 2502);
            all_self_loops += self_loops as f64;
            all_duplicates += duplicates as f64;
        }
        assert!((all_self_loops / 2000.0 - 2.0).abs() < 0.16);
        assert!((all_duplicates / 2000.0 - 4.0).abs() < 0.23);
    }

    #[test]
    fn degrees_follow_their_distribution_and_do_not_correlate() {
        let table = DegreeTable::new(&[0, 1, 4], &[0.2, 0.5, 0.3]).unwrap();
        let model = ConfigurationModel::new(200_000, &table).unwrap();
        let (graph, _) = model.draw(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let counts = graph.degree_counts();
        for (degree, expected) in [(0, 40_000), (1, 100_000), (4, 60_000)] {
            assert!(
                counts.iter().any(|&(d, count)| d == degree && count.abs_diff(expected) < 1100)
            );
        }
        assert!(graph.assortativity().unwrap().abs() < 0.012);
        assert!(matches!(ConfigurationModel::new(4, &table), Err(Undrawable::TooFewNodes(_))));
    }
}

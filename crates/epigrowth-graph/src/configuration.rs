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
pub enum ConfigurationError {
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
    pub fn new(nodes: u32, degrees: &dyn DegreeDistribution) -> Result<Self, ConfigurationError> {
        let rows = degrees.probabilities().ok_or(ConfigurationError::OnlyMoments)?;
        let possible = rows.take_while(|&(degree, _)| degree < nodes.into());
        let mut degrees: Vec<(u32, f64)> = possible
            .filter(|&(_, share)| share > 0.0)
            .map(|(degree, share)| (degree as u32, share))
            .collect();
        let kept: f64 = degrees.iter().map(|(_, share)| share).sum();
        if kept < 1.0 - MAX_LEFT_OUT {
            return Err(ConfigurationError::TooFewNodes(1.0 - kept));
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
        let shares: Vec<f64> = self.degrees.iter().map(|&(_, share)| share).collect();
        let counts = self.degrees.iter().zip(multinomial(self.nodes.into(), &shares, random));
        let ends =
            counts.clone().map(|(&(degree, _), count)| degree as usize * count as usize).sum();
        let degrees =
            counts.flat_map(|(&(degree, _), count)| repeat_n(degree as usize, count as usize));
        let owners =
            degrees.clone().enumerate().flat_map(|(node, degree)| repeat_n(node as u32, degree));
        Graph::of_ends(self.nodes, degrees, pairing::at_random(owners, ends, random))
    }
}

/// How many of `left` nodes fall to each of the `shares`, by one binomial for each instead of one draw for each node.
pub fn multinomial(mut left: u64, shares: &[f64], random: &mut impl Rng) -> Vec<u64> {
    let mut share_left: f64 = shares.iter().sum();
    let draw = |(index, &share): (usize, &f64)| {
        let is_last = left == 0 || index + 1 == shares.len() || share >= share_left;
        let law = (!is_last).then(|| Binomial::new(left, share / share_left).ok()).flatten();
        let count = law.map_or(left, |law| random.sample(law));
        left -= count;
        share_left -= share;
        count
    };
    shares.iter().enumerate().map(draw).collect()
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
        assert!(matches!(
            ConfigurationModel::new(4, &table),
            Err(ConfigurationError::TooFewNodes(_))
        ));
    }
}

//! The non-backtracking matrix B of a graph, with the square root of each edge's value on both sides of it.
//!
//! A vector has two entries for each edge, one for each direction. In this form, the left Perron vector is the right
//! one with every direction reversed. So one vector gives the radius to second order, and each edge's share of it.

use epigrowth_lotka_euler::Error;

use super::arnoldi::{self, dot};

#[derive(Debug)]
pub(super) struct Walks {
    nodes: usize,
    ends: Vec<[u32; 2]>,
}

/// Each step of the search multiplies this often by the matrix, plus this share of its radius.
///
/// The shift sets the radius apart from the other eigenvalues of its size, which two-sided graphs and cycles have.
const POWER: usize = 6;
const SHIFT: f64 = 0.3;
/// An earlier vector may be 0 where the largest eigenvalue now lies.
/// So no entry starts below this share of an even one.
const EVEN: f64 = 1e-3;
/// The search keeps vectors of about this many numbers in all.
const MEMORY: usize = 20_000_000;
/// The search gives up after visiting this many edges: some tens of seconds.
const MAX_WORK: u64 = 4_000_000_000;

impl Walks {
    pub(super) fn new(nodes: usize, ends: Vec<[u32; 2]>) -> Self {
        Self { nodes, ends }
    }

    /// The radius, given the `roots` of the edges' values. `vector` is an earlier Perron vector, or else empty.
    pub(super) fn radius(
        &self,
        roots: &[f64],
        vector: &mut Vec<f64>,
        residual: f64,
    ) -> Result<f64, Error> {
        if self.ends.is_empty() {
            return Ok(0.0);
        }
        let size = 2 * self.ends.len();
        let even = (size as f64).sqrt().recip();
        vector.resize(size, even);
        vector.iter_mut().for_each(|entry| *entry = entry.max(EVEN * even));

        let mut arrivals = vec![0.0; self.nodes];
        let mut times = |vector: &mut [f64], factor, kept| {
            self.multiply(roots, vector, [factor, kept], &mut arrivals);
        };
        let steps = (MEMORY / size).clamp(6, 100);
        let per_round = (size as u64 + 20_000) * (steps * (POWER + steps / 4)) as u64;
        let rounds = (MAX_WORK / per_round).clamp(20, 200);
        for _ in 0..rounds {
            let mut next = vector.clone();
            times(&mut next, 1.0, 0.0);
            let radius = both_ways(vector, &next) / both_ways(vector, vector);
            let length = dot(vector, vector);
            let miss: f64 =
                next.iter().zip(&*vector).map(|(next, own)| (next - radius * own).powi(2)).sum();
            if radius > 0.0 && (miss / length).sqrt() <= residual * radius {
                return Ok(radius);
            }
            // Until the vector is near, its growth over two steps is the safer guess.
            times(&mut next, 1.0, 0.0);
            let guess = (dot(&next, &next) / length).sqrt().sqrt();
            let filter = |vector: &mut [f64]| {
                (0..POWER).for_each(|_| {
                    times(vector, 1.0 / (guess * (1.0 + SHIFT)), SHIFT / (1.0 + SHIFT));
                });
            };
            *vector = arnoldi::dominant(filter, vector, steps, residual / 4.0)
                .ok_or(Error::OutOfRange)?;
        }
        Err(Error::Evaluation(
            "the graph's eigenvalue does not converge, as on long chains and large lattices".into(),
        ))
    }

    /// Each edge's share of the radius, by its Perron vector.
    pub(super) fn shares(vector: &[f64]) -> impl Iterator<Item = f64> {
        let total = both_ways(vector, vector) / 2.0;
        vector.as_chunks().0.iter().map(move |[forth, back]| forth * back / total)
    }

    /// Sets `vector` to `factor` × the matrix times it, plus `kept` × itself.
    fn multiply(
        &self,
        roots: &[f64],
        vector: &mut [f64],
        [factor, kept]: [f64; 2],
        arrivals: &mut [f64],
    ) {
        let (flows, _) = vector.as_chunks_mut();
        arrivals.fill(0.0);
        for ((&[first, second], root), [forth, back]) in self.ends.iter().zip(roots).zip(&*flows) {
            arrivals[second as usize] += root * forth;
            arrivals[first as usize] += root * back;
        }
        for ((&[first, second], root), flow) in self.ends.iter().zip(roots).zip(flows) {
            let [forth, back] = *flow;
            *flow = [
                factor * root * (arrivals[first as usize] - root * back) + kept * forth,
                factor * root * (arrivals[second as usize] - root * forth) + kept * back,
            ];
        }
    }
}

/// The product of one vector with another whose directions are reversed.
fn both_ways(one: &[f64], other: &[f64]) -> f64 {
    let edges = one.as_chunks().0.iter().zip(other.as_chunks().0);
    edges.map(|([forth, back], [there, again])| forth * again + back * there).sum()
}

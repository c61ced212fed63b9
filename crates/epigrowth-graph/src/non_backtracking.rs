//! The largest eigenvalue ρ of the non-backtracking matrix, without that matrix.
//!
//! By the Ihara-Bass identity, ρ is the largest number at which the symmetric matrix
//! H(ρ) = (ρ² - 1) I - ρ A + D is singular, and beyond it H is positive definite. So for any x, the
//! larger root of xᵀ H(ρ) x = 0 is at most ρ, and ρ is its maximum. Bipartite and regular graphs need no special
//! care.

mod conjugate_gradients;
mod factors;
mod form;

use self::conjugate_gradients::ConjugateGradients;
use crate::Graph;

/// The largest eigenvalue of a graph's non-backtracking matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eigenvalue {
    /// ρ, or a lower bound on it if the search did not converge.
    pub value: f64,
    /// Whether the search converged. On a huge lattice it may not.
    pub has_converged: bool,
    /// About how many nodes decide the eigenvalue: the participation number of its vector.
    pub support: f64,
}

/// A graph that mixes well needs fewer steps than this.
const FEW_STEPS: usize = 100;
/// The search gives up after visiting this many nodes and edges: some tens of seconds.
const MAX_WORK: u64 = 10_000_000_000;

impl Graph {
    /// The mean number of ways in which a long walk can go on without turning back.
    ///
    /// It is 0 for a forest, and 1 where no component has more than one cycle.
    pub fn non_backtracking(&self) -> Eigenvalue {
        self.eigenvalue(true)
    }

    /// The eigenvalue of [`non_backtracking`](Self::non_backtracking), by a search that gives up where it would take
    /// many times as long as reading the graph.
    pub fn quick_non_backtracking(&self) -> Eigenvalue {
        self.eigenvalue(false)
    }

    fn eigenvalue(&self, is_thorough: bool) -> Eigenvalue {
        let degrees = self.degrees_in_core();
        if let max_degree @ 0..=2 = degrees.iter().copied().max().unwrap_or(0) {
            let support = degrees.iter().filter(|&&degree| degree > 0).count() as f64;
            return Eigenvalue { value: f64::from(max_degree / 2), has_converged: true, support };
        }
        let mut search = ConjugateGradients::new(self, degrees);
        let so_far = search.run(FEW_STEPS);
        if so_far.has_converged || !is_thorough {
            return so_far;
        }
        // The graphs that are slowest to climb are long and thin, and so the quickest to factorise.
        let work_per_step = 2 * self.edges() as u64 + 10 * self.nodes() as u64;
        let steps = (MAX_WORK / work_per_step).clamp(300, 1_000_000) as usize;
        factors::eigenvalue(self, &self.degrees_in_core(), so_far.value)
            .unwrap_or_else(|| search.run(steps))
    }

    /// The edges that are left once the trees that hang off it are peeled away, each with its weight, or with 1.
    pub fn edges_in_core(&self) -> impl Iterator<Item = ([u32; 2], f64)> {
        let degrees = self.degrees_in_core();
        let of_node = move |node: u32| {
            let weight =
                move |index: usize| self.weights(node).map_or(1.0, |weights| weights[index]);
            self.neighbours(node)
                .iter()
                .enumerate()
                .map(move |(index, &other)| ([node, other], weight(index)))
        };
        let is_kept =
            move |[a, b]: [u32; 2]| a < b && degrees[a as usize] > 0 && degrees[b as usize] > 0;
        (0..self.nodes() as u32).flat_map(of_node).filter(move |&(ends, _)| is_kept(ends))
    }

    /// Each node's degree once the trees that hang off the graph are peeled away.
    fn degrees_in_core(&self) -> Vec<u32> {
        let mut degrees = self.degrees();
        for mut leaf in 0..self.nodes() {
            while degrees[leaf] == 1 {
                degrees[leaf] = 0;
                let stem =
                    self.neighbours(leaf as u32).iter().find(|&&other| degrees[other as usize] > 0);
                let Some(&stem) = stem else { break };
                leaf = stem as usize;
                degrees[leaf] -= 1;
            }
        }
        degrees
    }
}

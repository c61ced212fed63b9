//! Gaussian elimination for states that form a loop.
//!
//! A diagonal entry is the sum of the rates out of its state, so an ordinary pivot is a difference
//! that loses a slow exit beside fast moves. Following Grassmann, Taksar and Heyman, each row's sum
//! is carried apart instead, and for z ≥ 0 nothing is ever subtracted.

use std::ops::Range;

use nalgebra::DMatrix;

use crate::chain::Node;

/// The factors of zI - Q on one block.
#[derive(Clone, Debug)]
pub(crate) struct Elimination {
    /// Column i has the rates out of state i; then multipliers, pivot and reduced rates.
    factors: DMatrix<f64>,
    row_sums: Vec<f64>,
}

impl Elimination {
    pub(crate) fn new(size: usize) -> Self {
        Self { factors: DMatrix::zeros(size, size), row_sums: vec![0.0; size] }
    }

    /// Factorises the block whose row for state i sums to `row_sum(i)`.
    ///
    /// Returns whether every pivot is positive, which is so exactly right of the abscissa.
    pub(crate) fn factorise(
        &mut self,
        nodes: &[Node],
        block: Range<usize>,
        row_sum: impl Fn(usize) -> f64,
    ) -> bool {
        let size = block.len();
        self.factors.fill(0.0);
        for (i, state) in block.clone().enumerate() {
            for &(to, rate) in nodes[state].moves.iter().filter(|(to, _)| block.contains(to)) {
                self.factors[(to - block.start, i)] += rate;
            }
            self.row_sums[i] = row_sum(state);
            for k in 0..i {
                let (earlier, mut rates) = self.factors.columns_range_pair_mut(k, i);
                if rates[k] != 0.0 {
                    rates[k] /= earlier[k];
                    let multiplier = rates[k];
                    rates.rows_range_mut(k + 1..).axpy(
                        multiplier,
                        &earlier.rows_range(k + 1..),
                        1.0,
                    );
                    self.row_sums[i] += multiplier * self.row_sums[k];
                }
            }
            let pivot = self.row_sums[i] + self.factors.view_range(i + 1..size, i).sum();
            if pivot <= 0.0 {
                return false;
            }
            self.factors[(i, i)] = pivot;
        }
        true
    }

    /// Overwrites a right-hand side with its solution.
    pub(crate) fn solve(&self, x: &mut [f64]) {
        let size = x.len();
        let dot = |i: usize, among: Range<usize>, x: &[f64]| -> f64 {
            among.map(|j| self.factors[(j, i)] * x[j]).sum()
        };
        for i in 0..size {
            x[i] += dot(i, 0..i, x);
        }
        for i in (0..size).rev() {
            x[i] = (x[i] + dot(i, i + 1..size, x)) / self.factors[(i, i)];
        }
    }
}

//! Solves with σI - M, for a σ just above the largest row sum of M.
//!
//! That matrix is all but singular, and a general elimination would lose small entries of a solution to
//! cancellation. That of Grassmann, Taksar and Heyman (1985) only ever adds, so every entry stays
//! positive and keeps its digits.

use super::{Matrix, add_multiple, dot};

/// By what share σ exceeds that sum.
const MARGIN: f64 = 1e-15;

pub(super) struct Shifted {
    /// The two triangular factors, with their signs turned, and the reciprocal of each pivot between them.
    factors: Matrix,
}

impl Shifted {
    pub(super) fn new(mut matrix: Matrix) -> Self {
        let size = matrix.size;
        let sums: Vec<f64> =
            matrix.entries.chunks_exact(size).map(|row| row.iter().sum()).collect();
        let shift = (1.0 + MARGIN) * sums.iter().copied().fold(0.0, f64::max);
        matrix.entries.iter_mut().for_each(|entry| *entry /= shift);
        // By how much each diagonal entry outweighs the rest of its row.
        let mut surplus: Vec<f64> = sums.iter().map(|sum| (shift - sum) / shift).collect();
        for pivot in 0..size {
            let (done, below) = matrix.entries.split_at_mut((pivot + 1) * size);
            let row = &mut done[pivot * size..];
            let per_pivot = (surplus[pivot] + row[pivot + 1..].iter().sum::<f64>()).recip();
            row[pivot] = per_pivot;
            for (index, other) in (pivot + 1..).zip(below.chunks_exact_mut(size)) {
                let factor = other[pivot] * per_pivot;
                other[pivot] = factor;
                add_multiple(&mut other[pivot + 1..], factor, &row[pivot + 1..]);
                surplus[index] += factor * surplus[pivot];
            }
        }
        Self { factors: matrix }
    }

    /// Replaces b by a multiple of the x for which (σI - M) x = b.
    pub(super) fn solve(&self, vector: &mut [f64]) {
        for (index, row) in self.rows() {
            vector[index] += dot(&row[..index], &vector[..index]);
        }
        for (index, row) in self.rows().rev() {
            vector[index] =
                row[index] * (vector[index] + dot(&row[index + 1..], &vector[index + 1..]));
        }
    }

    /// Replaces b by a multiple of the x for which x (σI - M) = b.
    pub(super) fn solve_from_left(&self, vector: &mut [f64]) {
        for (index, row) in self.rows() {
            let own = vector[index] * row[index];
            vector[index] = own;
            add_multiple(&mut vector[index + 1..], own, &row[index + 1..]);
        }
        for (index, row) in self.rows().rev() {
            let own = vector[index];
            add_multiple(&mut vector[..index], own, &row[..index]);
        }
    }

    fn rows(&self) -> impl DoubleEndedIterator<Item = (usize, &[f64])> {
        self.factors.entries.chunks_exact(self.factors.size).enumerate()
    }
}

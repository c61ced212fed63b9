//! Sparse LU factors of zI - Q, without pivoting and without subtraction.
//!
//! A diagonal entry is the sum of the rates out of its state, so an ordinary pivot is a difference
//! that loses a slow exit beside fast moves. Following Grassmann, Taksar and Heyman, each row's sum
//! is carried apart instead. A general LU would also hide the pivots, whose signs show the abscissa.

use std::ops::Range;

use epigrowth_profile::Phase;

use crate::extended_float::ExtendedFloat;
use crate::pattern::Pattern;

/// The factors of each block. All signs are flipped, so that every entry is positive.
pub(crate) struct Elimination<'a> {
    nodes: &'a [Phase],
    pattern: &'a Pattern,
    entries: Vec<f64>,
    /// One over each pivot.
    stays: Vec<f64>,
    row_sums: Vec<f64>,
    /// The row being worked on, spread out by column.
    row: Vec<f64>,
}

impl<'a> Elimination<'a> {
    pub(crate) fn new(nodes: &'a [Phase], pattern: &'a Pattern) -> Self {
        let for_loops = || vec![0.0; if pattern.columns.is_empty() { 0 } else { nodes.len() }];
        let entries = vec![0.0; pattern.columns.len()];
        let stays = vec![0.0; nodes.len()];
        Self { nodes, pattern, entries, stays, row_sums: for_loops(), row: for_loops() }
    }

    /// Factorises the block whose row for each state sums to `row_sum` of it.
    ///
    /// Returns whether every pivot is positive, which is so exactly right of the abscissa.
    #[inline]
    pub(crate) fn factorise(
        &mut self,
        mut block: Range<usize>,
        row_sum: impl Fn(usize) -> f64,
    ) -> bool {
        let whole = block.clone();
        block.all(|state| {
            let pivot = if whole.len() == 1 {
                row_sum(state)
            } else {
                self.reduce(state, &whole, row_sum(state))
            };
            self.stays[state] = 1.0 / pivot;
            pivot > 0.0
        })
    }

    /// Eliminates the earlier states from one row, and returns its pivot.
    fn reduce(&mut self, state: usize, block: &Range<usize>, mut row_sum: f64) -> f64 {
        let Self { pattern, entries, row, .. } = self;
        for &(to, rate) in self.nodes[state].moves.iter().filter(|(to, _)| block.contains(to)) {
            row[to] += rate;
        }
        for index in pattern.lower(state) {
            let earlier = pattern.columns[index];
            let multiplier = std::mem::take(&mut row[earlier]) * self.stays[earlier];
            entries[index] = multiplier;
            if multiplier != 0.0 {
                row_sum += multiplier * self.row_sums[earlier];
                let upper = pattern.upper(earlier);
                for (&column, entry) in pattern.columns[upper.clone()].iter().zip(&entries[upper]) {
                    row[column] += multiplier * entry;
                }
            }
        }
        // What came back to the state itself is not a way out of it.
        row[state] = 0.0;
        self.row_sums[state] = row_sum;
        pattern.upper(state).fold(row_sum, |pivot, index| {
            entries[index] = std::mem::take(&mut row[pattern.columns[index]]);
            pivot + entries[index]
        })
    }

    /// Overwrites a block's part of a right-hand side with its solution.
    #[inline]
    pub(crate) fn solve(&self, block: Range<usize>, x: &mut [ExtendedFloat]) {
        if block.len() == 1 {
            x[block.start] = x[block.start].times(self.stays[block.start]);
            return;
        }
        let plus_row = |state: usize, indices: Range<usize>, x: &[ExtendedFloat]| {
            let used = indices.filter(|&index| self.entries[index] != 0.0);
            used.fold(x[state], |sum, index| {
                sum.plus(x[self.pattern.columns[index]].times(self.entries[index]))
            })
        };
        for state in block.clone() {
            x[state] = plus_row(state, self.pattern.lower(state), x);
        }
        for state in block.rev() {
            x[state] = plus_row(state, self.pattern.upper(state), x).times(self.stays[state]);
        }
    }
}

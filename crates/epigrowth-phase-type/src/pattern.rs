//! Where elimination on a loop has entries, in an order that keeps them few.

use std::ops::Range;

use epigrowth_linalg::Sparsity;
use epigrowth_profile::Phase;

/// More entries than this would take minutes to eliminate.
const MAX_ENTRIES: usize = 8_000_000;

/// Reorders the states of one loop by approximate minimum degree. `index` finds a state in it.
pub(crate) fn reorder(
    block: &mut [usize],
    nodes: &[Phase],
    index: impl Fn(usize) -> Option<usize>,
) {
    let moves = |&state: &usize| nodes[state].moves.iter().filter_map(|&(to, _)| index(to));
    // Any order gives the same answer.
    if let Some((order, _)) = Sparsity::new(block.iter().map(moves)).elimination_order() {
        let states: Vec<usize> = order.iter().map(|&i| block[i]).collect();
        block.copy_from_slice(&states);
    }
}

/// The columns of each state's row in the factors L and U, in rising order, without the diagonal.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) columns: Vec<usize>,
    /// Where each row's part of L begins in `columns`, then its part of U; and last, the end.
    bounds: Vec<usize>,
}

impl Pattern {
    /// The pattern for states in `blocks`, unless it is too large.
    pub(crate) fn new(nodes: &[Phase], blocks: &[Range<usize>]) -> Option<Self> {
        // Taking each move both ways makes L the mirror of U, so only U need be worked out.
        let mut upper = vec![Vec::new(); nodes.len()];
        for block in blocks {
            for state in block.clone() {
                for &(to, _) in nodes[state].moves.iter().filter(|(to, _)| block.contains(to)) {
                    upper[state.min(to)].push(state.max(to));
                }
            }
        }
        let mut lower = vec![Vec::new(); nodes.len()];
        let mut pattern = Self { columns: Vec::new(), bounds: vec![0] };
        for state in 0..nodes.len() {
            let mut row = std::mem::take(&mut upper[state]);
            row.sort_unstable();
            row.dedup();
            // Eliminating a state links all its neighbours; the first of them carries that on.
            if let Some((&first, rest)) = row.split_first() {
                upper[first].extend_from_slice(rest);
            }
            row.iter().for_each(|&later| lower[later].push(state));
            for part in [std::mem::take(&mut lower[state]), row] {
                pattern.columns.extend(part);
                pattern.bounds.push(pattern.columns.len());
            }
            if pattern.columns.len() > MAX_ENTRIES {
                return None;
            }
        }
        Some(pattern)
    }

    #[inline]
    pub(crate) fn lower(&self, state: usize) -> Range<usize> {
        self.bounds[2 * state]..self.bounds[2 * state + 1]
    }

    #[inline]
    pub(crate) fn upper(&self, state: usize) -> Range<usize> {
        self.bounds[2 * state + 1]..self.bounds[2 * state + 2]
    }
}

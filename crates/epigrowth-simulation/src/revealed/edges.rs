//! Stubs that are paired at random.

use super::stubs::Stubs;
use super::{Blocks, apportion};

/// For each part, a block of its shuffled stubs for each part that they lead to.
///
/// The few that are left over, where two parts do not quite agree, lead nowhere.
#[derive(Debug)]
pub(super) struct Edges(Vec<Blocks>);

impl Edges {
    pub(super) fn new(stubs: &[Stubs], mixing: &[Vec<f64>]) -> Self {
        let offered: Vec<Vec<u64>> = stubs
            .iter()
            .zip(mixing)
            .map(|(own, shares)| apportion(own.count(), shares, 0.5))
            .collect();
        let between = |own: usize, other: usize| match offered[own][other].min(offered[other][own])
        {
            ends if own == other => ends - ends % 2,
            ends => ends,
        };
        let blocks = |own: usize| Blocks::new((0..stubs.len()).map(|other| between(own, other)));
        Self((0..stubs.len()).map(blocks).collect())
    }

    /// The part and the person at the other end of a stub of a person in `part`.
    #[inline]
    pub(super) fn partner(&self, stubs: &[Stubs], part: usize, stub: u64) -> Option<(usize, u32)> {
        let (other, offset) = self.0[part].find(stubs[part].order.index_of(stub))?;
        let offset = if other == part { offset ^ 1 } else { offset };
        Some((other, stubs[other].at(self.0[other].number(part, offset))))
    }
}

//! The stubs of one part on one layer, and who has each.

use std::ops::Range;

use epigrowth_graph::multinomial;
use epigrowth_profile::Chance;

use super::{Blocks, apportion};
use crate::Random;
use crate::shuffle::Shuffle;

/// People are ranked by their degrees, and their stubs are numbered in that order.
#[derive(Debug)]
pub(super) struct Stubs {
    first_person: u32,
    /// From a person to their rank, unless all have one degree.
    ranks: Option<Shuffle>,
    degrees: Vec<u32>,
    /// The people with each of the degrees, as a block.
    people: Blocks,
    stubs: Blocks,
    /// From a stub to its index among those of its part, which decides whom it leads to.
    pub(super) order: Shuffle,
}

impl Stubs {
    /// Draws the stubs of one part's people. Unless they are `alone` in their layer, their degrees are as near to the
    /// probabilities as whole numbers come, so that two parts agree on the edges between them.
    pub(super) fn draw(
        people: Range<u32>,
        law: &[(u32, f64)],
        is_alone: bool,
        random: &mut Random,
    ) -> Self {
        let count = u64::from(people.end - people.start);
        let shares: Vec<f64> = law.iter().map(|&(_, share)| share).collect();
        let counts = if is_alone {
            multinomial(count, &shares, random.bits())
        } else {
            apportion(count, &shares, random.uniform())
        };
        let present = law.iter().zip(counts).filter(|&(_, count)| count > 0);
        let (degrees, counts): (Vec<u32>, Vec<u64>) =
            present.map(|(&(degree, _), count)| (degree, count)).unzip();
        let stubs = Blocks::new(
            degrees.iter().zip(&counts).map(|(&degree, count)| u64::from(degree) * count),
        );
        Self {
            first_person: people.start,
            ranks: (degrees.len() > 1).then(|| Shuffle::new(count, random)),
            degrees,
            people: Blocks::new(counts),
            order: Shuffle::new(stubs.total(), random),
            stubs,
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.stubs.total()
    }

    #[inline]
    pub(super) fn of(&self, person: u32) -> Range<u64> {
        let number = u64::from(person - self.first_person);
        let rank = self.ranks.as_ref().map_or(number, |ranks| ranks.index_of(number));
        let (block, offset) = self.people.find(rank).unwrap_or_default();
        let degree = u64::from(self.degrees[block]);
        let first = self.stubs.number(block, offset * degree);
        first..first + degree
    }

    #[inline]
    pub(super) fn owner(&self, stub: u64) -> u32 {
        let (block, offset) = self.stubs.find(stub).unwrap_or_default();
        let rank = self.people.number(block, offset / u64::from(self.degrees[block]));
        self.first_person + self.ranks.as_ref().map_or(rank, |ranks| ranks.number_at(rank)) as u32
    }

    /// The person whose stub is at this index in the order.
    #[inline]
    pub(super) fn at(&self, index: u64) -> u32 {
        self.owner(self.order.number_at(index))
    }
}

//! Counts that are summed over a set length of time.

use epigrowth_fit::Count;

use super::entry::{Entry, counts_of};

/// Blocks of one length, on the counts' own clock.
pub(super) struct Blocks {
    /// The time of the first row of some block.
    pub(super) start: f64,
    pub(super) length: f64,
    /// The time from one row to the next.
    pub(super) step: f64,
}

impl Blocks {
    /// An entry for each block that lies wholly within the rows from `first` to `last`.
    pub(super) fn sum(&self, entries: &[Entry], [first, last]: [f64; 2]) -> Vec<Entry> {
        let is_whole = |block: &&[Entry]| {
            let index = self.index(block[0].time);
            self.index(first - self.step) < index && index < self.index(last + self.step)
        };
        let sum = |block: &[Entry]| Entry {
            count: Count::sum(&counts_of(block)),
            last_time: block[block.len() - 1].time,
            ..block[0].clone()
        };
        let blocks = entries.chunk_by(|one, next| self.index(one.time) == self.index(next.time));
        blocks.filter(is_whole).map(sum).collect()
    }

    /// A row goes by its middle, since months differ in length.
    fn index(&self, time: f64) -> f64 {
        ((time + 0.499 * self.step.min(self.length) - self.start) / self.length).floor()
    }
}

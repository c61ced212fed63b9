use std::collections::{BTreeMap, HashMap};

use calamine::Dimensions;

/// A row and a column, from 0.
pub(super) type Position = (u32, u32);

/// Cells that are merged down a column. Only the top one is saved, but it stands for each of their rows.
pub(super) struct Merged {
    /// The last row of each merged range, by the position of its top.
    last_rows: HashMap<Position, u32>,
    /// The next position that each has to fill, with its last row and its text.
    waiting: BTreeMap<Position, (u32, String)>,
}

impl Merged {
    pub(super) fn new(regions: Vec<Dimensions>) -> Self {
        let last_row = |Dimensions { start, end: (row, _) }| (start, row);
        Self { last_rows: regions.into_iter().map(last_row).collect(), waiting: BTreeMap::new() }
    }

    /// Takes a cell that has a value, in the order of the sheet.
    pub(super) fn see(&mut self, position: Position, text: String) {
        // A cell that has a value of its own needs none from above.
        let from_above = self.waiting.remove(&position).map(|(last_row, _)| last_row);
        if let Some(last_row) = self.last_rows.get(&position).copied().or(from_above) {
            self.wait_below(position, last_row, text);
        }
    }

    /// The next cell to fill, if it comes before `limit`.
    pub(super) fn next_before(&mut self, limit: Position) -> Option<(Position, String)> {
        let (position, (last_row, text)) =
            self.waiting.first_entry().filter(|next| *next.key() < limit)?.remove_entry();
        self.wait_below(position, last_row, text.clone());
        Some((position, text))
    }

    fn wait_below(&mut self, (row, column): Position, last_row: u32, text: String) {
        if row < last_row {
            self.waiting.insert((row + 1, column), (last_row, text));
        }
    }
}

//! What tells apart the rows that are summed into one count.

use std::collections::HashMap;

use epigrowth_table::date::Stamp;
use epigrowth_table::{Row, Table, could_be_number};

use super::times::Moment;

/// No more rows than this are kept in the search for two at one time.
const MAX_ROWS: usize = 2000;
const MAX_COLUMNS: usize = 50;

pub(super) struct Repeats {
    columns: Vec<usize>,
    /// The cells of the first row of each place and time.
    first_rows: HashMap<(usize, Time), Vec<String>>,
    is_done: bool,
    found: Option<usize>,
}

#[derive(PartialEq, Eq, Hash)]
enum Time {
    Date(Stamp),
    /// The bits of a number.
    Number(u64),
    /// A row with a column for each date.
    All,
}

impl Repeats {
    /// One of these `columns` may tell rows apart.
    pub(super) fn among(mut columns: Vec<usize>) -> Self {
        columns.truncate(MAX_COLUMNS);
        Self { is_done: columns.is_empty(), columns, first_rows: HashMap::new(), found: None }
    }

    pub(super) fn see(&mut self, place: usize, moment: Option<Moment>, row: Row<'_>) {
        if self.is_done {
            return;
        }
        let time = match moment {
            Some(Moment::Date(stamp)) => Time::Date(stamp),
            Some(Moment::Number(number)) => Time::Number(number.to_bits()),
            None => Time::All,
        };
        let cells: Vec<String> =
            self.columns.iter().map(|&column| row.text(column).into()).collect();
        let key = (place, time);
        if let Some(first) = self.first_rows.get(&key) {
            let differing = (0..cells.len()).filter(|&index| cells[index] != first[index]);
            // A name says more than a number, which may be another count.
            let best = differing.min_by_key(|&index| could_be_number(&cells[index]));
            self.found = best.map(|index| self.columns[index]);
            self.is_done = true;
        } else if self.first_rows.len() < MAX_ROWS {
            self.first_rows.insert(key, cells);
        }
    }

    pub(super) fn label(&self, table: &Table) -> Option<String> {
        self.found.map(|column| table.label(column))
    }
}

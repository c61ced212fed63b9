//! The places that a table of counts is split into, in the order of the file.

use std::collections::HashMap;

use epigrowth::Error;
use epigrowth_table::Row;
use epigrowth_text::{Message, Setting};

const MAX_PLACES: usize = 10_000;

pub(super) struct Places {
    /// The column of the places' names. With none, all rows are of one place.
    column: Option<usize>,
    names: Vec<String>,
    indices: HashMap<String, usize>,
}

/// Which place a row is of.
pub(super) struct Found {
    pub(super) index: usize,
    pub(super) is_new: bool,
}

impl Places {
    pub(super) fn new(column: Option<usize>) -> Self {
        Self { column, names: Vec::new(), indices: HashMap::new() }
    }

    pub(super) fn of(&mut self, row: Row<'_>) -> Result<Found, Error> {
        let name = self.column.map(|column| row.text(column)).unwrap_or_default();
        let known = match self.names.last() {
            Some(last) if *last == name => Some(self.names.len() - 1),
            _ => self.indices.get(&*name).copied(),
        };
        if let Some(index) = known {
            return Ok(Found { index, is_new: false });
        }
        let index = self.names.len();
        if index == MAX_PLACES {
            let cause = format!(
                "this column has over {MAX_PLACES} different values; give one of places with "
            );
            return Err(row.fault(self.column.unwrap_or(0), Message::from(cause) + Setting::By));
        }
        self.indices.insert(name.to_string(), index);
        self.names.push(name.into_owned());
        Ok(Found { index, is_new: true })
    }

    pub(super) fn into_names(self) -> Vec<String> {
        self.names
    }
}

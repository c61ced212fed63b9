//! A table's columns, as a user names them and as messages do.

use std::borrow::Cow;

use epigrowth::Error;

use super::record::Record;
use super::{HEAD, Table};
use crate::frame::Cells;

impl Table {
    /// The column with this number from 1, or else with this header in any letter case.
    ///
    /// In a data frame numbers are labels first, provided that all those that the user has given are.
    pub fn column(&self, name: &str) -> Result<usize, Error> {
        let name = name.trim();
        let wanted = name.to_lowercase();
        let headers: Vec<String> = match self.frame() {
            Some(frame) => {
                frame.columns().iter().map(|own| own.name.trim().to_lowercase()).collect()
            }
            None => self.headers().map(|header| header.to_lowercase()).collect(),
        };
        let headed: Vec<usize> = (0..headers.len()).filter(|&own| headers[own] == wanted).collect();
        let numbered =
            name.parse::<usize>().ok().filter(|number| (1..=self.max_cells).contains(number));
        let numbered = numbered.filter(|_| headed.is_empty() || !self.are_numbers_labels);
        let problem = match (&headed[..], numbered) {
            (_, Some(number)) => return Ok(number - 1),
            (&[only], None) => return Ok(only),
            ([], None) => format!("there is no column {name:?}; there are {}", self.labels()),
            (_, None) => {
                format!("several columns are headed {name:?}; give the number of one, from 1")
            }
        };
        Err(Error::invalid(problem).at(&self.origin(0)))
    }

    pub(crate) fn cells(&self, column: usize) -> Option<&Cells> {
        Some(&self.frame()?.columns()[column].cells)
    }

    /// Whether a column holds numbers as such, so that no mark in their text is in doubt.
    pub fn is_typed(&self, column: usize) -> bool {
        matches!(self.cells(column), Some(Cells::Numbers(_) | Cells::Integers(_)))
    }

    /// A column's header in quotes, or else its number.
    pub fn label(&self, column: usize) -> String {
        let header = self.headers().nth(column).filter(|header| !header.is_empty());
        header.map_or_else(|| format!("column {}", column + 1), |header| format!("{header:?}"))
    }

    /// A column's header in lower case, which is empty if it has none.
    pub fn name(&self, column: usize) -> String {
        self.headers().nth(column).unwrap_or_default().to_lowercase()
    }

    /// The labels of the first dozen columns, for a message.
    pub fn labels(&self) -> String {
        const SHOWN: usize = 12;
        let rest = self.columns().nth(SHOWN).map(|_| "and more".into());
        self.columns()
            .take(SHOWN)
            .map(|column| self.label(column))
            .chain(rest)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// How many cells each of the first rows has, before any row is read.
    pub fn row_lengths(&self) -> impl Iterator<Item = usize> {
        self.head.iter().filter(|record| !record.is_comment()).map(Record::len)
    }

    /// Whether there may be rows beyond the first ones.
    pub fn has_more_rows(&self) -> bool {
        self.row_lengths().count() + 1 >= HEAD
    }

    /// A column's cells in the first rows, before any row is read.
    pub fn preview(&self, column: usize) -> impl Iterator<Item = Cow<'_, str>> {
        self.head
            .iter()
            .filter(|record| !record.is_comment())
            .map(move |record| record.cell(column))
    }
}

//! The column of cases that were infected elsewhere.

use epigrowth::Error;
use epigrowth_table::words::has_word;
use epigrowth_table::{Row, Table};

use super::cells::{Cases, Cells};

#[derive(Clone, Copy)]
pub(super) struct Imported {
    column: usize,
    /// Whether the counts leave those cases out, as the column `local` of EpiEstim's tables does.
    are_counts_local: bool,
}

impl Imported {
    pub(super) fn new(table: &Table, column: usize, count_columns: &[usize]) -> Self {
        let is_local = |&column: &usize| has_word("local", &table.name(column));
        Self { column, are_counts_local: count_columns.iter().any(is_local) }
    }

    /// All cases of a row that has this `count`, and the imported ones among them. A blank is none.
    pub(super) fn split(
        self,
        cells: &Cells,
        row: Row<'_>,
        count: Cases,
    ) -> Result<[Cases; 2], Error> {
        let most = match count {
            Cases::Known(cases) => cases.max(0.0),
            Cases::AtMost(max) => max as f64,
            Cases::Missing | Cases::Imported(_) => return Ok([count, Cases::Imported(0.0)]),
        };
        let imported = match &*row.text(self.column).to_lowercase() {
            "true" | "yes" | "imported" => most,
            "false" | "no" | "local" => 0.0,
            _ => match cells.cases(row, self.column)? {
                Cases::Known(cases) => cases.max(0.0),
                Cases::AtMost(max) => most.min(max as f64 / 2.0),
                Cases::Missing | Cases::Imported(_) => 0.0,
            },
        };
        match count {
            Cases::Known(local) if self.are_counts_local => {
                Ok([Cases::Known(local + imported), Cases::Imported(imported)])
            }
            _ if imported <= most => Ok([count, Cases::Imported(imported)]),
            _ => {
                let message = format!(
                    "this row has {imported} imported cases, but only {most} cases; add the imported ones to the counts, \
                     or if those are of local cases alone, head their column local"
                );
                Err(row.fault(self.column, message))
            }
        }
    }
}

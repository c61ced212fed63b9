//! Counts as people write them. They are mostly whole, which tells what 1,234 and 1.234 mean.

use std::borrow::Cow;

use epigrowth::Error;
use epigrowth_table::{Reading, Row, Table, could_be_number, is_grouped};

pub(super) struct Cells {
    /// Whether some count has decimals.
    has_decimals: bool,
}

/// What a cell says of its cases.
#[derive(Clone, Copy)]
pub(super) enum Cases {
    Known(f64),
    /// The cases are hidden for being few, and are at most this many.
    AtMost(u64),
    /// So many of the cases that were given for the same row were infected elsewhere.
    Imported(f64),
    Missing,
}

impl Cells {
    pub(super) fn of(table: &Table, columns: &[usize]) -> Self {
        let cells = || {
            columns
                .iter()
                .flat_map(|&column| table.preview(column))
                .filter(|cell| could_be_number(cell))
        };
        let has_one_mark = |cell: &str| cell.matches(['.', ',']).count() == 1;
        // Cells that follow each other in a wide table would be different regions.
        let is_long = columns.len() == 1;
        let is_sure = columns.iter().any(|&column| table.is_typed(column))
            || cells().any(|cell| has_one_mark(&cell) && thousands(&cell).is_none());
        Self { has_decimals: is_sure || is_long && fit_as_decimals(&cells().collect::<Vec<_>>()) }
    }

    pub(super) fn cases(&self, row: Row<'_>, column: usize) -> Result<Cases, Error> {
        let text = row.text(column);
        match (thousands(&text).filter(|_| !self.has_decimals), row.read(column)) {
            // If every count has one mark before three digits, either reading gives the same growth.
            (Some(whole), _) => Ok(Cases::Known(whole)),
            (_, Reading::Ambiguous) => Err(row.ambiguous(column)),
            (_, Reading::Number(count)) if count.is_finite() => Ok(Cases::Known(count)),
            (_, Reading::Missing) => Ok(Cases::Missing),
            // The CDC writes this for no value.
            _ if text == "X" => Ok(Cases::Missing),
            _ if let Some(max) = max_hidden(&text) => Ok(Cases::AtMost(max)),
            _ => {
                let message = format!(
                    "a count must be a finite number, got {text:?}; \
                     mend it, or write NA if it is not known"
                );
                Err(row.fault(column, message))
            }
        }
    }
}

/// The 4 of `<5`, or of `≤4`.
pub(super) fn max_hidden(cell: &str) -> Option<u64> {
    let bound = |sign: &str| cell.strip_prefix(sign)?.trim_start().parse::<u64>().ok();
    bound("<=").or_else(|| bound("≤")).or_else(|| bound("<")?.checked_sub(1))
}

/// Whether cells such as 37.143 mostly stand beside plain ones such as 41, and not such as 950 or 1200.
fn fit_as_decimals(cells: &[Cow<'_, str>]) -> bool {
    /// Halfway between the two readings, on a scale of logarithms.
    const BETWEEN: f64 = 31.6;
    let is_nearer_as_decimal = |marked: &str, plain: &str| {
        let plain = plain.parse::<u64>().ok().filter(|&count| count > 0)?;
        Some(thousands(marked)? / plain as f64 > BETWEEN)
    };
    let votes: Vec<bool> = cells
        .array_windows()
        .filter_map(|[one, other]| {
            is_nearer_as_decimal(one, other).or(is_nearer_as_decimal(other, one))
        })
        .collect();
    2 * votes.iter().filter(|&&vote| vote).count() > votes.len()
}

fn thousands(cell: &str) -> Option<f64> {
    let mark = ['.', ','].into_iter().find(|&mark| is_grouped(cell, mark))?;
    cell.replace(mark, "").parse().ok()
}

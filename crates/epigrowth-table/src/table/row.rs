use std::borrow::Cow;

use epigrowth::description::Origin;
use epigrowth::{Error, ErrorKind};
use epigrowth_text::Message;

use super::record::Record;
use super::{Reading, Table};
use crate::frame::{Cells, Frame};

/// One row of a table.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub(super) table: &'a Table,
    pub(super) record: &'a Record,
    /// The row's index, if it is in a data frame.
    pub(super) index: usize,
}

impl<'a> Row<'a> {
    /// The data frame that the row is in, with its index there.
    fn in_frame(self) -> Option<(&'a Frame, usize)> {
        self.table.frame().map(|frame| (frame, self.index))
    }

    /// A cell as text, without its quotes or the space around it.
    pub fn text(self, column: usize) -> Cow<'a, str> {
        match self.in_frame() {
            Some((frame, row)) => frame.columns()[column].text(row),
            None => self.record.cell(column),
        }
    }

    /// What a cell holds.
    pub fn read(self, column: usize) -> Reading {
        let typed = self.in_frame().and_then(|(frame, row)| frame.columns()[column].read(row));
        typed.unwrap_or_else(|| self.table.styles[column].read(&self.text(column)))
    }

    /// The finite number of 0 or more in a cell, which is known to the user as `what`.
    pub fn non_negative(self, column: usize, what: &str) -> Result<f64, Error> {
        let message = match self.read(column) {
            Reading::Number(number @ 0.0..f64::INFINITY) => return Ok(number),
            Reading::Number(..0.0) => {
                format!("the {what} must be 0 or more, got {}", self.text(column))
            }
            Reading::Ambiguous => return Err(self.ambiguous(column)),
            _ if self.text(column).is_empty() => {
                format!("the {what} is missing here; fill it in, or delete the row")
            }
            _ => format!(
                "the {what} must be a finite number, got {:?}; mend the cell, or delete the row",
                self.text(column)
            ),
        };
        Err(self.fault(column, message))
    }

    /// The error for a cell that reads as [`Reading::Ambiguous`].
    pub fn ambiguous(self, column: usize) -> Error {
        if matches!(self.table.cells(column), Some(Cells::Durations(_))) {
            let message = "give lengths of time as plain numbers in the model's unit; for days, divide by \
                   np.timedelta64(1, \"D\") in Python, or take as.numeric(x, units = \"days\") in R";
            return self.fault(column, message);
        }
        let text = self.text(column);
        let whole = text.replace([',', '.'], "");
        let decimal = text.replace(',', ".");
        let remedy =
            "save the file with commas between cells, decimal points and no thousands separators";
        self.fault(column, format!("{text:?} could be {decimal} or {whole}; {remedy}"))
    }

    /// An error that points at a cell.
    pub fn fault(self, column: usize, message: impl Into<Message>) -> Error {
        Error::new(ErrorKind::Invalid, message).at(&self.origin(column))
    }

    /// Where a cell stands.
    pub fn origin(self, column: usize) -> Origin {
        let typed = self.in_frame().map(|(frame, row)| Record::of_frame(frame, Some(row)));
        self.table.origin_in(typed.as_ref().unwrap_or(self.record), column)
    }
}

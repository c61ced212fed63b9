//! A table in memory, as typed columns.

use std::borrow::Cow;

use epigrowth::Error;
use jiff::Timestamp;
use jiff::tz::Offset;
use serde::Deserialize;

use crate::Reading;

/// A data frame. Its names are never taken for a row, and its numbers are never parsed from text.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Vec<Column>")]
pub struct Frame {
    columns: Vec<Column>,
}

/// One column of a [`Frame`].
#[derive(Debug, Deserialize)]
pub struct Column {
    /// The column's header.
    pub name: String,
    /// Whether the column labels the rows, as an index or row names do.
    #[serde(default)]
    pub is_index: bool,
    pub(crate) cells: Cells,
    /// How many seconds the clock of each date is ahead of UTC. It is empty if they have no zone.
    #[serde(default)]
    offsets: Vec<i32>,
    /// Whether any date is not a midnight.
    #[serde(skip)]
    has_times: bool,
}

/// The values of a column. Null is missing, and so is NaN.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cells {
    Numbers(Vec<Option<f64>>),
    Integers(Vec<Option<i64>>),
    Text(Vec<Option<String>>),
    Booleans(Vec<Option<bool>>),
    /// Seconds since 1970, on each date's own clock.
    Dates(Vec<Option<f64>>),
    /// Lengths of time, in days.
    Durations(Vec<Option<f64>>),
}

impl TryFrom<Vec<Column>> for Frame {
    type Error = Error;

    fn try_from(mut columns: Vec<Column>) -> Result<Self, Error> {
        if columns.iter().any(|column| column.len() != columns[0].len()) {
            let lengths = columns.iter().map(|own| format!("{} has {}", own.name, own.len()));
            let lengths = lengths.collect::<Vec<_>>().join(", ");
            return Err(Error::invalid(format!(
                "the columns must be of one length, but {lengths}"
            )));
        }
        for column in &mut columns {
            let Cells::Dates(seconds) = &column.cells else { continue };
            column.has_times = seconds.iter().flatten().any(|own| own.rem_euclid(86_400.0) >= 1.0);
        }
        Ok(Self { columns })
    }
}

impl Frame {
    /// The frame's columns, with any index among them.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// How many rows the frame has.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, Column::len)
    }

    /// The frame as the contents of a file, with every digit of its numbers.
    pub fn csv(&self) -> String {
        // Above rows of words a header could pass for one more, so these get their numbers too.
        let is_text = |column: &Column| matches!(column.cells, Cells::Text(_));
        let is_numbered = self.columns.len() > 1 && self.columns.iter().all(is_text);
        let line = |row: Option<usize>| match row.map_or(String::new(), |row| row.to_string()) {
            number if is_numbered => format!("{},{number}\n", self.line(row)),
            _ => self.line(row) + "\n",
        };
        [None].into_iter().chain((0..self.rows()).map(Some)).map(line).collect()
    }

    /// One row as a line of CSV, or with `None` the header.
    pub(crate) fn line(&self, row: Option<usize>) -> String {
        let cell = |column: &Column| match row {
            Some(row) if !matches!(column.cells, Cells::Text(_)) => column.text(row).into_owned(),
            Some(row) => format!("\"{}\"", column.text(row).replace('"', "\"\"")),
            None => format!("\"{}\"", column.name.replace('"', "\"\"")),
        };
        self.columns.iter().map(cell).collect::<Vec<_>>().join(",")
    }
}

impl Column {
    fn len(&self) -> usize {
        match &self.cells {
            Cells::Numbers(cells) | Cells::Dates(cells) | Cells::Durations(cells) => cells.len(),
            Cells::Integers(cells) => cells.len(),
            Cells::Text(cells) => cells.len(),
            Cells::Booleans(cells) => cells.len(),
        }
    }

    /// A cell as text, which is empty if it is missing. A date is written as ISO 8601 has it.
    pub fn text(&self, row: usize) -> Cow<'_, str> {
        let known = |cells: &[Option<f64>]| cells[row].filter(|number| !number.is_nan());
        let text = match &self.cells {
            Cells::Text(cells) => return cells[row].as_deref().unwrap_or_default().trim().into(),
            Cells::Numbers(cells) => known(cells).map(|number| number.to_string()),
            Cells::Integers(cells) => cells[row].map(|number| number.to_string()),
            Cells::Booleans(cells) => cells[row].map(|flag| flag.to_string()),
            Cells::Dates(cells) => known(cells).map(|seconds| self.date(seconds, row)),
            Cells::Durations(cells) => known(cells).map(|days| format!("{days} days")),
        };
        text.unwrap_or_default().into()
    }

    fn date(&self, seconds: f64, row: usize) -> String {
        let time = Timestamp::from_second(seconds.floor() as i64);
        let zone = self.offsets.get(row).and_then(|&own| Offset::from_seconds(own).ok());
        match (time.map(|time| Offset::UTC.to_datetime(time)), zone) {
            (Err(_), _) => "an impossible date".into(),
            (Ok(time), _) if !self.has_times => time.date().to_string(),
            (Ok(time), None) => time.to_string(),
            (Ok(time), Some(zone)) => format!("{time}{zone}"),
        }
    }

    /// What a cell holds, unless only its text can tell.
    pub(crate) fn read(&self, row: usize) -> Option<Reading> {
        let number = match &self.cells {
            Cells::Numbers(cells) => cells[row].filter(|number| !number.is_nan()),
            Cells::Integers(cells) => cells[row].map(|number| number as f64),
            Cells::Durations(_) if !self.text(row).is_empty() => return Some(Reading::Ambiguous),
            _ => return None,
        };
        Some(number.map_or(Reading::Missing, Reading::Number))
    }
}

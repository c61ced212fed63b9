//! The one reader of tables, which takes them as people save them and streams their rows.
//!
//! Everything about a file's style is decided from its first rows: see [`detect`], [`header`]
//! and [`number`]. A later row that does not fit is an error that shows the row. A [`Frame`] needs none
//! of that, and its rows then go through the same rules.

mod columns;
mod detect;
mod expected;
mod grid;
mod header;
#[cfg(feature = "xlsx")]
mod merged;
mod names;
mod number;
mod record;
mod row;
mod separator;
mod sheets;
#[cfg(feature = "xlsx")]
mod workbook;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use epigrowth::Error;
use epigrowth::description::{Origin, Source};

pub use self::expected::Expected;
pub use self::grid::Grid;
use self::number::{Marks, Style};
pub use self::number::{Reading, could_be_number, is_grouped, is_missing};
use self::record::Record;
pub use self::row::Row;
use self::separator::Separator;
use crate::bytes::{self, Contents};
use crate::document::WantedSheet;
use crate::lines::Lines;
use crate::{Document, Frame};

/// How many rows decide a file's style.
const HEAD: usize = 200;
/// How many of a table's opening comments are kept.
const MAX_PREAMBLE_LINES: usize = 100;

/// A table whose header has been found, and whose rows are read one at a time.
pub struct Table {
    lines: Lines,
    separator: Separator,
    header: Option<Record>,
    /// How many cells a row may have.
    fewest_cells: usize,
    max_cells: usize,
    styles: Vec<Style>,
    /// Whether the first column is text, which could start with the mark of a comment.
    has_labels: bool,
    /// Whether cells beyond the last header are remarks, as they are on a sheet.
    has_margin: bool,
    preamble: String,
    head: VecDeque<Record>,
    current: Record,
    /// The data frame that has the rows, in place of `lines`, with how many of them have been read.
    frame: Option<(Arc<Frame>, usize)>,
    /// Whether a number that names a column is a frame's label for it, rather than its position.
    are_numbers_labels: bool,
}

impl Table {
    /// Opens a document, and finds its header and its first row.
    pub fn open(document: &Document, expected: Expected<'_>) -> Result<Self, Error> {
        let (name, contents) = bytes::open(document)?;
        Self::new(document, name, contents, expected)
    }

    /// Finds the header and the first row of a document whose name and contents are already at hand.
    pub fn new(
        document: &Document,
        name: String,
        contents: Contents,
        expected: Expected<'_>,
    ) -> Result<Self, Error> {
        match contents {
            Contents::Workbook(bytes) => sheets::choose(document, &name, bytes, expected),
            Contents::Text(_) if matches!(document.wanted_sheet, WantedSheet::Named(_)) => {
                Err(Error::invalid(format!(
                    "{name} is not a workbook, and has no sheets; leave sheet out"
                )))
            }
            Contents::Text(reader) if let Some(frame) = &document.frame => {
                Self::of_frame(Lines::new(name, reader), frame, expected)
            }
            Contents::Text(reader) => {
                let mut lines = Lines::new(name, reader);
                let separator = detect::separator(&lines.peek(HEAD, record::is_comment)?, expected);
                Self::of_lines(lines, separator, expected)
            }
        }
    }

    fn of_frame(lines: Lines, frame: &Arc<Frame>, expected: Expected<'_>) -> Result<Self, Error> {
        if frame.rows() == 0 {
            return Err(Error::invalid(format!("{} has no rows; give it some", lines.name())));
        }
        let names = || frame.columns().iter().map(|column| column.name.trim());
        // Names that only number the columns say nothing of them. Eight digits are a date.
        let header = names().any(|name| name.len() == 8 || name.parse::<f64>().is_err());
        let header = header.then(|| Record::of_frame(frame, None));
        let head = (0..frame.rows().min(HEAD)).map(|row| Record::of_frame(frame, Some(row)));
        let mut numbers = expected.named.iter().flatten().filter(|name| could_be_number(name));
        Ok(Self {
            frame: Some((Arc::clone(frame), 0)),
            are_numbers_labels: numbers.all(|number| names().any(|name| name == *number)),
            ..Self::with_head(lines, Separator::Byte(b','), header, head.collect())?
        })
    }

    fn of_lines(
        mut lines: Lines,
        separator: Separator,
        expected: Expected<'_>,
    ) -> Result<Self, Error> {
        let mut records = Vec::new();
        let mut rows = 0;
        let mut record = Record::default();
        while rows < HEAD && record.read(&mut lines, separator)? {
            if record.is_comment() {
                // Only the comments just above the rows can hold their header.
                records.truncate(records.len().min(20 * HEAD));
            } else {
                rows += 1;
            }
            records.push(std::mem::take(&mut record));
        }
        let comments =
            records.iter().take(MAX_PREAMBLE_LINES).take_while(|record| record.is_comment());
        let preamble = comments.map(Record::text).collect::<Vec<_>>().join("\n");
        let (header, head) = header::split(records, separator, expected);
        Ok(Self { preamble, ..Self::with_head(lines, separator, header, head)? })
    }

    fn with_head(
        lines: Lines,
        separator: Separator,
        header: Option<Record>,
        head: Vec<Record>,
    ) -> Result<Self, Error> {
        let rows = || head.iter().filter(|record| !record.is_comment());
        let Some(first) = rows().next() else {
            let what = if header.is_some() { "has a header but no rows" } else { "has no rows" };
            return Err(Error::invalid(format!(
                "{} {what}; check that it was saved whole",
                lines.name()
            )));
        };
        let top = header.as_ref().unwrap_or(first);
        let fewest_cells = top.filled_len();
        let max_cells = top.len();
        let marks = |column| rows().map(|row| Marks::of(&row.cell(column))).collect();
        let styles = Style::of_columns(&(0..max_cells).map(marks).collect::<Vec<_>>(), separator);
        let has_labels = !could_be_number(&first.cell(0));
        Ok(Self {
            lines,
            separator,
            header,
            fewest_cells,
            max_cells,
            styles,
            has_labels,
            has_margin: false,
            preamble: String::new(),
            head: head.into(),
            current: Record::default(),
            frame: None,
            are_numbers_labels: false,
        })
    }

    /// The data frame that has the rows, unless a file does.
    pub fn frame(&self) -> Option<&Frame> {
        self.frame.as_ref().map(|(frame, _)| &**frame)
    }

    /// Takes a file's header for a row after all, before any row is read.
    pub fn demote_header(&mut self) {
        if let Some(header) = self.header.take_if(|_| self.frame.is_none()) {
            self.head.push_front(header);
        }
    }

    /// The comments, if the file starts with any.
    pub fn preamble(&self) -> &str {
        &self.preamble
    }

    /// Each column's header, which may be empty. There are none if the table has no header.
    pub fn headers(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.header.iter().flat_map(|header| (0..header.len()).map(|column| header.cell(column)))
    }

    /// The columns that have a header, or anything in the first rows.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let is_used = |&column: &usize| {
            self.header
                .iter()
                .chain(self.head.iter().filter(|record| !record.is_comment()))
                .any(|row| !row.cell(column).is_empty())
        };
        (0..self.max_cells).filter(is_used)
    }

    /// Where a column's header stands, or failing that its first cell.
    pub fn origin(&self, column: usize) -> Origin {
        let top = self.header.as_ref().or(self.head.front()).unwrap_or(&self.current);
        self.origin_in(top, column)
    }

    fn origin_in(&self, record: &Record, column: usize) -> Origin {
        Source::from_line(self.lines.name(), record.line(), record.text())
            .origin(record.span(column))
    }

    fn comment_could_be_a_row(&self) -> bool {
        let comment = &self.current;
        self.has_labels
            && comment.len() == self.max_cells
            && (comment.is_tag() || comment.cells().skip(1).any(|cell| could_be_number(&cell)))
    }

    /// Reads the next row, if there is one.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, Error> {
        self.next_row_after(|_| {})
    }

    /// Reads the next row, and shows `see` each comment and each repeated header on the way.
    pub fn next_row_after(&mut self, see: impl FnMut(&str)) -> Result<Option<Row<'_>>, Error> {
        if !self.advance(see)? {
            return Ok(None);
        }
        self.check_cells()?;
        Ok(Some(self.row()))
    }

    /// The row that was read last.
    fn row(&self) -> Row<'_> {
        let index = self.frame.as_ref().map_or(0, |(_, read)| read - 1);
        Row { table: self, record: &self.current, index }
    }

    /// Moves on to the next row, whatever cells it has, and says whether there was one.
    fn advance(&mut self, mut see: impl FnMut(&str)) -> Result<bool, Error> {
        if let Some((frame, read)) = &mut self.frame {
            *read += 1;
            return Ok(*read <= frame.rows());
        }
        loop {
            match self.head.pop_front() {
                Some(record) => self.current = record,
                None if self.current.read(&mut self.lines, self.separator)? => {}
                None => return Ok(false),
            }
            // Files that were joined end to end repeat their header.
            let repeats_header =
                self.header.as_ref().is_some_and(|header| header.text() == self.current.text());
            if self.has_margin
                && self.current.cells().take(self.max_cells).all(|cell| cell.is_empty())
            {
                continue;
            } else if !self.current.is_comment() && !repeats_header {
                return Ok(true);
            } else if !repeats_header && self.comment_could_be_a_row() {
                let message = "this line starts as a comment does, but has the cells of a row; \
                    put its first cell in quotes, or delete the line";
                return Err(self.row().fault(0, message));
            }
            see(self.current.text());
        }
    }

    fn check_cells(&self) -> Result<(), Error> {
        if self.frame.is_some() {
            return Ok(());
        } else if let Some(column) = self.current.misquoted_cell() {
            let message = "this cell goes on after its closing quote; write a quote inside a cell as \
                two, as R does with qmethod = \"double\"";
            return Err(self.row().fault(column, message));
        }
        let min = self.fewest_cells;
        let max = self.max_cells;
        let found = self.current.len();
        if found < min || found > max && self.current.filled_len() > max && !self.has_margin {
            let model = if self.header.is_some() { "the header" } else { "the first row" };
            let remedy = match self.separator {
                _ if found < min => "complete the row, or start it with # if it is a remark",
                Separator::Byte(b',') => {
                    "if a number has a comma in it, use a decimal point or put it in quotes"
                }
                _ => "put quotes around any cell that has the separator in it",
            };
            let cells = if found == 1 { "cell" } else { "cells" };
            let message = format!(
                "this row has {found} {cells}, but {model} has {}; {remedy}",
                min.max(max.min(found))
            );
            return Err(self.row().fault(max.min(found), message));
        }
        Ok(())
    }
}

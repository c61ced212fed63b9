//! A table that is small enough to hold, and whose meaning shows only in the whole of it.

use std::borrow::Cow;
use std::ops::Deref;

use epigrowth::Error;
use epigrowth_text::{list, suggestion};

use super::number::Style;
use super::record::Record;
use super::{Reading, Row, Table, could_be_number};
use crate::Condition;
use crate::spelling::are_alike;
use crate::words::{has_word, is_total};

/// The rows of a [`Table`] that meet some conditions, without any sources and notes beneath them.
pub struct Grid {
    table: Table,
    /// Each row, with its index if it is in a data frame.
    rows: Vec<(Record, usize)>,
}

/// A matrix of 500 groups in long form has a quarter as many rows.
const MAX_ROWS: usize = 1_000_000;
const MAX_CELLS: usize = 20_000_000;

impl Deref for Grid {
    type Target = Table;

    fn deref(&self) -> &Table {
        &self.table
    }
}

impl Grid {
    /// Reads the rest of a table. Each of `conditions` is a [`Condition`], or else a name that some cell must have.
    pub fn new(table: Table, conditions: &[String]) -> Result<Self, Error> {
        let (tests, names): (Vec<_>, Vec<_>) =
            conditions.iter().cloned().partition(|own| own.contains(['<', '>', '=']));
        let tests = Condition::parse_all(&tests, &table)?;
        let mut grid = Self { table, rows: Vec::new() };
        let mut footer = Footer::default();
        let mut labels = Vec::new();
        while grid.table.advance(|_| {})? {
            let record = std::mem::take(&mut grid.table.current);
            for record in
                footer.release(record, grid.table.frame.is_none() && grid.table.max_cells > 1)
            {
                grid.table.current = record;
                grid.table.check_cells()?;
                let row = grid.table.row();
                let cells = || (0..grid.table.max_cells).map(|column| row.text(column));
                let has = |name: &String| cells().any(|cell| are_alike(&cell, name));
                if !(Condition::all_hold(&tests, row)? && names.iter().all(has)) {
                    if labels.len() < 10_000 {
                        labels.extend(
                            cells().filter(|cell| !could_be_number(cell)).map(String::from),
                        );
                    }
                } else if grid.rows.len() == MAX_ROWS.min(MAX_CELLS / grid.table.max_cells.max(1)) {
                    let problem = format!(
                        "this table may have {} rows; keep fewer with where",
                        grid.rows.len()
                    );
                    return Err(row.fault(0, problem));
                } else {
                    grid.rows.push((row.record.clone(), row.index));
                }
            }
        }
        if grid.rows.is_empty() {
            return Err(grid.fault(0, no_rows(conditions, &labels)));
        }
        Ok(grid)
    }

    /// The rows, of which there is at least one.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.rows.iter().map(|(record, index)| Row { table: &self.table, record, index: *index })
    }

    /// A file's header as a row, for a reader that may find it to be one.
    pub fn header_row(&self) -> Option<Row<'_>> {
        let record = self.table.header.as_ref().filter(|_| self.frame.is_none())?;
        Some(Row { table: &self.table, record, index: 0 })
    }

    /// The columns that have a header, or anything in them.
    pub fn columns(&self) -> Vec<usize> {
        let is_used = |&column: &usize| {
            !self.name(column).is_empty() || self.cells(column).any(|cell| !cell.is_empty())
        };
        (0..self.max_cells).filter(is_used).collect()
    }

    /// The columns but for any that only numbers the rows, as R and pandas write one.
    pub fn columns_of_data(&self) -> Vec<usize> {
        let numbers_rows = |column: usize| {
            let numbers: Option<Vec<u64>> =
                self.cells(column).map(|cell| cell.parse().ok()).collect();
            let is_unnamed =
                ["", "index", "unnamed: 0", "...1", "x"].contains(&&*self.name(column));
            is_unnamed
                && numbers.is_some_and(|own| {
                    own.array_windows().all(|&[one, next]| one.checked_add(1) == Some(next))
                })
        };
        let mut columns = self.columns();
        if columns.len() > 2 && self.headers().next().is_some() && numbers_rows(columns[0]) {
            columns.remove(0);
        }
        columns
    }

    /// The text of each cell in a column.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = Cow<'_, str>> + Clone {
        self.rows().map(move |row| row.text(column))
    }

    /// The number in each cell of a column, or NaN where there is none.
    pub fn numbers(&self, column: usize) -> Vec<f64> {
        let number =
            |row: Row<'_>| if let Reading::Number(own) = row.read(column) { own } else { f64::NAN };
        self.rows().map(number).collect()
    }

    /// Whether most cells of a column are numbers. One word among them is more likely a slip than a label.
    pub fn is_numeric(&self, column: usize) -> bool {
        2 * self.cells(column).filter(|cell| could_be_number(cell)).count() > self.rows.len()
    }

    /// Whether a column differs between rows, as a country or a year usually does not.
    pub fn varies(&self, column: usize) -> bool {
        let mut cells = self.cells(column).filter(|cell| !cell.is_empty());
        cells.next().is_some_and(|first| cells.any(|cell| cell != first))
    }

    /// Whether any word of a column's header is one of `words`, which are parted by spaces.
    pub fn says(&self, column: usize, words: &str) -> bool {
        has_word(words, &self.name(column))
    }

    /// Says that these columns count people or households, so that `1,234` among them may be known for a thousand.
    pub fn read_as_counts(&mut self, columns: &[usize]) {
        if let Some(style) = Style::of_counts(columns.iter().flat_map(|&column| self.cells(column)))
        {
            columns.iter().for_each(|&column| self.table.styles[column] = style);
        }
    }

    /// Takes the first row of a file for its header, if it has none yet and that row `is_header`.
    pub fn promote_header(&mut self, is_header: impl Fn(&[Cow<'_, str>]) -> bool) {
        let cells: Vec<_> = self.rows[0].0.cells().collect();
        if self.table.header.is_none() && self.rows.len() > 1 && is_header(&cells) {
            self.table.header = Some(self.rows.remove(0).0);
        }
    }

    /// An error that points at a column's header, or failing that at its first cell.
    pub fn fault(&self, column: usize, message: impl Into<String>) -> Error {
        let first = self.rows().next().filter(|_| self.header.is_none());
        Error::invalid(message)
            .at(&first.map_or_else(|| self.origin(column), |row| row.origin(column)))
    }

    /// The error for two rows that are both `about` one thing, which names a column that tells them apart.
    ///
    /// The columns in `used` hold the table's values, and so cannot.
    pub fn repeated(
        &self,
        [first, second]: [Row<'_>; 2],
        column: usize,
        about: &str,
        used: &[usize],
    ) -> Error {
        let differs = |own: &usize| !used.contains(own) && first.text(*own) != second.text(*own);
        let differing = self.columns_of_data().into_iter().filter(differs);
        // A name is easier to give than the code or the number beside it.
        let remedy =
            match differing.min_by_key(|&own| (self.is_numeric(own), self.says(own, "code id"))) {
                Some(own) => {
                    let header = self.headers().nth(own).filter(|header| !header.is_empty());
                    let header = header.map_or_else(|| (own + 1).to_string(), String::from);
                    let condition = format!("{header}={}", first.text(own));
                    format!(
                        "they differ in {}, so keep one kind, as with where = {condition:?}",
                        self.label(own)
                    )
                }
                None => "delete one, or add a column that tells them apart".into(),
            };
        second.fault(column, format!("a second row has {about}; {remedy}"))
    }
}

fn no_rows(conditions: &[String], labels: &[String]) -> String {
    let hint = |condition: &String| {
        let wanted = condition.rsplit('=').next().unwrap_or_default().trim();
        Some(suggestion(wanted, labels.iter().map(String::as_str).filter(|own| *own != wanted)))
            .filter(|hint| !hint.is_empty())
    };
    match conditions {
        [] => "the table has only remarks, and no rows; check that it was saved whole".into(),
        _ => format!(
            "no row meets {}{}; change where",
            list(conditions.iter().map(|own| format!("{own:?}")), "and"),
            conditions.iter().find_map(hint).unwrap_or_default()
        ),
    }
}

/// The last rows so far, if they could be the sources and notes under a table.
#[derive(Default)]
struct Footer {
    records: Vec<Record>,
    /// The line of the last true row, and whether its label has a colon, as those of some offices do.
    last_row: Option<(usize, bool)>,
}

impl Footer {
    /// The records that are now known to be rows, given the next one.
    fn release(&mut self, record: Record, is_possible: bool) -> Vec<Record> {
        let is_remark = is_possible && self.records.len() < 200 && self.is_remark(&record);
        if !is_remark {
            self.last_row = Some((record.line(), record.cell(0).contains(':')));
        }
        self.records.push(record);
        if is_remark { Vec::new() } else { std::mem::take(&mut self.records) }
    }

    fn is_remark(&self, record: &Record) -> bool {
        let Some((last_line, has_colon)) = self.last_row else { return false };
        let text = record.cells().find(|cell| !cell.is_empty()).unwrap_or_default().to_lowercase();
        let has_numbers = record.cells().skip(1).any(|cell| could_be_number(&cell));
        let is_announced = text.contains(':') && !has_colon && !is_total(&text)
            || text.starts_with(['©', '*', '†'])
            || has_word("source sources note notes copyright", &text);
        let is_apart =
            record.line() > last_line + 1 && !text.contains(|c: char| c.is_ascii_digit());
        let is_prose = text.split_whitespace().count() > 5 || is_apart;
        is_announced || !has_numbers && (!self.records.is_empty() || is_prose)
    }
}

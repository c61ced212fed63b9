use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use epigrowth_model::{Error, Note};

use super::{Input, Key, Output};
use crate::description::Description;
use crate::description::Part;

/// A table whose rows give values to keys, such as draws from a posterior. It is read as it is used.
pub struct Draws {
    columns: Vec<Column>,
    pub(super) note: Option<Note>,
    /// Whether the keys were told from the other columns by their headers alone.
    are_keys_guessed: bool,
    /// Whether the rows are a low-discrepancy sequence.
    is_sequence: bool,
    rows: Box<dyn Iterator<Item = Result<Vec<Input>, Error>>>,
}

/// A column of a table of [`Draws`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Column {
    /// The column sets this key.
    Key(Key),
    /// The column has this header, and is only copied to the output.
    Other(String),
}

impl Draws {
    /// The table with these columns. Each row must have a value for each.
    pub fn new(
        columns: Vec<Column>,
        rows: impl Iterator<Item = Result<Vec<Input>, Error>> + 'static,
    ) -> Self {
        Self {
            columns,
            note: None,
            are_keys_guessed: false,
            is_sequence: false,
            rows: Box::new(rows),
        }
    }

    /// The table with these `columns`, from the `cells` of each. It has as many rows as the shortest column.
    pub fn of_columns(columns: Vec<Column>, cells: Vec<Vec<Input>>) -> Self {
        let count = cells.iter().map(Vec::len).min().unwrap_or(0);
        let row = move |row: usize| Ok(cells.iter().map(|column| column[row].clone()).collect());
        Self::new(columns, (0..count).map(row))
    }

    /// Adds a note on how the table was read, which a sweep passes on.
    #[must_use]
    pub fn with_note(self, note: Option<Note>) -> Self {
        Self { note, ..self }
    }

    /// Says that the table's keys were [told by their headers](Column::is_key). A common header, such as `time_step` or
    /// `population`, is then one only in a model that has that key.
    #[must_use]
    pub fn with_guessed_keys(self) -> Self {
        Self { are_keys_guessed: true, ..self }
    }

    /// The table's columns, in a sweep of a model that has these parts.
    pub(super) fn columns_beside(&self, parts: &[Part]) -> Vec<Column> {
        let is_idle = |key: &Key| {
            self.are_keys_guessed
                && key.path.len() == 1
                && matches!(
                    key.part,
                    Part::TimeStep
                        | Part::Population
                        | Part::Start
                        | Part::Immune
                        | Part::Initial
                        | Part::Imports
                        | Part::Schedule
                        | Part::Outcomes
                )
                && !parts.contains(&key.part)
        };
        let read = |column: &Column| match column.key().filter(|key| is_idle(key)) {
            Some(key) => Column::Other(key.to_string()),
            None => column.clone(),
        };
        self.columns.iter().map(read).collect()
    }

    /// The part that each of its keys lies in.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.keys().map(|key| key.part)
    }

    /// The keys that the table's columns set.
    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.columns.iter().filter_map(Column::key)
    }

    pub(super) fn into_rows(self) -> impl Iterator<Item = Result<Vec<Input>, Error>> {
        let width = self.columns.len();
        self.rows.map(move |row| match row? {
            row if row.len() == width => Ok(row),
            row => {
                Err(Error::invalid(format!("a draw has {} values for {width} columns", row.len())))
            }
        })
    }
}

/// Draws that were read whole, so that they can be used many times.
#[derive(Clone, Debug)]
pub struct StoredDraws {
    is_sequence: bool,
    columns: Vec<Column>,
    are_keys_guessed: bool,
    rows: Arc<[Vec<Input>]>,
}

impl StoredDraws {
    /// Reads every row.
    ///
    /// # Errors
    ///
    /// If a row cannot be read.
    pub fn read(draws: Draws) -> Result<Self, Error> {
        let Draws { columns, are_keys_guessed, is_sequence, rows, .. } = draws;
        Ok(Self { columns, are_keys_guessed, is_sequence, rows: rows.collect::<Result<_, _>>()? })
    }

    pub(crate) fn of_sequence(columns: Vec<Column>, rows: Vec<Vec<Input>>) -> Self {
        Self { columns, are_keys_guessed: false, is_sequence: true, rows: rows.into() }
    }

    /// At most so many of the draws, which stand for them all: evenly spaced ones, or the first of a low-discrepancy sequence.
    #[must_use]
    pub fn thinned(&self, most: usize) -> Self {
        let count = most.min(self.count());
        let row = |index: usize| {
            self.rows[if self.is_sequence { index } else { index * self.count() / count }].clone()
        };
        Self { rows: (0..count).map(row).collect(), ..self.clone() }
    }

    /// Each key that the draws set in a `model`, with its value in the draw at an index.
    pub fn row(&self, index: usize, model: &Description) -> Vec<(Key, Input)> {
        let columns = self.draws().columns_beside(&model.parts().collect::<Vec<_>>());
        columns
            .iter()
            .zip(&self.rows[index])
            .filter_map(|(column, value)| Some((column.key()?.clone(), value.clone())))
            .collect()
    }

    /// How many draws there are.
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// A `model` with the keys of the draw at an index.
    ///
    /// # Errors
    ///
    /// If a key cannot be set in it.
    pub fn applied(&self, index: usize, model: &Description) -> Result<Description, Error> {
        model.with_draw(&self.row(index, model))
    }

    /// The draws, from their first row.
    pub fn draws(&self) -> Draws {
        let rows = Arc::clone(&self.rows);
        let rows = (0..rows.len()).map(move |row| Ok(rows[row].clone()));
        Draws {
            are_keys_guessed: self.are_keys_guessed,
            is_sequence: self.is_sequence,
            ..Draws::new(self.columns.clone(), rows)
        }
    }
}

impl Description {
    /// This description with the values of one draw, which outrank every override but a scenario's.
    ///
    /// # Errors
    ///
    /// If a key cannot be set in it, or has no value.
    pub fn with_draw(&self, values: &[(Key, Input)]) -> Result<Self, Error> {
        let mut values: Vec<_> = values.iter().collect();
        // A table comes before the keys inside it.
        values.sort_by_key(|(key, _)| key.path.len());
        let mut drawn = self.clone();
        values.into_iter().try_for_each(|(key, value)| drawn.set_drawn(key, value))?;
        Ok(drawn)
    }
}

impl Debug for Draws {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draws").field("columns", &self.columns).finish_non_exhaustive()
    }
}

impl Column {
    /// Whether a header, in lower case, is meant as a key of a model.
    pub fn is_key(header: &str) -> bool {
        let first = header.split('.').next().unwrap_or_default();
        // The bare words are common headers, which pass through.
        let is_bare = first == header && ["groups", "layers", "intervention"].contains(&first);
        // An attack rate is a result, but is also a key.
        let is_result = is_standard_error(header)
            || header.parse::<Output>().is_ok() && !header.ends_with(".secondary_attack_rate");
        let is_inside_a_number = first == Part::TimeStep.key() && first != header;
        Key::new([first]).is_ok()
            && !is_inside_a_number
            && !header.contains([',', ';', '\t'])
            && !is_bare
            && !is_result
    }

    pub(super) fn key(&self) -> Option<&Key> {
        if let Self::Key(key) = self { Some(key) } else { None }
    }
}

/// Whether a header is that of a result's standard error.
fn is_standard_error(header: &str) -> bool {
    header.contains(".standard_error.")
}

/// The column's header in the output, which is never that of a result.
impl Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(key) => Display::fmt(key, f),
            Self::Other(header)
                if header == "error"
                    || is_standard_error(header)
                    || header.parse::<Output>().is_ok() =>
            {
                write!(f, "input.{header}")
            }
            Self::Other(header) => f.write_str(header),
        }
    }
}

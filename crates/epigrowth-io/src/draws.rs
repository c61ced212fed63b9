//! A table of draws for a sweep.

mod warm_up;

use std::collections::HashSet;

use epigrowth::Error;
use epigrowth::description::{Node, Source};
use epigrowth::sweep::{Column, Draws, Input, Key};
use epigrowth_table::words::is_total;
use epigrowth_table::{Document, Expected, Reading, Row, Table};

use self::warm_up::WarmUp;
use crate::parse_input;
use crate::span::Span;

/// The header of the first column of a table of draws that epigrowth writes. That column numbers them from 1.
pub const DRAW_HEADER: &str = ".draw";

/// Opens a table whose headers are keys of a model. Its rows are read as the sweep takes them.
///
/// # Errors
///
/// If it cannot be read, has no rows, repeats a header, or has no header that is a key.
pub fn read_draws(document: impl Into<Document>) -> Result<Draws, Error> {
    let document = document.into();
    let (columns, rows) = open_draws(&document)?;
    Ok(Draws::new(columns, rows).with_note(document.note()).with_guessed_keys())
}

/// The columns and the rows that [`read_draws`] gives to a sweep.
///
/// # Errors
///
/// For whatever [`read_draws`] refuses.
pub fn open_draws(document: &Document) -> Result<(Vec<Column>, DrawRows), Error> {
    let table = Table::open(document, Expected::new(&Column::is_key))?;
    let headers: Vec<_> = table.headers().collect();
    if !headers.iter().any(|header| Column::is_key(&header.to_lowercase())) {
        if let Some(dotted) =
            headers.iter().find(|header| table.frame().is_some() && header.contains('.'))
        {
            Key::new(dotted.split('.'))?;
        }
        let message = "no column of the draws is headed by a key of the model; \
            head one with a key such as profile.timing.mean or calibrate.r0";
        return Err(Error::invalid(message).at(&table.origin(0)));
    }
    let mut columns = Vec::new();
    let mut seen = HashSet::new();
    for index in table.columns() {
        let header = &headers[index];
        let column = if Column::is_key(&header.to_lowercase()) {
            let origin = table.origin(index);
            Column::Key(key(header).map_err(|error| error.at(&origin))?.at(origin))
        } else if header.is_empty() {
            Column::Other(format!("column {}", index + 1))
        } else {
            Column::Other(header.to_string())
        };
        if !seen.insert(column.to_string()) {
            return Err(Error::invalid(format!(
                "two columns are headed {header:?}; rename or delete one"
            ))
            .at(&table.origin(index)));
        }
        columns.push(column);
    }
    let indices = table.columns().zip(&columns);
    let indices =
        indices.map(|(index, column)| (index, matches!(column, Column::Key(_)))).collect();
    let mut warm_up = WarmUp::default();
    table.preamble().lines().for_each(|comment| warm_up.see(comment));
    let mut rows = Rows { table, indices, warm_up };
    Ok((columns, Box::new(std::iter::from_fn(move || rows.next().transpose()))))
}

/// The rows of a table of draws, each read as it is taken.
pub type DrawRows = Box<dyn Iterator<Item = Result<Vec<Input>, Error>>>;

struct Rows {
    table: Table,
    /// The index of each column, and whether it is a key.
    indices: Vec<(usize, bool)>,
    warm_up: WarmUp,
}

impl Rows {
    fn next(&mut self) -> Result<Option<Vec<Input>>, Error> {
        while let Some(row) = self.table.next_row_after(|line| self.warm_up.see(line))? {
            if !self.warm_up.is_over() {
                continue;
            }
            let cell = |&(index, is_key): &(usize, bool)| match is_key {
                true => value(row, index),
                false if is_total(&row.text(index)) => {
                    Err(row.fault(index, "this row looks like a total, not a draw; delete it"))
                }
                false => Ok(copy(row, index)),
            };
            return self.indices.iter().map(cell).collect::<Result<_, _>>().map(Some);
        }
        match std::mem::take(&mut self.warm_up).problem() {
            Some(problem) => Err(Error::invalid(problem).at(&self.table.origin(0))),
            None => Ok(None),
        }
    }
}

/// The key that a header names, in any letter case. Only the user's own names keep theirs.
fn key(header: &str) -> Result<Key, Error> {
    let source = Source::snippet("header", header);
    let mut path: Vec<String> = Vec::new();
    for word in Span::whole(&source).path()? {
        let plain = word.to_lowercase().replace([' ', '-'], "_");
        path.push(if is_own_name(&path, &plain) { word.to_owned() } else { plain });
    }
    Key::new(path)
}

/// Whether the word that comes after `path` is a name that the user chose.
fn is_own_name(path: &[String], word: &str) -> bool {
    let names: Vec<&str> = path.iter().map(String::as_str).collect();
    match names[..] {
        ["intervention", "strength"] | ["intervention", "vaccination", "coverage"] => true,
        ["intervention", ..] => is_own_name(&path[1..], word),
        ["groups"] => !["file", "sheet", "column"].contains(&word),
        ["schedule" | "outcomes"]
        | ["schedule", _, "strength"]
        | ["schedule", _, "vaccination", "coverage"] => true,
        ["immune"] | ["outcomes", _, "probability"] => !["file", "sheet", "column"].contains(&word),
        ["layers"] | ["layers", _, "contacts" | "mixing", _] => true,
        // These hold the names of groups, or else keys, which are in lower case anyway.
        ["layers", _, "contacts" | "mixing" | "degrees"] => true,
        ["profile", "states" | "stages" | "random"] | ["profile", _, _, "to" | "next"] => true,
        _ => false,
    }
}

/// A cell that sets a key. One that makes no sense fails its own row, when the model is built.
fn value(row: Row<'_>, index: usize) -> Result<Input, Error> {
    Ok(match row.read(index) {
        Reading::Number(number) => Input::Number(number),
        Reading::Missing => Input::Missing,
        Reading::Ambiguous => return Err(row.ambiguous(index)),
        Reading::Text => {
            let text = row.text(index);
            parse_input("draws", &text).unwrap_or_else(|_| Input::new(&text, Node::from(&*text)))
        }
    })
}

/// A cell that passes through. A label such as 007, or a long serial number, stays as it was written.
fn copy(row: Row<'_>, index: usize) -> Input {
    let text = row.text(index);
    let is_label = match text.as_bytes() {
        [b'0', b'0'..=b'9', ..] | [b'+', ..] => true,
        digits => digits.len() > 15 && digits.iter().skip(1).all(u8::is_ascii_digit),
    };
    match row.read(index) {
        Reading::Number(number) if number.is_finite() && !is_label && !text.ends_with('%') => {
            Input::Number(number)
        }
        _ if text.is_empty() => Input::Missing,
        _ => Input::new(&text, Node::from(&*text)),
    }
}

//! Answers as text, JSON or CSV.

use std::fmt::Display;
use std::io::{self, Write};

use epigrowth::Note;
use epigrowth_text::printable;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::csv_line::CsvLine;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people: a table, with units and notes
    #[default]
    Text,
    /// Full precision; a missing value is null
    Json,
    /// Full precision; a missing value is an empty cell
    Csv,
}

impl Format {
    /// Writes a single answer.
    pub(crate) fn write(
        self,
        answer: &(impl Display + Serialize),
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self {
            Self::Text => write!(out, "{answer}"),
            Self::Json => write_json(answer, out),
            Self::Csv => write_csv_rows(&[answer], out),
        }
    }
}

pub(crate) fn write_json(answer: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, answer)?;
    writeln!(out)
}

/// Writes a row for each answer, under headers such as `network.r0`. What one of them lacks is empty.
pub(crate) fn write_csv_rows(answers: &[impl Serialize], out: &mut dyn Write) -> io::Result<()> {
    let mut rows = Vec::new();
    for answer in answers {
        let mut cells = Map::new();
        flatten("", serde_json::to_value(answer)?, &mut cells);
        rows.push(cells);
    }
    // The fullest row sets the order of the columns.
    let mut columns = rows.iter().rev().max_by_key(|row| row.len()).cloned().unwrap_or_default();
    columns.extend(rows.iter().flatten().map(|(header, _)| (header.clone(), Value::Null)));

    // A table of values that some rows lack has no column of its own.
    let is_table = |header: &str| {
        columns.keys().any(|own| own.strip_prefix(header).is_some_and(|rest| rest.starts_with('.')))
    };
    let is_empty = |header: &str| rows.iter().all(|row| row.get(header).is_none_or(Value::is_null));
    let mut headers: Vec<&String> =
        columns.keys().filter(|header| !(is_empty(header) && is_table(header))).collect();
    headers.sort_by_key(|header| release_of(header));

    let mut table = Vec::new();
    let mut line = CsvLine::new(&mut table);
    headers.iter().for_each(|header| line.text(header));
    line.end();
    for row in &rows {
        let mut line = CsvLine::new(&mut table);
        for &header in &headers {
            match row.get(header) {
                Some(Value::String(text)) => line.text(text),
                Some(Value::Array(items)) => line.text(&joined(items)),
                Some(Value::Bool(flag)) => line.text(&flag.to_string()),
                cell => line.number(cell.and_then(Value::as_f64)),
            }
        }
        line.end();
    }
    out.write_all(&table)
}

/// The minor version of the release that added this column. Scripts may count on the positions of older ones.
fn release_of(header: &str) -> u8 {
    let is_from_0_2 = header.ends_with(".outbreak_probability")
        || header.ends_with("matching_layers")
        || ["groups.", "layers.", "intervention.", "critical."]
            .iter()
            .any(|new| header.starts_with(new));
    let is_from_0_3 = header.contains(".naive_r0")
        || header.contains(".r_effective")
        || ["scenarios.", "simulated.", "median.", "lower.", "upper.", "draws."]
            .iter()
            .any(|new| header.starts_with(new));
    if is_from_0_3 { 3 } else { 1 + u8::from(is_from_0_2) }
}

/// Adds a header and a cell for each value under `path`.
pub(crate) fn flatten(path: &str, value: Value, cells: &mut Map<String, Value>) {
    let Value::Object(fields) = value else {
        cells.insert(path.to_owned(), value);
        return;
    };
    let dot = if path.is_empty() { "" } else { "." };
    fields.into_iter().for_each(|(key, value)| flatten(&format!("{path}{dot}{key}"), value, cells));
}

/// Some notes, or some names, in one cell.
fn joined(items: &[Value]) -> String {
    let text = |note: &Value, key: &str| note[key].as_str().unwrap_or_default().to_owned();
    let written = |item: &Value| {
        item.as_str().map_or_else(
            || format!("[{}] {}", text(item, "code"), text(item, "message")),
            str::to_owned,
        )
    };
    items.iter().map(written).collect::<Vec<_>>().join(" ")
}

/// Writes the notes on a table to standard error, after the table itself.
pub(crate) fn write_notes_aside(notes: &[Note], out: &mut dyn Write) -> io::Result<()> {
    out.flush()?;
    notes.iter().try_for_each(|note| writeln!(io::stderr(), "note: {}", printable(note.message())))
}

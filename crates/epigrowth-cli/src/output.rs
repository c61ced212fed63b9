//! Answers as text, JSON or CSV.

use std::fmt::Display;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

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

/// Writes a row for each answer, under headers such as `network.r0`.
pub(crate) fn write_csv_rows(answers: &[impl Serialize], out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(Vec::new());
    for (i, answer) in answers.iter().enumerate() {
        let mut cells = Vec::new();
        flatten("", &serde_json::to_value(answer)?, &mut cells);
        if i == 0 {
            table.write_record(cells.iter().map(|(header, _)| header))?;
        }
        table.write_record(cells.iter().map(|(_, cell)| cell))?;
    }
    table.flush()?;
    out.write_all(table.get_ref())
}

/// Adds a header and a cell for each value under `path`.
fn flatten(path: &str, value: &Value, cells: &mut Vec<(String, String)>) {
    let cell = match value {
        Value::Object(fields) => {
            let dot = if path.is_empty() { "" } else { "." };
            return fields
                .iter()
                .for_each(|(key, value)| flatten(&format!("{path}{dot}{key}"), value, cells));
        }
        Value::Null => String::new(),
        Value::String(text) => inert(text),
        Value::Array(notes) => {
            let text = |note: &Value, key: &str| note[key].as_str().unwrap_or_default().to_owned();
            let notes = notes
                .iter()
                .map(|note| format!("[{}] {}", text(note, "code"), text(note, "message")));
            notes.collect::<Vec<_>>().join(" ")
        }
        Value::Number(_) | Value::Bool(_) => value.to_string(),
    };
    cells.push((path.to_owned(), cell));
}

/// `text` as a cell that neither a spreadsheet nor a terminal will obey.
fn inert(text: &str) -> String {
    let text = epigrowth::text::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

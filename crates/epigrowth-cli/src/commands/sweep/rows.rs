//! The rows of a sweep in each format, written as they come.

use std::io::{self, Write};

use epigrowth::sweep::{Batch, Input, Layout, Row};
use epigrowth::{Note, TimeUnit};
use epigrowth_text::{number, printable, significant};
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use crate::csv_line::CsvLine;
use crate::output::{self, Format};
use crate::shell::flag;

pub(super) struct Rows {
    format: Format,
    headers: Vec<String>,
    /// The width of each column in text, which cannot wait to see the rows.
    widths: Vec<usize>,
    /// The indices of the results that follow `error` in CSV.
    appended: Vec<usize>,
    time_unit: TimeUnit,
    /// Which columns are with the model's intervention and which without, if it has one.
    legend: Option<String>,
}

impl Rows {
    pub(super) fn new(format: Format, layout: &Layout) -> Self {
        let results = layout.result_headers();
        let mut headers: Vec<String> = layout
            .inputs()
            .iter()
            .map(ToString::to_string)
            .chain(results)
            .chain(["error".into()])
            .collect();
        let appended = if format == Format::Csv { layout.appended_results() } else { Vec::new() };
        for (moved, index) in appended.iter().enumerate() {
            headers[layout.inputs().len() + index - moved..].rotate_left(1);
        }
        let mut widths: Vec<usize> =
            headers.iter().map(|header| printable(header).width().max(10)).collect();
        for (width, axis) in
            widths[layout.inputs().len() - layout.axes().len()..].iter_mut().zip(layout.axes())
        {
            *width =
                axis.values().take(100).map(|value| short(&value).width()).fold(*width, usize::max);
        }
        Self {
            format,
            headers,
            widths,
            appended,
            time_unit: layout.time_unit(),
            legend: layout.legend(),
        }
    }

    pub(super) fn format(&self, batch: &Batch) -> Vec<u8> {
        let mut text = Vec::new();
        for row in batch.rows() {
            match self.format {
                Format::Csv => csv_row(row, &self.appended, &mut text),
                Format::Json => text.extend(format!(",\n    {}", self.json_row(row)).bytes()),
                Format::Text => {
                    let cells = row.inputs().iter().map(short).chain(row.results().map(number));
                    text.extend(self.text_row(cells, &error_of(row).unwrap_or_default()).bytes());
                }
            }
        }
        text
    }

    /// Nothing is written until the first rows show that the sweep will run.
    pub(super) fn write(&self, text: &[u8], is_first: bool, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            _ if !is_first => {}
            Format::Csv => {
                let mut header = Vec::new();
                let mut line = CsvLine::new(&mut header);
                self.headers.iter().for_each(|header| line.text(header));
                line.end();
                out.write_all(&header)?;
            }
            Format::Json => {
                write!(out, "{{\n  \"time_unit\": {},\n  \"rows\": [", json!(self.time_unit))?;
                return out.write_all(text.strip_prefix(b",").unwrap_or(text));
            }
            Format::Text => {
                let headers =
                    self.headers[..self.headers.len() - 1].iter().map(|header| printable(header));
                writeln!(out, "Times are in {}s.", self.time_unit)?;
                self.legend.iter().try_for_each(|legend| writeln!(out, "{legend}"))?;
                write!(out, "\n{}", self.text_row(headers, ""))?;
            }
        }
        out.write_all(text)?;
        out.flush()
    }

    pub(super) fn finish(&self, notes: &[Note], out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Json => writeln!(out, "\n  ],\n  \"notes\": {}\n}}", json!(notes)),
            Format::Csv | Format::Text => output::write_notes_aside(notes, out),
        }
    }

    fn json_row(&self, row: Row<'_>) -> Value {
        let cells =
            row.inputs().iter().map(|input| json!(input)).chain(row.results().map(Value::from));
        let cells = cells.chain([error_of(row).into()]);
        self.headers.iter().cloned().zip(cells).collect::<Map<_, _>>().into()
    }

    fn text_row(&self, cells: impl Iterator<Item = String>, error: &str) -> String {
        let padded = cells
            .zip(&self.widths)
            .map(|(cell, width)| " ".repeat(width.saturating_sub(cell.width())) + &cell + "  ");
        (padded.collect::<String>() + &printable(error)).trim_end().to_owned() + "\n"
    }
}

fn csv_row(row: Row<'_>, appended: &[usize], text: &mut Vec<u8>) {
    let mut line = CsvLine::new(text);
    for input in row.inputs() {
        match input.number() {
            Some(number) => line.number(Some(number)),
            None => line.text(&input.to_string()),
        }
    }
    let usual = row.results().enumerate().filter(|(index, _)| !appended.contains(index));
    usual.for_each(|(_, result)| line.number(result));
    match error_of(row) {
        Some(error) => line.text(&error),
        None => line.number(None),
    }
    appended.iter().for_each(|&index| line.number(row.results().nth(index).flatten()));
    line.end();
}

fn error_of(row: Row<'_>) -> Option<String> {
    row.error().map(|error| error.spelt(flag).message().into())
}

fn short(input: &Input) -> String {
    match (printable(&input.to_string()), input.number()) {
        (text, Some(number)) if text.len() > 10 => significant(number, 6),
        (text, _) => text,
    }
}

//! One row of text, and where its cells lie in it.

use std::borrow::Cow;
use std::ops::Range;

use epigrowth::Error;
use epigrowth::description::Source;

use super::separator::Separator;
use crate::Frame;
use crate::lines::{Lines, MAX_LINE_BYTES};

/// A cell in quotes may run over this many lines.
const MAX_LINES: usize = 200;

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    text: String,
    line: usize,
    /// Each cell, with its quotes but without the space around it.
    cells: Vec<Range<usize>>,
}

impl Record {
    /// The record that is this one line.
    pub(super) fn of(text: &str, separator: Separator) -> Self {
        let mut record = Self { text: text.into(), ..Self::default() };
        record.split(0, separator);
        record
    }

    /// A row of a data frame, or with `None` its header, on the line that it would have in a file.
    pub(super) fn of_frame(frame: &Frame, row: Option<usize>) -> Self {
        Self {
            line: row.map_or(1, |row| row + 2),
            ..Self::of(&frame.line(row), Separator::Byte(b','))
        }
    }

    /// Becomes the next record that is not blank, and says whether there was one.
    pub(super) fn read(&mut self, lines: &mut Lines, separator: Separator) -> Result<bool, Error> {
        loop {
            self.text.clear();
            if !lines.append_to(&mut self.text)? {
                return Ok(false);
            }
            self.line = lines.number();
            while let Some(quote) = self.split(0, separator).filter(|_| !self.is_comment()) {
                self.text.push('\n');
                if lines.number() - self.line > MAX_LINES
                    || self.text.len() > MAX_LINE_BYTES
                    || !lines.append_to(&mut self.text)?
                {
                    let origin = Source::from_line(lines.name(), self.line, &self.text)
                        .origin(quote..quote + 1);
                    return Err(Error::invalid(
                        "this quote is never closed; close it, or delete it",
                    )
                    .at(&origin));
                }
            }
            // That is how a row of one empty cell is written.
            if !self.is_blank() || self.text == "\"\"" {
                return Ok(true);
            }
        }
    }

    /// Whether the record is empty, or is a rule of dashes across several cells.
    fn is_blank(&self) -> bool {
        let is_rule = |cell: Cow<'_, str>| cell.chars().all(|c| matches!(c, '-' | '=' | '–' | '—'));
        self.filled_len() == 0 || self.len() > 1 && self.cells().all(is_rule)
    }

    /// A comment's words as cells, since many programs write their header as a comment.
    pub(super) fn uncommented(&self, separator: Separator) -> Self {
        let mut record = self.clone();
        record.split(
            self.text.len() - self.text.trim_start_matches(['#', '%', '/', ' ']).len(),
            separator,
        );
        record
    }

    /// This record with an empty cell put first.
    pub(super) fn shifted(mut self) -> Self {
        self.cells.insert(0, 0..0);
        self
    }

    /// Finds the cells from `start` on. Returns the offset of a quote that is still open.
    fn split(&mut self, mut start: usize, separator: Separator) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let is_padding =
            |&byte: &u8| matches!(byte, b' ' | b'\t') && separator != Separator::Byte(byte);
        self.cells.clear();
        loop {
            start += bytes[start..].iter().take_while(|byte| is_padding(byte)).count();
            let rest = &bytes[start..];
            if separator == Separator::Spaces
                && !self.cells.is_empty()
                && matches!(rest, [] | [b'#', b' ', ..])
            {
                return None;
            }
            if separator == Separator::Spaces && self.cells.len() > 1 && rest.first() == Some(&b'{')
            {
                // NetworkX ends each line with the edge's attributes, as a Python dictionary.
                self.cells.push(start..bytes.len());
                return None;
            }
            let Some(quoted) = quoted_length(rest) else { return Some(start) };
            let length = rest[quoted..]
                .iter()
                .position(|&byte| separator.is(byte))
                .map_or(rest.len(), |end| quoted + end);
            let padding = rest[..length].iter().rev().take_while(|byte| is_padding(byte)).count();
            self.cells.push(start..start + length - padding);
            if length == rest.len() {
                return None;
            }
            start += length + 1;
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn is_comment(&self) -> bool {
        is_comment(&self.text)
    }

    /// Whether the record starts like a comment, but with a word straight after the mark.
    pub(super) fn is_tag(&self) -> bool {
        let after_mark = self.text.strip_prefix(['#', '%']).or(self.text.strip_prefix("//"));
        after_mark.is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    }

    /// A cell that goes on after its quotes have closed, as it does where `\"` stands for a quote.
    pub(super) fn misquoted_cell(&self) -> Option<usize> {
        // Few rows have a backslash or a line end in them, and no other can be misread so.
        memchr::memchr2(b'\\', b'\n', self.text.as_bytes())?;
        self.cells.iter().position(|span| {
            let cell = self.text[span.clone()].as_bytes();
            quoted_length(cell).is_some_and(|quoted| (1..cell.len()).contains(&quoted))
        })
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// How many cells the record has, up to the last that is not empty.
    pub(super) fn filled_len(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// The bytes of a cell. One that is not there stands at the end of the line.
    pub(super) fn span(&self, column: usize) -> Range<usize> {
        self.cells.get(column).cloned().unwrap_or(self.text.len()..self.text.len())
    }

    pub(super) fn cell(&self, column: usize) -> Cow<'_, str> {
        let cell = &self.text[self.span(column)];
        match cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')) {
            Some(inner) if inner.contains('"') => inner.trim().replace("\"\"", "\"").into(),
            inner => inner.unwrap_or(cell).trim().into(),
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.len()).map(|column| self.cell(column))
    }
}

/// How many bytes at the start lie in quotes, unless those never close.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 0;
    // A doubled quote reads as one pair closing and the next opening.
    while bytes.get(length) == Some(&b'"') {
        length += 2 + memchr::memchr(b'"', &bytes[length + 1..])?;
    }
    Some(length)
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(' ');
    match line.as_bytes() {
        [b'#', ..] => {
            !is_spreadsheet_error(line.split([',', ';', '\t']).next().unwrap_or_default())
        }
        bytes => matches!(bytes, [b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..]),
    }
}

/// Whether a cell is #N/A, #DIV/0!, or their like in another language.
fn is_spreadsheet_error(cell: &str) -> bool {
    const NOT_AVAILABLE: [&str; 7] = ["#N/A", "#NV", "#N/B", "#N/D", "#I/T", "#SAKNAS", "#Н/Д"];
    let is_error_code =
        cell.ends_with(['!', '?']) && !cell.contains(|c: char| c.is_lowercase() || c == ' ');
    cell.len() > 3 && is_error_code || NOT_AVAILABLE.contains(&cell)
}

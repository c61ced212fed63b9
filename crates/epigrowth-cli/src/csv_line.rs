//! Writes CSV fast enough to keep up with a sweep.

use std::io::Write;

use epigrowth_text::inert;

/// One row, which is added to a buffer cell by cell.
pub(crate) struct CsvLine<'a> {
    buffer: &'a mut Vec<u8>,
}

impl<'a> CsvLine<'a> {
    pub(crate) fn new(buffer: &'a mut Vec<u8>) -> Self {
        Self { buffer }
    }

    /// The shortest digits that read back as the same number, or an empty cell.
    pub(crate) fn number(&mut self, number: Option<f64>) {
        if let Some(number) = number {
            let mut digits = zmij::Buffer::new();
            let digits = digits.format(number);
            self.buffer.extend_from_slice(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
        }
        self.buffer.push(b',');
    }

    pub(crate) fn whole(&mut self, number: u64) {
        self.buffer.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        self.buffer.push(b',');
    }

    /// A cell that neither a spreadsheet nor a terminal will obey.
    pub(crate) fn text(&mut self, text: &str) {
        let text = inert(text);
        // Writing to a vector cannot fail. Some spreadsheets split at semicolons, so those are quoted too.
        let _ = if text.contains([',', ';', '"']) {
            write!(self.buffer, "\"{}\",", text.replace('"', "\"\""))
        } else {
            write!(self.buffer, "{text},")
        };
    }

    pub(crate) fn end(self) {
        self.buffer.pop_if(|last| *last == b',');
        self.buffer.push(b'\n');
    }
}

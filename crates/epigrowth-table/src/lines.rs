//! Numbered lines of text, whatever ends them.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};

use epigrowth::Error;
use epigrowth::description::Source;

use crate::bytes;

/// A row of draws of a few hundred thousand parameters fits.
pub const MAX_LINE_BYTES: usize = 8 << 20;
/// Looking ahead stops at this many bytes, however few lines they make.
const MAX_PEEK_BYTES: usize = 16 << 20;

/// The lines of a text, read one at a time.
pub struct Lines {
    name: String,
    reader: BufReader<Box<dyn Read>>,
    peeked: VecDeque<String>,
    buffer: Vec<u8>,
    after_carriage_return: bool,
    /// How many lines have been handed out.
    count: usize,
}

impl Lines {
    /// The lines that `reader` gives, with a name for errors.
    pub fn new(name: String, reader: Box<dyn Read>) -> Self {
        let reader = BufReader::with_capacity(1 << 16, reader);
        Self {
            name,
            reader,
            peeked: VecDeque::new(),
            buffer: Vec::new(),
            after_carriage_return: false,
            count: 0,
        }
    }

    /// What errors call the text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number, from 1, of the last line that was handed out.
    pub(crate) fn number(&self) -> usize {
        self.count
    }

    /// Up to `wanted` of the first lines, leaving out blanks and comments. None is used up.
    pub(crate) fn peek(
        &mut self,
        wanted: usize,
        is_comment: fn(&str) -> bool,
    ) -> Result<Vec<&str>, Error> {
        let counts = |line: &&String| !line.trim().is_empty() && !is_comment(line);
        let mut found = 0;
        let mut bytes = 0;
        let mut line = String::new();
        while found < wanted && bytes < MAX_PEEK_BYTES && self.read(&mut line)? {
            found += usize::from(counts(&&line));
            bytes += line.len() + size_of::<String>();
            self.peeked.push_back(std::mem::take(&mut line));
        }
        Ok(self.peeked.iter().filter(counts).map(String::as_str).collect())
    }

    /// Adds the next line to `text`, and says whether there was one.
    pub(crate) fn append_to(&mut self, text: &mut String) -> Result<bool, Error> {
        let found = match self.peeked.pop_front() {
            Some(line) => {
                text.push_str(&line);
                true
            }
            None => self.read(text)?,
        };
        self.count += usize::from(found);
        Ok(found)
    }

    /// Puts the next line in `line`, passing over blanks and those that start with one of `marks`.
    pub fn next_filled(&mut self, line: &mut String, marks: &[char]) -> Result<bool, Error> {
        loop {
            line.clear();
            if !self.append_to(line)? {
                return Ok(false);
            } else if line.trim_start().starts_with(|first| !marks.contains(&first)) {
                return Ok(true);
            }
        }
    }

    /// An error in `line`, which was the last to be handed out.
    pub fn fault(&self, line: &str, problem: &str) -> Error {
        Error::invalid(problem)
            .at(&Source::from_line(&self.name, self.count, line).origin(0..line.len()))
    }

    fn read(&mut self, text: &mut String) -> Result<bool, Error> {
        self.buffer.clear();
        loop {
            let available =
                self.reader.fill_buf().map_err(|cause| bytes::unreadable(&self.name, &cause))?;
            let Some(&first) = available.first() else { break };
            if std::mem::take(&mut self.after_carriage_return) && first == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, available);
            let length = end.unwrap_or(available.len());
            self.buffer.extend_from_slice(&available[..length]);
            let ending = end.map(|end| available[end]);
            self.reader.consume(length + usize::from(end.is_some()));
            if ending == Some(0) {
                return Err(Error::invalid(format!(
                    "{} is not a text file or a workbook, or is UTF-16 with no byte-order mark; save it as CSV or xlsx",
                    self.name
                )));
            } else if self.buffer.len() > MAX_LINE_BYTES {
                let name = &self.name;
                let line = self.being_read();
                return Err(Error::invalid(format!(
                    "{name}:{line}: this line is longer than 8 MiB; put each row on its own line"
                )));
            } else if let Some(ending) = ending {
                self.after_carriage_return = ending == b'\r';
                self.append_line(text)?;
                return Ok(true);
            }
        }
        self.append_line(text)?;
        Ok(!self.buffer.is_empty())
    }

    fn being_read(&self) -> usize {
        self.count + self.peeked.len() + 1
    }

    fn append_line(&self, text: &mut String) -> Result<(), Error> {
        let line = str::from_utf8(&self.buffer);
        let line = line.map_err(|_| bytes::damaged(&self.name, self.being_read()))?;
        text.push_str(line.trim_start_matches('\u{feff}'));
        Ok(())
    }
}

use std::fmt;
use std::ops::Range;

/// The place of an error in a text. It displays as `name:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    source: String,
    line: Option<usize>,
    before: String,
    fault: String,
    after: String,
}

/// Something that may have been written in a text.
pub trait Located {
    /// The place where the value was written, if it was.
    fn place(&self) -> Option<Place>;
}

impl Place {
    /// The place of these `bytes` in the text called `name`. `first_line` numbers its lines, if it is a document.
    pub fn new(name: &str, text: &str, first_line: Option<usize>, bytes: Range<usize>) -> Self {
        let (earlier, rest) = text.split_at(text.floor_char_boundary(bytes.start));
        let rest = rest.lines().next().unwrap_or_default();
        let (fault, after) = rest.split_at(rest.floor_char_boundary(bytes.len()));
        Self {
            source: name.into(),
            line: first_line.map(|first| first + earlier.matches('\n').count()),
            before: earlier.rsplit('\n').next().unwrap_or_default().into(),
            fault: fault.into(),
            after: after.into(),
        }
    }

    /// The line, from 1, if the text is a document.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The line in three parts: before the fault, the fault, and after it.
    pub fn excerpt(&self) -> [&str; 3] {
        [&self.before, &self.fault, &self.after]
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}:{}", self.source, 1 + self.before.chars().count()),
            None => f.write_str(&self.source),
        }
    }
}

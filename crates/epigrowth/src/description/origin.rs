use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::Files;

/// A text that values were read from.
#[derive(Clone, Debug)]
pub struct Source(Arc<Text>);

#[derive(Clone, Debug)]
struct Text {
    name: String,
    contents: String,
    /// The number of its first line, if its lines have numbers.
    first_line: Option<usize>,
    files: Option<Arc<dyn Files>>,
}

impl Source {
    /// A document, whose places have line numbers.
    pub fn document(name: impl Into<String>, contents: impl Into<String>) -> Self {
        Self::new(name.into(), contents.into(), Some(1))
    }

    /// The part of a document that starts on `line`.
    pub fn from_line(name: impl Into<String>, line: usize, contents: impl Into<String>) -> Self {
        Self::new(name.into(), contents.into(), Some(line))
    }

    /// A short text such as an argument, which its name is enough to find.
    pub fn snippet(name: impl Into<String>, contents: impl Into<String>) -> Self {
        Self::new(name.into(), contents.into(), None)
    }

    fn new(name: String, contents: String, first_line: Option<usize>) -> Self {
        Self(Arc::new(Text { name, contents, first_line, files: None }))
    }

    /// The same text, with the means to read the files that it names.
    #[must_use]
    pub fn with_files(mut self, files: Arc<dyn Files>) -> Self {
        Arc::make_mut(&mut self.0).files = Some(files);
        self
    }

    /// The text itself.
    pub fn contents(&self) -> &str {
        &self.0.contents
    }

    /// The origin of what was read from these bytes.
    pub fn origin(&self, bytes: Range<usize>) -> Origin {
        Origin(Some((self.clone(), bytes)))
    }
}

/// Where a value was written. The default is nowhere, for a value made by a program.
#[derive(Clone, Debug, Default)]
pub struct Origin(Option<(Source, Range<usize>)>);

impl Origin {
    pub(super) fn files(&self) -> Option<&dyn Files> {
        self.0.as_ref()?.0.0.files.as_deref()
    }

    /// The origin of these `bytes` of `text`, if this one holds that text as it is.
    pub(super) fn within(&self, text: &str, bytes: Range<usize>) -> Self {
        let narrowed = self.0.as_ref().and_then(|(source, whole)| {
            let start = whole.start + source.contents().get(whole.clone())?.find(text)?;
            Some(source.origin(start + bytes.start..start + bytes.end))
        });
        narrowed.unwrap_or_else(|| self.clone())
    }

    pub(crate) fn place(&self) -> Option<Place> {
        let (Source(text), bytes) = self.0.as_ref()?;
        let (before, rest) = text.contents.split_at(text.contents.floor_char_boundary(bytes.start));
        let rest = rest.lines().next().unwrap_or_default();
        let (marked, after) = rest.split_at(rest.floor_char_boundary(bytes.len()));
        Some(Place {
            source: text.name.clone(),
            line: text.first_line.map(|first| first + before.matches('\n').count()),
            excerpt: [before.rsplit('\n').next().unwrap_or_default(), marked, after]
                .map(str::to_owned),
        })
    }
}

/// The place of an [`Error`](crate::Error) in a text. It displays as `name:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    source: String,
    line: Option<usize>,
    excerpt: [String; 3],
}

impl Place {
    /// The line, from 1, if the text is a document.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The line in three parts: before the fault, the fault, and after it.
    pub fn excerpt(&self) -> [&str; 3] {
        self.excerpt.each_ref().map(String::as_str)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => {
                write!(f, "{}:{line}:{}", self.source, 1 + self.excerpt[0].chars().count())
            }
            None => f.write_str(&self.source),
        }
    }
}

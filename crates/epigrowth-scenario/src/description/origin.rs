use std::ops::Range;
use std::sync::Arc;

use epigrowth_text::{Located, Place};

use super::Files;

/// A text that values were read from.
#[derive(Clone, Debug)]
pub struct Source(Arc<Text>);

#[derive(Clone, Debug)]
struct Text {
    name: String,
    contents: String,
    /// The number of the text's first line, if its lines have numbers.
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

    /// Gives the source the means to read the files that it names.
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
        let (Source(text), _) = self.0.as_ref()?;
        text.files.as_deref()
    }

    /// The origin of these `bytes` of `text`, if this one holds that text as it is.
    pub(super) fn within(&self, text: &str, bytes: Range<usize>) -> Self {
        let narrowed = self.0.as_ref().and_then(|(source, whole)| {
            let start = whole.start + source.contents().get(whole.clone())?.find(text)?;
            Some(source.origin(start + bytes.start..start + bytes.end))
        });
        narrowed.unwrap_or_else(|| self.clone())
    }
}

impl Located for Origin {
    fn place(&self) -> Option<Place> {
        let (Source(text), bytes) = self.0.as_ref()?;
        Some(Place::new(&text.name, &text.contents, text.first_line, bytes.clone()))
    }
}

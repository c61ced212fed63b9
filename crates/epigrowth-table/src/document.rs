use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use epigrowth::{Code, Note};
use serde::Deserialize;

use crate::Frame;

/// Something to read: a file, standard input for the path `-`, bytes, or a data frame. Any path converts into one.
///
/// As plain data it has a `name`, which is a path unless it also has `bytes` or a `frame`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "Plain")]
pub struct Document {
    path: PathBuf,
    bytes: Option<Arc<[u8]>>,
    pub(crate) frame: Option<Arc<Frame>>,
    /// The sheet that was picked from several, which its clones come to know too.
    sheet: Arc<OnceLock<String>>,
    pub(crate) wanted_sheet: WantedSheet,
}

#[derive(Deserialize)]
struct Plain {
    name: String,
    bytes: Option<Vec<u8>>,
    frame: Option<Frame>,
}

impl From<Plain> for Document {
    fn from(Plain { name, bytes, frame }: Plain) -> Self {
        Self { bytes: bytes.map(Arc::from), frame: frame.map(Arc::new), ..name.into() }
    }
}

/// What the user has said of the sheet to read.
#[derive(Clone, Debug, Default)]
pub(crate) enum WantedSheet {
    /// The user has no way to name a sheet.
    #[default]
    Unnameable,
    Unnamed,
    Named(String),
}

impl Document {
    /// The contents of a file, with a name for errors to give.
    pub fn from_bytes(name: &str, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { bytes: Some(bytes.into()), ..name.into() }
    }

    /// This document, for a model that can name a sheet of it, with the `title` that was named.
    pub fn on_sheet(&self, title: Option<&str>) -> Self {
        let wanted_sheet =
            title.map_or(WantedSheet::Unnamed, |title| WantedSheet::Named(title.into()));
        Self { wanted_sheet, ..self.clone() }
    }

    /// A note on which of several sheets was taken, once the document or a clone has been read.
    pub fn note(&self) -> Option<Note> {
        let message = format!(
            "Of the sheets in {}, {:?} was read, since it alone has a known header. \
             To read another, save that by itself.",
            self.path.file_name().unwrap_or_default().display(),
            self.sheet.get()?
        );
        Some(Note::new(Code::SheetChosen, message))
    }

    pub(crate) fn record_sheet(&self, title: String) {
        self.sheet.get_or_init(|| title);
    }

    /// The document's name, and a reader of its bytes.
    pub(crate) fn reader(&self) -> (String, io::Result<Box<dyn Read>>) {
        let name = self.path.display().to_string();
        match &self.bytes {
            Some(bytes) => (name, Ok(Box::new(Cursor::new(Arc::clone(bytes))))),
            None if self.frame.is_some() => (name, Ok(Box::new(io::empty()))),
            None if name == "-" => ("standard input".into(), Ok(Box::new(io::stdin()))),
            None => (name, File::open(&self.path).map(|file| Box::new(file) as _)),
        }
    }

    /// The data frame, if the document is one.
    pub fn frame(&self) -> Option<&Frame> {
        self.frame.as_deref()
    }

    /// The path of the file, or the name of what is held in memory.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl<P: AsRef<Path>> From<P> for Document {
    fn from(path: P) -> Self {
        Self { path: path.as_ref().into(), ..Self::default() }
    }
}

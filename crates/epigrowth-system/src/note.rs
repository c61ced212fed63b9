use std::borrow::Cow;
use std::fmt::{self, Formatter};

use epigrowth_text::{Message, Spelling, write_bullets};
use serde::{Deserialize, Serialize};

/// Something that a reader of a result should know, such as why a value is missing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Written", from = "Written")]
pub struct Note {
    code: Cow<'static, str>,
    message: Message,
}

/// A note as JSON has it.
#[derive(Serialize, Deserialize)]
struct Written {
    code: Cow<'static, str>,
    message: String,
}

impl Note {
    /// A note of the kind that `code` names.
    pub fn new(code: impl Into<Cow<'static, str>>, message: impl Into<Message>) -> Self {
        Self { code: code.into(), message: message.into() }
    }

    /// A stable name for the kind of note, such as `heavy-tail`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The note in plain words, which may change between releases.
    pub fn message(&self) -> &str {
        self.message.as_str()
    }

    /// Whether the note says how a model's files or its unit of time were read.
    pub fn is_on_reading(&self) -> bool {
        matches!(self.code(), "sheet-chosen" | "open-ended-size" | "unit-relabelled")
    }

    /// A copy of the note, with each setting that it names as `spelling` writes it.
    #[must_use]
    pub fn spelt(&self, spelling: Spelling) -> Self {
        Self { code: self.code.clone(), message: self.message.spelt(spelling) }
    }
}

impl From<Note> for Message {
    fn from(note: Note) -> Self {
        note.message
    }
}

impl From<Note> for Written {
    fn from(note: Note) -> Self {
        Self { message: note.message().into(), code: note.code }
    }
}

impl From<Written> for Note {
    fn from(written: Written) -> Self {
        Self::new(written.code, written.message)
    }
}

/// Writes the notes, if there are any, as a list under a heading.
///
/// # Errors
///
/// If the formatter fails.
pub fn write_notes(f: &mut Formatter<'_>, notes: &[Note]) -> fmt::Result {
    write_bullets(f, "Notes", &notes.iter().map(Note::message).collect::<Vec<_>>())
}

mod code;

use std::fmt::{self, Formatter};

use epigrowth_text::{Message, Spelling, write_bullets};
use serde::{Deserialize, Serialize};

pub use self::code::Code;

/// Something that a reader of a result should know, such as why a value is missing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Written", from = "Written")]
pub struct Note {
    code: Code,
    message: Message,
}

/// A note as JSON has it.
#[derive(Serialize, Deserialize)]
struct Written {
    code: Code,
    message: String,
}

impl Note {
    /// A note of this kind.
    pub fn new(code: Code, message: impl Into<Message>) -> Self {
        Self { code, message: message.into() }
    }

    /// The kind of note.
    pub fn kind(&self) -> Code {
        self.code
    }

    /// A stable name for the kind of note, such as `heavy-tail`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// The note in plain words, which may change between releases.
    pub fn message(&self) -> &str {
        self.message.as_str()
    }

    /// Whether the note says how a model's files or its unit of time were read.
    pub fn is_on_reading(&self) -> bool {
        matches!(
            self.kind(),
            Code::SheetChosen | Code::TableRead | Code::OpenEndedSize | Code::UnitRelabelled
        )
    }

    /// The note, with `opening` before its message.
    #[must_use]
    pub fn after(self, opening: impl Into<Message>) -> Self {
        Self { message: opening.into() + self.message, ..self }
    }

    /// A copy of the note, with each setting that it names as `spelling` writes it.
    #[must_use]
    pub fn spelt(&self, spelling: Spelling) -> Self {
        Self { code: self.code, message: self.message.spelt(spelling) }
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

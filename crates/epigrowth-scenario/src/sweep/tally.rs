//! Counts notes and failures, so that a million rows make a few notes.

use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_text::Message;
use serde::{Deserialize, Serialize};

/// What the notes need of some rows.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    rows: u64,
    notes: Vec<Seen>,
    failures: Option<Failures>,
}

/// The first note with some code, and how many rows have one.
#[derive(Debug, Serialize, Deserialize)]
struct Seen {
    code: Code,
    message: Message,
    /// Whether a later row has other words or numbers in it.
    varies: bool,
    count: u64,
    last_row: u64,
}

/// The first error, and how many rows failed.
#[derive(Debug, Serialize, Deserialize)]
struct Failures {
    kind: ErrorKind,
    message: Message,
    count: u64,
}

impl Tally {
    /// Counts a note on the row that is about to end.
    pub(super) fn note(&mut self, note: Note) {
        let row = self.rows;
        match self.notes.iter_mut().find(|seen| seen.code == note.kind()) {
            Some(seen) if seen.last_row == row => {}
            Some(seen) => {
                seen.varies = seen.varies || seen.message.as_str() != note.message();
                seen.count += 1;
                seen.last_row = row;
            }
            None => {
                let code = note.kind();
                self.notes.push(Seen {
                    code,
                    message: note.into(),
                    varies: false,
                    count: 1,
                    last_row: row,
                });
            }
        }
    }

    pub(super) fn end_row(&mut self, error: Option<&Error>) {
        self.rows += 1;
        if let Some(error) = error {
            let first = || Failures { kind: error.kind(), message: error.clone().into(), count: 0 };
            self.failures.get_or_insert_with(first).count += 1;
        }
    }

    /// Adds the rows that follow.
    pub fn add(&mut self, later: Self) {
        self.rows += later.rows;
        for new in later.notes {
            match self.notes.iter_mut().find(|seen| seen.code == new.code) {
                Some(seen) => {
                    seen.varies |= new.varies || seen.message.as_str() != new.message.as_str();
                    seen.count += new.count;
                }
                None => self.notes.push(new),
            }
        }
        if let Some(new) = later.failures {
            self.failures.get_or_insert(Failures { count: 0, ..new }).count += new.count;
        }
    }

    /// The notes, or an error if no row was solved.
    pub(super) fn into_notes(self) -> Result<impl Iterator<Item = Note>, Error> {
        let rows = self.rows;
        let failures = match self.failures {
            Some(Failures { kind, message, count }) if count == rows => {
                let opening = Message::from("every row failed; the first, because ");
                return Err(Error::new(kind, opening + message));
            }
            Some(Failures { message, count, .. }) => {
                let opening =
                    Message::from(format!("{count} of {rows} rows failed; the first, because "));
                Some(Note::new(Code::FailedRows, opening + message + "."))
            }
            None => None,
        };
        Ok(failures.into_iter().chain(self.notes.into_iter().map(move |seen| seen.into_note(rows))))
    }
}

impl Seen {
    fn into_note(self, rows: u64) -> Note {
        let Self { code, message, varies, count, .. } = self;
        let opening = match varies {
            true => format!("In {count} of {rows} rows, of which this is the first: "),
            false if count < rows => format!("In {count} of {rows} rows: "),
            false => return Note::new(code, message),
        };
        Note::new(code, Message::from(opening) + message)
    }
}

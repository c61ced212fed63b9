//! Counts notes and failures, so that a million rows make a few notes.

use serde::{Deserialize, Serialize};

use crate::{Error, ErrorKind, Note};

/// What the notes need of some rows.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    rows: u64,
    /// The first note with each code, and how many rows have one.
    notes: Vec<Seen>,
    /// The first error, and how many rows failed.
    failures: Option<((ErrorKind, String), u64)>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Seen {
    note: Note,
    count: u64,
    last_row: u64,
}

impl Tally {
    /// Counts a note on the row that is about to end.
    pub(super) fn note(&mut self, note: Note) {
        match self.notes.iter_mut().find(|seen| seen.note.code() == note.code()) {
            Some(seen) => {
                seen.count +=
                    u64::from(std::mem::replace(&mut seen.last_row, self.rows) != self.rows);
            }
            None => self.notes.push(Seen { note, count: 1, last_row: self.rows }),
        }
    }

    pub(super) fn end_row(&mut self, error: Option<&Error>) {
        self.rows += 1;
        if let Some(error) = error {
            self.failures.get_or_insert_with(|| ((error.kind(), error.message().into()), 0)).1 += 1;
        }
    }

    /// Adds the rows that follow.
    pub fn add(&mut self, later: Self) {
        self.rows += later.rows;
        for new in later.notes {
            match self.notes.iter_mut().find(|seen| seen.note.code() == new.note.code()) {
                Some(seen) => seen.count += new.count,
                None => self.notes.push(new),
            }
        }
        if let Some((error, count)) = later.failures {
            self.failures.get_or_insert((error, 0)).1 += count;
        }
    }

    /// The notes, or an error if no row was solved.
    pub(super) fn into_notes(self) -> Result<impl Iterator<Item = Note>, Error> {
        let rows = self.rows;
        let failures = match self.failures {
            Some(((kind, why), count)) if count == rows => {
                return Err(Error::new(
                    kind,
                    format!("every row failed; the first, because {why}"),
                ));
            }
            Some(((_, why), count)) => Some(Note::failed_rows(count, rows, &why)),
            None => None,
        };
        Ok(failures
            .into_iter()
            .chain(self.notes.into_iter().map(move |seen| seen.note.in_rows(seen.count, rows))))
    }
}

//! What results for several places have in common.

use std::fmt::{self, Formatter};

use epigrowth_model::{Error, ErrorKind, Note};
use epigrowth_text::{counted, list, write_bullets};
use serde::{Serialize, Serializer};

use crate::{Clock, Counts};

/// The kind of time that all `places` have.
pub(crate) fn common_clock(places: &[(String, Counts)]) -> Result<Clock, Error> {
    let clock = places.first().map(|(_, counts)| counts.clock);
    let clock = clock.filter(|&clock| places.iter().all(|(_, counts)| counts.clock == clock));
    clock.ok_or_else(|| Error::invalid("give some places, with one kind of time"))
}

/// Fails if no place has a result, or most have invalid counts, so that one misreading of a whole file is not hidden.
pub(crate) fn check<T>(results: &[Result<T, Error>]) -> Result<(), Error> {
    let errors = || results.iter().filter_map(|result| result.as_ref().err());
    let invalid = || errors().filter(|error| error.kind() == ErrorKind::Invalid);
    let is_all = errors().count() == results.len();
    let is_most = 2 * invalid().count() > results.len();
    match invalid().chain(errors()).next() {
        Some(error) if is_all || is_most => Err(error.clone()),
        _ => Ok(()),
    }
}

pub(crate) fn result_or_error<T: Serialize, S: Serializer>(
    result: &Result<T, Error>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match result {
        Ok(result) => result.serialize(serializer),
        Err(error) => serializer.collect_map([("error", error.to_string())]),
    }
}

/// Lists the places that have no result under a `heading`, and then those that have each note.
pub(crate) fn write_remarks(
    f: &mut Formatter<'_>,
    heading: &str,
    places: &[(&str, Result<&[Note], &Error>)],
) -> fmt::Result {
    const SHOWN: usize = 4;
    let failures: Vec<String> =
        places.iter().filter_map(|(name, own)| Some(format!("{name}: {}", own.err()?))).collect();
    write_bullets(f, heading, &failures.iter().map(String::as_str).collect::<Vec<_>>())?;

    let noted = || places.iter().filter_map(|&(name, own)| Some((name, own.ok()?)));
    let mut codes: Vec<&str> = noted().flat_map(|(_, notes)| notes).map(Note::code).collect();
    codes.sort_unstable();
    codes.dedup();
    let line = |code: &str| {
        let has_it = |(_, notes): &(&str, &[Note])| notes.iter().any(|note| note.code() == code);
        let names: Vec<&str> = noted().filter(has_it).map(|(name, _)| name).collect();
        let more = (names.len() > SHOWN).then(|| counted((names.len() - SHOWN) as u64, "other"));
        let shown = names.iter().take(SHOWN).map(|&name| name.to_owned());
        format!("{code}: {}", list(shown.chain(more), "and"))
    };
    let lines: Vec<String> = codes.into_iter().map(line).collect();
    let heading = "Places with each note; the JSON and the CSV have them in full";
    write_bullets(f, heading, &lines.iter().map(String::as_str).collect::<Vec<_>>())
}

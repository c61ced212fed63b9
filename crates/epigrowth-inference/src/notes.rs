//! What a reader of a posterior should know.

mod keys;
mod misses;

use epigrowth_model::{Code, Note};
use epigrowth_scenario::description::{Description, Prior};
use epigrowth_text::list;

pub(crate) use self::keys::on_keys;
pub(crate) use self::misses::on_misses;
use crate::likelihood::Fitted;

/// How the rows of each series were read. A note that several share is given once.
pub(crate) fn on_reading(series: &[Fitted]) -> Vec<Note> {
    let mut distinct: Vec<&Note> = Vec::new();
    for note in series.iter().flat_map(|own| &own.reported.notes) {
        distinct.extend(Some(note).filter(|note| !distinct.contains(note)));
    }
    let named = |note: &Note| {
        let names: Vec<String> = series
            .iter()
            .filter(|own| own.reported.notes.contains(note))
            .map(|own| own.observable.to_string())
            .collect();
        if names.len() == series.len() {
            note.clone()
        } else {
            note.clone().after(format!("For {}: ", list(names, "and")))
        }
    };
    distinct.into_iter().map(named).collect()
}

pub(crate) fn forecast() -> Note {
    Note::new(
        Code::Forecast,
        "The forecast follows the model's own schedule, and knows of no other change in behaviour.",
    )
}

/// A note, if an override has set a key that is inferred all the same.
pub(crate) fn on_overrides(model: &Description, priors: &[Prior]) -> Option<Note> {
    let key = &priors.iter().find(|prior| model.is_overridden(&prior.key))?.key;
    let message = format!(
        "{key} has a prior, so it is inferred, and the value that was set is not used. To fix it, make its prior a constant."
    );
    Some(Note::new(Code::OverrideUnused, message))
}

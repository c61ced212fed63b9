//! The checks of what `fit` and `rt` are both given.

use epigrowth_model::{Error, ErrorKind, TargetKind};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Draws, Key, StoredDraws};
use epigrowth_text::{Message, Setting};

use crate::Clock;

/// The key by which a model is made to grow as the counts do.
pub(crate) const TARGET: [&str; 2] = ["calibrate", "growth_rate"];

/// Refuses a level that no interval can have.
///
/// # Errors
///
/// Unless it lies between 0.01 and 0.9999.
pub fn check_level(level: f64) -> Result<(), Error> {
    if (0.01..=0.9999).contains(&level) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "level must lie between 0.01 and 0.9999, such as 0.95; got {level}"
    )))
}

/// What a rate of counts on this `clock` is multiplied by, to be one in the `model`'s unit.
pub(crate) fn rate_scale(model: &Description, clock: Clock) -> Result<f64, Error> {
    let own = model.time_unit()?;
    let unit = if let Clock::Numbers(unit) = clock { unit } else { Some(own) };
    let unit = unit.ok_or_else(|| {
        let cause = format!("the times are plain numbers, and the model is in {own}s");
        let remedy = Message::from("; give their unit with ") + Setting::ColumnUnit;
        Error::new(ErrorKind::Invalid, Message::from(cause) + remedy + ", such as day or week")
    })?;
    Ok(own.days() / unit.days())
}

/// Reads any `draws`, which need a model, and must leave its infectivity to the counts.
pub(crate) fn stored(draws: Option<Draws>, has_model: bool) -> Result<Option<StoredDraws>, Error> {
    let Some(draws) = draws else { return Ok(None) };
    if !has_model {
        return Err(Error::invalid("draws are of a model's keys; give the model too"));
    }
    if let Some(key) = draws.keys().find(|key| is_set_by_counts(key)) {
        return Err(Error::invalid(format!(
            "the draws have a column {key}, but the counts set the infectivity; drop that column, or rename it"
        )));
    }
    StoredDraws::read(draws).map(Some)
}

/// Whether a key is a target for the infectivity, which a fit takes from the counts.
pub fn is_set_by_counts(key: &Key) -> bool {
    TargetKind::INFECTIVITY.iter().any(|kind| key.path() == ["calibrate", kind.key()])
}

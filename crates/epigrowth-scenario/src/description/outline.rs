//! The checks and notes that depend on which keys a description has, and on none of its numbers.

use epigrowth_model::{Code, Error, Note, System, TimeUnit};
use epigrowth_text::{Message, Setting};

use super::node::Node;
use super::targets::Targets;
use super::top::Part;
use super::{delays, profiles};

/// Checks that the parts at `root` fit each other, and gives the notes on how they do. They compiled to `system`.
///
/// `written_unit` is that of the numbers, if an override has named a unit since.
pub(super) fn review(
    root: &Node,
    system: &System,
    targets: &Targets<'_>,
    written_unit: Option<TimeUnit>,
) -> Result<Vec<Note>, Error> {
    let profile = profiles::node(root)?;
    let has_edges = system.population.has_edges();
    if !(targets.set_infectivity() || system.population.is_all_pinned()) {
        profiles::require_infectivity(profile)?;
    }
    // Where no contact is repeated, an observed interval is the timing as it stands.
    let is_as_observed =
        targets.is_timing_observed && !has_edges && profile.get("latent").is_none();
    let is_stretched = targets.set_time_scale() && !is_as_observed;
    if let Some(delay) = delays::first_in_whole_units(profile).filter(|_| is_stretched) {
        let message = "this delay is in whole units of time, so no time scale can be calibrated; set the \
                       delays by hand";
        return Err(delay.fault(message.into()));
    }
    let is_shortened =
        has_edges && profiles::has_spread_timing(profile) && !targets.set_time_scale();
    let is_undone = targets.any()
        && root.get("calibrate").is_some()
        && root.has_key_above("calibrate", |key| {
            Part::with_key(key).is_some_and(Part::precedes_calibration)
        });
    let written_unit = written_unit.filter(|&written| written != system.time_unit);
    let notes = [
        is_shortened.then(contact_timing),
        written_unit.map(|written| relabelled(written, system.time_unit)),
        is_undone.then(override_calibrated),
    ];
    Ok(notes.into_iter().flatten().collect())
}

fn contact_timing() -> Note {
    Note::new(
        Code::ContactTiming,
        "The timing is when contacts are made. Only the first along an edge infects, so \
         generation intervals on the network are shorter. If it is an observed \
         generation interval, set profile.observed = true.",
    )
}

fn relabelled(written: TimeUnit, named: TimeUnit) -> Note {
    let message = format!(
        "The model was written in {written}s, and its numbers are now read as {named}s. Nothing was \
         converted, so a delay of 5 {written}s has become one of 5 {named}s."
    );
    Note::new(Code::UnitRelabelled, message)
}

fn override_calibrated() -> Note {
    let opening = "Overrides apply before calibration, so the model still meets its targets. \
                   To ask \"what if\", put intervention. before the key, or save the calibrated model with ";
    Note::new(
        Code::CalibratedAfterOverride,
        Message::from(opening) + Setting::Calibrated + " and vary that.",
    )
}

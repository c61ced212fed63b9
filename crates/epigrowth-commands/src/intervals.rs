//! The distributions of the contact interval and the generation interval.

use epigrowth_model::{Bins, Error};
use epigrowth_scenario::description::Description;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, with_effort};

/// The bins in which to give a model's intervals.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The width of each bin.
    pub step: f64,
    /// Where the last one ends. By default, that is when next to nothing is left.
    pub until: Option<f64>,
}

impl Default for Request {
    fn default() -> Self {
        Self { step: 1.0, until: None }
    }
}

/// Finds both distributions.
///
/// # Errors
///
/// If the model or the request is wrong, or they cannot be found accurately.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Bins>, Error> {
    let model = with_effort(description, front_end)?.build()?;
    let mut bins = model.intervals()?.bins(request.step, request.until)?;
    bins.notes.extend(model.reading_notes().chain(model.note_on_schedule()));
    spell(&mut bins.notes, front_end);
    Ok(Answer::new(bins, move |bins| Ok(epigrowth_plot::bins(&model, bins))))
}

//! The whole course of an epidemic.

use epigrowth_model::{CurveTable, Error, Model};
use epigrowth_scenario::description::Description;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, with_effort};

/// How an epidemic curve starts, and the rows to give it in.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The share of everyone who is infected at time 0.
    pub initial_share: f64,
    /// The time between rows. By default it is a round one.
    pub step: Option<f64>,
    /// The time of the last row. By default, that is when the epidemic is over.
    pub until: Option<f64>,
}

impl Default for Request {
    fn default() -> Self {
        Self { initial_share: Model::INITIAL_SHARE, step: None, until: None }
    }
}

/// Finds the curve.
///
/// # Errors
///
/// If the model or the request is wrong, or the epidemic cannot be followed to its end.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<CurveTable>, Error> {
    let mut curve =
        with_effort(description, front_end)?.build()?.curve_from(request.initial_share)?;
    spell(&mut curve.notes, front_end);
    let until = request.until;
    let table = curve.into_table(request.step, until)?;
    Ok(Answer::new(table, move |table| Ok(epigrowth_plot::curve(&table.curve, until))))
}

//! The whole course of an epidemic.

use epigrowth_model::{CurveOptions, CurveTable, Error};
use epigrowth_scenario::description::Description;
use epigrowth_text::Setting;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, time_of, with_effort};

/// How an epidemic curve starts, and the rows to give it in.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The share of everyone who is infected at time 0, in place of the model's own first cases.
    pub initial_share: Option<f64>,
    /// The time between rows. By default it is a round one.
    pub step: Option<f64>,
    /// The time or the date of the last row. By default, that is when the epidemic is over.
    pub until: Option<String>,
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
    let until = time_of(request.until.as_deref(), Setting::Until, &description)?;
    let options = CurveOptions { initial_share: request.initial_share, until };
    let mut curve = with_effort(description, front_end)?.build()?.curve_with(options)?;
    spell(&mut curve.notes, front_end);
    let table = curve.into_table(request.step, until)?;
    Ok(Answer::new(table, move |table| Ok(epigrowth_plot::curve(&table.curve, until))))
}

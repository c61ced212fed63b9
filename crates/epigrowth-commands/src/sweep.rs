//! A model solved over a grid of values, or for each row of a table of draws.
//!
//! The rows go out as they come, so a front end streams the sweep itself, and then asks for its notes.

mod columns;
mod rows;

use epigrowth_model::{CurveOptions, Error, Note, Output};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Axis, Draws, Layout, Sweep, Tally};
use epigrowth_text::Setting;
use serde::{Deserialize, Serialize};

pub(crate) use self::columns::{keyed, plain, read_draws, run, run_part};
pub(crate) use self::rows::Rows;
use crate::front_end::{FrontEnd, criterion, spell, time_of, with_effort};

/// The results to find in each row.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The names of the results. With none, they are all that the model has.
    pub only: Vec<String>,
    /// The key whose value at R0 = 1 is wanted in each row.
    pub critical: Option<String>,
    /// Another result for that value to hold, and its limit, as in `outcomes.deaths.total=20000`.
    pub limit: Option<String>,
    /// The share of first cases, for the results of a curve.
    pub initial_share: Option<f64>,
    /// The time or the date at which such a curve ends, if its imports never do.
    #[serde(deserialize_with = "crate::request::time")]
    pub until: Option<String>,
}

/// Sets up a sweep of each of the `draws` over a grid, whose last axis changes fastest.
///
/// # Errors
///
/// If a result is unknown, or the grid is too large.
pub fn prepare(
    request: &Request,
    draws: Option<Draws>,
    axes: Vec<Axis>,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Sweep, Error> {
    let only = request.only.iter().map(|name| name.trim().parse());
    let until = time_of(request.until.as_deref(), Setting::Until, &description)?;
    let criterion =
        criterion(request.critical.as_deref(), request.limit.as_deref(), &description, front_end)?;
    let mut sweep = Sweep::new(with_effort(description, front_end)?)
        .only(only.collect::<Result<Vec<Output>, _>>()?)
        .curve_options(CurveOptions { initial_share: request.initial_share, until })
        .threads(front_end.effort().threads);
    if let Some(draws) = draws {
        sweep = sweep.draws(draws);
    }
    if let Some(criterion) = criterion {
        sweep = sweep.critical(criterion);
    }
    axes.into_iter().try_fold(sweep, Sweep::vary)
}

/// The notes on all the rows, from the tally of each part in turn.
///
/// # Errors
///
/// If no row was solved.
pub fn notes(
    layout: &Layout,
    parts: Vec<Tally>,
    front_end: &impl FrontEnd,
) -> Result<Vec<Note>, Error> {
    let mut total = Tally::default();
    parts.into_iter().for_each(|part| total.add(part));
    let mut notes = layout.notes(total)?;
    spell(&mut notes, front_end);
    Ok(notes)
}

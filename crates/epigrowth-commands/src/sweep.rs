//! A model solved over a grid of values, or for each row of a table of draws.
//!
//! The rows go out as they come, so a front end streams the sweep itself, and then asks for its notes.

mod columns;
mod rows;

use epigrowth_model::{Error, Model, Note, Output};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Axis, Draws, Layout, Sweep, Tally};
use serde::{Deserialize, Serialize};

pub(crate) use self::columns::{read_draws, run, run_part};
pub(crate) use self::rows::Rows;
use crate::front_end::{FrontEnd, spell, with_effort};

/// The results to find in each row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The names of the results. With none, they are all that the model has.
    pub only: Vec<String>,
    /// The key whose value at R0 = 1 is wanted in each row.
    pub critical: Option<String>,
    /// The share of first cases, for the results of a peak.
    pub initial_share: f64,
}

impl Default for Request {
    fn default() -> Self {
        Self { only: Vec::new(), critical: None, initial_share: Model::INITIAL_SHARE }
    }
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
    let mut sweep = Sweep::new(with_effort(description, front_end)?)
        .only(only.collect::<Result<Vec<Output>, _>>()?)
        .initial_share(request.initial_share)
        .threads(front_end.effort().threads);
    if let Some(draws) = draws {
        sweep = sweep.draws(draws);
    }
    if let Some(key) = &request.critical {
        sweep = sweep.critical(front_end.key(key)?);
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

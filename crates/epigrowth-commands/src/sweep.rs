//! A model solved over a grid of values, or for each row of a table of draws.
//!
//! The rows go out as they come, so a front end streams the sweep itself, and then asks for its notes.

use epigrowth_model::{Error, Note, Output};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Axis, Batch, Draws, Key, Layout, Sweep, Tally};

use crate::caller::Caller;
use crate::front_end::{FrontEnd, spell, with_effort};

/// The rows to solve, and the results to find.
#[derive(Debug)]
pub struct Request {
    /// A table whose rows give values to keys.
    pub draws: Option<Draws>,
    /// The grid. The last axis changes fastest.
    pub axes: Vec<Axis>,
    /// The names of the results. With none, they are all that the model has.
    pub only: Vec<String>,
    /// The key whose value at R0 = 1 is wanted in each row.
    pub critical: Option<Key>,
    /// The share of first cases, for the results of a peak.
    pub initial_share: f64,
}

/// All the rows of a sweep, for a front end that holds them in memory.
#[derive(Debug)]
pub struct Results {
    /// One for each of the layout's result headers. NaN stands for no value.
    pub columns: Vec<Vec<f64>>,
    /// The index of each row that failed, with its error.
    pub errors: Vec<(usize, Error)>,
    /// The tally from which the sweep's [`notes`] are made.
    pub tally: Tally,
}

impl Results {
    /// Runs the sweep, for as long as the `caller` waits.
    ///
    /// # Errors
    ///
    /// If the sweep is wrong as a whole.
    pub fn of(sweep: Sweep, caller: &Caller) -> Result<Self, Error> {
        let mut columns = vec![Vec::new(); sweep.layout()?.result_headers().count()];
        let mut errors = Vec::new();
        let take = |batch: &Batch, ()| {
            for row in batch.rows() {
                errors.extend(row.error().map(|error| (columns[0].len(), error.clone())));
                columns
                    .iter_mut()
                    .zip(row.raw_results())
                    .for_each(|(column, &value)| column.push(value));
            }
            caller.check()
        };
        let tally = sweep.stream_part(|_| (), take)?;
        Ok(Self { columns, errors, tally })
    }
}

/// Sets the sweep up.
///
/// # Errors
///
/// If a result is unknown, or the grid is too large.
pub fn prepare(
    request: Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Sweep, Error> {
    let only = request.only.iter().map(|name| name.trim().parse());
    let mut sweep = Sweep::new(with_effort(description, front_end)?)
        .only(only.collect::<Result<Vec<Output>, _>>()?)
        .initial_share(request.initial_share)
        .threads(front_end.effort().threads);
    if let Some(draws) = request.draws {
        sweep = sweep.draws(draws);
    }
    if let Some(key) = request.critical {
        sweep = sweep.critical(key);
    }
    request.axes.into_iter().try_fold(sweep, Sweep::vary)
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

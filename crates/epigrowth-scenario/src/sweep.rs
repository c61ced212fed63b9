//! One model solved many times: over a grid of values, a table of draws, or both.

mod axis;
mod batch;
mod choice;
mod chunks;
mod draws;

mod layout;

mod summary;
mod tally;
mod values;
mod worker;

use std::num::NonZeroUsize;

pub use epigrowth_model::Output;
use epigrowth_model::{CurveOptions, Error, Note};

pub use self::axis::Axis;
pub use self::batch::{Batch, Row};
use self::chunks::Chunks;

pub use self::draws::{Column, Draws, StoredDraws};

pub use self::layout::Layout;

pub use self::summary::{ColumnSummary, Summary};
pub use self::tally::Tally;
pub use self::values::Values;
use self::worker::Worker;
pub use crate::critical::Criterion;
use crate::description::Description;
pub use crate::description::Input;
pub use crate::description::key::Key;

/// A plan for solving a model many times. Each draw in turn is solved at every point of the grid.
#[derive(Debug)]
#[must_use]
pub struct Sweep {
    description: Description,
    draws: Option<Draws>,
    axes: Vec<Axis>,
    only: Vec<Output>,
    critical: Option<Criterion>,
    curve_options: CurveOptions,
    threads: Option<NonZeroUsize>,
}

impl Sweep {
    /// A sweep of one row: the model as it is described.
    pub fn new(description: Description) -> Self {
        Self {
            description: description.on_one_thread(),
            draws: None,
            axes: Vec::new(),
            only: Vec::new(),
            critical: None,
            curve_options: CurveOptions::default(),
            threads: None,
        }
    }

    /// Adds an axis to the grid. The last one added changes fastest.
    ///
    /// # Errors
    ///
    /// If the grid would have more than 10¹⁵ points.
    pub fn vary(mut self, axis: Axis) -> Result<Self, Error> {
        if self.axes.iter().chain([&axis]).map(|axis| axis.count() as f64).product::<f64>() > 1e15 {
            return Err(axis
                .key()
                .fault("this makes a grid of more than 1e15 points; take fewer values"));
        }
        self.axes.push(axis);
        Ok(self)
    }

    /// Takes the values of some keys from the rows of a table.
    pub fn draws(self, draws: Draws) -> Self {
        Self { draws: Some(draws), ..self }
    }

    /// Computes these results alone, in this order. With none, it computes all that the model has.
    pub fn only(self, outputs: impl IntoIterator<Item = impl Into<Output>>) -> Self {
        Self { only: outputs.into_iter().map(Into::into).collect(), ..self }
    }

    /// Also finds in each row the value of a key at which R0 is 1, or that meets any [`Criterion`].
    pub fn critical(self, criterion: impl Into<Criterion>) -> Self {
        Self { critical: Some(criterion.into()), ..self }
    }

    /// Says how the curves behind any results start and end.
    pub fn curve_options(self, curve_options: CurveOptions) -> Self {
        Self { curve_options, ..self }
    }

    /// Sets the number of threads, which changes no result. The default is one for each core.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// The columns that each row will have.
    ///
    /// # Errors
    ///
    /// If a key is set twice, or a result is asked for that the model does not have.
    pub fn layout(&self) -> Result<Layout, Error> {
        Layout::new(self)
    }

    /// Solves every row in constant memory, and returns the notes on them all.
    ///
    /// `prepare` sees each batch of rows on the thread that solved it, which is the place to format
    /// it. `take` then gets the batches in order. A row that fails carries its own error.
    ///
    /// # Errors
    ///
    /// If the model's keys are wrong whatever their values, every row fails, the draws cannot be
    /// read, or `take` returns an error.
    pub fn stream<Prepared: Send, E: From<Error>>(
        self,
        prepare: impl Fn(&Batch) -> Prepared + Sync,
        take: impl FnMut(&Batch, Prepared) -> Result<(), E>,
    ) -> Result<Vec<Note>, E> {
        Ok(self.layout()?.notes(self.stream_part(prepare, take)?)?)
    }

    /// Solves rows that are part of a larger sweep, as [`stream`](Self::stream) does, and returns a tally for the notes.
    #[doc(hidden)]
    pub fn stream_part<Prepared: Send, E: From<Error>>(
        self,
        prepare: impl Fn(&Batch) -> Prepared + Sync,
        mut take: impl FnMut(&Batch, Prepared) -> Result<(), E>,
    ) -> Result<Tally, E> {
        let layout = &self.layout()?;
        let description = &self.description;
        let prepare = &prepare;
        let chunks = Chunks::new(self.draws, layout.points()).map(|chunk| chunk.map_err(E::from));
        let new_worker = || {
            let mut worker = Worker::new(description, layout);
            move |chunk| worker.solve(&chunk).map(|(batch, tally)| (prepare(&batch), batch, tally))
        };
        let mut total = Tally::default();
        epigrowth_parallel::in_order(self.threads, chunks, new_worker, |solved| {
            let (prepared, batch, tally) = solved?;
            total.add(tally);
            take(&batch, prepared)
        })?;
        Ok(total)
    }

    /// Solves every row, and keeps the numbers.
    ///
    /// # Errors
    ///
    /// As for [`stream`](Self::stream).
    pub fn collect(self) -> Result<Values, Error> {
        let mut values = Values::new(self.layout()?)?;
        let notes = self.stream(|_| (), |batch, ()| values.extend(batch))?;
        Ok(values.with_notes(notes))
    }
}

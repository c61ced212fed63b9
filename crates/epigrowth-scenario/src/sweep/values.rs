use std::f64::consts::LN_2;

use epigrowth_model::{Error, Note};

use super::batch::finite;
use super::{Batch, Layout, Output, Summary};

/// The numbers from all of a sweep's rows, held in memory for a summary or a plot.
#[derive(Clone, Debug)]
pub struct Values {
    layout: Layout,
    /// The keys, and then the results. NaN stands for no value.
    columns: Vec<Vec<f64>>,
    notes: Vec<Note>,
}

impl Values {
    /// No rows yet, of this shape.
    ///
    /// # Errors
    ///
    /// If its grid alone has more than 2³⁰ numbers.
    pub fn new(layout: Layout) -> Result<Self, Error> {
        let columns = vec![Vec::new(); layout.keys().count() + layout.outputs().len()];
        if layout.points().saturating_mul(columns.len() as u64) > 1 << 30 {
            return Err(too_many());
        }
        Ok(Self { layout, columns, notes: Vec::new() })
    }

    /// The rows that a sweep once gave, as a column for each key and then each output.
    #[doc(hidden)]
    pub fn from_columns(layout: Layout, columns: Vec<Vec<f64>>) -> Result<Self, Error> {
        let empty = Self::new(layout)?;
        let is_whole = |column: &Vec<f64>| {
            column.len() == columns[0].len()
                && (column.len() as u64).is_multiple_of(empty.layout.points())
        };
        match columns.len() == empty.columns.len() && columns.iter().all(is_whole) {
            true => Ok(Self { columns, ..empty }),
            false => {
                Err(Error::invalid("these columns are no longer those of the sweep; run it again"))
            }
        }
    }

    /// Adds the sweep's next rows.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn extend(&mut self, batch: &Batch) -> Result<(), Error> {
        for column in &mut self.columns {
            column.try_reserve(batch.rows().len()).map_err(|_| too_many())?;
        }
        for row in batch.rows() {
            let keys = self
                .layout
                .keys()
                .map(|(index, _)| row.inputs()[index].number().unwrap_or(f64::NAN));
            for (column, value) in
                self.columns.iter_mut().zip(keys.chain(row.results.iter().copied()))
            {
                column.push(value);
            }
        }
        Ok(())
    }

    /// Attaches the notes that the sweep returned.
    #[must_use]
    pub fn with_notes(self, notes: Vec<Note>) -> Self {
        Self { notes, ..self }
    }

    /// The shape of the sweep.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// What a reader should know about these numbers.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// One result in each row. There is nothing if the sweep did not compute it.
    pub fn of(&self, output: impl Into<Output>) -> impl Iterator<Item = Option<f64>> {
        self.column(output).iter().map(|&value| finite(value))
    }

    /// The numbers of one result as they are held. There are none if the sweep did not compute it.
    pub(super) fn column(&self, output: impl Into<Output>) -> &[f64] {
        let output = &output.into();
        self.results().find(|&(computed, _)| computed == output).map_or(&[], |(_, column)| column)
    }

    /// These values with growth rates in place of doubling times, if any of those is a halving time.
    ///
    /// Doubling times pass through infinity at the threshold, and cannot be drawn across it.
    pub fn across_threshold(&self) -> Option<Self> {
        let crosses = |(output, column): (&Output, &[f64])| {
            output.rate().is_some()
                && column.iter().any(|&time| time < 0.0)
                && column.iter().any(|&time| time > 0.0)
        };
        self.results().any(crosses).then(|| {
            let mut outputs = Vec::new();
            let mut columns = self.keys().map(|(_, column)| column.to_vec()).collect::<Vec<_>>();
            for (output, column) in self.results() {
                let (output, column) = match output.rate() {
                    None => (output.clone(), column.to_vec()),
                    Some(rate) if self.layout.outputs().contains(&rate) => continue,
                    Some(rate) => (rate, column.iter().map(|time| LN_2 / time).collect()),
                };
                outputs.push(output);
                columns.push(column);
            }
            Self {
                layout: self.layout.clone().with_outputs(outputs),
                columns,
                notes: self.notes.clone(),
            }
        })
    }

    /// The mean and quantiles of each column: at each point of the grid, if there are draws too.
    pub fn summary(&self) -> Summary {
        Summary::of(self)
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = (&super::Key, &[f64])> {
        self.layout.keys().map(|(_, key)| key).zip(self.columns.iter().map(Vec::as_slice))
    }

    pub(super) fn results(&self) -> impl Iterator<Item = (&Output, &[f64])> {
        let columns = &self.columns[self.layout.keys().count()..];
        self.layout.outputs().iter().zip(columns.iter().map(Vec::as_slice))
    }
}

fn too_many() -> Error {
    Error::invalid(
        "there are too many rows to hold for a summary or a plot; take fewer rows or results",
    )
}

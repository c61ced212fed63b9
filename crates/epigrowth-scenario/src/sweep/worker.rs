//! Solves rows one after another, and rebuilds only the parts of the model that a row changes.

use epigrowth_model::{Critical, Error, LazySolution, Model, Search};

use super::axis::backwards_at;
use super::chunks::Chunk;
use super::tally::Tally;
use super::{Batch, Input, Layout};
use crate::critical;
use crate::description::{Bound, Description};

pub(super) struct Worker<'a> {
    layout: &'a Layout,
    bound: Bound,
    inputs: Vec<Input>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(description: &Description, layout: &'a Layout) -> Self {
        let bound = description.bind(layout.keys().map(|(_, key)| key.clone()));
        let inputs = vec![Input::Missing; layout.inputs().len()];
        Self { layout, bound: bound.with_search(Search::Quick), inputs }
    }

    /// Fails only if the sweep's first row shows that no numbers could mend the model.
    pub(super) fn solve(&mut self, chunk: &Chunk) -> Result<(Batch, Tally), Error> {
        let mut batch = Batch::default();
        let mut tally = Tally::default();
        for (draw, points) in &chunk.parts {
            self.inputs[..draw.len()].clone_from_slice(draw);
            for point in points.clone() {
                let axes =
                    self.inputs.iter_mut().rev().zip(backwards_at(self.layout.axes(), point));
                axes.for_each(|(input, value)| *input = value);
                let start = batch.results.len();
                let error = self.solve_row(&mut batch.results, &mut tally).err();
                if error.is_some() {
                    batch.results.truncate(start);
                    batch.results.resize(
                        start + self.layout.outputs().len() + self.layout.with_errors().len(),
                        f64::NAN,
                    );
                }
                tally.end_row(error.as_ref());
                batch.inputs.extend_from_slice(&self.inputs);
                batch.errors.push(error);
            }
        }
        let sets_numbers =
            || self.layout.keys().all(|(index, _)| matches!(self.inputs[index], Input::Number(_)));
        match batch.errors.first() {
            Some(Some(error)) if chunk.is_first && error.is_structural() && sets_numbers() => {
                Err(error.clone())
            }
            _ => Ok((batch, tally)),
        }
    }

    fn solve_row(&mut self, results: &mut Vec<f64>, tally: &mut Tally) -> Result<(), Error> {
        for (key, (column, _)) in self.layout.keys().enumerate() {
            self.bound.assign(key, &self.inputs[column]);
        }

        let Some(criterion) = self.layout.critical() else {
            // Borrowing the model where it was built saves copying it.
            let built = self.bound.model();
            return self.record(built.as_ref().map_err(Error::clone)?, None, results, tally);
        };
        let found = critical::find(&mut self.bound, criterion, self.layout.curve_options())?;
        found.notes.into_iter().for_each(|note| tally.note(note));
        self.record(&found.model, Some(&found.critical), results, tally)
    }

    fn record(
        &self,
        model: &Model,
        critical: Option<&Critical>,
        results: &mut Vec<f64>,
        tally: &mut Tally,
    ) -> Result<(), Error> {
        let mut solution = LazySolution::try_from(model)?;
        solution.set_critical(critical);
        solution.set_curve_options(self.layout.curve_options());
        for output in self.layout.outputs() {
            results.push(match solution.value(output)? {
                Some(value) => value,
                // A summary turns doubling times back into rates, and must not lose a rate of 0.
                None if output.rate().map(|rate| solution.value(rate)) == Some(Ok(Some(0.0))) => {
                    f64::INFINITY
                }
                None => f64::NAN,
            });
        }
        for output in self.layout.with_errors() {
            results.push(solution.standard_error(output).unwrap_or(f64::NAN));
        }
        solution.into_notes().for_each(|note| tally.note(note));
        Ok(())
    }
}

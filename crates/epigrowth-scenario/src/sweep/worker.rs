//! Solves rows one after another, and rebuilds only the parts of the model that a row changes.

use epigrowth_model::{Error, Intervention, LazySolution, Model, Search};

use super::axis::backwards_at;
use super::chunks::Chunk;
use super::output::Extras;
use super::tally::Tally;
use super::{Batch, Input, Key, Layout, Output};
use crate::critical;
use crate::description::{Builder, Description, Node, Part};

pub(super) struct Worker<'a> {
    layout: &'a Layout,
    /// Each key with the index of its column. A table comes before the keys inside it.
    keys: Vec<(usize, &'a Key)>,
    description: Description,
    builder: Builder,
    inputs: Vec<Input>,
    /// Whether each part of the description lags behind the inputs.
    stale: [bool; Part::ALL.len()],
}

impl<'a> Worker<'a> {
    pub(super) fn new(description: Description, layout: &'a Layout) -> Self {
        let mut keys: Vec<_> = layout.keys().collect();
        keys.sort_by_key(|(_, key)| key.path.len());
        let inputs = vec![Input::Missing; layout.inputs().len()];
        Self {
            layout,
            keys,
            description,
            builder: Builder::new(Search::Quick),
            inputs,
            stale: [true; _],
        }
    }

    /// Fails only if the sweep's first row shows that no numbers could mend the model.
    pub(super) fn solve(&mut self, chunk: &Chunk) -> Result<(Batch, Tally), Error> {
        let mut batch = Batch::default();
        let mut tally = Tally::default();
        for (draw, points) in &chunk.parts {
            for (index, input) in draw.iter().enumerate() {
                self.change(index, input.clone());
            }
            for point in points.clone() {
                let indices = (0..self.inputs.len()).rev();
                for (index, input) in indices.zip(backwards_at(self.layout.axes(), point)) {
                    self.change(index, input);
                }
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
            || self.keys.iter().all(|&(index, _)| matches!(self.inputs[index], Input::Number(_)));
        match batch.errors.first() {
            Some(Some(error)) if chunk.is_first && error.is_structural() && sets_numbers() => {
                Err(error.clone())
            }
            _ => Ok((batch, tally)),
        }
    }

    fn change(&mut self, index: usize, input: Input) {
        if !input.is(&self.inputs[index]) {
            self.inputs[index] = input;
            if let Some(key) = self.layout.inputs()[index].key() {
                self.stale[key.part as usize] = true;
                self.builder.forget(key);
            }
        }
    }

    fn solve_row(&mut self, results: &mut Vec<f64>, tally: &mut Tally) -> Result<(), Error> {
        for &(index, key) in self.keys.iter().filter(|(_, key)| self.stale[key.part as usize]) {
            let mut set = |value: &Node| self.description.sweep_to(&key.path, &key.origin, value);
            match &self.inputs[index] {
                Input::Number(number) => set(&Node::from(*number))?,
                Input::Written(written) => set(&written.1)?,
                Input::Missing => {
                    return Err(Error::invalid(format!("{key} has no value in this row")));
                }
            }
        }
        self.stale = [false; _];

        let Some(key) = self.layout.critical() else {
            // Borrowing the model where it was built saves copying it.
            let built = self.description.build_with(&mut self.builder);
            return self.record(
                built.as_ref().map_err(Error::clone)?,
                Extras::default(),
                results,
                tally,
            );
        };
        let found = critical::find(&self.description, key, &mut self.builder)?;
        found.notes.into_iter().for_each(|note| tally.note(note));
        let extras =
            Extras { critical: Some(found.critical), r0_trend: found.trend, ..Extras::default() };
        self.record(&found.model, extras, results, tally)
    }

    fn record(
        &self,
        model: &Model,
        mut extras: Extras,
        results: &mut Vec<f64>,
        tally: &mut Tally,
    ) -> Result<(), Error> {
        if let Some(share) = self.layout.initial_share() {
            let peaks = || self.layout.outputs().iter().filter(|output| output.is_of_peak());
            let mut wave_of = |model: &Model| {
                let curve = model.quick_curve(share)?;
                curve.notes.into_iter().for_each(|note| tally.note(note));
                Ok::<_, Error>(Some(curve.everyone))
            };
            if peaks().any(Output::is_with_intervention) {
                extras.wave = wave_of(model)?;
            }
            if !peaks().all(Output::is_with_intervention) {
                extras.baseline = wave_of(&model.under(&Intervention::default())?)?;
            }
        }
        let mut solution = LazySolution::try_from(model)?;
        for output in self.layout.outputs() {
            let value = match (output.value(&mut solution, &extras)?, output.rate()) {
                // A summary turns doubling times back into rates, and must not lose a rate of 0.
                (None, Some(rate)) if rate.value(&mut solution, &extras)? == Some(0.0) => {
                    f64::INFINITY
                }
                (value, _) => value.unwrap_or(f64::NAN),
            };
            results.push(value);
        }
        for output in self.layout.with_errors() {
            results.push(output.standard_error(&mut solution, &extras).unwrap_or(f64::NAN));
        }
        solution.into_notes().for_each(|note| tally.note(note));
        Ok(())
    }
}

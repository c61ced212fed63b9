//! The results under an intervention, each found only when it is asked for.

use epigrowth_system::{Code, Error, Note};

use super::LazySolution;
use crate::model::{Applied, Model};
use crate::output::Output;
use crate::quantity::Quantity;
use crate::solution::{InterventionSolution, Table};

#[derive(Debug)]
pub(super) struct LazyEffects<'a> {
    baseline: &'a Model,
    applied: &'a Applied,
    solution: LazySolution<'a>,
    /// The results under the intervention, with either scale of the baseline nudged.
    nudged: [Option<LazySolution<'a>>; 2],
}

/// The standard error of the logarithm of each scale of a calibration, if a sample can vouch for it.
pub(super) type ScaleErrors = [Option<f64>; 2];

impl<'a> LazyEffects<'a> {
    pub(super) fn new(baseline: &'a Model, applied: &'a Applied) -> Result<Self, Error> {
        let solution = applied.to(baseline)?.try_into().map_err(under_it)?;
        Ok(Self { baseline, applied, solution, nudged: [None, None] })
    }

    pub(super) fn value(&mut self, effect: &Output) -> Result<Option<f64>, Error> {
        value_in(&mut self.solution, effect).map_err(under_it)
    }

    /// An effect's own standard error, with the error that the baseline's calibration carries into it.
    ///
    /// The two are taken as independent. They share their random numbers and partly cancel, so this errs high.
    pub(super) fn standard_error(&mut self, effect: &Output, scales: ScaleErrors) -> Option<f64> {
        let value = self.value(effect).ok()??;
        let mut error = self.solution.error_of(&own(&self.solution, effect))?;
        if !self.applied.to(self.baseline).ok()?.system().is_changed {
            return Some(error);
        }
        for (scale, scale_error) in scales.into_iter().enumerate() {
            if scale_error != Some(0.0) {
                let slope = (self.when_nudged(effect, scale)? - value) / Applied::NUDGE;
                error = error.hypot(slope * scale_error?);
            }
        }
        Some(error)
    }

    fn when_nudged(&mut self, effect: &Output, scale: usize) -> Option<f64> {
        if self.nudged[scale].is_none() {
            self.nudged[scale] = self.applied.to_nudged(self.baseline, scale)?.try_into().ok();
        }
        let solution = self.nudged[scale].as_mut()?;
        let Some(rate) = effect.rate() else { return value_in(solution, effect).ok()? };
        // A doubling time has a pole at the threshold, so it follows its own tangent in the rate.
        let nudged_rate = value_in(solution, &rate).ok()??;
        Some(self.value(effect).ok()?? * (2.0 - nudged_rate / self.value(&rate).ok()??))
    }

    /// Adds every result to the `table`.
    pub(super) fn complete(
        &mut self,
        scales: ScaleErrors,
        table: &mut Table,
    ) -> Result<InterventionSolution, Error> {
        let population = self.solution.solver.view.population;
        let outputs = Output::all_intervened(Output::of_parts(population));
        let mut own = Table::of(outputs, |output| self.value(output))?;
        let sampled = self.solution.sampled()?.map(|(sampled, _)| sampled);
        let has_errors = sampled.is_some() || scales != [Some(0.0); 2];
        if has_errors {
            own.add_errors(|output| self.standard_error(output, scales));
        }
        table.append(own);
        Ok(InterventionSolution::read(table, population, sampled, has_errors))
    }

    /// The notes on the results under the intervention, but for any that the baseline has too.
    pub(super) fn into_notes(self, known: &[Note]) -> Vec<Note> {
        let marked = |note: Note| note.after("With the intervention: ");
        // The baseline's own notes and headings say what the theory takes of its graph.
        let is_on_graph = self.baseline.network().is_some_and(|own| own.graph().is_some());
        let is_on_degrees =
            |note: &Note| matches!(note.kind(), Code::RandomGraph | Code::GraphByDegrees);
        let is_known = |note: &Note| known.contains(note) || is_on_graph && is_on_degrees(note);
        self.solution.into_notes().filter(|note| !is_known(note)).map(marked).collect()
    }
}

/// The result as the model under the intervention has it, which with no network is the homogeneous one.
/// Its R0 counts any immunity.
fn own(solution: &LazySolution<'_>, effect: &Output) -> Output {
    let quantity =
        if effect.quantity() == Quantity::R0 { Quantity::REffective } else { effect.quantity() };
    effect.baseline().with_quantity(solution.own(quantity))
}

fn value_in(solution: &mut LazySolution<'_>, effect: &Output) -> Result<Option<f64>, Error> {
    solution.value(own(solution, effect))
}

fn under_it(error: Error) -> Error {
    error.after("with the intervention, ".into())
}

//! The results under an intervention, each found only when it is asked for.

use epigrowth_system::{Error, Note};
use epigrowth_text::Message;

use super::LazySolution;
use crate::detail::{Detail, GroupSolution, LayerSolution};
use crate::effect::Effect;
use crate::model::{Applied, Model};
use crate::quantity::Quantity;
use crate::sampling::Item;
use crate::solution::InterventionSolution;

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

    pub(super) fn value(&mut self, effect: &Effect) -> Result<Option<f64>, Error> {
        value_in(&mut self.solution, effect).map_err(under_it)
    }

    /// An effect's own standard error, with the error that the baseline's calibration carries into it.
    ///
    /// The two are taken as independent. They share their random numbers and partly cancel, so this errs high.
    pub(super) fn standard_error(&mut self, effect: &Effect, scales: ScaleErrors) -> Option<f64> {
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

    fn when_nudged(&mut self, effect: &Effect, scale: usize) -> Option<f64> {
        if self.nudged[scale].is_none() {
            self.nudged[scale] = self.applied.to_nudged(self.baseline, scale)?.try_into().ok();
        }
        let solution = self.nudged[scale].as_mut()?;
        let Some(rate) = effect.rate() else { return value_in(solution, effect).ok()? };
        // A doubling time has a pole at the threshold, so it follows its own tangent in the rate.
        let nudged_rate = value_in(solution, &rate).ok()??;
        Some(self.value(effect).ok()?? * (2.0 - nudged_rate / self.value(&rate).ok()??))
    }

    /// Every result.
    pub(super) fn complete(&mut self, scales: ScaleErrors) -> Result<InterventionSolution, Error> {
        let mut value = |quantity| self.value(&Effect(Item::Quantity(quantity)));
        let mut found = InterventionSolution {
            r0: value(Quantity::R0)?,
            growth_rate: value(Quantity::GrowthRate)?,
            doubling_time: value(Quantity::DoublingTime)?,
            generation_time: value(Quantity::GenerationTime)?,
            final_size: value(Quantity::FinalSize)?,
            outbreak_probability: value(Quantity::OutbreakProbability)?,
            groups: Vec::new(),
            layers: Vec::new(),
            sampled: self.solution.sampled()?.map(|(sampled, _)| sampled),
            standard_errors: None,
        };
        let solver = self.solution.solver();
        let people = solver.view.population.named();
        if people.is_some() {
            found.groups = GroupSolution::all(solver).map_err(under_it)?;
            found.layers = LayerSolution::all(solver).map_err(under_it)?;
        }
        if found.sampled.is_some() || scales != [Some(0.0); 2] {
            let effects = Effect::all(people.map(Detail::all).unwrap_or_default());
            let with_error = |effect| self.standard_error(&effect, scales).map(|own| (effect, own));
            found.standard_errors = Some(effects.filter_map(with_error).collect());
        }
        Ok(found)
    }

    /// The notes on the results under the intervention, but for any that the baseline has too.
    pub(super) fn into_notes(self, known: &[Note]) -> Vec<Note> {
        let marked = |note: Note| {
            let code = note.code().to_owned();
            Note::new(code, Message::from("With the intervention: ") + Message::from(note))
        };
        // The baseline's own notes and headings say what the theory takes of its graph.
        let is_on_graph = self.baseline.network().is_some_and(|own| own.graph().is_some());
        let is_on_degrees =
            |note: &Note| matches!(note.code(), "random-graph" | "graph-by-degrees");
        let is_known = |note: &Note| known.contains(note) || is_on_graph && is_on_degrees(note);
        self.solution.into_notes().filter(|note| !is_known(note)).map(marked).collect()
    }
}

/// The result as this model has it, which with no network is the homogeneous one.
fn own(solution: &LazySolution<'_>, effect: &Effect) -> Item {
    match effect.0 {
        Item::Quantity(quantity) => Item::Quantity(solution.own(quantity)),
        Item::Detail(_) => effect.0.clone(),
    }
}

fn value_in(solution: &mut LazySolution<'_>, effect: &Effect) -> Result<Option<f64>, Error> {
    own(solution, effect).find(solution.solver())
}

fn under_it(error: Error) -> Error {
    error.after("with the intervention, ".into())
}

//! Simulations in which each run has a model of its own, such as one draw from a posterior.

use std::fmt::{self, Debug};
use std::sync::Arc;

use epigrowth_model::{Error, ErrorKind, Model};
use epigrowth_parallel::Give;

use super::Simulation;
use super::plan::{GrowthMethod, SimulationPlan};
use super::worker::{Part, Worker};
use crate::early;

/// The model of each run, by the run's number.
#[derive(Clone)]
pub(super) struct Models(Arc<dyn Fn(u64) -> Result<Model, Error> + Send + Sync>);

impl Simulation {
    /// Gives each run the model that `model_of` makes for its number. All must have the people and the start of this one.
    ///
    /// The summary is then of the runs together, and has no growth rate and no exact values.
    pub fn drawn(
        self,
        model_of: impl Fn(u64) -> Result<Model, Error> + Send + Sync + 'static,
    ) -> Self {
        Self { models: Some(Models(Arc::new(model_of))), ..self }
    }
}

impl Models {
    /// Does one run of a `plan`, with its own model.
    pub(super) fn run(
        &self,
        plan: &SimulationPlan<'_>,
        run: u64,
        give: &mut Give<'_, Result<Part, Error>>,
    ) -> Result<(), Error> {
        let settings =
            Simulation { model: early::simulated(&self.0(run)?), ..plan.settings.clone() };
        let mut own = SimulationPlan::of(&settings)?;
        // Peaks are summed over the runs, and so are counted in the same steps.
        own.outcomes.step = plan.outcomes.step;
        Worker::new(&own).run(run, give);
        Ok(())
    }
}

impl SimulationPlan<'_> {
    /// The plan without what holds for its own model alone, if the runs have others.
    pub(super) fn for_any_draws(self) -> Self {
        if self.settings.models.is_none() {
            return self;
        }
        let why = Error::new(
            ErrorKind::OutOfReach,
            "each run has its own draw of the model's keys, for which `curve` gives exact intervals",
        );
        let growth = GrowthMethod::Ratio(Err(Error::new(
            ErrorKind::OutOfReach,
            "each run has a growth rate of its own",
        )));
        Self { growth, solution: Err(why), ..self }
    }
}

impl Debug for Models {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Models").finish_non_exhaustive()
    }
}

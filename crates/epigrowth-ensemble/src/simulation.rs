//! Exact epidemics, with their growth and size beside the theory's.

mod calendar;
mod check;
mod drawn;
mod ensemble;
mod incidence;
mod mean;
mod memory;
mod on_graph;
mod outcomes;
mod pilot;
pub(crate) mod plan;
mod renewal;
mod runs;
mod sizes;
mod summary;
mod threshold;
mod worker;

use std::num::NonZeroUsize;

use epigrowth_model::{Error, Model, Sampling};

use self::plan::SimulationPlan;
use self::worker::Part;
use crate::early;
pub use epigrowth_simulation::Infection;

pub use self::ensemble::{Ensemble, GroupSummary, Measured, Run, Summary};
pub use self::incidence::Incidence;
pub use self::on_graph::add_simulated;
pub use self::outcomes::{OutcomeErrors, OutcomeSummary, PeakIncidence, PeakOccupancy};
pub use self::sizes::Sizes;
pub use self::summary::Tally;

/// What to simulate. Unless told otherwise, it is one whole epidemic from the model's first cases, or from one seed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    model: Model,
    models: Option<drawn::Models>,
    nodes: Option<u64>,
    initial: Option<u64>,
    runs: u64,
    first_run: u64,
    until: Option<f64>,
    max_infections: Option<u64>,
    outbreak_size: Option<u64>,
    seed: u64,
    is_logged: bool,
    step: Option<f64>,
    threads: Option<NonZeroUsize>,
    memory: Option<u64>,
}

/// What a simulation has just done. Events come in order of run, and then of time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A run has made more infections.
    #[non_exhaustive]
    Infected {
        /// The run's number.
        run: u64,
        /// How many infections the run has made so far.
        count: u64,
        /// The new ones, if the simulation is [logged](Simulation::log).
        infections: &'a [Infection],
    },
    /// A run has ended.
    #[non_exhaustive]
    Ended {
        /// What came of the run.
        run: &'a Run,
        /// The run's counts, if [they were asked for](Simulation::step).
        incidence: Option<&'a Incidence>,
    },
}

impl Simulation {
    /// A simulation of this model.
    pub fn new(model: &Model) -> Self {
        Self {
            model: early::simulated(model),
            models: None,
            nodes: None,
            initial: None,
            runs: 1,
            first_run: 0,
            until: None,
            max_infections: None,
            outbreak_size: None,
            seed: Sampling::SEED,
            is_logged: false,
            step: None,
            threads: None,
            memory: None,
        }
    }

    /// The model that is simulated, which is that under any intervention.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Sets the number of people. It is needed unless the network is a graph, or the model has a population.
    pub fn nodes(self, nodes: impl Into<Option<u64>>) -> Self {
        Self { nodes: nodes.into(), ..self }
    }

    /// Sets how many people, chosen at random by their susceptibility, are infected at time 0.
    ///
    /// The default is the model's own first cases, or else none if it has imports, or else one.
    pub fn initial(self, initial: impl Into<Option<u64>>) -> Self {
        Self { initial: initial.into(), ..self }
    }

    /// Sets the number of epidemics. Each has a new graph, unless the network is a graph.
    pub fn runs(self, runs: u64) -> Self {
        Self { runs, ..self }
    }

    /// Numbers the runs from this instead of 0. A run depends only on its number and the seed.
    pub fn first_run(self, first_run: u64) -> Self {
        Self { first_run, ..self }
    }

    /// Stops each run after this time.
    pub fn until(self, until: impl Into<Option<f64>>) -> Self {
        Self { until: until.into(), ..self }
    }

    /// Stops each run at this many infections, counting its seeds.
    pub fn max_infections(self, max_infections: impl Into<Option<u64>>) -> Self {
        Self { max_infections: max_infections.into(), ..self }
    }

    /// Counts a run as an outbreak from this many cases, with its seeds.
    ///
    /// The default lies between the sizes of the model's own small and large outbreaks.
    pub fn outbreak_size(self, outbreak_size: impl Into<Option<u64>>) -> Self {
        Self { outbreak_size: outbreak_size.into(), ..self }
    }

    /// Sets the seed, which decides every random number.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Says whether events carry each infection.
    pub fn log(self, is_logged: bool) -> Self {
        Self { is_logged, ..self }
    }

    /// Has each run count its infections in steps of this length.
    pub fn step(self, step: impl Into<Option<f64>>) -> Self {
        Self { step: step.into(), ..self }
    }

    /// The names of the [further columns](Incidence::further) of each run's counts: imports, groups and outcomes.
    pub fn further_columns(&self) -> Vec<String> {
        outcomes::columns(self.model.system())
    }

    /// Sets the number of threads, which changes no result. The default is one for each core.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Says how many bytes are free. Fewer runs then go at once, and one that cannot fit is refused.
    pub fn memory(self, bytes: impl Into<Option<u64>>) -> Self {
        Self { memory: bytes.into(), ..self }
    }

    /// Does every run.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, the degrees give no graph, a run would not fit in memory, or a
    /// curve cannot be drawn.
    pub fn run(&self) -> Result<Ensemble, Error> {
        self.run_with(|_| Ok(()))
    }

    /// Does every run, and tells `watch` of each [`Event`].
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run), or the first error from `watch`, which stops the work.
    pub fn run_with<E: From<Error>>(
        &self,
        watch: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Ensemble, E> {
        let plan = SimulationPlan::of(self)?;
        Ok(self.tally(&plan, watch)?.finish(&plan))
    }

    /// Does runs that are part of a larger simulation, and tells `watch` of each [`Event`].
    #[doc(hidden)]
    pub fn run_part<E: From<Error>>(
        &self,
        watch: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Tally, E> {
        self.tally(&SimulationPlan::of(self)?, watch)
    }

    /// What came of all the parts.
    #[doc(hidden)]
    pub fn finish(&self, tally: Tally) -> Result<Ensemble, Error> {
        Ok(tally.finish(&SimulationPlan::of(self)?))
    }

    fn tally<E: From<Error>>(
        &self,
        plan: &SimulationPlan<'_>,
        mut watch: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Tally, E> {
        let mut tally = Tally::default();
        let take = |part: Result<Part, Error>| match part? {
            Part::Infected { run, count, infections } => {
                watch(Event::Infected { run, count, infections: &infections })
            }
            Part::Ended(record, incidence) => {
                watch(Event::Ended { run: &record.run, incidence: incidence.as_ref() })?;
                tally.record(*record);
                Ok(())
            }
        };
        plan.each_part(self.first_run..self.first_run + self.runs, take)?;
        Ok(tally)
    }
}

//! The runs of a plan, on several threads.

use std::ops::Range;

use epigrowth_model::Error;
use epigrowth_parallel::{Give, in_parts};
use epigrowth_simulation::Infection;

use super::memory;
use super::plan::SimulationPlan;
use super::worker::{Part, Worker};
use crate::population::Edges;

impl SimulationPlan<'_> {
    /// Does these runs, and hands on their parts in order.
    pub(super) fn each_part<E: From<Error>>(
        &self,
        runs: Range<u64>,
        take: impl FnMut(Result<Part, Error>) -> Result<(), E>,
    ) -> Result<(), E> {
        let new_worker = || {
            let mut worker = Worker::new(self);
            move |run, give: &mut Give<'_, _>| match &self.settings.models {
                None => worker.run(run, give),
                Some(models) => {
                    if let Err(error) = models.run(self, run, give) {
                        give(Err(error.after(format!("in the draw for run {run}, "))));
                    }
                }
            }
        };
        in_parts(self.threads, self.parts_ahead(), runs.map(Ok), new_worker, take)
    }

    /// Does these runs, which must be logged, and hands on the infections of each.
    pub(crate) fn each_log(
        &self,
        runs: Range<u64>,
        mut take: impl FnMut(&[Infection]),
    ) -> Result<(), Error> {
        let mut log = Vec::new();
        self.each_part(runs, |part| {
            match part? {
                Part::Infected { infections, .. } => log.extend(infections),
                Part::Ended(..) => take(&std::mem::take(&mut log)),
            }
            Ok(())
        })
    }

    /// About how many infections cost as much as setting a run up.
    pub(crate) fn work_of_setting_up(&self) -> f64 {
        let draws_a_graph =
            matches!(self.population.edges, Edges::Random(_)) && self.finite_population.is_none();
        f64::from(self.population.nodes) / if draws_a_graph { 2.0 } else { 1000.0 }
    }

    /// How many parts of a run may wait for earlier runs. Mere progress takes no room.
    fn parts_ahead(&self) -> usize {
        let all = self.population.nodes as usize / memory::BATCH + 2;
        if self.settings.is_logged { all.min(memory::LOGGED_AHEAD) } else { all }
    }
}

//! Exact epidemics, with their growth and size beside the theory's.

mod tables;

use epigrowth_ensemble::simulation::{Ensemble, Event, Simulation};
use epigrowth_model::{Clock, ContactGraph, Error, Population};
use epigrowth_scenario::description::Description;
use epigrowth_text::Setting;
use serde::{Deserialize, Serialize};

pub(crate) use self::tables::{run, run_part};
use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, time_of, with_effort};

/// What to simulate.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// How many people there are, unless the network is a graph. The default is the model's population.
    pub nodes: Option<u64>,
    /// How many people are infected at time 0, in place of the model's own first cases.
    pub initial: Option<u64>,
    /// How many epidemics to run.
    pub runs: u64,
    /// The number of the first.
    pub first_run: u64,
    /// The time or the date after which a run stops.
    pub until: Option<String>,
    /// The number of infections at which a run stops.
    pub max_infections: Option<u64>,
    /// How many cases make a run an outbreak, unless the model's own sizes decide.
    pub outbreak_size: Option<u64>,
    /// Whether events carry each infection.
    pub log: bool,
    /// The length of the steps in which a run counts its infections.
    pub step: Option<f64>,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            nodes: None,
            initial: None,
            runs: 1,
            first_run: 0,
            until: None,
            max_infections: None,
            outbreak_size: None,
            log: false,
            step: None,
        }
    }
}

/// A simulation that is ready to be run.
#[derive(Debug)]
pub struct Prepared<'a, F> {
    simulation: Simulation,
    front_end: &'a F,
}

/// Builds the model.
///
/// # Errors
///
/// If it is wrong.
pub fn prepare<'a, F: FrontEnd>(
    request: &Request,
    description: Description,
    front_end: &'a F,
) -> Result<Prepared<'a, F>, Error> {
    let until = time_of(request.until.as_deref(), Setting::Until, &description)?;
    let model = with_effort(description, front_end)?.build()?;
    let simulation = Simulation::new(&model)
        .nodes(request.nodes)
        .initial(request.initial)
        .runs(request.runs)
        .first_run(request.first_run)
        .until(until)
        .max_infections(request.max_infections)
        .outbreak_size(request.outbreak_size)
        .log(request.log)
        .step(request.step)
        .seed(front_end.effort().seed)
        .threads(front_end.effort().threads);
    #[cfg(feature = "files")]
    let simulation = simulation.memory(epigrowth_io::free_memory());
    Ok(Prepared { simulation, front_end })
}

impl<F: FrontEnd> Prepared<'_, F> {
    /// The model's graph, if it has one, which may have names for the people in a log.
    pub fn graph(&self) -> Option<&ContactGraph> {
        self.simulation.model().network()?.graph()
    }

    /// The model's groups and layers, if it has any, whose names a log gives.
    pub fn population(&self) -> Option<&Population> {
        self.simulation.model().population()
    }

    /// What gives the date of each step of a run's counts, if the model has a start.
    pub fn dates(&self) -> Option<Clock> {
        Some(self.simulation.model().system().clock()).filter(|clock| clock.start.is_some())
    }

    /// The names of the columns of a run's counts that follow any date: imports, groups and outcomes.
    pub fn further_columns(&self) -> Vec<String> {
        self.simulation.further_columns()
    }

    /// Does every run, and tells `watch` of each event.
    ///
    /// # Errors
    ///
    /// If the request is out of range, a curve cannot be drawn, or `watch` fails.
    pub fn run(
        &self,
        watch: impl FnMut(Event<'_>) -> Result<(), Error>,
    ) -> Result<Answer<Ensemble>, Error> {
        Ok(self.answer(self.simulation.run_with(watch)?))
    }

    fn answer(&self, mut ensemble: Ensemble) -> Answer<Ensemble> {
        spell(&mut ensemble.notes, self.front_end);
        Answer::new(ensemble, |ensemble| Ok(epigrowth_plot::ensemble(ensemble)))
    }
}

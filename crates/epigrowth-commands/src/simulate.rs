//! Exact epidemics, with their growth and size beside the theory's.

mod tables;

use epigrowth_ensemble::simulation::{Ensemble, Event, Simulation, Summary};
use epigrowth_model::{Clock, ContactGraph, Error, Estimate, Note, Population, Quantity};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Key, StoredDraws};
use epigrowth_text::Setting;
use serde::{Deserialize, Serialize};

pub(crate) use self::tables::{run, run_part};
use crate::answer::Answer;
use crate::drawing::packed;
use crate::front_end::{FrontEnd, spell, time_of, with_effort};
use crate::headline::Style;
use crate::scenarios::{Comparable, Compared, in_scenario};
use crate::{Drawing, Headline};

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
    #[serde(deserialize_with = "crate::request::time")]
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
    /// The simulation of each scenario, which keeps no log and no counts.
    scenarios: Vec<(String, Simulation)>,
    /// Any draws, as JSON for other processes.
    draws: Option<String>,
    front_end: &'a F,
}

/// Builds the model, and that of each scenario. If it has priors or draws, each run takes the next draw.
///
/// # Errors
///
/// If it is wrong.
pub fn prepare<'a, F: FrontEnd>(
    request: &Request,
    drawing: &Drawing,
    description: Description,
    front_end: &'a F,
) -> Result<Prepared<'a, F>, Error> {
    let drawn = drawing.of(&description, |_| true, front_end)?;
    prepare_with(request, description, drawn.map(|drawn| drawn.draws), front_end)
}

fn prepare_with<'a, F: FrontEnd>(
    request: &Request,
    description: Description,
    draws: Option<StoredDraws>,
    front_end: &'a F,
) -> Result<Prepared<'a, F>, Error> {
    let description = with_effort(description, front_end)?;
    let Some(draws) = draws else {
        let Compared { own, scenarios } =
            Compared::of(description)?.try_map(|own| simulation(request, &own, front_end))?;
        return Ok(Prepared {
            simulation: own.log(request.log).step(request.step),
            scenarios,
            draws: None,
            front_end,
        });
    };
    let is_shared = |key: &&Key| matches!(&*key.path()[0], "start" | "population");
    if let Some(key) = draws.row(0, &description).iter().map(|(key, _)| key).find(is_shared) {
        return Err(key.fault(format!(
            "all runs must have the same {key}, so it cannot be drawn; give it a fixed value"
        )));
    }
    let mut index = 0..;
    let Compared { own, scenarios } =
        Compared::of(draws.applied(0, &description)?)?.try_map(|first| {
            let (description, draws, index) =
                (description.clone().on_one_thread(), draws.clone(), index.next().unwrap_or(0));
            let model_of = move |run: u64| {
                let drawn = Compared::of(
                    draws.applied((run % draws.count() as u64) as usize, &description)?,
                )?;
                drawn.all().nth(index).map_or(&drawn.own, |(_, own)| own).build()
            };
            Ok(simulation(request, &first, front_end)?.drawn(model_of))
        })?;
    let draws = Some(packed(&draws, 0..draws.count(), &description)?);
    Ok(Prepared {
        simulation: own.log(request.log).step(request.step),
        scenarios,
        draws,
        front_end,
    })
}

fn simulation(
    request: &Request,
    description: &Description,
    front_end: &impl FrontEnd,
) -> Result<Simulation, Error> {
    let until = time_of(request.until.as_deref(), Setting::Until, description)?;
    let simulation = Simulation::new(&description.build()?)
        .nodes(request.nodes)
        .initial(request.initial)
        .runs(request.runs)
        .first_run(request.first_run)
        .until(until)
        .max_infections(request.max_infections)
        .outbreak_size(request.outbreak_size)
        .seed(front_end.effort().seed)
        .threads(front_end.effort().threads);
    #[cfg(feature = "files")]
    let simulation = simulation.memory(epigrowth_io::free_memory());
    Ok(simulation)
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

    /// How many simulations there are: the model's own, and one for each scenario.
    pub fn simulations(&self) -> u64 {
        1 + self.scenarios.len() as u64
    }

    /// Does every run, and tells `watch` of each event. Those of scenarios have no infections and no counts.
    ///
    /// # Errors
    ///
    /// If the request is out of range, a curve cannot be drawn, or `watch` fails.
    pub fn run(
        &self,
        mut watch: impl FnMut(Event<'_>) -> Result<(), Error>,
    ) -> Result<Answer<Compared<Ensemble>>, Error> {
        self.answer(self.simulation.run_with(&mut watch)?, watch)
    }

    /// Runs each scenario, and sets it beside the model's `own` ensemble.
    fn answer(
        &self,
        own: Ensemble,
        mut watch: impl FnMut(Event<'_>) -> Result<(), Error>,
    ) -> Result<Answer<Compared<Ensemble>>, Error> {
        let run = |(name, simulation): &(String, Simulation)| {
            Ok((
                name.clone(),
                simulation.run_with(&mut watch).map_err(|error| in_scenario(name, error))?,
            ))
        };
        let scenarios = self.scenarios.iter().map(run).collect::<Result<_, Error>>()?;
        let ensembles = Compared { own, scenarios }.try_map(|mut ensemble| {
            spell(&mut ensemble.notes, self.front_end);
            Ok(ensemble)
        })?;
        Ok(Answer::new(ensembles, |ensembles| {
            Ok(epigrowth_plot::ensembles(&ensembles.all().collect::<Vec<_>>()))
        }))
    }
}

impl Comparable for Ensemble {
    fn headlines(&self) -> Vec<Headline> {
        let Summary { growth_rate, final_size, outbreak_probability, .. } = self.summary;
        let measured = [
            (Quantity::GrowthRate, growth_rate),
            (Quantity::FinalSize, final_size),
            (Quantity::OutbreakProbability, outbreak_probability),
        ];
        let mut rows = Vec::from(measured.map(|(quantity, own)| {
            let text = Estimate::new(own.estimate, own.standard_error).written(quantity);
            Headline {
                text,
                ..Headline::new(quantity.label(self.time_unit), &[], Style::Plain, None)
            }
        }));
        for own in &self.outcomes {
            let (peak, fullest) = (
                own.peak.as_ref().map(|own| own.incidence),
                own.peak_occupancy.as_ref().map(|own| own.people),
            );
            rows.extend(Headline::of_outcome(&own.name, self.time_unit, own.total, peak, fullest));
        }
        rows
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
}

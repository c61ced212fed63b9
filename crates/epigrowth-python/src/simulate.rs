//! Simulations, whole or in parts.

use epigrowth::parts::SimulationTally;
use epigrowth::simulation::{Ensemble, Event, Simulation};
use epigrowth::{Error, Network, NodeName};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Answer, answer, pack, unpack};
use crate::arguments::Effort;
use crate::call::Caller;
use crate::model::Model;

#[derive(FromPyObject)]
pub(crate) struct Runs {
    nodes: Option<u64>,
    initial: u64,
    runs: u64,
    first_run: u64,
    until: Option<f64>,
    max_infections: Option<u64>,
    log: bool,
    step: Option<f64>,
}

impl Runs {
    fn of(&self, model: &epigrowth::Model, effort: &Effort) -> Simulation {
        Simulation::new(model)
            .nodes(self.nodes)
            .initial(self.initial)
            .runs(self.runs)
            .first_run(self.first_run)
            .until(self.until)
            .max_infections(self.max_infections)
            .log(self.log)
            .step(self.step)
            .seed(effort.seed)
            .threads(effort.threads)
            .memory(epigrowth_io::free_memory())
    }
}

/// The columns of a log, and those of the incidence.
#[derive(Default)]
struct Tables {
    log: (Vec<i64>, Vec<f64>, Vec<i64>, Vec<i64>),
    incidence: (Vec<i64>, Vec<f64>, Vec<i64>),
}

impl Tables {
    fn add(&mut self, event: Event<'_>, caller: &Caller) -> Result<(), Error> {
        match event {
            Event::Infected { run, infections, .. } => {
                self.log.extend(infections.iter().map(|infection| {
                    (
                        run as i64,
                        infection.time,
                        infection.infector.map_or(-1, i64::from),
                        i64::from(infection.infectee),
                    )
                }));
            }
            Event::Ended { run, incidence: Some(incidence), .. } => {
                self.incidence.extend(
                    incidence.counts().map(|(time, count)| (run.run as i64, time, count as i64)),
                );
            }
            _ => {}
        }
        caller.check()
    }

    fn into_arrays(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let (run, time, infector, infectee) = self.log;
        let log = (
            run.into_pyarray(py),
            time.into_pyarray(py),
            infector.into_pyarray(py),
            infectee.into_pyarray(py),
        );
        let (run, time, count) = self.incidence;
        let incidence = (run.into_pyarray(py), time.into_pyarray(py), count.into_pyarray(py));
        Ok((log, incidence).into_pyobject(py)?.into_any())
    }
}

#[derive(IntoPyObject)]
pub(crate) enum Name {
    Number(u64),
    Text(String),
}

/// The ensemble, and if a log will need them, the names that a graph's file gave its nodes.
type Outcome = (Answer, Vec<Name>);

fn outcome(ensemble: &Ensemble, model: &epigrowth::Model, runs: &Runs) -> Result<Outcome, Error> {
    let graph = model.network().and_then(Network::graph).filter(|_| runs.log);
    let names = (0..).map_while(|node| graph?.name(node)).map(|name| match name {
        NodeName::Number(number) => Name::Number(*number),
        NodeName::Text(text) => Name::Text(text.to_string()),
    });
    Ok((answer(ensemble, Some(epigrowth_plot::ensemble(ensemble)))?, names.collect()))
}

#[pyfunction]
pub(crate) fn simulate<'py>(
    py: Python<'py>,
    model: &Model,
    effort: Effort,
    runs: Runs,
) -> PyResult<(Outcome, Bound<'py, PyAny>)> {
    let (outcome, tables) = model.call(py, effort, move |description, effort, caller| {
        let (model, mut tables) = (description.build()?, Tables::default());
        let ensemble = runs.of(&model, effort).run_with(|event| tables.add(event, caller))?;
        Ok((outcome(&ensemble, &model, &runs)?, tables))
    })?;
    Ok((outcome, tables.into_arrays(py)?))
}

/// The same with a packed tally, for [`merge_runs`], in place of the outcome.
#[pyfunction]
pub(crate) fn simulate_part<'py>(
    py: Python<'py>,
    model: &Model,
    effort: Effort,
    runs: Runs,
) -> PyResult<(Vec<u8>, Bound<'py, PyAny>)> {
    let (tally, tables) = model.call(py, effort, move |description, effort, caller| {
        let mut tables = Tables::default();
        let tally =
            runs.of(&description.build()?, effort).run_part(|event| tables.add(event, caller))?;
        Ok((pack(&tally)?, tables))
    })?;
    Ok((tally, tables.into_arrays(py)?))
}

#[pyfunction]
pub(crate) fn merge_runs(
    py: Python<'_>,
    model: &Model,
    effort: Effort,
    runs: Runs,
    tallies: Vec<PyBackedBytes>,
) -> PyResult<Outcome> {
    model.call(py, effort, move |description, effort, _| {
        let (model, mut total) = (description.build()?, SimulationTally::default());
        tallies.iter().try_for_each(|tally| unpack(tally).map(|tally| total.add(tally)))?;
        outcome(&runs.of(&model, effort).memory(None).finish(total)?, &model, &runs)
    })
}

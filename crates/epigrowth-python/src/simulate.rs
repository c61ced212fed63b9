//! Simulations, whole or in parts.

use epigrowth::simulation::Ensemble;
use epigrowth::{ContactGraph, Error, NodeName};
use epigrowth_commands::simulate::{IncidenceTable, LogTable, Prepared, Request, Tables, prepare};
use epigrowth_commands::{Answer, Effort};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Written, pack, unpack, with_plot};
use crate::arguments::Plain;
use crate::interpreter::Interpreter;
use crate::model::Model;

fn arrays(py: Python<'_>, tables: Tables) -> PyResult<Bound<'_, PyAny>> {
    let LogTable { run, time, infector, infectee, group, layer } = tables.log;
    let log = (
        run.into_pyarray(py),
        time.into_pyarray(py),
        infector.into_pyarray(py),
        infectee.into_pyarray(py),
        group.into_pyarray(py),
        layer.into_pyarray(py),
    );
    let IncidenceTable { run, time, count } = tables.incidence;
    let incidence = (run.into_pyarray(py), time.into_pyarray(py), count.into_pyarray(py));
    Ok((log, incidence).into_pyobject(py)?.into_any())
}

#[derive(IntoPyObject)]
pub(crate) enum Name {
    Number(u64),
    Text(String),
}

/// The ensemble, and if a log will need them, the names that a graph's file gave its nodes, and those of any
/// groups and layers.
type Outcome = (Written, Vec<Name>, Option<(Vec<String>, Vec<String>)>);

fn outcome(
    answer: &Answer<Ensemble>,
    simulation: &Prepared<'_, Interpreter>,
    request: &Request,
) -> Result<Outcome, Error> {
    let labels =
        simulation.population().map(|people| (people.groups().to_vec(), people.layers().to_vec()));
    Ok((with_plot(answer)?, names(simulation.graph(), request), labels))
}

fn names(graph: Option<&ContactGraph>, request: &Request) -> Vec<Name> {
    let graph = graph.filter(|_| request.log);
    let owned = |name: &NodeName| match name {
        NodeName::Number(number) => Name::Number(*number),
        NodeName::Text(text) => Name::Text(text.to_string()),
    };
    (0..).map_while(|node| graph?.name(node)).map(owned).collect()
}

#[pyfunction]
pub(crate) fn simulate<'py>(
    py: Python<'py>,
    model: &Model,
    effort: Plain<Effort>,
    request: Plain<Request>,
) -> PyResult<(Outcome, Bound<'py, PyAny>)> {
    let (outcome, tables) = model.call(py, effort, move |description, interpreter| {
        let simulation = prepare(&request.0, description, &interpreter)?;
        let mut tables = Tables::default();
        let answer = simulation.run(|event| {
            tables.add(event);
            interpreter.caller.check()
        })?;
        Ok((outcome(&answer, &simulation, &request.0)?, tables))
    })?;
    Ok((outcome, arrays(py, tables)?))
}

/// Simulates part of an ensemble, and returns a packed tally for [`merge_runs`] in place of the outcome.
#[pyfunction]
pub(crate) fn simulate_part<'py>(
    py: Python<'py>,
    model: &Model,
    effort: Plain<Effort>,
    request: Plain<Request>,
) -> PyResult<(Vec<u8>, Bound<'py, PyAny>)> {
    let (tally, tables) = model.call(py, effort, move |description, interpreter| {
        let simulation = prepare(&request.0, description, &interpreter)?;
        let mut tables = Tables::default();
        let tally = simulation.run_part(|event| {
            tables.add(event);
            interpreter.caller.check()
        })?;
        Ok((pack(&tally)?, tables))
    })?;
    Ok((tally, arrays(py, tables)?))
}

#[pyfunction]
pub(crate) fn merge_runs(
    py: Python<'_>,
    model: &Model,
    effort: Plain<Effort>,
    request: Plain<Request>,
    tallies: Vec<PyBackedBytes>,
) -> PyResult<Outcome> {
    model.call(py, effort, move |description, interpreter| {
        let simulation = prepare(&request.0, description, &interpreter)?;
        let parts = tallies.iter().map(|tally| unpack(tally)).collect::<Result<_, _>>()?;
        outcome(&simulation.merge(parts)?, &simulation, &request.0)
    })
}

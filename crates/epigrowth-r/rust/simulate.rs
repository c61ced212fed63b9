//! Simulations, with their logs and their counts as data frames.

use epigrowth::description::Description;
use epigrowth::{ContactGraph, Error, NodeName};
use epigrowth_commands::simulate::{Request, Tables, prepare};

use crate::answer::drawn;
use crate::session::Session;
use crate::value::Value;

pub(crate) fn run(
    request: &Request,
    model: Description,
    session: &Session,
) -> Result<Value, Error> {
    let simulation = prepare(request, model, session)?;
    let mut tables = Tables::default();
    let answer = simulation.run(|event| {
        tables.add(event);
        session.caller.check()
    })?;
    let Tables { log, incidence } = tables;
    let mut columns = vec![
        ("run", numbers(&log.run)),
        ("time", Value::Numbers(log.time)),
        ("infector", people(&log.infector, simulation.graph())),
        ("infectee", people(&log.infectee, simulation.graph())),
    ];
    if let Some(population) = simulation.population() {
        columns.push(("group", names(log.group, population.groups())));
        columns.push(("layer", names(log.layer, population.layers())));
    }
    let counts = [
        ("run", numbers(&incidence.run)),
        ("time", Value::Numbers(incidence.time)),
        ("count", numbers(&incidence.count)),
    ];
    Ok(Value::record([
        ("answer", drawn(&answer)?),
        ("log", Value::frame(columns)),
        ("incidence", Value::frame(counts)),
    ]))
}

/// A -1 is NA.
fn numbers(whole: &[i64]) -> Value {
    Value::Numbers(
        whole.iter().map(|&number| if number < 0 { f64::NAN } else { number as f64 }).collect(),
    )
}

fn names(indices: Vec<impl TryInto<usize>>, known: &[String]) -> Value {
    Value::Texts(
        indices.into_iter().map(|index| known.get(index.try_into().ok()?).cloned()).collect(),
    )
}

/// A graph's own ids, which are text if a double cannot hold them all.
fn people(nodes: &[i64], graph: Option<&ContactGraph>) -> Value {
    let Some(graph) = graph else { return numbers(nodes) };
    let name = |node: i64| graph.name(node.try_into().ok()?);
    let number = |&node: &i64| match name(node) {
        None => Some(-1),
        Some(&NodeName::Number(id)) if id < 1 << 53 => Some(id as i64),
        Some(_) => None,
    };
    let text = |&node: &i64| match name(node)? {
        NodeName::Number(id) => Some(id.to_string()),
        NodeName::Text(id) => Some(id.to_string()),
    };
    match nodes.iter().map(number).collect::<Option<Vec<_>>>() {
        Some(ids) => numbers(&ids),
        None => Value::Texts(nodes.iter().map(text).collect()),
    }
}

//! A simulation with its log and its counts in memory, run here or by workers.

use epigrowth::description::Description;
use epigrowth::parts::SimulationTally as Tally;
use epigrowth::simulation::{Ensemble, Event};
use epigrowth::{ContactGraph, Error, NodeName};
use serde::{Deserialize, Serialize};

use super::{Request, prepare};
use crate::session::{Job, slices};
use crate::{Answer, Model, Session, Value};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Tables {
    /// Beside the time: the run, the infector, the infectee, the group and the layer.
    log: Table,
    /// Beside the time: the run and the count.
    incidence: Table,
}

#[derive(Default, Serialize, Deserialize)]
struct Table {
    time: Vec<f64>,
    others: [Vec<i64>; 5],
}

/// The ensemble, with a `log` and an `incidence` among its tables if the request asks for them.
pub(crate) fn run(
    request: &Request,
    description: Description,
    session: &Session,
) -> Result<Answer<Ensemble>, Error> {
    let prepared = prepare(request, description, session)?;
    let population = prepared.population();
    let mut tables = Tables::default();
    // The simulation refuses a count that is out of range, which no part of it would be.
    let mut answer = if session.workers.is_none() || !(1..=1_000_000).contains(&request.runs) {
        prepared.run(|event| tables.add(event, session))?
    } else {
        let jobs = slices(request.runs).map(|runs| {
            let first_run = request.first_run.saturating_add(runs.start);
            Ok(Job::Runs(Request { first_run, runs: runs.end - runs.start, ..*request }))
        });
        let mut total = Tally::default();
        for (tally, part) in session.share::<(Tally, Tables)>(jobs)? {
            total.add(tally);
            tables.log.append(part.log);
            tables.incidence.append(part.incidence);
        }
        // No run is done here, so none need fit in memory.
        prepared.answer(prepared.simulation.clone().memory(None).finish(total)?)
    };
    if request.log {
        let Table { time, others: [run, infector, infectee, group, layer] } = tables.log;
        let people = prepared.graph().map_or(Value::Null, names);
        let mut columns = vec![
            ("run", Value::Integers(run)),
            ("time", Value::Numbers(time)),
            ("infector", Value::coded(infector, people.clone())),
            ("infectee", Value::coded(infectee, people)),
        ];
        if let Some(population) = population {
            columns.push(("group", Value::coded(group, Value::texts(population.groups()))));
            columns.push(("layer", Value::coded(layer, Value::texts(population.layers()))));
        }
        answer.tables.push(("log", Value::record(columns)));
    }
    if request.step.is_some() {
        let Table { time, others: [run, count, ..] } = tables.incidence;
        let columns = [Value::Integers(run), Value::Numbers(time), Value::Integers(count)];
        answer
            .tables
            .push(("incidence", Value::record(["run", "time", "count"].into_iter().zip(columns))));
    }
    Ok(answer)
}

/// Does runs that another process will merge with others.
pub(crate) fn run_part(
    request: &Request,
    model: &Model,
    session: &Session,
) -> Result<(Tally, Tables), Error> {
    let prepared = prepare(request, model.description.clone(), session)?;
    let mut tables = Tables::default();
    Ok((prepared.simulation.run_part(|event| tables.add(event, session))?, tables))
}

/// The ids that a graph's file gave its nodes, or null if it has none.
fn names(graph: &ContactGraph) -> Value {
    let names = (0..).map_while(|node| graph.name(node)).map(|name| match name {
        NodeName::Number(id) => Value::Integer((*id).into()),
        NodeName::Text(id) => Value::Text(id.to_string()),
    });
    graph.name(0).map_or(Value::Null, |_| Value::List(names.collect()))
}

impl Tables {
    fn add(&mut self, event: Event<'_>, session: &Session) -> Result<(), Error> {
        match event {
            Event::Infected { run, infections, .. } => {
                for own in infections {
                    let infector = own.infector.map_or(-1, i64::from);
                    let layer = own.infector.map_or(-1, |_| own.layer.into());
                    let row = [run as i64, infector, own.infectee.into(), own.group.into(), layer];
                    self.log.push(own.time, &row);
                }
            }
            Event::Ended { run, incidence: Some(incidence), .. } => {
                for (time, count) in incidence.counts() {
                    self.incidence.push(time, &[run.run as i64, count as i64]);
                }
            }
            _ => {}
        }
        session.check()
    }
}

impl Table {
    fn push(&mut self, time: f64, others: &[i64]) {
        self.time.push(time);
        self.others.iter_mut().zip(others).for_each(|(column, &cell)| column.push(cell));
    }

    fn append(&mut self, later: Self) {
        self.time.extend(later.time);
        self.others.iter_mut().zip(later.others).for_each(|(column, cells)| column.extend(cells));
    }
}

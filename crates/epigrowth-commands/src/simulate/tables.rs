//! A simulation with its log and its counts in memory, run here or by workers.

use epigrowth::description::Description;
use epigrowth::parts::SimulationTally as Tally;
use epigrowth::simulation::{Ensemble, Event};
use epigrowth::{ContactGraph, Error, NodeName};
use epigrowth_model::Clock;
use epigrowth_scenario::sweep::StoredDraws;
use serde::{Deserialize, Serialize};

use super::{Request, prepare, prepare_with};
use crate::drawing::unpacked;
use crate::session::{Job, slices};
use crate::{Answer, Compared, Drawing, Model, Session, Value};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Tables {
    /// Beside the time: the run, the infector, the infectee, the group and the layer.
    log: Table,
    /// Beside the time: the run, the count and any further columns.
    incidence: Table,
}

#[derive(Default, Serialize, Deserialize)]
struct Table {
    time: Vec<f64>,
    others: Vec<Vec<i64>>,
}

/// The ensemble, with a `log` and an `incidence` among its tables if the request asks for them.
pub(crate) fn run(
    request: &Request,
    drawing: &Drawing,
    description: Description,
    session: &Session,
) -> Result<Answer<Compared<Ensemble>>, Error> {
    let prepared = prepare(request, drawing, description, session)?;
    let population = prepared.population();
    let mut tables = Tables::default();
    // The simulation refuses a count that is out of range, which no part of it would be.
    let mut answer = if session.workers.is_none() || !(1..=1_000_000).contains(&request.runs) {
        prepared.run(|event| tables.add(event, session))?
    } else {
        let jobs = slices(request.runs).map(|runs| {
            let first_run = request.first_run.saturating_add(runs.start);
            Ok(Job::Runs(
                Request { first_run, runs: runs.end - runs.start, ..request.clone() },
                prepared.draws.clone(),
            ))
        });
        let mut total = Tally::default();
        for (tally, part) in session.share::<(Tally, Tables)>(jobs)? {
            total.add(tally);
            tables.log.append(part.log);
            tables.incidence.append(part.incidence);
        }
        // No run is done here, so none need fit in memory.
        prepared
            .answer(prepared.simulation.clone().memory(None).finish(total)?, |_| session.check())?
    };
    if request.log {
        let (time, [run, infector, infectee, group, layer], _) = tables.log.split();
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
        let (time, [run, count], further) = tables.incidence.split();
        let date = |clock: Clock| {
            Value::texts(time.iter().map(|&time| clock.date_at(time).unwrap_or_default()))
        };
        let dates = prepared.dates().map(|clock| ("date", date(clock)));
        let first = [
            ("run", Value::Integers(run)),
            ("time", Value::Numbers(time)),
            ("count", Value::Integers(count)),
        ];
        let names = prepared.further_columns();
        let further =
            names.iter().map(String::as_str).zip(further.into_iter().map(Value::Integers));
        answer
            .tables
            .push(("incidence", Value::record(first.into_iter().chain(dates).chain(further))));
    }
    Ok(answer)
}

/// Does runs that another process will merge with others.
pub(crate) fn run_part(
    request: &Request,
    draws: Option<&str>,
    model: &Model,
    session: &Session,
) -> Result<(Tally, Tables), Error> {
    let draws = draws.map(|json| StoredDraws::read(unpacked(json, model)?)).transpose()?;
    let prepared = prepare_with(request, model.description.clone(), draws, session)?;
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
                    self.log.push(own.time, row);
                }
            }
            Event::Ended { run, incidence: Some(incidence), .. } => {
                for (step, (time, count)) in incidence.counts().enumerate() {
                    let further = incidence.further().iter().map(|column| column[step].into());
                    self.incidence
                        .push(time, [run.run as i64, count as i64].into_iter().chain(further));
                }
            }
            _ => {}
        }
        session.check()
    }
}

impl Table {
    fn push(&mut self, time: f64, others: impl IntoIterator<Item = i64>) {
        self.time.push(time);
        for (index, cell) in others.into_iter().enumerate() {
            self.column(index).push(cell);
        }
    }

    fn column(&mut self, index: usize) -> &mut Vec<i64> {
        if index >= self.others.len() {
            self.others.resize(index + 1, Vec::new());
        }
        &mut self.others[index]
    }

    /// The times, the first `N` other columns, and the rest.
    fn split<const N: usize>(self) -> (Vec<f64>, [Vec<i64>; N], Vec<Vec<i64>>) {
        let mut others = self.others.into_iter();
        (self.time, std::array::from_fn(|_| others.next().unwrap_or_default()), others.collect())
    }

    fn append(&mut self, later: Self) {
        self.time.extend(later.time);
        for (index, cells) in later.others.into_iter().enumerate() {
            self.column(index).extend(cells);
        }
    }
}

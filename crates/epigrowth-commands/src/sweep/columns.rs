//! A sweep whose rows are held in memory as columns, solved here or by workers.
//!
//! Beside a [`Request`], it takes a document of `draws`, and in `vary` the values of each key of its grid. A value is
//! a number, a text as in an override, or a record of a `label` and the `value` that it stands for. `parts` has such
//! values for any column of the draws that no table could hold.

use std::iter::{empty, once};

use epigrowth::Error;
use epigrowth::parts::SweepTally as Tally;
use epigrowth::sweep::{Axis, Batch, Column, Draws, Input, Key, Layout, Sweep};
use epigrowth_io::{Document, DrawRows, open_draws, parse_input};
use serde::{Deserialize, Serialize};

use super::{Request, notes, prepare};
use crate::session::{Job, slices};
use crate::value::invalid;
use crate::{FrontEnd, Model, Session, Value};

struct Plan {
    request: Request,
    /// The columns of the draws, if there are any.
    columns: Option<Vec<Column>>,
    axes: Vec<Axis>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Solved {
    /// A column for each result, with NaN for no value.
    results: Vec<Vec<f64>>,
    /// The index of each row that failed, with its error.
    errors: Vec<(usize, String)>,
    tally: Tally,
}

/// The headers of the `inputs`, the names of the `outputs`, the columns of `results` with `error` last, and the `notes`.
pub(crate) fn run(request: Value, model: &Model, session: &Session) -> Result<Value, Error> {
    let (plan, draws) = Plan::read(request, model)?;
    let layout = plan.sweep(Box::new(empty()), model, session)?.layout()?;
    let parts = match session.workers {
        Some(_) => plan.share(draws, &layout, session)?,
        None => vec![solve(plan.sweep(draws, model, session)?, session)?],
    };

    let mut results: Vec<_> = layout.result_headers().map(|header| (header, Vec::new())).collect();
    let (mut codes, mut errors, mut tallies) = (Vec::new(), Vec::new(), Vec::new());
    for part in parts {
        let start = codes.len();
        codes.resize(start + part.results[0].len(), -1);
        for (row, message) in part.errors {
            codes[start + row] = errors.len() as i64;
            errors.push(message);
        }

        results.iter_mut().zip(part.results).for_each(|((_, all), own)| all.extend(own));
        // Only a grid shows that a row may be sampled, so a job may have no columns of standard errors.
        results.iter_mut().for_each(|(_, all)| all.resize(codes.len(), f64::NAN));
        tallies.push(part.tally);
    }
    let results = results.into_iter().map(|(header, all)| (header, Value::Numbers(all)));
    let errors = ("error".into(), Value::coded(codes, Value::texts(errors)));
    Ok(Value::record([
        ("inputs", Value::texts(layout.inputs())),
        ("outputs", Value::texts(layout.outputs())),
        ("results", Value::record(results.chain([errors]))),
        ("notes", Value::json(&notes(&layout, tallies, session)?)?),
    ]))
}

/// The shape of the sweep that a request asks for.
pub(super) fn layout(request: Value, model: &Model, session: &Session) -> Result<Layout, Error> {
    let (plan, draws) = Plan::read(request, model)?;
    plan.sweep(draws, model, session)?.layout()
}

/// The columns of a file of draws. One that has any text is all text.
pub(crate) fn read_draws(document: &Document) -> Result<Value, Error> {
    let (columns, rows) = open_draws(document)?;
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    let cells = |index: usize| {
        let cells = || rows.iter().map(|row| &row[index]);
        if !cells().any(|cell| matches!(cell, Input::Written(_))) {
            let number = |cell: &Input| if let Input::Number(own) = *cell { own } else { f64::NAN };
            return Value::Numbers(cells().map(number).collect());
        }
        let code = |(cell, row)| if matches!(cell, &Input::Missing) { -1 } else { row };
        Value::coded(cells().zip(0..).map(code).collect(), Value::texts(cells()))
    };
    Ok(Value::record(columns.iter().map(ToString::to_string).zip((0..columns.len()).map(cells))))
}

impl Plan {
    /// The plan, and its draws. With no table there is one draw, which is empty.
    fn read(mut request: Value, model: &Model) -> Result<(Self, DrawRows), Error> {
        let (mut columns, mut draws) = (None, Box::new(once(Ok(Vec::new()))) as DrawRows);
        let mut count = 1.0;
        let values = request.take(&["vary", "parts"]);
        if let Some(document) = request.remove("draws").read::<Option<Document>>()? {
            (columns, draws) = open_draws(&document).map(|(own, rows)| (Some(own), rows))?;
            count = document.frame().map_or(1.0, |frame| frame.rows() as f64);
            let names = document.frame().into_iter().flat_map(|frame| frame.columns());
            for (index, header) in names.map(|column| &column.name).enumerate() {
                let parts = inputs(header, values.get("parts").get(header), model)?;
                let put = move |(draw, part): (Result<Vec<_>, _>, _)| {
                    draw.map(|mut draw| {
                        draw[index] = part;
                        draw
                    })
                };
                draws = if parts.is_empty() { draws } else { Box::new(draws.zip(parts).map(put)) };
            }
        }
        let axes = keyed(values.get("vary"), model)?;
        count *= axes.iter().map(|(_, values)| values.len() as f64).product::<f64>();
        if count > 1e8 {
            let message = format!("a sweep holds at most 1e8 rows, got {count}; take fewer values");
            return Err(Error::invalid(message));
        }
        let axes = axes.into_iter().map(|(key, own)| Axis::list(key, own));
        Ok((
            Self { axes: axes.collect::<Result<_, _>>()?, request: request.read()?, columns },
            draws,
        ))
    }

    fn sweep(&self, draws: DrawRows, model: &Model, session: &Session) -> Result<Sweep, Error> {
        let draws = self.columns.clone().map(|own| Draws::new(own, draws).with_guessed_keys());
        prepare(&self.request, draws, self.axes.clone(), model.description.clone(), session)
    }

    /// Has the workers solve the rows, each of which is one draw at one point of the grid.
    fn share(
        &self,
        draws: DrawRows,
        layout: &Layout,
        session: &Session,
    ) -> Result<Vec<Solved>, Error> {
        let draws = draws.collect::<Result<Vec<_>, _>>()?;
        let grid: Vec<Vec<Input>> = self.axes.iter().map(|axis| axis.values().collect()).collect();
        let size = |first: usize| grid[first..].iter().map(Vec::len).product::<usize>();
        let width = layout.inputs().len() - grid.len();
        let cell = |index: usize, row: usize| match index.checked_sub(width) {
            None => plain(&draws[row / size(0)][index]),
            Some(axis) => plain(&grid[axis][row / size(axis + 1) % grid[axis].len()]),
        };
        session.share(slices(draws.len() as u64 * layout.points()).map(|rows| {
            let mut columns = Vec::new();
            for (index, key) in layout.inputs().iter().enumerate().filter(|(_, own)| is_key(own)) {
                let cells = rows.clone().map(|row| cell(index, row as usize));
                columns.push((key.to_string(), Value::List(cells.collect::<Result<_, _>>()?)));
            }
            let only = layout.outputs().iter().map(ToString::to_string).collect();
            let json = serde_json::to_string(&Value::Record(columns)).map_err(invalid)?;
            Ok(Job::Rows(Request { only, ..self.request.clone() }, json))
        }))
    }
}

/// Solves the rows of a job, which has the `json` of each key's values.
pub(crate) fn run_part(
    request: &Request,
    json: &str,
    model: &Model,
    session: &Session,
) -> Result<Solved, Error> {
    let draws = Some(crate::drawing::unpacked(json, model)?);
    solve(prepare(request, draws, Vec::new(), model.description.clone(), session)?, session)
}

fn solve(sweep: Sweep, session: &Session) -> Result<Solved, Error> {
    let mut results = vec![Vec::new(); sweep.layout()?.result_headers().count()];
    let mut errors = Vec::new();
    let take = |batch: &Batch, ()| {
        for row in batch.rows() {
            let message = row.error().map(|error| error.spelt(session.spelling()).message().into());
            errors.extend(message.map(|message| (results[0].len(), message)));
            results.iter_mut().zip(row.raw_results()).for_each(|(all, &own)| all.push(own));
        }
        session.check()
    };
    let tally = sweep.stream_part(|_| (), take)?;
    Ok(Solved { results, errors, tally })
}

pub(super) fn is_key(column: &Column) -> bool {
    matches!(column, Column::Key(_))
}

pub(crate) fn keyed(record: &Value, model: &Model) -> Result<Vec<(Key, Vec<Input>)>, Error> {
    let read = |(key, own): &(String, _)| Ok((Key::new(key.split('.'))?, inputs(key, own, model)?));
    record.entries().iter().map(read).collect()
}

fn inputs(key: &str, values: &Value, model: &Model) -> Result<Vec<Input>, Error> {
    let one = |value: &Value| match (value, value.get("label")) {
        (Value::Null, _) => Ok(Input::Missing),
        (&Value::Number(own), _) => Ok(if own.is_nan() { Input::Missing } else { own.into() }),
        (Value::Text(text), _) => parse_input(key, text),
        (_, Value::Text(label)) => Ok(Input::new(label, model.node(value.get("value"), key)?)),
        _ => Ok(Input::new("", model.node(value, key)?)),
    };
    match values {
        Value::Null => Ok(Vec::new()),
        Value::Numbers(numbers) => numbers.iter().map(|&own| one(&Value::Number(own))).collect(),
        Value::List(values) => values.iter().map(one).collect(),
        value => Ok(vec![one(value)?]),
    }
}

/// The value that [`inputs`] reads as this input.
pub(crate) fn plain(input: &Input) -> Result<Value, Error> {
    let Input::Written(written) = input else { return Value::of(input) };
    Ok(Value::record([("label", Value::of(input)?), ("value", Value::of(&written.1)?)]))
}

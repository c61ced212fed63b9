//! Sweeps. R lays out the columns of their inputs, and gets those of their results.

use std::path::Path;

use epigrowth::Error;
use epigrowth::description::Description;
use epigrowth::sweep::{Axis, Column, Draws, Input, Key, Sweep, Values};
use epigrowth_commands::sweep::{Request, Results, notes, prepare};
use epigrowth_io::Document;
use epigrowth_plot::{Figure, SweepPlot};

use crate::json::Rows;
use crate::session::{Session, argument};
use crate::tree::node;
use crate::value::Value;

pub(crate) fn key(header: &str) -> Result<Key, Error> {
    Key::new(header.split('.'))
}

/// The `results`, each failed row's index and error, the `notes`, and the headers of the inputs that are `keys`.
pub(crate) fn run(request: &Value, model: Description, session: &Session) -> Result<Value, Error> {
    let sweep = sweep(request, model, session)?;
    let layout = sweep.layout()?;
    let Results { columns, errors, tally } = Results::of(sweep, &session.caller)?;
    let (failed, errors): (Vec<f64>, Vec<Option<String>>) = errors
        .into_iter()
        .map(|(row, error)| (row as f64 + 1.0, Some(error.spelt(argument).message().to_owned())))
        .unzip();
    Ok(Value::record([
        (
            "results",
            Value::Record(
                layout.result_headers().zip(columns.into_iter().map(Value::Numbers)).collect(),
            ),
        ),
        ("failed", Value::Numbers(failed)),
        ("errors", Value::Texts(errors)),
        ("notes", Value::of(&notes(&layout, vec![tally], session)?, Rows::AsFrame)?),
        (
            "inputs",
            Value::Texts(layout.inputs().iter().map(|column| Some(column.to_string())).collect()),
        ),
        (
            "outputs",
            Value::Texts(layout.outputs().iter().map(|output| Some(output.to_string())).collect()),
        ),
    ]))
}

/// A sweep that was run, from the numbers in its `columns`.
pub(crate) fn values(
    arguments: &Value,
    model: Description,
    session: &Session,
) -> Result<Values, Error> {
    let numbers = |column: &Value| {
        if let Value::Numbers(numbers) = column { numbers.clone() } else { Vec::new() }
    };
    let layout = sweep(arguments.get("request"), model, session)?.layout()?;
    Values::from_columns(layout, arguments.get("columns").items().iter().map(numbers).collect())
}

pub(crate) fn figure(values: &Values) -> Result<Figure, Error> {
    Ok(SweepPlot::new(values.layout())?.draw(values))
}

/// A file of draws, as a list of columns.
pub(crate) fn read_draws(path: &Path) -> Result<Value, Error> {
    let column = |(header, cells): (Column, Vec<Input>)| {
        let cells = match cells.iter().any(|cell| matches!(cell, Input::Written(_))) {
            false => {
                Value::Numbers(cells.iter().map(|cell| cell.number().unwrap_or(f64::NAN)).collect())
            }
            true => Value::Texts(cells.iter().map(|cell| Some(cell.to_string())).collect()),
        };
        (header.to_string(), cells)
    };
    Ok(Value::Frame(
        epigrowth_io::columns_of_draws(&Document::from(path))?.into_iter().map(column).collect(),
    ))
}

fn sweep(request: &Value, model: Description, session: &Session) -> Result<Sweep, Error> {
    let axis = |(header, cells): &(String, Value)| Axis::list(key(header)?, inputs(header, cells)?);
    let request = Request {
        draws: draws(request.get("draws").entries())?,
        axes: request.get("vary").entries().iter().map(axis).collect::<Result<_, _>>()?,
        only: request.get("only").request()?,
        critical: request.get("critical").text().map(key).transpose()?,
        initial_share: request.get("initial_share").request()?,
    };
    prepare(request, model, session)
}

fn draws(table: &[(String, Value)]) -> Result<Option<Draws>, Error> {
    let Some((first, _)) = table.first() else { return Ok(None) };
    let keyed = || table.iter().filter(|(header, _)| Column::is_key(header));
    // With no key among them, the first says what one looks like.
    keyed().next().map_or_else(|| key(first).map(drop), |_| Ok(()))?;
    let keys = keyed().map(|(header, _)| key(header).map(Column::Key)).collect::<Result<_, _>>()?;
    let columns = keyed().map(|(header, cells)| inputs(header, cells)).collect::<Result<_, _>>()?;
    Ok(Some(Draws::of_columns(keys, columns).with_guessed_keys()))
}

/// Text is read as in an override. Each of a list of parts has its name as its label.
fn inputs(header: &str, cells: &Value) -> Result<Vec<Input>, Error> {
    let number = |&number: &f64| if number.is_nan() { Input::Missing } else { number.into() };
    let text = |text: &Option<String>| {
        text.as_ref().map_or(Ok(Input::Missing), |text| epigrowth_io::parse_input(header, text))
    };
    match cells {
        Value::Numbers(numbers) => Ok(numbers.iter().map(number).collect()),
        Value::Texts(texts) => texts.iter().map(text).collect(),
        parts => Ok(parts
            .entries()
            .iter()
            .map(|(label, part)| Input::new(label, node(part, header)))
            .collect()),
    }
}

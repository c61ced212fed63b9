//! Sweeps. Python lays out the rows, so that it can hand any slice of them to any worker.

use epigrowth::Error;
use epigrowth::sweep::{self, Axis, Column, Draws, Input, Values};
use epigrowth_commands::sweep::{Request, Results, notes, prepare};
use epigrowth_commands::{Effort, figure};
use epigrowth_plot::SweepPlot;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Written, json, pack, unpack, without_plot};
use crate::arguments::{Floats, Plain, key};
use crate::call::{call, raise};
use crate::interpreter::Interpreter;
use crate::model::Model;
use crate::spelling::keyword;

/// An array of numbers, or a list of values with how each is written.
#[derive(FromPyObject)]
pub(crate) enum Cells<'py> {
    Numbers(Floats),
    Written(Vec<(String, Bound<'py, PyAny>)>),
}

/// The results to find.
#[derive(FromPyObject)]
pub(crate) struct Wanted {
    only: Vec<String>,
    critical: Option<String>,
    initial_share: f64,
}

impl Wanted {
    fn request(self, draws: Option<Draws>, axes: Vec<Axis>) -> Result<Request, Error> {
        let critical = self.critical.as_deref().map(key).transpose()?;
        Ok(Request { draws, axes, only: self.only, critical, initial_share: self.initial_share })
    }
}

impl Cells<'_> {
    fn inputs(self, model: &Model) -> PyResult<Vec<Input>> {
        let number = |&number: &f64| if number.is_nan() { Input::Missing } else { number.into() };
        let written = |(text, value): (String, Bound<'_, PyAny>)| match value.is_none() {
            true => Ok(Input::Missing),
            false => Ok(Input::new(&text, model.names.node(&value)?)),
        };
        match self {
            Self::Numbers(numbers) => Ok(numbers.0.iter().map(number).collect()),
            Self::Written(values) => values.into_iter().map(written).collect(),
        }
    }
}

/// A table with these headers and no rows, unless there are no headers.
fn empty_draws(headers: Vec<String>) -> Result<Option<Draws>, Error> {
    let Some(first) = headers.first() else { return Ok(None) };
    // With no key among them, the first says what one looks like.
    if !headers.iter().any(|header| Column::is_key(header)) {
        key(first)?;
    }
    let column = |header: String| match Column::is_key(&header) {
        true => key(&header).map(Column::Key),
        false => Ok(Column::Other(header)),
    };
    let columns = headers.into_iter().map(column).collect::<Result<_, _>>()?;
    Ok(Some(Draws::new(columns, std::iter::empty()).with_guessed_keys()))
}

fn keyed(model: &Model, columns: Vec<(String, Cells<'_>)>) -> PyResult<Vec<(String, Vec<Input>)>> {
    columns.into_iter().map(|(header, cells)| Ok((header, cells.inputs(model)?))).collect()
}

/// A column for each result, each failed row's index and error, and a packed tally for the notes.
type Solved<'py> = (Vec<Bound<'py, PyArray1<f64>>>, Vec<(usize, String)>, Vec<u8>);

#[pyfunction]
pub(crate) fn solve_rows<'py>(
    py: Python<'py>,
    model: &Model,
    effort: Plain<Effort>,
    columns: Vec<(String, Cells<'py>)>,
    wanted: Wanted,
) -> PyResult<Solved<'py>> {
    let (headers, columns): (Vec<_>, Vec<_>) = keyed(model, columns)?.into_iter().unzip();
    let (results, errors, tally) = model.call(py, effort, move |description, interpreter| {
        let keys =
            headers.iter().map(|header| key(header).map(Column::Key)).collect::<Result<_, _>>()?;
        let request = wanted.request(Some(Draws::of_columns(keys, columns)), Vec::new())?;
        let Results { columns, errors, tally } =
            Results::of(prepare(request, description, &interpreter)?, &interpreter.caller)?;
        let spelt = |(row, error): (usize, Error)| (row, error.spelt(keyword).message().to_owned());
        Ok((columns, errors.into_iter().map(spelt).collect(), pack(&tally)?))
    })?;
    Ok((results.into_iter().map(|column| column.into_pyarray(py)).collect(), errors, tally))
}

/// The shape of a whole sweep.
#[pyclass(frozen, module = "epigrowth._native")]
pub(crate) struct Layout(sweep::Layout);

impl Layout {
    fn values(&self, columns: Vec<Floats>) -> PyResult<Values> {
        let columns = columns.into_iter().map(|column| column.0).collect();
        Values::from_columns(self.0.clone(), columns).map_err(|error| raise(&error))
    }
}

#[pymethods]
impl Layout {
    #[new]
    fn new(
        py: Python<'_>,
        model: &Model,
        effort: Plain<Effort>,
        draws: Vec<String>,
        axes: Vec<(String, Cells<'_>)>,
        wanted: Wanted,
    ) -> PyResult<Self> {
        let axes = keyed(model, axes)?;
        model.call(py, effort, move |description, interpreter| {
            let draws = empty_draws(draws)?;
            let axes = axes.into_iter().map(|(header, values)| Axis::list(key(&header)?, values));
            let request = wanted.request(draws, axes.collect::<Result<_, _>>()?)?;
            prepare(request, description, &interpreter)?.layout().map(Self)
        })
    }

    /// The header of each column before the results, and whether it is a key.
    fn inputs(&self) -> Vec<(String, bool)> {
        self.0
            .inputs()
            .iter()
            .map(|column| (column.to_string(), matches!(column, Column::Key(_))))
            .collect()
    }

    fn results(&self) -> Vec<String> {
        self.0.result_headers().collect()
    }

    fn outputs(&self) -> Vec<String> {
        self.0.outputs().iter().map(ToString::to_string).collect()
    }

    fn notes(&self, py: Python<'_>, tallies: Vec<PyBackedBytes>) -> PyResult<String> {
        let layout = self.0.clone();
        call(py, move |_| {
            let parts = tallies.iter().map(|tally| unpack(tally)).collect::<Result<_, _>>()?;
            json(&notes(&layout, parts, &Interpreter::default())?)
        })
    }

    fn summary(&self, py: Python<'_>, columns: Vec<Floats>) -> PyResult<Written> {
        let values = self.values(columns)?;
        call(py, move |_| without_plot(&values.summary()))
    }

    fn plot(&self, py: Python<'_>, columns: Vec<Floats>) -> PyResult<Vec<u8>> {
        let values = self.values(columns)?;
        call(py, move |_| {
            Ok(figure::keep(SweepPlot::new(values.layout()).map(|plot| plot.draw(&values))))
        })
    }
}

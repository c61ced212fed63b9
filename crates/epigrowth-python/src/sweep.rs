//! Sweeps. Python lays out the rows, so that it can hand any slice of them to any worker.

use epigrowth::parts::SweepTally;
use epigrowth::sweep::{self, Axis, Column, Draws, Input, Key, Sweep, Values};
use epigrowth::{Error, Quantity};
use epigrowth_plot::SweepPlot;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Answer, answer, json, pack, unpack};
use crate::arguments::{Effort, Floats};
use crate::call::{call, raise};
use crate::model::Model;

/// An array of numbers, or a list of values with how each is written.
#[derive(FromPyObject)]
pub(crate) enum Cells<'py> {
    Numbers(Floats),
    Written(Vec<(String, Bound<'py, PyAny>)>),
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

fn key(header: &str) -> Result<Key, Error> {
    Key::new(header.split('.'))
}

fn quantities(names: &[String]) -> Result<Vec<Quantity>, Error> {
    names.iter().map(|name| name.parse()).collect()
}

fn keyed(model: &Model, columns: Vec<(String, Cells<'_>)>) -> PyResult<Vec<(String, Vec<Input>)>> {
    columns.into_iter().map(|(header, cells)| Ok((header, cells.inputs(model)?))).collect()
}

/// A column for each result, each failed row's place and error, and a packed tally for the notes.
type Solved<'py> = (Vec<Bound<'py, PyArray1<f64>>>, Vec<(usize, String)>, Vec<u8>);

#[pyfunction]
pub(crate) fn solve_rows<'py>(
    py: Python<'py>,
    model: &Model,
    effort: Effort,
    columns: Vec<(String, Cells<'py>)>,
    only: Vec<String>,
) -> PyResult<Solved<'py>> {
    let (headers, columns): (Vec<_>, Vec<_>) = keyed(model, columns)?.into_iter().unzip();
    let (results, errors, tally) = model.call(py, effort, move |description, effort, caller| {
        let keys =
            headers.iter().map(|header| key(header).map(Column::Key)).collect::<Result<_, _>>()?;
        let count = columns.iter().map(Vec::len).min().unwrap_or(0);
        let rows = (0..count)
            .map(move |row| Ok(columns.iter().map(|column| column[row].clone()).collect()));
        let sweep = Sweep::new(description).draws(Draws::new(keys, rows));
        let sweep = sweep.only(quantities(&only)?).threads(effort.threads);
        let mut results: Vec<_> =
            sweep.layout()?.result_headers().map(|_| Vec::with_capacity(count)).collect();
        let mut errors = Vec::new();
        let tally = sweep.stream_part(
            |_| (),
            |batch, ()| {
                for row in batch.rows() {
                    errors.extend(
                        row.error().map(|error| (results[0].len(), error.message().to_owned())),
                    );
                    results
                        .iter_mut()
                        .zip(row.raw_results())
                        .for_each(|(column, &value)| column.push(value));
                }
                caller.check()
            },
        )?;
        Ok((results, errors, pack(&tally)?))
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
        effort: Effort,
        draws: Vec<String>,
        axes: Vec<(String, Cells<'_>)>,
        only: Vec<String>,
    ) -> PyResult<Self> {
        let axes = keyed(model, axes)?;
        model.call(py, effort, move |description, _, _| {
            let mut sweep = Sweep::new(description).only(quantities(&only)?);
            if let Some(first) = draws.first() {
                // With no key among them, the first says what one looks like.
                if !draws.iter().any(|header| Column::is_key(header)) {
                    key(first)?;
                }
                let column = |header: String| match Column::is_key(&header) {
                    true => key(&header).map(Column::Key),
                    false => Ok(Column::Other(header)),
                };
                let columns = draws.into_iter().map(column).collect::<Result<_, _>>()?;
                sweep = sweep.draws(Draws::new(columns, std::iter::empty()));
            }
            for (header, values) in axes {
                sweep = sweep.vary(Axis::list(key(&header)?, values)?)?;
            }
            sweep.layout().map(Self)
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

    fn quantities(&self) -> Vec<&str> {
        self.0.quantities().iter().map(|quantity| quantity.name()).collect()
    }

    fn notes(&self, tallies: Vec<PyBackedBytes>) -> PyResult<String> {
        let mut total = SweepTally::default();
        let added =
            tallies.into_iter().try_for_each(|tally| unpack(&tally).map(|tally| total.add(tally)));
        added.and_then(|()| json(&self.0.notes(total)?)).map_err(|error| raise(&error))
    }

    fn summary(&self, py: Python<'_>, columns: Vec<Floats>) -> PyResult<Answer> {
        let values = self.values(columns)?;
        call(py, move |_| answer(&values.summary(), None))
    }

    fn plot(&self, py: Python<'_>, columns: Vec<Floats>) -> PyResult<String> {
        let values = self.values(columns)?;
        call(py, move |_| Ok(SweepPlot::new(values.layout())?.draw(&values).svg()))
    }
}

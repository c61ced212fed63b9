//! A file of draws as columns, since Python lays out the rows of a sweep.

use std::path::PathBuf;

use epigrowth::sweep::{Column, Input};
use epigrowth_io::Document;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::call::call;

/// Each header with its cells, in which NaN stands for no value.
#[pyfunction]
pub(crate) fn read_draws(
    py: Python<'_>,
    path: PathBuf,
) -> PyResult<Vec<(String, Vec<Bound<'_, PyAny>>)>> {
    let columns = call(py, move |_| epigrowth_io::columns_of_draws(&Document::from(path)))?;
    let convert = |(column, cells): (Column, Vec<Input>)| {
        let header = match column {
            Column::Other(header) => header,
            key => key.to_string(),
        };
        let values = cells.iter().map(|cell| value(py, cell));
        Ok((header, values.collect::<PyResult<_>>()?))
    };
    columns.into_iter().map(convert).collect()
}

fn value<'py>(py: Python<'py>, cell: &Input) -> PyResult<Bound<'py, PyAny>> {
    match cell {
        Input::Number(number) => number.into_bound_py_any(py),
        Input::Written(written) => Ok(pythonize::pythonize(py, &written.1)?),
        _ => f64::NAN.into_bound_py_any(py),
    }
}

//! Files that appear whole or not at all.

use std::path::PathBuf;

use epigrowth_io::{OutputFile, OutputKind};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::call::call;
use crate::spelling::keyword;

/// Saves a plot. A failure is an `OSError`, and leaves any earlier file in place.
#[pyfunction]
pub(crate) fn write_plot(
    py: Python<'_>,
    path: PathBuf,
    contents: PyBackedBytes,
    force: bool,
) -> PyResult<()> {
    let write = move || OutputFile::new(&path, OutputKind::Plot, force, [])?.write(&contents);
    call(py, move |_| Ok(write()))?
        .map_err(|error| PyOSError::new_err(error.spelt(keyword).to_string()))
}

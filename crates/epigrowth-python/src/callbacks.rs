use epigrowth::Error;
use epigrowth::parts::RateFunction;
use epigrowth_commands::Workers;
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::value::items;

/// A Python function that the library calls.
#[derive(Debug)]
pub(crate) struct Callback(pub(crate) Py<PyAny>);

/// From an array of times, and one for each parameter, to an array of rates.
impl RateFunction for Callback {
    fn at(&self, times: Vec<f64>, parameters: Vec<(&str, Vec<f64>)>) -> Result<Vec<f64>, String> {
        Python::attach(|py| {
            let rates = || -> PyResult<_> {
                let named = PyDict::new(py);
                for (name, values) in parameters {
                    named.set_item(name, values.into_pyarray(py))?;
                }
                let rates = self.0.bind(py).call((times.into_pyarray(py),), Some(&named))?;
                items(&rates, f64::from_ne_bytes)
            };
            rates().map_err(|error| error.value(py).to_string())
        })
    }
}

/// From a list of jobs to a list of their results.
impl Workers for Callback {
    fn run(&self, jobs: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>, Error> {
        let results = Python::attach(|py| self.0.bind(py).call1((jobs,))?.extract());
        results.map_err(|error: PyErr| Error::invalid(error.to_string()))
    }
}

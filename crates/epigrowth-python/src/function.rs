use epigrowth::parts::RateFunction;
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::Floats;

/// A Python function from an array of times, and one for each parameter, to an array of rates.
#[derive(Debug)]
pub(crate) struct Function(pub(crate) Py<PyAny>);

impl RateFunction for Function {
    fn at(&self, times: Vec<f64>, parameters: Vec<(&str, Vec<f64>)>) -> Result<Vec<f64>, String> {
        Python::attach(|py| {
            let rates = || -> PyResult<_> {
                let named = PyDict::new(py);
                for (name, values) in parameters {
                    named.set_item(name, values.into_pyarray(py))?;
                }
                let rates = self.0.bind(py).call((times.into_pyarray(py),), Some(&named))?;
                Ok(rates.extract::<Floats>()?.0)
            };
            rates().map_err(|error| error.value(py).to_string())
        })
    }
}

//! The arguments that several calls share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use epigrowth::parts::{Host, Job, Measure};
use epigrowth::{Error, Sampling};
use epigrowth_io::Document;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{pack, unpack};
use crate::call::Caller;

/// How a model is sampled, and on how many threads.
#[derive(FromPyObject)]
pub(crate) struct Effort {
    method: String,
    samples: Option<u64>,
    precision: Option<f64>,
    pub(crate) seed: u64,
    pub(crate) threads: Option<NonZeroUsize>,
}

impl Effort {
    /// `workers` is a function from a list of packed jobs to a list of their packed results.
    pub(crate) fn sampling(
        &self,
        caller: &Caller,
        workers: Option<Py<PyAny>>,
    ) -> Result<Sampling, Error> {
        let sampling = Sampling::new(self.method.parse()?).seed(self.seed).threads(self.threads);
        let sampling = sampling.hosted(Arc::new(Interpreter { caller: caller.clone(), workers }));
        match (self.samples, self.precision) {
            (Some(_), Some(_)) => {
                Err(Error::invalid("samples and precision both say when to stop; keep one"))
            }
            (Some(samples), _) => sampling.samples(samples),
            (_, Some(precision)) => sampling.precision(precision),
            _ => Ok(sampling),
        }
    }
}

struct Interpreter {
    caller: Caller,
    workers: Option<Py<PyAny>>,
}

impl Host for Interpreter {
    fn has_left(&self) -> bool {
        self.caller.has_left()
    }

    fn has_workers(&self) -> bool {
        self.workers.is_some() && !self.has_left()
    }

    fn run(&self, jobs: Vec<Job>) -> Result<Vec<Vec<Measure>>, String> {
        let jobs = jobs
            .iter()
            .map(pack)
            .collect::<Result<Vec<_>, _>>()
            .map_err(|error| error.to_string())?;
        let workers = self.workers.as_ref().ok_or("there are no workers")?;
        let results =
            Python::attach(|py| workers.bind(py).call1((jobs,))?.extract::<Vec<PyBackedBytes>>());
        let results = results.map_err(|error| error.to_string())?;
        results.iter().map(|bytes| unpack(bytes).map_err(|error| error.to_string())).collect()
    }
}

/// A name with its contents, or the path of a file.
#[derive(FromPyObject)]
pub(crate) enum File {
    Held(String, PyBackedBytes),
    Path(PathBuf),
}

impl From<File> for Document {
    fn from(file: File) -> Self {
        match file {
            File::Held(name, bytes) => Self::from_bytes(&name, &*bytes),
            File::Path(path) => path.into(),
        }
    }
}

/// A copy of an array of floats. It goes by way of bytes, since an unpickled array may be unaligned.
pub(crate) struct Floats(pub(crate) Vec<f64>);

impl<'py> FromPyObject<'_, 'py> for Floats {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let bytes: PyBackedBytes =
            array.cast::<PyArray1<f64>>()?.call_method0("tobytes")?.extract()?;
        Ok(Self(bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()))
    }
}

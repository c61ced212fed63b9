use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use epigrowth::Error;
use epigrowth::description::Description;
use epigrowth_commands::{Effort, curve, figure, graph, intervals, solve};
use epigrowth_io::{OutputFile, OutputKind};
use epigrowth_scenario::description::run_job;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Written, json, pack, unpack, with_plot, without_plot};
use crate::arguments::{Plain, key};
use crate::call::{call, raise};
use crate::interpreter::Interpreter;
use crate::tree::{Attachment, Names};

/// A description, which reads each of its files once.
#[pyclass(frozen, module = "epigrowth._native")]
pub(crate) struct Model {
    description: Description,
    pub(crate) names: Names,
}

impl Model {
    /// Does `work` on the description, away from the interpreter's lock.
    pub(crate) fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        effort: Plain<Effort>,
        work: impl FnOnce(Description, Interpreter) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let description = self.description.clone();
        call(py, move |caller| {
            work(
                description,
                Interpreter { effort: effort.0, caller: caller.clone(), workers: None },
            )
        })
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(
        tree: &Bound<'_, PyAny>,
        overrides: Vec<(Vec<String>, Bound<'_, PyAny>)>,
        attachments: HashMap<String, Attachment>,
    ) -> PyResult<Self> {
        let names = Names::of(tree.py(), attachments)?;
        let mut description = Description::new(names.node(tree)?);
        for (path, value) in overrides {
            let path: Vec<&str> = path.iter().map(String::as_str).collect();
            description.set(&path, names.node(&value)?).map_err(|error| raise(&error))?;
        }
        Ok(Self { description, names })
    }

    fn check(&self, py: Python<'_>) -> PyResult<()> {
        let description = self.description.clone();
        call(py, move |_| description.check())
    }

    fn tidied(&self) -> PyResult<String> {
        json(&self.description.clone().tidied()).map_err(|error| raise(&error))
    }

    fn calibrated(&self, py: Python<'_>, effort: Plain<Effort>) -> PyResult<String> {
        self.call(py, effort, |description, interpreter| {
            json(&solve::calibrated(description, &interpreter)?)
        })
    }

    fn write(&self, py: Python<'_>, path: PathBuf, force: bool) -> PyResult<()> {
        let description = self.description.clone().tidied();
        call(py, move |_| {
            let inputs: Vec<PathBuf> = description.files().into_iter().map(PathBuf::from).collect();
            epigrowth_io::write_model(
                OutputFile::new(
                    &path,
                    OutputKind::Model,
                    force,
                    inputs.iter().map(PathBuf::as_path),
                )?,
                &description,
            )
        })
    }

    fn solve(
        &self,
        py: Python<'_>,
        effort: Plain<Effort>,
        critical: Option<String>,
        workers: Option<Py<PyAny>>,
    ) -> PyResult<Written> {
        self.call(py, effort, move |description, interpreter| {
            let request = solve::Request { critical: critical.as_deref().map(key).transpose()? };
            let interpreter = Interpreter { workers: workers.map(Arc::new), ..interpreter };
            without_plot(&solve::run(&request, description, &interpreter)?.value)
        })
    }

    /// One of the jobs that `solve` gives its workers.
    fn draw(&self, py: Python<'_>, job: PyBackedBytes) -> PyResult<Vec<u8>> {
        let description = self.description.clone();
        call(py, move |_| pack(&run_job(&description, &unpack(&job)?)?))
    }

    fn plot(&self, py: Python<'_>, effort: Plain<Effort>) -> PyResult<Vec<u8>> {
        self.call(py, effort, |description, interpreter| {
            Ok(figure::keep(Ok(
                solve::run(&solve::Request::default(), description, &interpreter)?.figure()?
            )))
        })
    }

    fn curve(
        &self,
        py: Python<'_>,
        effort: Plain<Effort>,
        request: Plain<curve::Request>,
    ) -> PyResult<Written> {
        self.call(py, effort, move |description, interpreter| {
            with_plot(&curve::run(&request.0, description, &interpreter)?)
        })
    }

    fn intervals(
        &self,
        py: Python<'_>,
        effort: Plain<Effort>,
        request: Plain<intervals::Request>,
    ) -> PyResult<Written> {
        self.call(py, effort, move |description, interpreter| {
            with_plot(&intervals::run(&request.0, description, &interpreter)?)
        })
    }

    fn graph(&self, py: Python<'_>) -> PyResult<Written> {
        let description = self.description.clone();
        call(py, move |_| {
            with_plot(&graph::of_network(description.network()?, &Interpreter::default())?)
        })
    }
}

/// A model file as JSON. It is checked here, where an error can still give its line.
#[pyfunction]
pub(crate) fn read_model(py: Python<'_>, path: PathBuf) -> PyResult<String> {
    call(py, move |_| {
        let description = epigrowth_io::read_model(&path)?;
        description.check().and_then(|()| json(&description))
    })
}

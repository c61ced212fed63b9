use std::collections::HashMap;
use std::path::PathBuf;

use epigrowth::description::Description;
use epigrowth::parts::Job;
use epigrowth::{Error, Network};
use epigrowth_io::OutputFile;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Answer, answer, json, pack, unpack};
use crate::arguments::Effort;
use crate::call::{Caller, call, raise};
use crate::tree::{Attachment, Names};

/// A description, which reads each of its files once.
#[pyclass(frozen, module = "epigrowth._native")]
pub(crate) struct Model {
    description: Description,
    pub(crate) names: Names,
}

impl Model {
    /// Does `work` on the description, set to be sampled with this effort.
    pub(crate) fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        effort: Effort,
        work: impl FnOnce(Description, &Effort, &Caller) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let description = self.description.clone();
        call(py, move |caller| {
            work(description.with_sampling(effort.sampling(caller, None)?), &effort, caller)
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

    fn calibrated(&self, py: Python<'_>, effort: Effort) -> PyResult<String> {
        self.call(py, effort, |description, _, _| json(&description.calibrated()?))
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let description = self.description.clone().tidied();
        call(py, move |_| {
            let inputs: Vec<PathBuf> = description.files().into_iter().map(PathBuf::from).collect();
            epigrowth_io::write_model(
                OutputFile::new(&path, inputs.iter().map(PathBuf::as_path))?,
                &description,
            )
        })
    }

    fn solve(
        &self,
        py: Python<'_>,
        effort: Effort,
        workers: Option<Py<PyAny>>,
    ) -> PyResult<Answer> {
        let description = self.description.clone();
        call(py, move |caller| {
            let model = description.with_sampling(effort.sampling(caller, workers)?).build()?;
            answer(&model.solve()?, None)
        })
    }

    /// One of the jobs that `solve` gives its workers.
    fn draw(&self, py: Python<'_>, job: PyBackedBytes) -> PyResult<Vec<u8>> {
        let description = self.description.clone();
        call(py, move |_| pack(&unpack::<Job>(&job)?.run(&description)?))
    }

    fn plot(&self, py: Python<'_>, effort: Effort) -> PyResult<String> {
        self.call(py, effort, |description, _, _| {
            let model = description.build()?;
            Ok(epigrowth_plot::solution(&model, &model.solve()?)?.svg())
        })
    }

    fn intervals(
        &self,
        py: Python<'_>,
        effort: Effort,
        step: f64,
        until: Option<f64>,
    ) -> PyResult<Answer> {
        self.call(py, effort, move |description, _, _| {
            let model = description.build()?;
            let bins = model.intervals()?.bins(step, until)?;
            answer(&bins, Some(epigrowth_plot::bins(&model, &bins)))
        })
    }

    fn graph(&self, py: Python<'_>) -> PyResult<Answer> {
        let description = self.description.clone();
        call(py, move |_| {
            let network = description.network()?;
            let graph = network.as_ref().and_then(Network::graph);
            let graph = graph.ok_or_else(|| Error::invalid("the network is not a graph"))?;
            answer(graph.summary(), Some(epigrowth_plot::degrees(graph)))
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

//! Runs commands without the interpreter's lock, and gives way to Ctrl-C.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use epigrowth::{Error, ErrorKind};
use epigrowth_commands::{Session, dispatch};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::callbacks::Callback;
use crate::spelling::keyword;
use crate::value::{read, write};

pyo3::import_exception!(epigrowth._notes, OutOfReachError);

/// A model that is open for commands.
#[pyclass(frozen, module = "epigrowth._native")]
pub(crate) struct Model(Arc<epigrowth_commands::Model>);

#[pymethods]
impl Model {
    #[new]
    fn new(data: &Bound<'_, PyAny>, functions: HashMap<String, Py<PyAny>>) -> PyResult<Self> {
        let (py, data) = (data.py(), read(data)?);
        let functions =
            functions.into_iter().map(|(name, own)| (name, Arc::new(Callback(own)) as _));
        let open = move || epigrowth_commands::Model::open(data, functions.collect());
        call(py, &Session::new(keyword, None), open).map(|model| Self(Arc::new(model)))
    }

    fn run<'py>(
        &self,
        command: String,
        request: &Bound<'py, PyAny>,
        workers: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, request, model) = (request.py(), read(request)?, Arc::clone(&self.0));
        let session = Session::new(keyword, workers.map(|own| Arc::new(Callback(own)) as _));
        write(py, call(py, &session.clone(), move || dispatch(&command, request, &model, session))?)
    }
}

/// Does `work` on a thread of its own, since Python sees signals only on its main one.
///
/// After Ctrl-C, a step that never asks after its session runs to its end unseen.
fn call<T: Send + 'static>(
    py: Python<'_>,
    session: &Session,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (reply, awaited) = mpsc::channel();
    thread::Builder::new().stack_size(8 << 20).spawn(move || reply.send(work()).is_ok())?;
    py.detach(move || {
        loop {
            match awaited.recv_timeout(Duration::from_millis(50)) {
                Ok(outcome) => return outcome.map_err(|error| raise(&error)),
                Err(RecvTimeoutError::Timeout) => {
                    Python::attach(|py| py.check_signals()).inspect_err(|_| session.leave())?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    let message = "epigrowth failed; please report the message above";
                    return Err(PyRuntimeError::new_err(message));
                }
            }
        }
    })
}

fn raise(error: &Error) -> PyErr {
    let message = error.spelt(keyword).to_string();
    match error.kind() {
        ErrorKind::Invalid => PyValueError::new_err(message),
        _ => OutOfReachError::new_err(message),
    }
}

//! The check of anyone's log.

use std::collections::HashMap;

use epigrowth::validation::Validation;
use epigrowth_io::LogColumns;
use pyo3::prelude::*;

use crate::answer::{Answer, answer};
use crate::arguments::{Effort, File};
use crate::model::Model;

#[derive(FromPyObject)]
pub(crate) struct Logs {
    files: Vec<File>,
    columns: HashMap<String, Option<String>>,
    conditions: Vec<String>,
}

#[pyfunction]
pub(crate) fn validate(
    py: Python<'_>,
    model: &Model,
    effort: Effort,
    mut logs: Logs,
    nodes: Option<u64>,
    false_alarm_rate: f64,
) -> PyResult<Answer> {
    model.call(py, effort, move |description, effort, _| {
        let validation = Validation::new(&description.build()?)
            .nodes(nodes)
            .false_alarm_rate(false_alarm_rate)
            .seed(effort.seed);
        let mut columns = LogColumns::default();
        [columns.time, columns.run, columns.infector, columns.infectee] =
            ["time", "run", "infector", "infectee"].map(|role| logs.columns.remove(role).flatten());
        let report =
            validation.run(&epigrowth_io::read_logs(logs.files, &columns, &logs.conditions)?)?;
        answer(&report, Some(epigrowth_plot::report(&report)))
    })
}

use epigrowth::Error;
use epigrowth::fit::{Family, Fitting};
use epigrowth::text::choice;
use epigrowth_io::CountsOptions;
use pyo3::prelude::*;

use crate::answer::{Answer, answer};
use crate::arguments::{Effort, File};
use crate::model::Model;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Settings {
    time: Option<String>,
    count: Option<String>,
    conditions: Vec<String>,
    counted: Option<String>,
    date_order: Option<String>,
    column_unit: Option<String>,
    window: (Option<String>, Option<String>),
    family: String,
    weekday: bool,
    level: f64,
    has_model: bool,
    draws: Option<File>,
}

const FAMILIES: [(&str, Family); 2] =
    [("negative-binomial", Family::NegativeBinomial), ("poisson", Family::Poisson)];

fn parsed<T: std::str::FromStr<Err = Error>>(word: Option<String>) -> Result<Option<T>, Error> {
    word.map(|word| word.parse()).transpose()
}

/// Unless the settings say that `model` is one, it only gives the unit of time.
#[pyfunction]
pub(crate) fn fit(
    py: Python<'_>,
    model: &Model,
    effort: Effort,
    file: File,
    settings: Settings,
) -> PyResult<Answer> {
    model.call(py, effort, move |description, effort, _| {
        let mut options = CountsOptions::default();
        (options.time, options.count, options.conditions) =
            (settings.time, settings.count, settings.conditions);
        options.counted = parsed(settings.counted)?;
        options.date_order = parsed(settings.date_order)?;
        options.column_unit = parsed(settings.column_unit)?;
        let fitting = Fitting::new()
            .family(choice("family", &settings.family, &FAMILIES)?)
            .weekday(settings.weekday)
            .level(settings.level)
            .time_unit(description.time_unit()?)
            .model(settings.has_model.then_some(description))
            .draws(settings.draws.map(epigrowth_io::read_draws).transpose()?)
            .threads(effort.threads);
        let file = epigrowth_io::read_counts(file, &options)?;
        let [from, to] = file.window(settings.window.0.as_deref(), settings.window.1.as_deref())?;
        let fit = fitting.window(from, to).run(file.counts())?;
        answer(&fit, Some(epigrowth_plot::fit(&fit)))
    })
}

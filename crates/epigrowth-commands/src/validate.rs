//! The check of any simulator's log against the exact answer.

use epigrowth_ensemble::validation::{Report, Validation};
use epigrowth_io::{Document, LogColumns};
use epigrowth_model::Error;
use epigrowth_scenario::description::Description;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, with_effort};

/// How to read some logs, and how strictly to judge them.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// The logs, each of which is at least one run.
    pub logs: Vec<Document>,
    /// How many people there are in each run. The default is the model's population.
    pub nodes: Option<u64>,
    /// The chance that a sound log fails any of the checks.
    #[serde(default = "false_alarm_rate")]
    pub false_alarm_rate: f64,
    /// The columns that the user has named.
    #[serde(default)]
    pub columns: LogColumns,
    /// What a row must meet to be kept.
    #[serde(default, rename = "where")]
    pub conditions: Vec<String>,
}

fn false_alarm_rate() -> f64 {
    Validation::FALSE_ALARM_RATE
}

/// Reads the logs, and gives a verdict.
///
/// # Errors
///
/// If the request, a log or the model is wrong.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Report>, Error> {
    let validation = Validation::new(&with_effort(description, front_end)?.build()?)
        .nodes(request.nodes)
        .false_alarm_rate(request.false_alarm_rate)
        .threads(front_end.effort().threads)
        .seed(front_end.effort().seed);
    let Request { logs, columns, conditions, .. } = request;

    let read = || epigrowth_io::read_logs(logs.iter().cloned(), columns, conditions);
    let log = front_end.while_busy("reading", read)?;
    let mut report = front_end.while_busy("checking", || validation.run(&log))?;
    report.notes.extend(logs.iter().filter_map(Document::note));
    spell(&mut report.notes, front_end);
    Ok(Answer::new(report, |report| Ok(epigrowth_plot::report(report))))
}

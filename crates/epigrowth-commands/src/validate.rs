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
pub struct Request {
    /// How many people there are in each run.
    pub nodes: Option<u64>,
    /// The chance that a sound log fails any of the checks.
    pub false_alarm_rate: f64,
    /// The column of times, by name or by number from 1.
    pub time: Option<String>,
    /// The column that tells runs apart.
    pub run: Option<String>,
    /// The column of those who infected.
    pub infector: Option<String>,
    /// The column of those who were infected.
    pub infectee: Option<String>,
    /// The column of the infectees' groups.
    pub group: Option<String>,
    /// The column of the layers on which the infections happened.
    pub layer: Option<String>,
    /// What a row must meet to be kept.
    pub conditions: Vec<String>,
}

/// Reads the logs, and gives a verdict.
///
/// # Errors
///
/// If the request, a log or the model is wrong.
pub fn run(
    request: Request,
    logs: &[Document],
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Report>, Error> {
    let validation = Validation::new(&with_effort(description, front_end)?.build()?)
        .nodes(request.nodes)
        .false_alarm_rate(request.false_alarm_rate)
        .threads(front_end.effort().threads)
        .seed(front_end.effort().seed);
    let mut columns = LogColumns::default();
    columns.time = request.time;
    columns.run = request.run;
    columns.infector = request.infector;
    columns.infectee = request.infectee;
    columns.group = request.group;
    columns.layer = request.layer;

    let read = || epigrowth_io::read_logs(logs.iter().cloned(), &columns, &request.conditions);
    let log = front_end.while_busy("reading", read)?;
    let mut report = front_end.while_busy("checking", || validation.run(&log))?;
    report.notes.extend(logs.iter().filter_map(Document::note));
    spell(&mut report.notes, front_end);
    Ok(Answer::new(report, |report| Ok(epigrowth_plot::report(report))))
}

//! Holds any simulator's log against a model's exact early phase, and gives a verdict.

mod checks;
mod course;
mod dated;
mod diagnosis;
mod exact;
mod expected;
mod history;
mod labels;
mod log;
mod matched;
mod report;
mod rounding;

use std::num::NonZeroUsize;

use epigrowth_model::{Code, ContactGraph, Error, Model, Note, Sampling};
use epigrowth_simulation::Comparison;

use self::history::{History, Known};
pub use self::labels::Label;
pub use self::log::{Infector, Log};
pub use self::report::{Check, PartChecks, Report, Verdict};
use self::rounding::Rounding;
use crate::{early, population};
pub use epigrowth_simulation::{Bar, Views};

/// What to hold a log against.
#[derive(Clone, Debug)]
#[must_use]
pub struct Validation {
    model: Model,
    nodes: Option<u64>,
    false_alarm_rate: f64,
    seed: u64,
    threads: Option<NonZeroUsize>,
}

/// What a log shows, before any verdict.
struct Findings {
    found: Comparison,
    checks: Vec<Check>,
    layers: Vec<PartChecks>,
    groups: Vec<PartChecks>,
    /// The chance of a false alarm that one of `checks` has.
    level: f64,
    rounding: Rounding,
    /// If the seeds are missing from a log of times, how long their offspring still matter.
    settling_time: Option<f64>,
    notes: Vec<Note>,
}

impl Validation {
    /// The false-alarm rate unless another is given.
    pub const FALSE_ALARM_RATE: f64 = 0.01;

    /// A validation against this model.
    pub fn new(model: &Model) -> Self {
        Self {
            model: early::simulated(model),
            nodes: None,
            false_alarm_rate: Self::FALSE_ALARM_RATE,
            seed: Sampling::SEED,
            threads: None,
        }
    }

    /// Sets the number of people in each run. It is needed unless the network is a graph, or the model has a population.
    pub fn nodes(self, nodes: impl Into<Option<u64>>) -> Self {
        Self { nodes: nodes.into(), ..self }
    }

    /// Sets the chance that a sound log fails any of the checks.
    pub fn false_alarm_rate(self, false_alarm_rate: f64) -> Self {
        Self { false_alarm_rate, ..self }
    }

    /// Sets the seed of the cases that are drawn from the model, to learn what chance alone does.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads, which changes no result. The default is one for each core.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Checks a log.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, the log cannot be an epidemic among that many people or names a
    /// group or a layer that the model lacks, or the model has no exact intervals.
    pub fn run(&self, log: &Log) -> Result<Report, Error> {
        let rate = self.false_alarm_rate;
        if !(1e-9..=0.5).contains(&rate) {
            return Err(Error::invalid(format!(
                "the false-alarm rate must lie between 1e-9 and 0.5, such as 0.01; got {rate}"
            )));
        }
        let model = &self.model;
        let linked = log.linked(model.population())?;
        let nodes = population::count(&self.model, log.nodes(self.nodes)?)?;
        let sizes = || linked.runs.iter().map(|run| run.cases.len() as u64);
        if let Some(size) = sizes().find(|&size| size > nodes.into()) {
            return Err(Error::invalid(format!(
                "a run has {size} infections, but there are only {nodes} nodes; check the number of nodes, \
                 or name the column that tells runs apart"
            )));
        }
        let timeline = model.system().timeline()?;
        let (verdict, mut notes, findings) = match timeline.is_empty() {
            true => self.early_phase(nodes, &linked.runs, linked.known, rate)?,
            false => dated::examine(self, &timeline, nodes, &linked.runs, linked.known)?,
        };
        notes.extend(linked.notes.iter().chain(&findings.notes).cloned());
        notes.extend(early::note_on_intervention(&self.model));
        notes.extend(model.reading_notes());
        notes.extend(
            model
                .system()
                .population
                .notes()
                .into_iter()
                .find(|note| note.kind() == Code::GraphByDegrees),
        );
        let has_checks = !findings.rounding.is_too_coarse();
        Ok(Report {
            verdict,
            checks: if has_checks { findings.checks } else { Vec::new() },
            layers: if has_checks { findings.layers } else { Vec::new() },
            groups: if has_checks { findings.groups } else { Vec::new() },
            runs: linked.runs.len() as u64,
            infections: sizes().sum(),
            early_infections: findings.found.infections as u64,
            false_alarm_rate: rate,
            time_unit: model.time_unit(),
            notes,
            views: findings.found.views,
        })
    }

    /// The verdict on the early phase of `runs` in which nothing changes, with its notes and what it rests on.
    fn early_phase(
        &self,
        nodes: u32,
        runs: &[History],
        known: Known,
        false_alarm_rate: f64,
    ) -> Result<(Verdict, Vec<Note>, Findings), Error> {
        let undated = Self { model: early::undated(&self.model)?, false_alarm_rate, ..*self };
        let model = &undated.model;
        let is_random = early::graph(model).is_none_or(ContactGraph::fits_theory);
        let findings = match model.system().population.is_scalar() && is_random {
            false => matched::examine(&undated, nodes, runs, known)?,
            true => exact::examine(&undated, nodes, runs, known)?,
        };
        let (verdict, notes) = diagnosis::of(&findings, model, known);
        Ok((verdict, notes, findings))
    }
}

impl Findings {
    /// The findings for a log with too little for any check.
    fn empty(rounding: Rounding, level: f64) -> Self {
        Self {
            found: Comparison::default(),
            checks: Vec::new(),
            layers: Vec::new(),
            groups: Vec::new(),
            level,
            rounding,
            settling_time: None,
            notes: Vec::new(),
        }
    }
}

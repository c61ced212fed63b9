//! A log beside runs of the model itself, where groups, layers or a given graph leave no formula for its early phase.
//!
//! The reference runs have the log's people and seeds, and are chosen and cut just as its runs are. Whatever
//! depletion and selection do to a statistic, they then do to both.

mod ages;
mod control_variate;
mod doubts;
mod extent;
mod gaps;
mod sums;
mod views;

use std::ops::Range;

use epigrowth_model::{Code, Error, Note, Quantity};
use epigrowth_text::counted;

use self::control_variate::ControlVariate;
use self::doubts::Doubts;
use self::extent::Extent;
use self::gaps::Gaps;
use super::history::{History, Known};
use super::rounding::Rounding;
use super::{Findings, Validation};
use crate::early;
use crate::simulation::Simulation;
use crate::simulation::plan::SimulationPlan;

/// The pilot runs, which set the control variate, end at the first of these infections if they are enough, or else at
/// the second.
const PILOT_INFECTIONS: [usize; 2] = [100_000, 2_000_000];
const PILOT_RUNS: usize = 30;
/// There are at least this many reference runs, and this many for each of the log's, while the infections last.
const MIN_RUNS: usize = 150;
const RUNS_FOR_EACH: usize = 20;
const MAX_INFECTIONS: [usize; 2] = [1_500_000, 20_000_000];
/// The reference runs are numbered from here, so that none of them is in a log from the same seed.
const FIRST_RUN: u64 = 1 << 51;

/// Holds `log` against the model.
pub(super) fn examine(
    validation: &Validation,
    nodes: u32,
    log: &[History],
    known: Known,
) -> Result<Findings, Error> {
    let Validation { model, seed, .. } = validation;
    // On a given graph, the theory's values are not those of the model's runs.
    let is_on_graph = early::graph(model).is_some();
    let solution = model.solve();
    let trusted = if is_on_graph { None } else { Some(solution.clone()?) };
    let exact = |quantity| early::own(trusted.as_ref()?, quantity);
    let extent = Extent::of(log, known, nodes, exact(Quantity::FinalSize));
    let simulation = Simulation::new(model)
        .nodes(u64::from(nodes))
        .initial(extent.seeds as u64)
        .max_infections(extent.count as u64 + 1)
        .runs(MIN_RUNS as u64)
        .threads(validation.threads)
        .seed(*seed)
        .log(true);
    let plan = SimulationPlan::with_solution(&simulation, solution.clone())?;
    let mut reference_runs =
        ReferenceRuns { plan: &plan, runs: FIRST_RUN..FIRST_RUN, infections: 0 };

    let mut pilot = Vec::new();
    let is_enough = |pilot: &[History], infections: usize| {
        let long = pilot.iter().filter(|run| run.cases.len() > extent.count).count();
        infections >= PILOT_INFECTIONS[usize::from(long < PILOT_RUNS)]
    };
    while !is_enough(&pilot, reference_runs.infections) {
        reference_runs.draw_more(|run| pilot.push(run))?;
    }
    let by_theory = solution.ok().and_then(|own| early::own(&own, Quantity::GrowthRate));
    let rounding = Rounding::among(log, &pilot, by_theory);
    let mut findings = Findings::empty(rounding, validation.false_alarm_rate);
    let control_variate = extent
        .within_reach_of(&pilot, known)
        .and_then(|extent| ControlVariate::new(extent, known, rounding.resolution(), &pilot));
    let Some(control_variate) = control_variate else {
        return Ok(findings);
    };

    let seen: Vec<_> = log.iter().filter_map(|run| control_variate.sums(run, false)).collect();
    let mut reference = Vec::new();
    let is_enough = |runs: usize, infections: usize| {
        runs >= MIN_RUNS.max(RUNS_FOR_EACH * seen.len())
            || infections >= MAX_INFECTIONS[usize::from(runs < MIN_RUNS)]
    };
    while !is_enough(reference.len(), reference_runs.infections) {
        reference_runs.draw_more(|run| reference.extend(control_variate.sums(&run, true)))?;
    }
    if reference.len() < PILOT_RUNS {
        return Ok(findings);
    }
    let doubts = Doubts::of(&plan, trusted.as_ref(), control_variate.extent, rounding);
    let gaps = Gaps { seen: &seen, reference: &reference, doubts: &doubts };
    let growth_rate = if is_on_graph { control_variate.growth_rate() } else { by_theory };
    gaps.judge(&model.system().population, &control_variate, growth_rate, &mut findings);
    findings.found.views = views::of(&control_variate, log, &pilot);
    findings.settling_time = control_variate.extent.settling_time;
    findings.notes.push(by_simulation(reference.len(), known, is_on_graph));
    Ok(findings)
}

/// Runs of the model, a few at a time.
struct ReferenceRuns<'a> {
    plan: &'a SimulationPlan<'a>,
    /// The runs that were drawn last.
    runs: Range<u64>,
    /// How many infections all the runs have made.
    infections: usize,
}

impl ReferenceRuns<'_> {
    fn draw_more(&mut self, mut take: impl FnMut(History)) -> Result<(), Error> {
        let count = (self.runs.end - FIRST_RUN).div_ceil(4).max(10);
        self.runs = self.runs.end..self.runs.end + count;
        self.plan.each_log(self.runs.clone(), |infections| {
            // Setting a run up costs about as much as this many infections.
            self.infections += infections.len().max(20);
            take(History::of(infections));
        })
    }
}

fn by_simulation(runs: usize, known: Known, is_on_graph: bool) -> Note {
    let values = match is_on_graph {
        true => {
            "They are on this very graph, from seeds chosen at random, and the expected values are"
        }
        false => "The expected growth rate is exact, and the other values are",
    };
    let hint = match known.parts_left_out {
        true => " Columns for the group and the layer would show which of those is off.",
        false => "",
    };
    let message = format!(
        "The log is held against {} of the model, cut just as its own are. {values} what those runs show so early.{hint}",
        counted(runs as u64, "simulated run")
    );
    Note::new(Code::BySimulation, message)
}

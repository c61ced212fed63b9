//! The course of a log's epidemics beside that of the model's own runs, under a schedule or imports.
//!
//! A curve is the mean only for many first cases in a large population. Runs with the log's people and seeds, watched
//! for as long and chosen by the same rule, are like for like in every model.

use epigrowth_model::{Code, Error, Note, Quantity};
use epigrowth_simulation::Departure;
use epigrowth_text::{counted, percent};

use super::history::History;
use super::rounding::Rounding;
use super::{Check, Validation};
use crate::early;
use crate::simulation::Simulation;
use crate::simulation::plan::SimulationPlan;

/// What the course of a log shows.
pub(super) struct Course {
    pub(super) checks: Vec<Check>,
    pub(super) notes: Vec<Note>,
    /// The rounding of the log's times, if that rules out every check.
    pub(super) too_coarse: Option<Rounding>,
    /// Whether a size that is out by a factor of two would be caught.
    pub(super) is_telling: bool,
}

/// One run's cases after time 0, up to a horizon.
#[derive(Clone, Copy)]
struct Shape {
    size: f64,
    mean_time: f64,
    /// The highest incidence in any of [`BINS`] equal steps.
    peak: f64,
}

const BINS: usize = 20;
/// A run is judged if it has this share of the cases of the largest, and at least so many.
const SHARE_OF_LARGEST: f64 = 0.1;
const MIN_CASES: f64 = 20.0;
/// The reference runs go on until the first number are judged or the first work is done, and if they are then fewer
/// than the second number, until the second work is done.
const RUNS: [usize; 2] = [200, 30];
const WORK: [f64; 2] = [1e7, 1e8];
const MAX_RUNS: u64 = 20_000;
/// A reference run is stopped at this many times the cases of the log's largest.
const MAX_FACTOR: f64 = 50.0;
/// The reference runs are numbered from here, so that none of them is in a log from the same seed.
const FIRST_RUN: u64 = 1 << 51;
/// The relative error that more runs would not shrink, beside that from one population that they may all share.
const DOUBT: f64 = 0.01;

/// Holds the course of `log` against the model. The checks together have this `false_alarm_rate`.
pub(super) fn examine(
    validation: &Validation,
    nodes: u32,
    log: &[History],
    false_alarm_rate: f64,
) -> Result<Course, Error> {
    let Validation { model, seed, threads, .. } = validation;
    let largest =
        log.iter().map(|run| run.cases.len() - run.at_the_start()).max().unwrap_or(0) as f64;
    let long = log
        .iter()
        .filter(|run| (run.cases.len() - run.at_the_start()) as f64 >= least_judged(largest));
    // The log may have been stopped, and nothing is known of a run after its last infection.
    let Some(horizon) = long.filter_map(|run| Some(run.cases.last()?.time)).reduce(f64::min) else {
        return Ok(Course::unjudged("no run has 20 cases after time 0"));
    };
    let mut seeds: Vec<u64> = log.iter().map(|run| run.at_the_start() as u64).collect();
    seeds.sort_unstable();
    let seeds = Some(seeds[seeds.len() / 2]).filter(|&seeds| seeds > 0);
    let calendar = model.system().calendar();
    if seeds.is_none() && calendar.initial.is_none() && calendar.imports.is_none() {
        return Ok(Course::unjudged(
            "the log has no seeds at time 0, and the model has no initial",
        ));
    } else if largest * RUNS[1] as f64 > WORK[1] {
        return Ok(Course::unjudged(
            "the runs are too large to simulate many times; stop them sooner, or take fewer nodes",
        ));
    }

    let limit = (MAX_FACTOR * largest) as u64 + seeds.unwrap_or(0);
    let simulation = Simulation::new(model)
        .nodes(u64::from(nodes))
        .initial(seeds)
        .until(horizon * (1.0 + 1e-9))
        .max_infections(limit)
        .runs(RUNS[0] as u64)
        .threads(*threads)
        .seed(*seed)
        .log(true);
    let solution = model.solve();
    let growth_rate = solution.as_ref().ok().and_then(|own| early::own(own, Quantity::GrowthRate));
    let plan = SimulationPlan::with_solution(&simulation, solution)?;
    let (mut reference, pilot, is_capped) = reference_runs(&plan, horizon, largest, limit)?;
    let rounding = Rounding::among(log, &pilot, growth_rate);
    if rounding.is_too_coarse() {
        return Ok(Course {
            checks: Vec::new(),
            notes: Vec::new(),
            too_coarse: Some(rounding),
            is_telling: false,
        });
    }
    let least = cut(&reference, largest);
    reference.retain(|shape| shape.size >= least);
    let shapes = log.iter().map(|run| Shape::of(run.cases.iter().map(|case| case.time), horizon));
    let seen: Vec<Shape> = shapes.filter(|shape| shape.size >= least).collect();
    if reference.len() < RUNS[1] || seen.is_empty() {
        return Ok(Course::unjudged(
            "too few of the model's own runs grow as the log's do; check its seeds, and that its times count from the model's time 0",
        ));
    }

    let doubt = DOUBT.hypot(2.0 / f64::from(nodes).sqrt()).hypot(2.0 * rounding.doubt());
    let level = false_alarm_rate / 3.0;
    let check = |name, of: fn(&Shape) -> f64| {
        let logarithms =
            |shapes: &[Shape]| shapes.iter().map(|shape| of(shape).ln()).collect::<Vec<_>>();
        compare(name, &logarithms(&seen), &logarithms(&reference), doubt, level)
    };
    let (size, error) = check(Check::SIZE, |shape| shape.size);
    let checks = match is_capped {
        true => vec![Check { expected: None, ..size }],
        false => vec![
            size,
            check(Check::MEAN_TIME, |shape| shape.mean_time).0,
            check(Check::PEAK, |shape| shape.peak).0,
        ],
    };
    let detectable = Departure::new(1.0, error).detectable(level).exp_m1();
    let message = format!(
        "Up to {}, the course of {} is held against {} of the model with its calendar. An error of less than {} in the \
         size could have been missed.",
        model.system().clock().name(horizon),
        counted(seen.len() as u64, "run"),
        counted(reference.len() as u64, "simulated run"),
        percent(detectable)
    );
    let notes = vec![Note::new(Code::BySimulation, message)];
    Ok(Course { checks, notes, too_coarse: None, is_telling: detectable < 1.0 })
}

fn least_judged(largest: f64) -> f64 {
    MIN_CASES.max(SHARE_OF_LARGEST * largest)
}

/// The size from which a run is judged, in a log whose `largest` has so many cases and among the `reference` runs alike.
fn cut(reference: &[Shape], largest: f64) -> f64 {
    least_judged(reference.iter().map(|shape| shape.size).fold(0.0, f64::max).min(largest))
}

/// The shapes of enough runs of the model, the early cases of some, and whether any was stopped at the `limit`.
fn reference_runs(
    plan: &SimulationPlan<'_>,
    horizon: f64,
    largest: f64,
    limit: u64,
) -> Result<(Vec<Shape>, Vec<History>, bool), Error> {
    const BATCH: u64 = 10;
    const PILOT_CASES: usize = 2000;
    let (mut shapes, mut pilot, mut is_capped) = (Vec::new(), Vec::new(), false);
    let mut work = 0.0;
    for first in (FIRST_RUN..FIRST_RUN + MAX_RUNS).step_by(BATCH as usize) {
        plan.each_log(first..first + BATCH, |infections| {
            work += infections.len() as f64 + plan.work_of_setting_up();
            is_capped |= infections.len() as u64 == limit;
            shapes.push(Shape::of(infections.iter().map(|own| own.time), horizon));
            if pilot.len() < RUNS[1] && infections.iter().any(|own| own.infector.is_some()) {
                let later = infections.partition_point(|own| own.time == 0.0);
                pilot.push(History::of(&infections[..infections.len().min(later + PILOT_CASES)]));
            }
        })?;
        let least = cut(&shapes, largest);
        let judged = shapes.iter().filter(|shape| shape.size >= least).count();
        if judged >= RUNS[0] || work >= WORK[usize::from(judged < RUNS[1])] {
            break;
        }
    }
    Ok((shapes, pilot, is_capped))
}

/// The check of a geometric mean, from the logarithms of its values, and the error of their difference.
fn compare(
    name: &'static str,
    seen: &[f64],
    reference: &[f64],
    doubt: f64,
    level: f64,
) -> (Check, f64) {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let (observed, expected) = (mean(seen), mean(reference));
    let count = reference.len() as f64;
    let variance =
        reference.iter().map(|own| (own - expected).powi(2)).sum::<f64>() / (count - 1.0);
    // The spread is itself estimated, which widens the tails about as Student's t has them.
    let spread = (1.0 + 4.0 / count) * (variance * (1.0 / seen.len() as f64 + 1.0 / count)).sqrt();
    let error = spread.hypot(doubt);
    // Runs may fall into kinds, as when some die out in a lockdown. So no departure is rarer than the model's own show it.
    let is_as_far = |own: &&[f64]| (mean(own) - expected).abs() >= (observed - expected).abs();
    let as_far = reference.windows(seen.len()).filter(is_as_far).count() as f64 / count;
    let p_value = Departure::new(1.0 + observed - expected, error).p_value.max(as_far);
    let check = Check {
        name,
        expected: Some(expected.exp()),
        observed: Some(observed.exp()),
        standard_error: Some(error * expected.exp()),
        p_value,
        passed: p_value >= level,
    };
    (check, error)
}

impl Course {
    fn unjudged(why: &str) -> Self {
        let note = Note::new(
            Code::ChecksLeftOut,
            format!("The course under the calendar is not checked, since {why}."),
        );
        Self { checks: Vec::new(), notes: vec![note], too_coarse: None, is_telling: false }
    }
}

impl Shape {
    fn of(times: impl Iterator<Item = f64>, horizon: f64) -> Self {
        // The odd factor keeps the edges off any lattice of times.
        let width = 1.000_001 * horizon / BINS as f64;
        let mut bins = [0.0; BINS];
        let mut sum = 0.0;
        for time in times.filter(|&time| time > 0.0) {
            if let Some(bin) = bins.get_mut((time / width) as usize) {
                *bin += 1.0;
                sum += time;
            }
        }
        let size: f64 = bins.iter().sum();
        Self { size, mean_time: sum / size, peak: bins.into_iter().fold(0.0, f64::max) / width }
    }
}

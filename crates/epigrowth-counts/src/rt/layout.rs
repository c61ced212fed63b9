//! Lays counts out on even steps as a problem of renewal.

use std::sync::Arc;

use epigrowth_fit::renewal::{Problem, Report, Window, mean_of};
use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Setting, significant};

use super::table::Table;
use super::transmission::Transmission;
use super::weights::{MAX_LAG, Tail, Weights};
use super::{RtEstimation, too_long};
use crate::series::{Observed, Timeline};

pub(super) struct Layout {
    pub(super) problem: Problem,
    pub(super) table: Arc<Table>,
    /// The indices of the first step and the first count that the problem has. Zeros come before them.
    pub(super) first_step: usize,
    pub(super) first_count: usize,
    /// The imported cases to expect in a step that is yet to come.
    pub(super) later_imports: f64,
}

/// The days within which transmission may well change, if there is no model to say.
const USUAL_TIME_SCALE: f64 = 5.0;
/// A generation needs this many steps to be followed well. Longer ones are split into days.
const STEPS_IN_GENERATION: f64 = 2.5;
/// The most generations that one count may cover.
const MAX_GENERATIONS: f64 = 4.0;
/// The most last counts that are doubted. A longer run of low ones is a slowing of growth.
const MAX_DOUBTFUL: usize = 4;

impl Layout {
    /// `delay` is the cdf of the time to a count, in the unit of the rate.
    pub(super) fn new(
        timeline: &Timeline,
        transmission: &Transmission,
        delay: Option<&dyn Fn(f64) -> f64>,
    ) -> Result<Self, Error> {
        let Timeline { steps, observed, scale, .. } = timeline;
        let day = timeline.unit.map(|unit| (scale * unit.days()).recip());
        let generation_time = transmission.generation_time().map(|time| time / scale);
        let grid = match generation_time.zip(day) {
            Some((time, day)) if STEPS_IN_GENERATION * timeline.step > time => {
                timeline.step.min(day)
            }
            _ => timeline.step,
        };
        let table = transmission.table(grid * scale)?;
        let generation = table.generation.chances.clone();
        if let Some(time) = generation_time
            .filter(|time| generation[0] > 0.5 || timeline.step > MAX_GENERATIONS * time)
        {
            return Err(too_short(timeline, time));
        }
        let time_scale = match generation_time {
            Some(_) => mean_of(&generation).max(2.0),
            None => day.map_or(USUAL_TIME_SCALE, |day| USUAL_TIME_SCALE * day / grid).max(2.0),
        };
        let weights = |cdf: &dyn Fn(f64) -> f64| {
            Weights::of(|steps| cdf(steps * grid * scale), Tail { share: 1e-3, long: 0 })
        };
        let delay = delay.map_or(Some(Weights::fixed(0)), weights).ok_or_else(too_late)?.chances;

        let first_count =
            observed.iter().position(|own| own.count.cases > 0.0).ok_or_else(no_cases)?;
        let origin = observed[first_count].count.time - observed[first_count].count.span;
        let window = |end: f64, length: f64, position: f64| Window {
            start: ((end - length - origin) / grid).max(0.0),
            end: (end - origin) / grid,
            day: timeline.is_daily.then(|| (position - steps[0].position).round() as u32),
        };
        let report = |&Observed { count, position, imported }: &Observed| Report {
            window: window(count.time, count.span, position),
            cases: count.cases - imported,
            slack: count.slack.min(count.cases - imported),
        };
        let reports: Vec<Report> = observed[first_count..].iter().map(report).collect();
        let first_step = steps.partition_point(|step| step.end - origin < 1e-6 * grid);
        let wanted: Vec<Window> = steps[first_step..]
            .iter()
            .map(|step| window(step.end, step.length, step.position))
            .collect();
        let count = wanted.last().map_or(0, |last| (last.end - 1e-9).ceil() as usize);
        if count > RtEstimation::MAX_STEPS + RtEstimation::MAX_AHEAD {
            return Err(too_long());
        } else if reports
            .iter()
            .map(|report| &report.window)
            .chain(&wanted)
            .any(|own| own.end - own.start > MAX_LAG as f64)
        {
            return Err(too_far_apart());
        }
        let imports = imports(&observed[first_count..], &reports, mean_of(&delay));
        let recent = &imports[imports.len().saturating_sub(2 * time_scale.ceil() as usize)..];
        let later_imports =
            recent.iter().sum::<f64>() / recent.len().max(1) as f64 * timeline.step / grid;
        let doubtful = timeline.doubtful.min(MAX_DOUBTFUL).min(reports.len() / 3);
        let problem = Problem {
            generation,
            time_scale,
            delay,
            imports,
            reports,
            doubtful,
            wanted,
            steps: count,
        };
        Ok(Self { problem, table, first_step, first_count, later_imports })
    }
}

/// The imported infections in each step up to the last that is seen, which come the `mean_delay` before their counts.
fn imports(observed: &[Observed], reports: &[Report], mean_delay: f64) -> Vec<f64> {
    let mut imports = Vec::new();
    if observed.iter().any(|own| own.imported > 0.0) {
        for (own, Report { window, .. }) in observed.iter().zip(reports) {
            let [start, end] = [window.start, window.end]
                .map(|time| (time - mean_delay).round().max(0.0) as usize);
            imports.resize(end.max(imports.len()), 0.0);
            imports[start..end].fill(own.imported / (window.end - window.start));
        }
    }
    imports
}

pub(super) fn too_short(timeline: &Timeline, generation_time: f64) -> Error {
    let unit = timeline.unit.map(|unit| format!(" {unit}s")).unwrap_or_default();
    let [time, step] =
        [generation_time, timeline.step].map(|own| significant(own * timeline.scale, 2));
    Error::invalid(format!(
        "a generation takes {time}{unit} on average, which is too short to follow with counts that are {step}{unit} apart; \
         check the model's unit of time, give counts of shorter steps, or leave the model out for the growth rate alone"
    ))
}

fn too_late() -> Error {
    let rule = format!(
        "over a thousandth of cases are counted more than {MAX_LAG} steps late, which is the limit; check the unit of "
    );
    Error::new(ErrorKind::Invalid, Message::from(rule) + Setting::Delay)
}

fn too_far_apart() -> Error {
    let rule = format!(
        "one count covers over {MAX_LAG} steps, which is the limit; take the counts before or after it with "
    );
    Error::new(ErrorKind::Invalid, Message::from(rule) + Setting::From + " and " + Setting::To)
}

fn no_cases() -> Error {
    Error::new(
        ErrorKind::OutOfReach,
        "there are no cases, so there is no growth rate; take a longer window, or more cases",
    )
}

//! Lays counts out on even steps as a problem of renewal, and reads its posterior back into rows.

use std::sync::Arc;

use epigrowth_fit::renewal::{Expected, Posterior, Problem, Report, Window, mean_of};
use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting, significant};

use super::result::{Estimates, Forecast, RtRow};
use super::transmission::{Table, Transmission};
use super::weights::{MAX_LAG, Tail, Weights};
use super::{RtEstimation, too_long};
use crate::Interval;
use crate::series::{Observed, Step, Timeline};

pub(super) struct Layout {
    pub(super) problem: Problem,
    table: Arc<Table>,
    /// The indices of the first step and the first count that the problem has. Zeros come before them.
    first_step: usize,
    first_count: usize,
    /// The imported cases to expect in a step that is yet to come.
    later_imports: f64,
}

/// The days within which transmission may well change, if there is no model to say.
const USUAL_TIME_SCALE: f64 = 5.0;
/// A generation needs this many steps to be followed well. Longer ones are split into days.
const STEPS_IN_GENERATION: f64 = 2.5;
/// The most generations that one count may cover.
const MAX_GENERATIONS: f64 = 4.0;
/// The most last counts that are doubted. A longer run of low ones is a slowing of growth.
const MAX_DOUBTFUL: usize = 4;
/// There is no estimate unless this many cases came in the generations before it.
const MIN_CASES: f64 = 3.0;
/// Nor is there after so many steps with no count, or three time scales if that is longer.
const MAX_SILENCE: f64 = 14.0;
/// Nor is there where the logarithm of the ratio has a larger standard deviation, over a time scale.
const MAX_SD: f64 = 0.8;
/// No infection spreads so fast. Such a leap comes of cases whose sources were not counted, and gives no R.
const MAX_RATIO: f64 = 25.0;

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

    /// The rows of the first so many steps and a forecast of the rest, with intervals that reach to a normal `score`.
    pub(super) fn read(
        &self,
        timeline: &Timeline,
        posterior: &Posterior,
        rows: usize,
        score: f64,
    ) -> Estimates {
        let Problem { reports, wanted, time_scale, generation, delay, .. } = &self.problem;
        let cases = timeline.observed[self.first_count..].iter().map(|own| own.count.cases);
        let totals: Vec<f64> = [0.0]
            .into_iter()
            .chain(cases.scan(0.0, |sum, own| {
                *sum += own;
                Some(*sum)
            }))
            .collect();
        let (lag, max_sd) = (mean_of(delay), MAX_SD * mean_of(generation) / time_scale);
        let has_sources = |window: Window| {
            let last = reports
                .partition_point(|own| own.window.end <= window.end + lag - time_scale / 2.0)
                .max(1);
            let first = reports.partition_point(|own| {
                own.window.end <= reports[last - 1].window.end - 2.5 * time_scale
            });
            let is_recent =
                window.start - reports[last - 1].window.end <= MAX_SILENCE.max(3.0 * time_scale);
            is_recent && totals[last] - totals[first] >= MIN_CASES
        };
        let own = |index: usize| {
            index.checked_sub(self.first_step).map(|index| (wanted[index], posterior.counts[index]))
        };
        let ln_ratio = |index: usize| {
            let (window, _) = own(index).filter(|&(window, _)| has_sources(window))?;
            Some(posterior.ln_ratios[window.start.midpoint(window.end) as usize])
                .filter(|own| own.variance.sqrt() < max_sd)
        };
        let row = |(index, step): (usize, &Step)| {
            let bounds = ln_ratio(index).map(|own| [0.0, -score, score].map(|score| own.at(score)));
            let fitted = |(_, Expected { ln_mean, .. })| {
                Interval::of([0.0, -score, score].map(|score| {
                    Some(ln_mean.at(score).exp() + step.imported).filter(|own| *own < 1e15)
                }))
            };
            RtRow::new(
                step,
                own(index).and_then(fitted),
                bounds.and_then(|own| self.table.growth_rate(own)),
                bounds
                    .filter(|own| own[0] < MAX_RATIO.ln())
                    .and_then(|own| self.table.reproduction(own, score)),
            )
        };
        let is_known = ln_ratio(rows - 1).is_some();
        let forecast = |(index, step): (usize, &Step)| {
            let count = |(_, expected): (Window, Expected)| {
                Interval::of([0.0, -score, score].map(|score| {
                    Some(expected.quantile(score) + self.later_imports.round())
                        .filter(|own| *own < 1e15)
                }))
            };
            Forecast {
                time: step.time.clone(),
                count: own(index).filter(|_| is_known).and_then(count),
                position: step.position,
            }
        };
        Estimates {
            rows: timeline.steps.iter().enumerate().take(rows).map(row).collect(),
            forecast: timeline.steps.iter().enumerate().skip(rows).map(forecast).collect(),
            probability_growing: ln_ratio(rows - 1).map(|own| own.chance_above_zero()),
            overdispersion: posterior.overdispersion,
            has_model: self.table.has_model(),
            notes: self.notes(timeline, posterior),
        }
    }

    fn notes(&self, timeline: &Timeline, posterior: &Posterior) -> Vec<Note> {
        let rhythm = "The counts depend on the day of the week, so each day has its own level.";
        let time = |&index: &usize| timeline.observed[self.first_count + index].position;
        let outliers = timeline
            .clock
            .listed(&posterior.outliers.iter().map(time).collect::<Vec<_>>())
            .map(|times| {
                Note::new(
                    Code::Outliers,
                    format!(
                        "The counts at {times} lie far from their neighbours, and count for little."
                    ),
                )
            });
        posterior
            .has_rhythm
            .then(|| Note::new(Code::WeeklyRhythm, rhythm))
            .into_iter()
            .chain(outliers)
            .collect()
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

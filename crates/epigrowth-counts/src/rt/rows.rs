//! Reads a posterior back into rows and a forecast, without the estimates that the counts cannot support.

use epigrowth_fit::renewal::{Expected, Posterior, Problem, Window, mean_of};
use epigrowth_model::{Code, Note};

use super::layout::Layout;
use super::result::{Estimates, Forecast, RtRow};
use crate::Interval;
use crate::series::{Step, Timeline};

/// There is no estimate unless this many cases came in the generations before it.
const MIN_CASES: f64 = 3.0;
/// Nor is there after so many steps with no count, or three time scales if that is longer.
const MAX_SILENCE: f64 = 14.0;
/// Nor is there where the logarithm of the ratio has a larger standard deviation, over a time scale.
const MAX_SD: f64 = 0.8;
/// No infection spreads so fast. Such a leap comes of cases whose sources were not counted, and gives no R.
const MAX_RATIO: f64 = 25.0;

impl Layout {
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

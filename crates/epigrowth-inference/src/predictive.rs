//! What the posterior expects of each step, and what it would have reported.

use epigrowth_counts::{Interval, Report, Time};
use epigrowth_fit::Misses;
use epigrowth_numerics::median_and_bounds;
use epigrowth_posterior::Draw;
use rand_distr::{Distribution, Gamma, Poisson, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

use crate::design::BACKGROUND;
use crate::likelihood::Fitted;

/// One step of one series.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The name of the series.
    pub series: String,
    /// The time of the step.
    pub time: Time,
    /// That time as a number. A date is the days since 1970 began.
    #[serde(skip)]
    pub position: f64,
    /// What was reported, unless that is missing, hidden or yet to come.
    pub count: Option<f64>,
    /// What the curve gives, on an average day of the week.
    pub expected: Interval,
    /// What might be reported, with the misses and the day of the week.
    pub predicted: Interval,
}

/// The counts that are drawn for each draw of the posterior.
const REPLICATES: usize = 2;

/// A row for each step of a series, and then for each step ahead. Each of the `draws` has its `misses`.
///
/// Within the data the wandering is drawn afresh, so that a row shows whether the curve could have given its count. A
/// forecast carries on from where the wandering last was.
pub(crate) fn rows(
    series: &Fitted,
    draws: &[Draw],
    misses: &[Misses],
    level: f64,
    rng: &mut Xoshiro256PlusPlus,
) -> Vec<Row> {
    let Fitted { observable, reported, layout, counts, .. } = series;
    let first_ahead = reported.steps.len() - reported.ahead;
    let latest = |(draw, misses): (&Draw, &Misses)| {
        if reported.ahead > 0 {
            misses.latest(counts, &draw.prediction[layout.counts.clone()])
        } else {
            [0.0; 2]
        }
    };
    let latest: Vec<[f64; 2]> = draws.iter().zip(misses).map(latest).collect();
    let row = |(index, (step, &at)): (usize, (&Report, &usize))| {
        let gap = if index < first_ahead {
            f64::INFINITY
        } else {
            step.count.middle() - counts[counts.len() - 1].middle()
        };
        let mut predicted = Vec::with_capacity(REPLICATES * draws.len());
        for ((draw, misses), &[mean, variance]) in draws.iter().zip(misses).zip(&latest) {
            let (carried, sd) =
                misses.wandering.map_or((0.0, 0.0), |own| (own.correlation(gap), own.sd));
            let spread = (sd * sd + carried * carried * (variance - sd * sd)).max(0.0).sqrt();
            for _ in 0..REPLICATES {
                let noise: f64 = StandardNormal.sample(rng);
                predicted.push(count(
                    (draw.prediction[at] + carried * mean + spread * noise).exp(),
                    misses.overdispersion,
                    rng,
                ));
            }
        }
        let expected =
            draws.iter().map(|draw| (draw.prediction[at].exp() - BACKGROUND).max(0.0) / step.level);
        let interval = |values| Interval::of(median_and_bounds(values, level)).unwrap_or_default();
        Row {
            series: observable.to_string(),
            time: step.time.clone(),
            position: step.position,
            count: step.is_known.then_some(step.count.cases),
            expected: interval(expected.collect()),
            predicted: interval(predicted),
        }
    };
    reported.steps.iter().zip(&layout.steps).enumerate().map(row).collect()
}

/// A negative binomial count.
fn count(mean: f64, overdispersion: f64, rng: &mut Xoshiro256PlusPlus) -> f64 {
    let rate = Gamma::new(overdispersion.recip(), overdispersion * mean)
        .map_or(mean, |gamma| gamma.sample(rng));
    Poisson::new(rate).map_or(rate.round(), |poisson| poisson.sample(rng))
}

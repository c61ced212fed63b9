//! The notes on where counts break the assumptions of a fit.

use std::f64::consts::LN_2;

use epigrowth_fit::{Count, Family, Regression};

use super::GrowthRate;
use super::series::Series;
use crate::text::significant;
use crate::{Note, TimeUnit};

pub(super) fn about(
    regression: &Regression,
    points: &[Count],
    series: &Series<'_>,
    family: Family,
    rate: GrowthRate,
) -> impl Iterator<Item = Note> {
    let halves = [&points[..points.len().div_ceil(2)], &points[points.len() / 2..]];
    // Poisson errors would take any extra scatter for a bend.
    let loose = Regression::new(points, Family::NegativeBinomial).ok();
    let bend = loose
        .as_ref()
        .and_then(Regression::bend)
        .filter(|bend| bend.matters(rate.estimate) && bend.p_value < 0.01);
    let bend = bend.map(|_| {
        let rates = halves.map(|half| Some(significant(Regression::new(half, family).ok()?.rate(), 3)));
        let halves = if let [Some(first), Some(second)] = rates { format!(": r is {first} in its first half, and {second} in its second") } else { String::new() };
        format!("Growth in the window is not exponential{halves}. The estimate is an average, and its interval too narrow; --plot shows where it bends.")
    });
    let is_scattered = family == Family::Poisson
        && regression.scatter() > 1.5
        && regression.scatter_p_value() < 0.01;
    let scatter = is_scattered.then(|| {
        format!(
            "The counts vary {} times as much as Poisson counts, so the interval is too narrow; use --family negative-binomial.",
            significant(regression.scatter(), 2)
        )
    });
    let has_rhythm = series.could_have_weekdays()
        && loose.is_some_and(|plain| has_weekly_rhythm(points, &plain));
    let correlation = regression.serial_correlation();
    let wanders = bend.is_none()
        && !has_rhythm
        && correlation > 0.3_f64.max(2.6 / (points.len() as f64).sqrt());
    let notes = [
        ("sign-unsure", (rate.lower <= 0.0 && rate.upper >= 0.0).then(|| either_way(rate, series.unit))),
        ("threshold", (rate.estimate == 0.0).then(|| "The estimate of r is 0, so the doubling time is infinite.".into())),
        ("not-exponential", bend),
        ("overdispersed", scatter),
        ("weekly-rhythm", has_rhythm.then(|| "The counts depend on the day of the week; --weekday allows for that.".into())),
        ("runs-of-misses", wanders.then(|| "The counts stay above or below the fit for several steps at a time, as running means do. The interval takes them as independent, and is too narrow.".into())),
        ("not-whole", points.iter().any(|point| point.cases.fract() != 0.0).then(|| "Some counts are not whole numbers. The interval is right only for cases as they were counted, not for rates or running means.".into())),
    ];
    notes.into_iter().filter_map(|(code, message)| Some(Note::new(code, message?)))
}

fn has_weekly_rhythm(points: &[Count], plain: &Regression) -> bool {
    /// Chance gains this much from six more levels about once in a thousand fits.
    const GAIN: f64 = 11.2;
    let weekday =
        |point: &Count| Count { group: ((point.time / point.span).round() % 7.0) as u8, ..*point };
    let by_weekday =
        Regression::new(&points.iter().map(weekday).collect::<Vec<_>>(), Family::NegativeBinomial);
    let small_sample = points.len() as f64 / (points.len() as f64 - 8.0);
    points.len() >= 14
        && by_weekday
            .is_ok_and(|fit| fit.ln_likelihood() - plain.ln_likelihood() > GAIN * small_sample)
}

/// An interval for r that spans 0 is two for the doubling time, which run out to infinity.
fn either_way(rate: GrowthRate, unit: Option<TimeUnit>) -> String {
    let [doubling, halving] =
        [rate.upper, -rate.lower].map(|rate| significant(LN_2 / rate.max(1e-300), 2));
    let unit = unit.map(|unit| format!(" {unit}s")).unwrap_or_default();
    format!(
        "The counts may be growing or shrinking: doubling in {doubling}{unit} or more, or halving in {halving} or more."
    )
}

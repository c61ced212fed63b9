//! The notes on where counts break the assumptions of a fit.

use std::f64::consts::LN_2;
use std::ops::Range;

use epigrowth_fit::{Count, Family, GrowthFit, Regression};
use epigrowth_model::{Code, Note, TimeUnit};
use epigrowth_text::{Message, Setting, significant};

use crate::GrowthRate;
use crate::series::Series;

/// The notes on the fit to some `points` of a series, which gave this `rate`.
pub(super) fn about(
    series: &Series<'_>,
    points: &Range<usize>,
    family: Family,
    rate: GrowthRate,
) -> impl Iterator<Item = Note> {
    let reading = series.reading;
    let counts = &series.points[points.clone()];
    let fit = |family| Regression::censored(counts, family).ok();
    let is_steady = !reading.is_automatic();
    // Poisson errors would take any overdispersion for a bend.
    let bend = is_steady.then(|| fit(Family::NegativeBinomial)?.bend()).flatten();
    let bends = bend.is_some_and(|bend| bend.matters(rate.estimate) && bend.p_value < 0.01);
    let poisson = (is_steady && family == Family::Poisson).then(|| fit(family)).flatten();
    let has_rhythm = || series.week()?.shown_by(&series.points, points.clone());
    let notes = [
        (rate.lower <= 0.0 && rate.upper >= 0.0).then(|| either_way(rate, series.unit)),
        (rate.estimate == 0.0).then(threshold),
        bends.then(|| not_exponential(counts, family)),
        poisson
            .filter(Regression::is_overdispersed)
            .map(|fit| overdispersed(fit.dispersion_ratio())),
        (reading.is_plain && !reading.has_weekdays && has_rhythm().is_some()).then(weekly_rhythm),
        (!series.are_whole(points)).then(not_whole),
    ];
    notes.into_iter().flatten()
}

/// An interval for r that spans 0 is two for the doubling time, which run out to infinity.
fn either_way(rate: GrowthRate, unit: Option<TimeUnit>) -> Note {
    let time = |rate: f64| significant(LN_2 / rate.max(1e-300), 2);
    let unit = unit.map(|unit| format!(" {unit}s")).unwrap_or_default();
    let message = format!(
        "The counts may be growing or shrinking: doubling in {}{unit} or more, or halving in {} or more.",
        time(rate.upper),
        time(-rate.lower)
    );
    Note::new(Code::SignUnsure, message)
}

fn threshold() -> Note {
    Note::new(Code::Threshold, "The estimate of r is 0, so the doubling time is infinite.")
}

fn not_exponential(points: &[Count], family: Family) -> Note {
    let rate = |half| Some(significant(Regression::new(half, family).ok()?.rate(), 3));
    let first = rate(&points[..points.len().div_ceil(2)]);
    let second = rate(&points[points.len() / 2..]);
    let halves = first.zip(second).map_or(String::new(), |(first, second)| {
        format!(": r is {first} in its first half, and {second} in its second")
    });
    let text =
        format!("Growth in the window is not exponential{halves}. The estimate is an average; ");
    Note::new(Code::NotExponential, Message::from(text) + Setting::Plot + " shows where it bends.")
}

fn overdispersed(ratio: f64) -> Note {
    let text = format!(
        "The counts vary {} times as much as Poisson counts, so the interval is too narrow; use ",
        significant(ratio, 2)
    );
    Note::new(
        Code::Overdispersed,
        Message::from(text) + Setting::Family.to("negative-binomial") + ".",
    )
}

fn weekly_rhythm() -> Note {
    let cause = Message::from("The counts depend on the day of the week, which ") + Setting::Plain;
    Note::new(Code::WeeklyRhythm, cause + " does not allow for without " + Setting::Weekday + ".")
}

fn not_whole() -> Note {
    Note::new(
        Code::NotWhole,
        "Some counts are not whole numbers. They are taken to vary at least as much as that many cases \
         would, so small rates get a wider interval than the cases behind them.",
    )
}

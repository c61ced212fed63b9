//! Curves under a schedule, each against an independent route.

mod brute_force;
mod laws;
mod markov;
mod stages;

use std::sync::Arc;

use epigrowth_curve::{Care, CurveOptions, Epidemic, EpidemicCurve, Wave};
use epigrowth_degree::NegativeBinomial;
use epigrowth_profile::{Gamma, Profile};
use epigrowth_system::{
    Calendar, Code, DatedMeasure, Error, Intervention, Period, Population, System,
};

const FOR_GOOD: f64 = f64::INFINITY;

fn gamma(shape: f64, mean: f64) -> Gamma {
    Gamma::from_shape_mean(shape, mean).unwrap()
}

/// Degrees with a mean of 6 and a dispersion of 2.
fn degrees() -> NegativeBinomial {
    NegativeBinomial::from_mean_variance(6.0, 24.0).unwrap()
}

fn on_network(profile: impl Profile + 'static) -> System {
    System::new(Population::of_network(Some(degrees().into())), Arc::new(profile))
}

fn homogeneous(profile: impl Profile + 'static) -> System {
    System::new(Population::of_network(None), Arc::new(profile))
}

fn strength(factor: f64) -> Intervention {
    Intervention::default().strength(factor)
}

fn entry(from: f64, until: f64, measures: Intervention) -> DatedMeasure {
    DatedMeasure::new(format!("from {from} until {until}"), Period { from, until }, measures)
}

fn scheduled(system: &System, schedule: impl IntoIterator<Item = DatedMeasure>) -> System {
    let calendar =
        Calendar { schedule: schedule.into_iter().collect(), ..system.calendar().clone() };
    System { calendar: Some(calendar.into()), ..system.clone() }
}

fn try_curve(system: &System, share: f64, until: Option<f64>) -> Result<EpidemicCurve, Error> {
    let epidemic = Epidemic::of(system);
    epidemic.curve(CurveOptions { initial_share: Some(share), until }, Care::Checked)
}

/// A curve that vouches for its four digits.
#[track_caller]
fn curve(system: &System, share: f64) -> EpidemicCurve {
    let curve = try_curve(system, share, None).unwrap();
    assert!(curve.notes.iter().all(|note| note.kind() != Code::FewerDigits), "{:?}", curve.notes);
    curve
}

#[track_caller]
fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    let error = (actual - expected).abs();
    assert!(
        error <= tolerance * expected.abs(),
        "{actual:e} against {expected:e}: off by {:e}",
        error / expected
    );
}

/// Asserts that two waves agree to four digits throughout.
#[track_caller]
fn assert_same(ours: &Wave, theirs: &Wave) {
    assert_close(ours.final_size, theirs.final_size, 2e-5);
    assert_eq!(ours.peak.is_some(), theirs.peak.is_some());
    let Some((own, peak)) = ours.peak.zip(theirs.peak) else { return };
    assert_close(own.incidence, peak.incidence, 1e-4);
    assert!((own.time - peak.time).abs() < 1e-4 * theirs.time_of(0.9), "{own:?} against {peak:?}");
    for time in (1..60).map(|part| theirs.time_of(0.999) * f64::from(part) / 59.37) {
        let [ours, theirs] = [ours, theirs].map(|wave| wave.at(time));
        assert_close(ours.cumulative, theirs.cumulative, 1e-4);
        let [ours, theirs] = [ours, theirs].map(|point| point.incidence.unwrap());
        assert!(
            (ours - theirs).abs() < 1e-4 * peak.incidence,
            "{ours:e} against {theirs:e} at {time}"
        );
    }
}

//! Simulated epidemics and the verdicts on their logs, against the exact results.

mod calendar;
mod curves;
mod finite_populations;
mod outbreaks;
mod simulation;
mod steps;
mod turnover;
mod weights;

use epigrowth_degree::Poisson;
use epigrowth_model::Model;
use epigrowth_profile::Profile;

/// The profile on Poisson degrees with this mean.
fn on(degree: f64, profile: impl Profile + 'static) -> Model {
    Model::on_network(Poisson::new(degree).unwrap(), profile)
}

/// Asserts that two numbers agree to `tolerance` of the second.
#[track_caller]
fn assert_close(actual: impl Into<Option<f64>>, expected: f64, tolerance: f64) {
    let actual = actual.into().expect("the value is missing");
    let error = (actual - expected).abs();
    assert!(
        error <= tolerance * expected.abs(),
        "{actual:e} against {expected:e}: off by {error:e}"
    );
}

//! A model's numbers, each against an independent route.

mod brute_force;
mod calibration;
mod claims;
mod cliques;
mod curves;
mod finely_divided;
mod generate;
mod intervals;
mod interventions;
mod laws;
mod linearised;
mod paper;
mod populations;
mod sampling;
mod stages;
mod steps;
mod trajectories;
mod turnover;
mod weights;

use epigrowth_degree::Poisson;
use epigrowth_model::Model;
use epigrowth_profile::Profile;

/// The profile on Poisson degrees with this mean.
fn on(degree: f64, profile: impl Profile + 'static) -> Model {
    Model::on_network(Poisson::new(degree).unwrap(), profile)
}

#[track_caller]
fn assert_same_solution(ours: &Model, theirs: &Model) {
    let ours = ours.solve().unwrap();
    let theirs = theirs.solve().unwrap();
    let network = ours.network.unwrap();
    let expected = theirs.network.unwrap();
    assert_close(network.r0, expected.r0, 1e-10);
    assert_close(network.generation_time, expected.generation_time.unwrap(), 1e-10);
    assert_rate(network.growth_rate, expected.growth_rate, expected.generation_time);
    assert_rate(
        ours.homogeneous.growth_rate,
        theirs.homogeneous.growth_rate,
        theirs.homogeneous.generation_time,
    );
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

/// Asserts that a growth rate is right to ten digits of max(|r|, 1 / generation time).
#[track_caller]
fn assert_rate(actual: Option<f64>, expected: Option<f64>, generation_time: Option<f64>) {
    let (Some(actual), Some(expected)) = (actual, expected) else {
        return assert_eq!(actual, expected);
    };
    let scale = expected.abs().max(generation_time.map_or(0.0, f64::recip));
    assert!((actual - expected).abs() <= 1e-10 * scale, "{actual:e} against {expected:e}");
}

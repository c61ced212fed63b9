//! The library's numbers, each against an independent route.

mod brute_force;
mod calibration;
mod generate;
mod intervals;
mod laws;
mod linearised;
mod paper;
mod stages;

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

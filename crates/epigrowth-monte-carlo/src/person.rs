//! One person's curve from a rate and an end, with faults worded by the parameters that were drawn.

use std::fmt::Display;

use epigrowth_lotka_euler::Error;
use epigrowth_profile::Curve;
use epigrowth_profile::curve::{Fit, Rate, RateError};

/// Follows `rate` from 0 to `until`. `drawn` names each parameter and gives its value.
pub(crate) fn curve<'a>(
    fit: &'a mut Fit,
    rate: &mut impl Rate,
    until: f64,
    drawn: impl Iterator<Item = (impl Display, f64)>,
) -> Result<Curve<'a>, Error> {
    if !(0.0..1e300).contains(&until) {
        return Err(Error::Invalid(format!(
            "until must be a finite time, 0 or more, but it is {}{}; \
             hold it in range with max or min",
            short(until),
            with_parameters(drawn)
        )));
    }
    fit.curve(rate, &[0.0, until]).map_err(|fault| explain(fault, &with_parameters(drawn)))
}

/// A clause such as ", with a = 2, b = 0.5", or nothing if there is no parameter.
fn with_parameters(drawn: impl Iterator<Item = (impl Display, f64)>) -> String {
    let drawn: Vec<String> =
        drawn.map(|(name, value)| format!("{name} = {}", short(value))).collect();
    if drawn.is_empty() { String::new() } else { format!(", with {}", drawn.join(", ")) }
}

fn explain(fault: RateError, with: &str) -> Error {
    match fault {
        RateError::Value(time, rate @ ..0.0) => Error::Invalid(format!(
            "the rate is negative ({}) at t = {}{with}; use max(0, ...), or end sooner with until",
            short(rate),
            short(time)
        )),
        RateError::Value(time, rate) => Error::Invalid(format!(
            "the rate is {} at t = {}{with}; rewrite any term that overflows, \
             or keep the parameters and t in range with max, min or if",
            if rate.is_nan() { "undefined" } else { "infinite" },
            short(time)
        )),
        RateError::Unbounded(time) => Error::Invalid(format!(
            "the rate grows too fast to be integrated near t = {}{with}; cap it with min",
            short(time)
        )),
        RateError::Rough(time) => Error::Evaluation(format!(
            "the rate changes too fast to follow near t = {}{with}; make it smoother",
            short(time)
        )),
    }
}

/// A number to five digits, or fewer if it needs no more.
fn short(value: f64) -> String {
    let rounded = format!("{value:.4e}").parse::<f64>().unwrap_or(value);
    if rounded.is_nan() {
        "undefined".into()
    } else {
        format!("{rounded:?}").trim_end_matches(".0").into()
    }
}

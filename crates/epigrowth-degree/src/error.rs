/// A parameter that no degree distribution can have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} {problem}")]
pub struct InvalidDegrees {
    parameter: &'static str,
    problem: String,
}

impl InvalidDegrees {
    pub(crate) fn new(parameter: &'static str, problem: impl Into<String>) -> Self {
        Self { parameter, problem: problem.into() }
    }

    /// The parameter at fault, named as in a model file.
    pub fn parameter(&self) -> &'static str {
        self.parameter
    }
}

pub(crate) fn positive(parameter: &'static str, value: f64) -> Result<f64, InvalidDegrees> {
    if value > 0.0 && value.is_finite() {
        return Ok(value);
    }
    Err(InvalidDegrees::new(parameter, format!("must be a finite number above 0, got {value}")))
}

/// Refuses an excess degree that overflowed, and blames `parameter`.
pub(crate) fn finite_excess(parameter: &'static str, excess: f64) -> Result<f64, InvalidDegrees> {
    if excess.is_finite() {
        return Ok(excess);
    }
    let problem = "is so extreme that the excess degree overflows; choose a milder value";
    Err(InvalidDegrees::new(parameter, problem))
}

/// A parameter that no delay or profile can have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} {problem}")]
pub struct InvalidProfile {
    parameter: &'static str,
    problem: String,
}

impl InvalidProfile {
    /// An error that reads as `parameter` followed by `problem`: "must be ..., got ...".
    pub fn new(parameter: &'static str, problem: impl Into<String>) -> Self {
        Self { parameter, problem: problem.into() }
    }

    /// The parameter at fault, named as in a model file.
    pub fn parameter(&self) -> &'static str {
        self.parameter
    }

    #[cold]
    fn unless(parameter: &'static str, rule: &str, value: f64) -> Self {
        Self::new(parameter, format!("must be {rule}, got {value}"))
    }
}

#[inline]
pub(crate) fn positive(parameter: &'static str, value: f64) -> Result<f64, InvalidProfile> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(InvalidProfile::unless(parameter, "a finite number above 0", value))
    }
}

#[inline]
pub(crate) fn non_negative(parameter: &'static str, value: f64) -> Result<f64, InvalidProfile> {
    if value >= 0.0 && value.is_finite() {
        // A negative zero would print as -0 wherever it went.
        Ok(value.abs())
    } else {
        Err(InvalidProfile::unless(parameter, "a finite number, 0 or more", value))
    }
}

/// Refuses a quantity derived from `parameter` that has overflowed or underflowed.
#[inline]
pub(crate) fn in_range(parameter: &'static str, derived: f64) -> Result<f64, InvalidProfile> {
    if derived.is_normal() {
        return Ok(derived);
    }
    let problem = "takes the delay beyond the range of floating-point numbers; use a milder value";
    Err(InvalidProfile::new(parameter, problem))
}

//! How a delay is written down: its name, its parameters, and the sets of them that fix it.

use super::Delay;
use crate::error::InvalidProfile;

/// A kind of delay, as a model file names it.
#[derive(Debug)]
#[non_exhaustive]
pub struct DelayKind {
    /// The value of `kind`.
    pub name: &'static str,
    /// Every parameter, with what it measures.
    pub parameters: &'static [(&'static str, Dimension)],
    /// The ways to give the parameters.
    pub forms: &'static [Form],
}

/// How a parameter changes when time is stretched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// The parameter stays as it is.
    Plain,
    /// The parameter is a time.
    Time,
    /// The parameter is a rate.
    PerTime,
    /// The parameter is the logarithm of a time.
    LnTime,
}

/// Some parameters that fix a delay, with the constructor that takes them.
#[derive(Debug)]
pub enum Form {
    /// One number.
    One([&'static str; 1], fn(f64) -> Built),
    /// Two numbers.
    Two([&'static str; 2], fn(f64, f64) -> Built),
    /// Two lists of numbers.
    Lists([&'static str; 2], fn(&[f64], &[f64]) -> Built),
}

type Built = Result<Delay, InvalidProfile>;

impl Form {
    /// The names of the form's parameters.
    pub fn parameters(&self) -> &[&'static str] {
        match self {
            Self::One(names, _) => names,
            Self::Two(names, _) | Self::Lists(names, _) => names,
        }
    }
}

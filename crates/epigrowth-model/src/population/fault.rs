use std::fmt::{self, Display};

use crate::error::Error;

/// Why some groups and layers make no [`Population`](super::Population).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidPopulation {
    culprit: Culprit,
    key: &'static str,
    message: String,
}

/// What is at fault. Indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// The group at this index.
    Group(usize),
    /// The layer at this index.
    Layer(usize),
    /// No single group or layer.
    All,
}

/// What is wrong with one key of a layer. The problem reads on from the key's name.
pub(super) struct Fault {
    pub(super) key: &'static str,
    pub(super) problem: String,
}

impl InvalidPopulation {
    pub(super) fn new(culprit: Culprit, key: &'static str, message: String) -> Self {
        Self { culprit, key, message }
    }

    pub(super) fn of_all(message: String) -> Self {
        Self::new(Culprit::All, "", message)
    }

    /// The group or the layer at fault.
    pub fn culprit(&self) -> Culprit {
        self.culprit
    }

    /// The key that is at fault, as a model file names it.
    pub fn key(&self) -> &'static str {
        self.key
    }
}

impl Fault {
    pub(super) fn new(key: &'static str, problem: impl Into<String>) -> Self {
        Self { key, problem: problem.into() }
    }

    pub(super) fn in_layer(self, index: usize, name: &str) -> InvalidPopulation {
        let Self { key, problem } = self;
        InvalidPopulation::new(
            Culprit::Layer(index),
            key,
            format!("in layer {name:?}, {key} {problem}"),
        )
    }
}

/// The number, if it is finite and 0 or more.
pub(super) fn non_negative(key: &'static str, number: f64) -> Result<f64, Fault> {
    match number {
        0.0..f64::INFINITY => Ok(number),
        _ => Err(Fault::new(key, format!("must be a finite number, 0 or more, got {number}"))),
    }
}

impl Display for InvalidPopulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for InvalidPopulation {}

impl From<InvalidPopulation> for Error {
    fn from(error: InvalidPopulation) -> Self {
        Self::invalid(error.message)
    }
}

//! The things that a table with a `kind` can describe, and the keys that each takes.

use super::fields::Fields;
use crate::{Error, InvalidDegrees, InvalidProfile};

/// One value of `kind`.
pub(super) struct Kind<T> {
    pub(super) name: &'static str,
    /// Its keys, apart from `kind`.
    pub(super) keys: &'static [Key],
    /// Sets of keys of which a table must have exactly one, if there is such a choice.
    pub(super) forms: Forms,
    pub(super) build: Build<T>,
}

pub(super) type Key = (&'static str, Unit);
pub(super) type Forms = &'static [&'static [&'static str]];
type Build<T> = fn(&Fields<'_>) -> Result<T, Fault>;

impl<T> Kind<T> {
    pub(super) const fn new(name: &'static str, keys: &'static [Key], build: Build<T>) -> Self {
        Self { name, keys, forms: &[], build }
    }

    pub(super) const fn with_forms(self, forms: Forms) -> Self {
        Self { forms, ..self }
    }
}

/// What a key measures, which says how calibration changes its value.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Plain,
    Time,
    PerTime,
    LnTime,
    /// A number of contacts.
    Total,
    /// Contacts per unit of time.
    ContactRate,
    /// A table that describes a delay.
    Delay,
    /// A list of tables with these keys.
    Tables(&'static [Key]),
    /// The name of a file of times and weights.
    PointMasses,
}

/// An error from a [`Kind`]'s `build`. That of a constructor has yet to be given its place.
pub(super) enum Fault {
    Placed(Error),
    Parameter(&'static str, String),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Placed(error)
    }
}

impl From<InvalidDegrees> for Fault {
    fn from(error: InvalidDegrees) -> Self {
        Self::Parameter(error.parameter(), error.to_string())
    }
}

impl From<InvalidProfile> for Fault {
    fn from(error: InvalidProfile) -> Self {
        Self::Parameter(error.parameter(), error.to_string())
    }
}

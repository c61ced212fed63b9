//! The things that a table with a `kind` can describe, and the keys that each takes.

use super::fields::Fields;
use super::{delays, states};
use crate::{Error, InvalidDegrees, InvalidProfile};

/// One value of `kind`.
pub(super) struct Kind<T> {
    pub(super) name: &'static str,
    /// Its keys, apart from `kind`.
    pub(super) keys: &'static [Key],
    /// Sets of keys of which a table must have exactly one, if there is such a choice.
    pub(super) forms: Forms,
    /// Whether it has no exact answer, so that a sweep must have columns for standard errors.
    pub(super) is_sampled: bool,
    pub(super) build: Build<T>,
}

pub(super) type Key = (&'static str, Unit);
pub(super) type Forms = &'static [&'static [&'static str]];
type Build<T> = fn(&Fields<'_>) -> Result<T, Fault>;

impl<T> Kind<T> {
    pub(super) const fn new(name: &'static str, keys: &'static [Key], build: Build<T>) -> Self {
        Self { name, keys, forms: &[], is_sampled: false, build }
    }

    pub(super) const fn sampled(self) -> Self {
        Self { is_sampled: true, ..self }
    }

    pub(super) const fn with_forms(self, forms: Forms) -> Self {
        Self { forms, ..self }
    }

    /// Whether `key` belongs only to other forms than this one.
    pub(super) fn displaces(&self, key: &str, form: usize) -> bool {
        self.forms.iter().any(|other| other.contains(&key)) && !self.forms[form].contains(&key)
    }
}

/// What a key measures, which says how calibration changes its value.
#[derive(Clone, Copy)]
pub(crate) enum Unit {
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
    /// The name of a file of curves.
    Curves,
    /// The name of a file of degrees.
    Survey,
    /// The name of a file that is too large to write into a model.
    Path,
    /// An expression for a rate of contacts.
    RateFormula,
    /// An expression for a time.
    TimeFormula,
    /// A table of random parameters, which only a formula gives a meaning.
    Parameters,
}

/// What the number at `path` measures. A key means the same in every kind that has it.
pub(crate) fn unit_of(path: &[String]) -> Unit {
    let mut keys = delays::KINDS.iter().flat_map(|kind| kind.keys).chain(states::STATE);
    let mut find = |name: &str| keys.find(|key| key.0 == name).map_or(Unit::Plain, |key| key.1);
    match path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["calibrate", key] if key.ends_with("_time") => Unit::Time,
        ["calibrate", key] if key.ends_with("_rate") => Unit::PerTime,
        ["profile", "random", ..] => Unit::Plain,
        ["profile", "until"] => Unit::Time,
        ["profile", _, _, moves @ ("to" | "next"), _] => find(moves),
        ["profile", .., key] => find(key),
        _ => Unit::Plain,
    }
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

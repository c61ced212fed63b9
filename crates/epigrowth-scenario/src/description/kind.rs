//! The things that a table with a `kind` can describe, and the keys that each takes.

use epigrowth_degree::InvalidDegrees;
use epigrowth_model::Error;
use epigrowth_profile::InvalidProfile;
use epigrowth_text::{list, suggestion};

use super::fields::{Fields, Forms};
use super::node::Node;

/// One value of `kind`.
pub(super) struct Kind<T> {
    pub(super) name: &'static str,
    /// The keys that this kind takes, apart from `kind`.
    pub(super) keys: &'static [Key],
    /// Sets of keys of which a table must have exactly one, if there is such a choice.
    forms: Forms,
    /// Whether this kind has no exact answer, so that a sweep must have columns for standard errors.
    pub(super) is_sampled: bool,
    build: Build<T>,
}

pub(super) type Key = (&'static str, Unit);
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

    /// A kind with the same name and keys, that makes something else of them.
    pub(super) fn with_build<U>(&self, build: Build<U>) -> Kind<U> {
        Kind {
            name: self.name,
            keys: self.keys,
            forms: self.forms,
            is_sampled: self.is_sampled,
            build,
        }
    }

    /// Whether `key` belongs only to other forms than the one that this table has.
    pub(super) fn displaces(&self, key: &str, fields: &Fields<'_>) -> bool {
        self.forms.iter().any(|form| form.contains(&key)) && !fields.form().contains(&key)
    }
}

pub(super) fn names(keys: &'static [Key]) -> impl Iterator<Item = &'static str> + Clone {
    keys.iter().map(|&(name, _)| name)
}

/// Builds whichever of `kinds` the table at `path` says that it is. `example` shows one.
pub(super) fn build<T>(
    node: &Node,
    path: &str,
    kinds: &[Kind<T>],
    example: &str,
) -> Result<T, Error> {
    let (fields, kind) = identify(node, path, kinds, example)?;
    (kind.build)(&fields).map_err(|fault| match fault {
        Fault::Placed(error) => error,
        Fault::Parameter { key, message } => fields.blame(key, &message),
    })
}

/// The table, with the right keys for its kind, and that kind.
pub(super) fn identify<'a, 'k, T>(
    node: &'a Node,
    path: &'a str,
    kinds: &'k [Kind<T>],
    example: &str,
) -> Result<(Fields<'a>, &'k Kind<T>), Error> {
    let fields = Fields::of(node, path).map_err(|_| not_a_table(node, path, kinds, example))?;
    let known = || kinds.iter().map(|kind| kind.name);
    let Some(word_node) = node.get("kind") else {
        return Err(node
            .fault(format!("{path} needs a kind: {}", list(known(), "or")))
            .structural());
    };
    let word = fields.text("kind")?;
    let Some(kind) = kinds.iter().find(|kind| kind.name == word) else {
        let hint = suggestion(word, known());
        let message = format!("{path}.kind must be {}, got {word:?}{hint}", list(known(), "or"));
        return Err(word_node.fault(message).structural());
    };
    fields.allow_with_kind(names(kind.keys), Some(word))?;
    Ok((fields.in_one_of(kind.forms)?, kind))
}

fn not_a_table<T>(node: &Node, path: &str, kinds: &[Kind<T>], example: &str) -> Error {
    let takes_a_file = |kind: &&Kind<T>| names(kind.keys).any(|key| key == "file");
    let example = match (node.as_text(), kinds.iter().rfind(takes_a_file)) {
        (Some(name), Some(kind)) if name.contains('.') => format!("{}(file={name})", kind.name),
        _ => example.into(),
    };
    node.mistyped(path, &format!("a table with a kind, such as {example}"))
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
    /// The chance of a contact in one step.
    Chance,
    /// A table that describes a delay.
    Delay,
    /// A list of tables with these keys.
    Tables(&'static [Key]),
    /// The name of a file of times and weights.
    PointMasses,
    /// A table of households, or the name of its file.
    Census,
    /// A key that says how to read such a file.
    Column,
    /// The name of a file of curves.
    Curves,
    /// The name of a file of degrees.
    Survey,
    /// The name of a file that is too large to write into a model.
    Path,
    /// A kind of network, or a table of them by group.
    Degrees,
    /// A number, or numbers with a row and a column for each group.
    Matrix,
    /// An expression for a rate of contacts.
    RateFormula,
    /// An expression for a time.
    TimeFormula,
    /// A table of random parameters, which only a formula gives a meaning.
    Parameters,
}

/// An error from a [`Kind`]'s `build`. A constructor's error has yet to be given its place in the file.
pub(super) enum Fault {
    Placed(Error),
    Parameter { key: &'static str, message: String },
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Placed(error)
    }
}

impl From<InvalidDegrees> for Fault {
    fn from(error: InvalidDegrees) -> Self {
        Self::Parameter { key: error.parameter(), message: error.to_string() }
    }
}

impl From<InvalidProfile> for Fault {
    fn from(error: InvalidProfile) -> Self {
        Self::Parameter { key: error.parameter(), message: error.to_string() }
    }
}

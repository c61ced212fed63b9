//! Reads the keys of one table, and words what is wrong with them.

use std::fmt::{self, Display};

use super::node::{Entry, Node, Value};
use crate::text::{list, suggestion};
use crate::{Error, InvalidDegrees, InvalidProfile};

/// One of the things that a table with a `kind` can describe.
pub(super) struct Kind<T> {
    pub(super) name: &'static str,
    /// Its keys, apart from `kind`.
    pub(super) keys: &'static [&'static str],
    pub(super) build: fn(&Fields<'_>) -> Result<T, Fault>,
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

/// A key with the path of its table, as in `profile.period.mean`.
#[derive(Clone, Copy)]
struct KeyPath<'a>(&'a str, &'a str);

impl Display for KeyPath<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { f.write_str(self.1) } else { write!(f, "{}.{}", self.0, self.1) }
    }
}

pub(super) struct Fields<'a> {
    node: &'a Node,
    entries: &'a [Entry],
    /// The table's own path, which is empty at the top level.
    path: &'a str,
}

impl<'a> Fields<'a> {
    pub(super) fn of(node: &'a Node, path: &'a str) -> Result<Self, Error> {
        match &node.value {
            Value::Table(entries) => Ok(Self { node, entries, path }),
            _ => Err(node.mistyped(if path.is_empty() { "a model" } else { path }, "a table")),
        }
    }

    /// Builds whichever of `kinds` the table at `path` says that it is. `example` shows one.
    pub(super) fn dispatch<T>(
        node: &'a Node,
        path: &'a str,
        kinds: &[Kind<T>],
        example: &str,
    ) -> Result<T, Error> {
        let fields = Self::of(node, path)
            .map_err(|_| node.mistyped(path, &format!("a table with a kind, such as {example}")))?;
        let names = || kinds.iter().map(|kind| kind.name);
        let Some(word_node) = node.get("kind") else {
            return Err(node.fault(format!("{path} needs a kind: {}", list(names(), "or"))));
        };
        let word = word_node.text(KeyPath(path, "kind"))?;
        let Some(kind) = kinds.iter().find(|kind| kind.name == word) else {
            let (known, hint) = (list(names(), "or"), suggestion(word, names()));
            return Err(word_node.fault(format!("{path}.kind must be {known}, got {word:?}{hint}")));
        };
        fields.allow_with_kind(kind.keys, Some(word))?;
        (kind.build)(&fields).map_err(|fault| fields.place(fault))
    }

    /// Points a constructor's error at the key that it blames.
    pub(super) fn place(&self, fault: Fault) -> Error {
        match fault {
            Fault::Placed(error) => error,
            Fault::Parameter(key, message) => self
                .node
                .get(key)
                .unwrap_or(self.node)
                .fault(KeyPath(self.path, &message).to_string()),
        }
    }

    /// Refuses any key but these, and any key given twice.
    pub(super) fn allow(&self, keys: &[&str]) -> Result<(), Error> {
        self.allow_with_kind(keys, None)
    }

    fn allow_with_kind(&self, keys: &[&str], kind: Option<&str>) -> Result<(), Error> {
        for (i, Entry { key, key_origin, .. }) in self.entries.iter().enumerate() {
            let path = KeyPath(self.path, key);
            let message = if !(keys.contains(&key.as_str()) || kind.is_some() && key == "kind") {
                let (known, hint) = (list(keys, "and"), suggestion(key, keys.iter().copied()));
                format!("unknown key {path}{hint}; {} takes {known}", self.subject(kind))
            } else if self.entries[..i].iter().any(|earlier| earlier.key == *key) {
                format!("{path} is given twice; keep one")
            } else {
                continue;
            };
            return Err(Error::invalid(message).at(key_origin));
        }
        Ok(())
    }

    fn subject(&self, kind: Option<&str>) -> String {
        match (kind, self.path) {
            (Some(kind), _) => format!("kind {kind:?}"),
            (None, "") => "a model".into(),
            (None, path) => path.into(),
        }
    }

    /// Which of several sets of keys the table has. Overrides displace what conflicts with them.
    pub(super) fn choose(&self, forms: &[&[&str]]) -> Result<usize, Error> {
        let given = || {
            let is_alternative = |key: &str| forms.iter().any(|form| form.contains(&key));
            self.entries.iter().filter(move |entry| is_alternative(&entry.key))
        };
        let overridden = given().any(|entry| entry.is_override);
        let fits = |form: &[&str]| {
            let displaced = |entry: &Entry| overridden && !entry.is_override;
            form.iter().all(|key| self.node.get(key).is_some())
                && given().all(|entry| form.contains(&entry.key.as_str()) || displaced(entry))
        };
        let mut fitting = (0..forms.len()).filter(|&i| fits(forms[i]));
        if let (Some(form), None) = (fitting.next(), fitting.next()) {
            return Ok(form);
        }

        let wanted = list(forms.iter().map(|form| form.join(" + ")), "or");
        let got = match given().next() {
            Some(_) => list(given().map(|entry| &entry.key), "and"),
            None => "none of them".into(),
        };
        let remedy = if overridden && given().any(|entry| !entry.is_override) {
            "; an override replaces only its one alternative, so set a whole set of keys"
        } else {
            ""
        };
        let culprit = given().next_back().map_or(self.node.origin(), |entry| &entry.key_origin);
        Err(Error::invalid(format!(
            "{} needs exactly one of {wanted}; got {got}{remedy}",
            self.path
        ))
        .at(culprit))
    }

    pub(super) fn fault(&self, message: String) -> Error {
        self.node.fault(message)
    }

    pub(super) fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a Node) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.node.get(key).map(read).transpose()
    }

    pub(super) fn required(&self, key: &str) -> Result<&'a Node, Error> {
        self.node.get(key).ok_or_else(|| {
            let subject = self.subject(self.node.get("kind").and_then(Node::as_text));
            self.fault(format!("{} is missing; {subject} needs it", KeyPath(self.path, key)))
        })
    }

    pub(super) fn text(&self, key: &str) -> Result<&'a str, Error> {
        self.required(key)?.text(KeyPath(self.path, key))
    }

    pub(super) fn number(&self, key: &str) -> Result<f64, Error> {
        self.required(key)?.number(KeyPath(self.path, key))
    }

    pub(super) fn optional_number(&self, key: &str) -> Result<Option<f64>, Error> {
        self.optional(key, |node| node.number(KeyPath(self.path, key)))
    }

    pub(super) fn whole_number(&self, key: &str) -> Result<u64, Error> {
        self.required(key)?.whole_number(KeyPath(self.path, key))
    }

    pub(super) fn optional_whole_number(&self, key: &str) -> Result<Option<u64>, Error> {
        self.optional(key, |node| node.whole_number(KeyPath(self.path, key)))
    }

    pub(super) fn list(&self, key: &str, of_what: &str) -> Result<&'a [Node], Error> {
        let node = self.required(key)?;
        match &node.value {
            Value::List(items) => Ok(items),
            _ => Err(node.mistyped(KeyPath(self.path, key), &format!("a list of {of_what}"))),
        }
    }

    pub(super) fn numbers(&self, key: &str) -> Result<Vec<f64>, Error> {
        let each = format_args!("each of {}", KeyPath(self.path, key));
        self.list(key, "numbers")?.iter().map(|item| item.number(each)).collect()
    }

    pub(super) fn whole_numbers(&self, key: &str) -> Result<Vec<u64>, Error> {
        let each = format_args!("each of {}", KeyPath(self.path, key));
        self.list(key, "whole numbers")?.iter().map(|item| item.whole_number(each)).collect()
    }

    /// The table at `key`, if there is one, whose keys are names and whose values are numbers.
    pub(super) fn named_numbers(&self, key: &str) -> Result<Vec<(&'a str, f64)>, Error> {
        let Some(node) = self.node.get(key) else { return Ok(Vec::new()) };
        let path = KeyPath(self.path, key);
        let Value::Table(entries) = &node.value else {
            return Err(node.mistyped(path, "a table of names and numbers, such as { I = 0.5 }"));
        };
        let read = |entry: &'a Entry| {
            Ok((entry.key.as_str(), entry.node.number(format_args!("{path}.{}", entry.key))?))
        };
        entries.iter().map(read).collect()
    }
}

//! Reads the keys of one table, and words what is wrong with them.

use std::fmt::{self, Display};
use std::sync::Arc;

use epigrowth_model::{Error, choice};
use epigrowth_text::{list, suggestion};

use super::files::{Files, PointMasses, Selection};
use super::node::{Entry, Node, Rank, Value};

/// A key with the path of its table, as in `profile.period.mean`.
#[derive(Clone, Copy)]
pub(super) struct KeyPath<'a> {
    table: &'a str,
    key: &'a str,
}

impl Display for KeyPath<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { table, key } = self;
        if table.is_empty() { f.write_str(key) } else { write!(f, "{table}.{key}") }
    }
}

/// Sets of keys of which a table must have exactly one.
pub(super) type Forms = &'static [&'static [&'static str]];

/// Some names of keys.
pub(super) trait Keys: Iterator<Item = &'static str> + Clone {}

impl<I: Iterator<Item = &'static str> + Clone> Keys for I {}

pub(super) struct Fields<'a> {
    node: &'a Node,
    entries: &'a [Entry],
    /// The table's own path, which is empty at the top level.
    path: &'a str,
    form: &'static [&'static str],
}

impl<'a> Fields<'a> {
    pub(super) fn of(node: &'a Node, path: &'a str) -> Result<Self, Error> {
        match &node.value {
            Value::Table(entries) => Ok(Self { node, entries, path, form: &[] }),
            _ => Err(node.mistyped(if path.is_empty() { "a model" } else { path }, "a table")),
        }
    }

    /// Checks that the table has exactly one of these `forms`, if there are any.
    pub(super) fn in_one_of(self, forms: Forms) -> Result<Self, Error> {
        if forms.is_empty() {
            return Ok(self);
        }
        Ok(Self { form: self.choose(forms)?, ..self })
    }

    /// The keys of the form that the table has.
    pub(super) fn form(&self) -> &'static [&'static str] {
        self.form
    }

    /// Points a constructor's message, which opens with a key, at that key.
    pub(super) fn blame(&self, key: &str, message: &str) -> Error {
        self.node.get(key).unwrap_or(self.node).fault(self.path_of(message).to_string())
    }

    pub(super) fn path_of<'k>(&'k self, key: &'k str) -> KeyPath<'k> {
        KeyPath { table: self.path, key }
    }

    /// Refuses any key but these, and any key given twice.
    pub(super) fn allow(&self, keys: impl Keys) -> Result<(), Error> {
        self.allow_with_kind(keys, None)
    }

    pub(super) fn allow_with_kind(&self, keys: impl Keys, kind: Option<&str>) -> Result<(), Error> {
        for (i, Entry { key, key_origin, .. }) in self.entries.iter().enumerate() {
            let path = self.path_of(key);
            let message =
                if !(keys.clone().any(|known| known == key) || kind.is_some() && key == "kind") {
                    let known = list(keys.clone(), "and");
                    let hint = suggestion(key, keys);
                    format!("unknown key {path}{hint}; {} takes {known}", self.subject(kind))
                } else if self.entries[..i].iter().any(|earlier| earlier.key == *key) {
                    format!("{path} is given twice; keep one")
                } else {
                    continue;
                };
            return Err(Error::invalid(message).at(key_origin).structural());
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
    fn choose(&self, forms: Forms) -> Result<&'static [&'static str], Error> {
        let given = || {
            let is_alternative = |key: &str| forms.iter().any(|form| form.contains(&key));
            self.entries.iter().filter(move |entry| is_alternative(&entry.key))
        };
        let highest = given().map(|entry| entry.rank).max().unwrap_or(Rank::Written);
        for binding in Rank::ALL.into_iter().filter(|&rank| rank <= highest) {
            let fits = |form: &[&str]| {
                form.iter().all(|key| self.node.get(key).is_some())
                    && given()
                        .all(|entry| entry.rank < binding || form.contains(&entry.key.as_str()))
            };
            let mut fitting = forms.iter().copied().filter(|form| fits(form));
            match (fitting.next(), fitting.next()) {
                (Some(form), None) => return Ok(form),
                (Some(_), Some(_)) => break,
                (None, _) => {}
            }
        }

        let wanted = list(forms.iter().map(|form| form.join(" + ")), "or");
        let got = match given().next() {
            Some(_) => list(given().map(|entry| &entry.key), "and"),
            None => "none of them".into(),
        };
        let remedy = if given().any(|entry| entry.rank < highest) {
            "; an override replaces only its one alternative, so set a whole set of keys"
        } else {
            ""
        };
        let culprit = given().next_back().map_or(self.node.origin(), |entry| &entry.key_origin);
        Err(Error::invalid(format!(
            "{} needs exactly one of {wanted}; got {got}{remedy}",
            self.path
        ))
        .at(culprit)
        .structural())
    }

    /// Which of `keys`, that all set `what`, the table has. An override displaces the others.
    pub(super) fn at_most_one(&self, keys: &impl Keys, what: &str) -> Result<Option<usize>, Error> {
        let index = |entry: &Entry| keys.clone().position(|key| key == entry.key);
        let given = self.entries.iter().filter(|entry| index(entry).is_some());
        let highest = given.clone().map(|entry| entry.rank).max();
        let mut binding = given.filter(|entry| Some(entry.rank) == highest);
        match (binding.next(), binding.next()) {
            (Some(first), Some(second)) => {
                let one = self.path_of(&first.key);
                let other = self.path_of(&second.key);
                let message = format!("{one} and {other} both set {what}; keep one");
                Err(Error::invalid(message).at(&second.key_origin).structural())
            }
            (only, _) => Ok(only.and_then(index)),
        }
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
            let subject = self.subject(self.node.kind());
            self.fault(format!("{} is missing; {subject} needs it", self.path_of(key))).structural()
        })
    }

    pub(super) fn text(&self, key: &str) -> Result<&'a str, Error> {
        self.required(key)?.text(self.path_of(key))
    }

    pub(super) fn label(&self, key: &str) -> Result<String, Error> {
        self.required(key)?.label(self.path_of(key))
    }

    pub(super) fn optional_label(&self, key: &str) -> Result<Option<String>, Error> {
        self.optional(key, |node| node.label(self.path_of(key)))
    }

    pub(super) fn number(&self, key: &str) -> Result<f64, Error> {
        self.required(key)?.number(self.path_of(key))
    }

    pub(super) fn optional_number(&self, key: &str) -> Result<Option<f64>, Error> {
        self.optional(key, |node| node.number(self.path_of(key)))
    }

    pub(super) fn whole_number(&self, key: &str) -> Result<u64, Error> {
        self.required(key)?.whole_number(self.path_of(key))
    }

    pub(super) fn optional_whole_number(&self, key: &str) -> Result<Option<u64>, Error> {
        self.optional(key, |node| node.whole_number(self.path_of(key)))
    }

    pub(super) fn list(&self, key: &str, of_what: &str) -> Result<&'a [Node], Error> {
        let node = self.required(key)?;
        match &node.value {
            Value::List(items) => Ok(items),
            _ => Err(node.mistyped(self.path_of(key), &format!("a list of {of_what}"))),
        }
    }

    pub(super) fn numbers(&self, key: &str) -> Result<Vec<f64>, Error> {
        let each = format_args!("each of {}", self.path_of(key));
        self.list(key, "numbers")?.iter().map(|item| item.number(each)).collect()
    }

    pub(super) fn whole_numbers(&self, key: &str) -> Result<Vec<u64>, Error> {
        let each = format_args!("each of {}", self.path_of(key));
        self.list(key, "whole numbers")?.iter().map(|item| item.whole_number(each)).collect()
    }

    /// What `read` makes of the table's `file`.
    pub(super) fn file<T>(
        &self,
        read: impl FnOnce(&dyn Files, &str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let node = self.required("file")?;
        let path = self.text("file")?;
        let Some(files) = node.origin().files() else {
            return Err(node
                .fault("no file can be read from here; write its numbers into the model".into()));
        };
        read(files, path)
            .map_err(|error| if error.place().is_some() { error } else { error.at(node.origin()) })
    }

    /// The part of the table's `file` that its other keys ask for.
    pub(super) fn selection(&self) -> Result<Selection, Error> {
        Ok(Selection {
            sheet: self.optional_label("sheet")?,
            column: self.column("column")?,
            conditions: self.conditions()?,
        })
    }

    /// Each condition of `where`.
    pub(super) fn conditions(&self) -> Result<Vec<String>, Error> {
        let each = self.node.get("where").into_iter().flat_map(Node::one_or_more);
        each.map(|node| Ok(node.text(self.path_of("where"))?.to_owned())).collect()
    }

    /// Which of some words the table has at `key`, if it has that key.
    pub(super) fn choice<T: Copy>(
        &self,
        key: &str,
        options: &[(&str, T)],
    ) -> Result<Option<T>, Error> {
        self.optional(key, |node| {
            let path = self.path_of(key).to_string();
            choice(&path, node.text(&path)?, options)
                .map_err(|error| error.at(node.origin()).structural())
        })
    }

    pub(super) fn point_masses(&self) -> Result<Arc<PointMasses>, Error> {
        let column = self.column("column")?;
        self.file(|files, path| files.point_masses(path, column.as_deref()))
    }

    /// The column of a file that `key` names, if the table has that key.
    pub(super) fn column(&self, key: &str) -> Result<Option<String>, Error> {
        self.optional(key, |node| node.column(self.path_of(key)))
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&'a str, &'a Node)> + use<'a> {
        self.entries.iter().map(|entry| (entry.key.as_str(), &entry.node))
    }

    /// The table at `key`, if there is one, whose keys are names and whose values are numbers.
    pub(super) fn named_numbers(&self, key: &str) -> Result<Vec<(&'a str, f64)>, Error> {
        let Some(node) = self.node.get(key) else { return Ok(Vec::new()) };
        let path = self.path_of(key);
        let Value::Table(entries) = &node.value else {
            return Err(node.mistyped(path, "a table of names and numbers, such as { I = 0.5 }"));
        };
        let read = |entry: &'a Entry| {
            Ok((entry.key.as_str(), entry.node.number(format_args!("{path}.{}", entry.key))?))
        };
        entries.iter().map(read).collect()
    }
}

use std::borrow::{Borrow, Cow};
use std::fmt::Display;
use std::sync::Arc;

use epigrowth_model::Error;
use epigrowth_monte_carlo::RateFunction;
use epigrowth_text::suggestion;
use serde::{Serialize, Serializer};

use super::Origin;

/// A value in a [`Description`](super::Description): a number, a text, true or false, a list or a table.
#[derive(Clone, Debug)]
pub struct Node {
    pub(super) value: Value,
    origin: Origin,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(f64),
    Text(String),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<Entry>),
    /// A rate that a program gives.
    Function(Box<NamedFunction>),
    /// Something that a file format has, and no key takes.
    Other(&'static str),
}

#[derive(Clone, Debug)]
pub(super) struct NamedFunction {
    name: String,
    pub(super) function: Arc<dyn RateFunction>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) key: String,
    pub(super) key_origin: Origin,
    pub(super) node: Node,
    pub(super) rank: Rank,
}

/// Who last set a key, or anything under it. Of two keys that conflict, the higher stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The median of a prior, for a key that has no value of its own.
    Median,
    Written,
    Overridden,
    Drawn,
    InScenario,
    Swept,
    /// A change that an intervention makes to the calibrated model.
    Intervened,
}

impl Rank {
    pub(super) const ALL: [Self; 7] = [
        Self::Median,
        Self::Written,
        Self::Overridden,
        Self::Drawn,
        Self::InScenario,
        Self::Swept,
        Self::Intervened,
    ];
}

impl From<f64> for Node {
    fn from(number: f64) -> Self {
        Self::new(Value::Number(number))
    }
}

impl From<bool> for Node {
    fn from(flag: bool) -> Self {
        Self::new(Value::Flag(flag))
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self::new(Value::Text(text.into()))
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.value {
            Value::Number(n) if n.fract() == 0.0 && n.abs() < 1e15 => {
                serializer.serialize_i64(*n as i64)
            }
            // JSON has no infinity.
            Value::Number(f64::INFINITY) => serializer.serialize_str("inf"),
            Value::Number(number) => serializer.serialize_f64(*number),
            Value::Text(text) => serializer.serialize_str(text),
            Value::Flag(flag) => serializer.serialize_bool(*flag),
            Value::Function(named) => serializer.serialize_str(&named.name),
            Value::List(items) => serializer.collect_seq(items),
            Value::Table(entries) => {
                let given = entries.iter().filter(|entry| entry.rank != Rank::Median);
                serializer.collect_map(given.map(|entry| (&entry.key, &entry.node)))
            }
            Value::Other(what) => {
                Err(serde::ser::Error::custom(format_args!("a model cannot hold {what}")))
            }
        }
    }
}

impl Node {
    fn new(value: Value) -> Self {
        Self { value, origin: Origin::default() }
    }

    /// A list of values.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Value::List(items.into_iter().collect()))
    }

    /// A table. Each entry is a key, where that key was written, and a value.
    pub fn table(entries: impl IntoIterator<Item = (String, Origin, Self)>) -> Self {
        let entry = |(key, key_origin, node)| Entry { key, key_origin, node, rank: Rank::Written };
        Self::new(Value::Table(entries.into_iter().map(entry).collect()))
    }

    pub(super) fn of_numbers(numbers: &[f64]) -> Self {
        Self::list(numbers.iter().copied().map(Self::from))
    }

    /// A table that was written nowhere.
    pub(super) fn of_entries<'a>(entries: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::table(entries.into_iter().map(|(key, node)| (key.into(), Origin::default(), node)))
    }

    /// A function for the `rate` of a formula. It is written out as its `name`.
    #[doc(hidden)]
    pub fn function(name: String, function: Arc<dyn RateFunction>) -> Self {
        Self::new(Value::Function(Box::new(NamedFunction { name, function })))
    }

    /// A value of a type that no key takes, described for the error: "a date", say.
    pub fn unsupported(what: &'static str) -> Self {
        Self::new(Value::Other(what))
    }

    /// Marks the value with where it was written.
    #[must_use]
    pub fn at(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(super) fn fault(&self, message: String) -> Error {
        Error::invalid(message).at(&self.origin)
    }

    /// The error for a value at `path` that is not the `wanted` type.
    #[cold]
    pub(super) fn mistyped(&self, path: impl Display, wanted: &str) -> Error {
        let got = match &self.value {
            Value::Number(number) => number.to_string(),
            Value::Text(text) => format!("the text {text:?}"),
            Value::Flag(flag) => flag.to_string(),
            Value::List(_) => "a list".into(),
            Value::Table(_) => "a table".into(),
            Value::Function(_) => "a function".into(),
            Value::Other(what) => (*what).into(),
        };
        self.fault(format!("{path} must be {wanted}, got {got}")).structural()
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    pub(super) fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        let Value::Table(entries) = &mut self.value else { return None };
        entries.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.node)
    }

    /// Drops each key of a table that `keep` refuses.
    pub(super) fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        if let Value::Table(entries) = &mut self.value {
            entries.retain(|entry| keep(&entry.key));
        }
    }

    /// Drops each key under the node that has this rank.
    pub(super) fn remove_rank(&mut self, rank: Rank) {
        match &mut self.value {
            Value::List(items) => items.iter_mut().for_each(|item| item.remove_rank(rank)),
            Value::Table(entries) => {
                entries.retain(|entry| entry.rank != rank);
                entries.iter_mut().for_each(|entry| entry.node.remove_rank(rank));
            }
            _ => {}
        }
    }

    pub(super) fn children(&self) -> impl Iterator<Item = &Self> {
        let (items, entries): (&[Self], &[Entry]) = match &self.value {
            Value::List(items) => (items, &[]),
            Value::Table(entries) => (&[], entries),
            _ => (&[], &[]),
        };
        items.iter().chain(entries.iter().map(|entry| &entry.node))
    }

    /// The items of a list, or else the one value.
    pub(super) fn one_or_more(&self) -> &[Self] {
        if let Value::List(items) = &self.value { items } else { std::slice::from_ref(self) }
    }

    pub(super) fn rank(&self, key: &str) -> Option<Rank> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|entry| entry.key == key).map(|entry| entry.rank)
    }

    /// Whether any key of a table that `counts` was overridden with a higher rank than `key`.
    pub(super) fn has_key_above(&self, key: &str, counts: impl Fn(&str) -> bool) -> bool {
        let Value::Table(entries) = &self.value else { return false };
        let own = self.rank(key);
        let is_override =
            |rank: Rank| Some(rank) > own.max(Some(Rank::Written)) && rank != Rank::Drawn;
        entries.iter().any(|entry| is_override(entry.rank) && counts(&entry.key))
    }

    /// The value, if it is a number.
    pub fn as_number(&self) -> Option<f64> {
        if let Value::Number(number) = self.value { Some(number) } else { None }
    }

    pub(super) fn as_text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    /// The full path of the file that the node names.
    pub(super) fn located(&self) -> Option<String> {
        Some(self.origin.files()?.locate(self.as_text()?))
    }

    /// The value at `path`, in which an entry of a list goes by its name.
    pub(super) fn find(&self, path: &[String]) -> Option<&Self> {
        path.iter().try_fold(self, |node, key| node.child(key))
    }

    /// The value at `path`, or else the last one on the way there.
    pub(super) fn nearest(&self, path: &[String]) -> &Self {
        let found = path.iter().try_fold(self, |node, key| node.child(key).ok_or(node));
        found.unwrap_or_else(|last| last)
    }

    /// Points an error at the key under this node that it blames, if it blames one and has no place yet.
    pub(super) fn placed(&self, error: Error) -> Error {
        if error.key().is_empty() || error.place().is_some() {
            return error;
        }
        let culprit = self.nearest(error.key());
        error.at(culprit.origin())
    }

    /// The value of a table's key, or the last entry of a list that has this name.
    fn child(&self, key: &str) -> Option<&Self> {
        match &self.value {
            Value::List(items) => items.iter().rfind(|item| item.is_named(key)),
            _ => self.get(key),
        }
    }

    /// The position of each step of `path` among the children of the step before.
    pub(super) fn address_of(&self, path: &[String]) -> Option<Vec<usize>> {
        let mut node = self;
        let position = |key: &String| {
            let child = node.child(key)?;
            let position = node.children().position(|own| std::ptr::eq(own, child));
            node = child;
            position
        };
        path.iter().map(position).collect()
    }

    /// The number at an [address](Self::address_of), if that is what lies there.
    #[inline]
    pub(super) fn number_mut(&mut self, address: &[usize]) -> Option<&mut f64> {
        let node = address.iter().try_fold(self, |node, &position| match &mut node.value {
            Value::List(items) => items.get_mut(position),
            Value::Table(entries) => Some(&mut entries.get_mut(position)?.node),
            _ => None,
        });
        if let Value::Number(number) = &mut node?.value { Some(number) } else { None }
    }

    /// The `kind` of a table, if it is given as text.
    pub(super) fn kind(&self) -> Option<&str> {
        self.get("kind")?.as_text()
    }

    pub(super) fn text(&self, path: impl Display) -> Result<&str, Error> {
        self.as_text().ok_or_else(|| self.mistyped(path, "a text in quotes"))
    }

    /// A text, or a number that serves as one, as a year of age does.
    pub(super) fn as_label(&self) -> Option<Cow<'_, str>> {
        self.as_text().map(Cow::from).or_else(|| Some(self.as_number()?.to_string().into()))
    }

    fn is_named(&self, name: &str) -> bool {
        self.get("name").and_then(Self::as_label).is_some_and(|own| own == name)
    }

    pub(super) fn label(&self, path: impl Display) -> Result<String, Error> {
        self.as_label().map(String::from).ok_or_else(|| self.mistyped(path, "a text in quotes"))
    }

    pub(super) fn column(&self, path: impl Display) -> Result<String, Error> {
        let name = self.as_label().map(String::from);
        name.ok_or_else(|| self.mistyped(path, "a column's name, or its number from 1"))
    }

    pub(super) fn flag(&self, path: impl Display) -> Result<bool, Error> {
        match self.value {
            Value::Flag(flag) => Ok(flag),
            _ => Err(self.mistyped(path, "true or false")),
        }
    }

    pub(super) fn number(&self, path: impl Display) -> Result<f64, Error> {
        match &self.value {
            Value::Number(number) => Ok(*number),
            Value::Text(text) if text == "inf" => Ok(f64::INFINITY),
            Value::Text(text) if text.replace(',', ".").trim().parse::<f64>().is_ok() => {
                Err(self.mistyped(path, "a number, with a decimal point and no quotes"))
            }
            _ => Err(self.mistyped(path, "a number")),
        }
    }

    pub(super) fn whole_number(&self, path: impl Display + Copy) -> Result<u64, Error> {
        match self.number(path)? {
            number @ 0.0..=1e18 if number.fract() == 0.0 => Ok(number as u64),
            number => {
                Err(self
                    .fault(format!("{path} must be a whole number from 0 to 1e18, got {number}")))
            }
        }
    }

    /// The value at `path`, to be overridden from `origin`. It is made if it is not there.
    pub(super) fn node_mut(
        &mut self,
        path: &[impl Borrow<str>],
        origin: &Origin,
        rank: Rank,
    ) -> Result<&mut Self, Error> {
        let mut node = self;
        for (depth, key) in path.iter().map(Borrow::borrow).enumerate() {
            let refuse = |why: String| {
                let whole = path.join(".");
                let parent = path[..depth].join(".");
                Error::invalid(format!("{whole} cannot be set: {parent} {why}"))
                    .at(origin)
                    .structural()
            };
            node = match &mut node.value {
                Value::Table(entries) => {
                    let index =
                        entries.iter().position(|entry| entry.key == key).unwrap_or_else(|| {
                            let node = Self::table([]).at(origin.clone());
                            entries.push(Entry {
                                key: key.into(),
                                key_origin: origin.clone(),
                                node,
                                rank,
                            });
                            entries.len() - 1
                        });
                    entries[index].rank = entries[index].rank.max(rank);
                    &mut entries[index].node
                }
                Value::List(items) => {
                    let Some(index) = items.iter().position(|item| item.is_named(key)) else {
                        let names = items.iter().filter_map(|item| item.get("name")?.as_text());
                        let hint = suggestion(key, names);
                        let remedy = "use the name of an entry, or set the whole list";
                        return Err(refuse(format!("has no entry named {key:?}{hint}; {remedy}")));
                    };
                    &mut items[index]
                }
                _ => {
                    return Err(refuse("is a single value, not a table; set it as a whole".into()));
                }
            };
        }
        Ok(node)
    }
}

//! The names that a log gives to groups or to layers.

use epigrowth_model::Error;
use epigrowth_text::{Located, Place, inert, list, suggestion};
use foldhash::HashMap;

/// What a log may say of an infection, beside its time and its people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Label {
    /// The group of whoever was infected.
    Group,
    /// The layer on which the infection happened.
    Layer,
}

/// The names of a log's groups, or of its layers, numbered as they come.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    numbers: HashMap<Box<str>, u16>,
    names: Vec<Name>,
}

/// A name, and where it first stands.
#[derive(Clone, Debug)]
struct Name {
    text: String,
    place: Option<Place>,
}

/// No model has so many. Any later name stands for the last of these.
const MAX_NAMES: u16 = 1000;

impl Names {
    pub(super) fn number(&mut self, text: &str, place: impl FnOnce() -> Option<Place>) -> u16 {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        if self.names.len() < MAX_NAMES.into() {
            self.numbers.insert(text.into(), self.names.len() as u16);
            self.names.push(Name { text: text.into(), place: place() });
        }
        self.names.len() as u16 - 1
    }

    pub(super) fn are_all_blank(&self) -> bool {
        !self.names.is_empty()
            && self.names.iter().all(|name| ["", "NA"].contains(&name.text.as_str()))
    }

    /// For each number, the index of its name among the model's.
    ///
    /// A log has those names as they are, or as `simulate` writes them for a spreadsheet. Its cells are trimmed.
    pub(super) fn indices(&self, label: Label, known: &[String]) -> Vec<Result<u16, Error>> {
        let among = |spellings: &[String]| -> Vec<_> {
            self.names.iter().map(|name| name.index(label, spellings, known)).collect()
        };
        let failures = |indices: &Vec<Result<_, _>>| indices.iter().filter(|i| i.is_err()).count();
        let plain = among(known);
        let written = among(&known.iter().map(|name| inert(name)).collect::<Vec<_>>());
        let [likelier, other] =
            if failures(&written) < failures(&plain) { [written, plain] } else { [plain, written] };
        likelier.into_iter().zip(other).map(|(index, other)| index.or(other)).collect()
    }
}

impl Name {
    /// The name's index among the `spellings` of the `known` names.
    fn index(&self, label: Label, spellings: &[String], known: &[String]) -> Result<u16, Error> {
        let mut matches = (0..).zip(spellings).filter(|(_, own)| own.trim() == self.text.trim());
        match (matches.next(), matches.next()) {
            (Some((index, _)), None) => Ok(index),
            (Some((_, one)), Some((_, other))) => {
                let message = format!(
                    "a table cannot tell {one:?} from {other:?}; rename one of them in the model"
                );
                Err(Error::invalid(message).at(self))
            }
            (None, _) => Err(self.unknown(label, known)),
        }
    }

    fn unknown(&self, label: Label, known: &[String]) -> Error {
        let kind = match label {
            Label::Group => "group",
            Label::Layer => "layer",
        };
        let Self { text, .. } = self;
        let cause = match text.is_empty() {
            true => format!("the {kind} is missing here"),
            false => format!(
                "the model has no {kind} {text:?}{}",
                suggestion(text, known.iter().map(String::as_str))
            ),
        };
        let remedy = match known {
            [] => format!("give the model its {kind}s, or rename this column"),
            _ => format!(
                "write one of {}, or rename this column",
                list(known.iter().map(|name| format!("{name:?}")), "or")
            ),
        };
        Error::invalid(format!("{cause}; {remedy}")).at(self)
    }
}

impl Located for Name {
    fn place(&self) -> Option<Place> {
        self.place.clone()
    }
}

use epigrowth::Error;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value as Json;

/// Plain data: a request, a model or an answer. It converts to and from JSON through serde.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(untagged, from = "Json")]
pub enum Value {
    /// No value.
    #[default]
    Null,
    /// True or false.
    Flag(bool),
    /// A whole number, which may be too large for a float to hold.
    Integer(i128),
    /// Any other number.
    Number(f64),
    /// Words.
    Text(String),
    /// The contents of a file, or something that is only to be handed back.
    Bytes(Vec<u8>),
    /// A column of numbers, with NaN for no value.
    Numbers(Vec<f64>),
    /// A column of whole numbers.
    Integers(Vec<i64>),
    /// Values in order.
    List(Vec<Self>),
    /// Values in order, each with its name.
    #[serde(serialize_with = "as_map")]
    Record(Vec<(String, Self)>),
    /// A result, as the JSON that its command prints.
    Json(String),
    /// One of a front end's objects, which nothing takes.
    Other,
}

fn as_map<S: Serializer>(entries: &[(String, Value)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
}

impl From<Json> for Value {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Null,
            Json::Bool(flag) => Self::Flag(flag),
            Json::Number(number) if let Some(whole) = number.as_i128() => Self::Integer(whole),
            Json::Number(number) => Self::Number(number.as_f64().unwrap_or(f64::NAN)),
            Json::String(text) => Self::Text(text),
            Json::Array(items) => Self::List(items.into_iter().map(Self::from).collect()),
            Json::Object(entries) => {
                Self::record(entries.into_iter().map(|(name, own)| (name, own.into())))
            }
        }
    }
}

impl Value {
    pub(crate) fn of(value: &impl Serialize) -> Result<Self, Error> {
        serde_json::to_value(value).map(Self::from).map_err(invalid)
    }

    pub(crate) fn json(result: &impl Serialize) -> Result<Self, Error> {
        serde_json::to_string(result).map(Self::Json).map_err(invalid)
    }

    pub(crate) fn record(entries: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        Self::Record(entries.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }

    pub(crate) fn texts(texts: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::List(texts.into_iter().map(|text| Self::Text(text.to_string())).collect())
    }

    /// A column that has the level at each code, or no value at -1. With null for its levels, it has the codes.
    pub(crate) fn coded(codes: Vec<i64>, levels: Self) -> Self {
        Self::record([("codes", Self::Integers(codes)), ("levels", levels)])
    }

    /// The entries of a record. Anything else has none.
    pub(crate) fn entries(&self) -> &[(String, Self)] {
        if let Self::Record(entries) = self { entries } else { &[] }
    }

    /// The entry with this name, or else null.
    pub fn get(&self, name: &str) -> &Self {
        self.entries().iter().find(|(own, _)| own == name).map_or(&Self::Null, |(_, value)| value)
    }

    /// Takes the entry with this name out of a record. It is null if there is none.
    pub(crate) fn remove(&mut self, name: &str) -> Self {
        let Self::Record(mut found) = self.take(&[name]) else { return Self::Null };
        found.pop().unwrap_or_default().1
    }

    /// Takes the entries with these names out of a record, as a record of their own. Null is an empty record.
    pub(crate) fn take(&mut self, names: &[&str]) -> Self {
        if matches!(self, Self::Null) {
            *self = Self::Record(Vec::new());
        }
        let Self::Record(entries) = self else { return Self::Record(Vec::new()) };
        Self::Record(entries.extract_if(.., |(name, _)| names.contains(&&**name)).collect())
    }
}

pub(crate) fn invalid(cause: impl std::error::Error) -> Error {
    Error::invalid(cause.to_string())
}

//! Plain data as a typed request, with one wording for every mistake in it.
//!
//! Other languages are looser than serde: 1e5 is a count, 2 names a column, and one value is a list of one.

use std::fmt::{self, Display};

use epigrowth::Error;
use serde::de::value::{MapAccessDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};

use crate::value::{Value, invalid};

const TIME: &str = "one number or date";

/// Reads a field that has a time or a date, as text.
pub(crate) fn time<'de, D: de::Deserializer<'de>>(field: D) -> Result<Option<String>, D::Error> {
    serde::Deserialize::deserialize(field)
        .map_err(|_| de::Error::invalid_type(de::Unexpected::Unit, &TIME))
}

impl Value {
    pub(crate) fn read<T: DeserializeOwned>(self) -> Result<T, Error> {
        T::deserialize(Loose(self)).map_err(invalid)
    }

    fn described(&self) -> String {
        match self {
            Self::Null => "nothing".into(),
            Self::Flag(flag) => flag.to_string(),
            Self::Integer(whole) => whole.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Text(text) => format!("{text:?}"),
            Self::Numbers(_) | Self::Integers(_) | Self::List(_) => "a list".into(),
            _ => "an object of another type".into(),
        }
    }
}

#[derive(Debug)]
enum Mistake {
    /// What a value must be, before it is known whose value it is.
    Wanted(&'static str),
    Worded(String),
}

impl de::Error for Mistake {
    fn custom<T: Display>(message: T) -> Self {
        Self::Worded(message.to_string())
    }

    fn invalid_type(_: de::Unexpected<'_>, wanted: &dyn de::Expected) -> Self {
        Self::Wanted(match &*wanted.to_string() {
            "f64" => "one number",
            "u32" | "u64" => "a whole number, 0 or more",
            "a nonzero usize" => "a whole number, 1 or more",
            "a boolean" => "true or false",
            "a string" => "one text",
            TIME => TIME,
            _ => "of another type",
        })
    }

    fn invalid_value(found: de::Unexpected<'_>, wanted: &dyn de::Expected) -> Self {
        Self::invalid_type(found, wanted)
    }

    fn unknown_field(name: &str, _: &[&str]) -> Self {
        Self::Worded(format!("there is no argument `{name}`; check its spelling"))
    }
}

impl Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wanted(wanted) => write!(f, "a request must be {wanted}"),
            Self::Worded(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Mistake {}

struct Loose(Value);

impl IntoDeserializer<'_, Mistake> for Loose {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

fn list<'de, T, V: Visitor<'de>>(
    items: Vec<T>,
    value: fn(T) -> Value,
    visitor: V,
) -> Result<V::Value, Mistake> {
    visitor.visit_seq(SeqDeserializer::new(items.into_iter().map(value).map(Loose)))
}

impl<'de> de::Deserializer<'de> for Loose {
    type Error = Mistake;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mistake> {
        match self.0 {
            Value::Null | Value::Other => visitor.visit_unit(),
            Value::Flag(flag) => visitor.visit_bool(flag),
            Value::Integer(whole) if let Ok(count) = whole.try_into() => visitor.visit_u64(count),
            Value::Integer(whole) if let Ok(whole) = whole.try_into() => visitor.visit_i64(whole),
            Value::Integer(huge) => visitor.visit_f64(huge as f64),
            Value::Number(own) if own.abs() < 2e19 && own.fract() == 0.0 => {
                Self(Value::Integer(own as i128)).deserialize_any(visitor)
            }
            Value::Number(number) => visitor.visit_f64(number),
            Value::Text(text) | Value::Json(text) => visitor.visit_string(text),
            Value::Bytes(bytes) => visitor.visit_seq(SeqDeserializer::new(bytes.into_iter())),
            Value::Numbers(numbers) => list(numbers, Value::Number, visitor),
            Value::Integers(wholes) => list(wholes, |whole| Value::Integer(whole.into()), visitor),
            Value::List(items) => list(items, |item| item, visitor),
            Value::Record(entries) => visitor.visit_map(Entries(entries.into_iter())),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mistake> {
        if matches!(self.0, Value::Null) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mistake> {
        match self.0 {
            Value::Integer(_) | Value::Number(_) => visitor.visit_string(self.0.described()),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mistake> {
        match self.0 {
            Value::Null => list(Vec::new(), |item| item, visitor),
            Value::Flag(_) | Value::Number(_) | Value::Text(_) => {
                list(vec![self.0], |item| item, visitor)
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Mistake> {
        let Value::Record(entries) = self.0 else { return self.deserialize_any(visitor) };
        visitor.visit_enum(MapAccessDeserializer::new(Entries(entries.into_iter())))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct map struct identifier ignored_any
    }
}

/// The entries of a record, which put their names into the mistakes in their values.
struct Entries(std::vec::IntoIter<(String, Value)>);

impl<'de> de::MapAccess<'de> for Entries {
    type Error = Mistake;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Mistake> {
        let next = self.0.as_slice().first();
        next.map(|(name, _)| seed.deserialize(name.as_str().into_deserializer())).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Mistake> {
        let (name, value) = self.0.next().unwrap_or_default();
        let got = value.described();
        seed.deserialize(Loose(value)).map_err(|mistake| match mistake {
            Mistake::Wanted(wanted) => {
                Mistake::Worded(format!("{name} must be {wanted}, got {got}"))
            }
            worded => worded,
        })
    }
}

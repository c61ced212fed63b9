//! R's values as plain data, which can go to another thread, and back.

use epigrowth_commands::Value;
use savvy::{NotAvailableValue, NullSexp, OwnedListSexp, Sexp, TypedSexp};

use crate::json;

/// The package's R code has already turned every number into a double, and every text into UTF-8.
pub(crate) fn read(sexp: Sexp) -> savvy::Result<Value> {
    let vector = |mut items: Vec<Value>| match items[..] {
        [Value::Flag(_) | Value::Text(_)] => items.remove(0),
        _ => Value::List(items),
    };
    let flag = |&flag: &i32| if flag.is_na() { Value::Null } else { Value::Flag(flag != 0) };
    let text = |text: &str| if text.is_na() { Value::Null } else { Value::Text(text.into()) };
    Ok(match sexp.into_typed() {
        TypedSexp::Null(_) => Value::Null,
        TypedSexp::Logical(flags) => vector(flags.as_slice_raw().iter().map(flag).collect()),
        TypedSexp::String(texts) => vector(texts.iter().map(text).collect()),
        TypedSexp::Real(numbers) if let &[only] = numbers.as_slice() => Value::Number(only),
        TypedSexp::Real(numbers) => Value::Numbers(numbers.to_vec()),
        TypedSexp::Raw(bytes) => Value::Bytes(bytes.to_vec()),
        TypedSexp::List(list) => {
            let items = list.values_iter().map(read).collect::<savvy::Result<Vec<_>>>()?;
            match list.get_attrib("names")? {
                Some(_) => Value::Record(list.names_iter().map(String::from).zip(items).collect()),
                None => Value::List(items),
            }
        }
        _ => Value::Other,
    })
}

pub(crate) fn write(value: Value) -> savvy::Result<Sexp> {
    match value {
        Value::Null | Value::Other => Ok(NullSexp.into()),
        Value::Flag(flag) => flag.try_into(),
        // A double cannot hold every id.
        Value::Integer(whole) if whole.abs() >= 1 << 53 => whole.to_string().try_into(),
        Value::Integer(whole) => (whole as f64).try_into(),
        Value::Number(number) => number.try_into(),
        Value::Text(text) => text.try_into(),
        Value::Bytes(bytes) => bytes.try_into(),
        Value::Numbers(own) => numbers(own.into_iter()),
        Value::Integers(wholes) => numbers(wholes.into_iter().map(|whole| whole as f64)),
        Value::List(items) => {
            Ok(list(items.into_iter().map(|item| ("", item)), false, write)?.into())
        }
        Value::Record(entries) => Ok(list(entries.into_iter(), true, write)?.into()),
        Value::Json(text) => json::write(&serde_json::from_str(&text)?),
    }
}

/// NaN is NA.
pub(crate) fn numbers(numbers: impl Iterator<Item = f64>) -> savvy::Result<Sexp> {
    numbers.map(|own| if own.is_nan() { f64::na() } else { own }).collect::<Vec<_>>().try_into()
}

/// Each item is written only as it goes into the list, which keeps it from R's garbage collector.
pub(crate) fn list<T>(
    entries: impl ExactSizeIterator<Item = (impl AsRef<str>, T)>,
    has_names: bool,
    write: impl Fn(T) -> savvy::Result<Sexp>,
) -> savvy::Result<OwnedListSexp> {
    let mut list = OwnedListSexp::new(entries.len(), has_names)?;
    for (index, (name, item)) in entries.enumerate() {
        list.set_value(index, write(item)?)?;
        if has_names {
            list.set_name(index, name.as_ref())?;
        }
    }
    Ok(list)
}

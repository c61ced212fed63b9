//! A result's JSON as R's values, with a data frame for each list of records.

use savvy::{NotAvailableValue, OwnedIntegerSexp, OwnedStringSexp, Sexp};
use serde_json::Value as Json;

use crate::value::{list, numbers};

pub(crate) fn write(json: &Json) -> savvy::Result<Sexp> {
    match json {
        Json::Object(entries) => Ok(list(entries.iter(), true, write)?.into()),
        Json::Array(rows) if rows.iter().all(is_flat_record) => {
            let columns = columns(&rows.iter().collect::<Vec<_>>());
            let mut frame = list(columns.into_iter(), true, |cells| column(&cells))?;
            // That is R's short way to number rows from 1.
            let row_names = OwnedIntegerSexp::try_from_slice([i32::na(), -(rows.len() as i32)])?;
            frame.set_attrib("row.names", Sexp(row_names.inner()))?;
            frame.set_class(["data.frame"])?;
            Ok(frame.into())
        }
        Json::Array(items) => Ok(list(items.iter().map(|item| ("", item)), false, write)?.into()),
        cell => column(&[cell]),
    }
}

fn is_flat_record(json: &Json) -> bool {
    let is_flat = |entry: &Json| !entry.is_array() && (!entry.is_object() || is_flat_record(entry));
    json.as_object().is_some_and(|entries| entries.values().all(is_flat))
}

/// A record within a row gives a column for each of its entries, as `outer.inner`.
fn columns<'a>(rows: &[&'a Json]) -> Vec<(String, Vec<&'a Json>)> {
    let mut names: Vec<&String> = Vec::new();
    for row in rows.iter().filter_map(|row| row.as_object()) {
        if !row.keys().eq(names.iter().copied()) {
            let new: Vec<_> = row.keys().filter(|name| !names.contains(name)).collect();
            names.extend(new);
        }
    }
    let of_name = |name: &String| {
        let cells: Vec<&Json> = rows.iter().map(|&row| &row[name]).collect();
        if !cells.iter().any(|cell| cell.is_object()) {
            return vec![(name.clone(), cells)];
        }
        columns(&cells).into_iter().map(|(inner, own)| (format!("{name}.{inner}"), own)).collect()
    };
    names.into_iter().flat_map(of_name).collect()
}

/// A null is NA.
fn column(cells: &[&Json]) -> savvy::Result<Sexp> {
    if let Some(flags) = cells.iter().map(|cell| cell.as_bool()).collect::<Option<Vec<_>>>() {
        return flags.try_into();
    } else if cells.iter().all(|cell| cell.is_number() || cell.is_null()) {
        return numbers(cells.iter().map(|cell| cell.as_f64().unwrap_or(f64::NAN)));
    }
    let mut texts = OwnedStringSexp::new(cells.len())?;
    for (index, cell) in cells.iter().enumerate() {
        match cell {
            Json::Null => texts.set_na(index)?,
            Json::String(text) => texts.set_elt(index, text)?,
            other => texts.set_elt(index, &other.to_string())?,
        }
    }
    Ok(texts.into())
}

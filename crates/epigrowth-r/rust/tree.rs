//! Lists as the nodes of a description, and bytes or paths as files.

use std::collections::HashMap;
use std::path::PathBuf;

use epigrowth::Error;
use epigrowth::description::{Description, Node, Origin, Source};
use epigrowth_io::Document;

use crate::value::Value;

/// The description of an R model, which has a `tree`, and `overrides` by their keys.
pub(crate) fn description(model: &Value) -> Result<Description, Error> {
    let mut description = Description::new(node(model.get("tree"), "model"));
    for (key, value) in model.get("overrides").entries() {
        description.set(&key.split('.').collect::<Vec<_>>(), node(value, key))?;
    }
    Ok(description)
}

/// `name` is what a message calls any table that it holds.
pub(crate) fn node(value: &Value, name: &str) -> Node {
    match value {
        Value::Record(entries) => {
            let entry = |(key, value): &(String, Value)| {
                let node = if key == "file" { file(value, name) } else { node(value, key) };
                (key.clone(), Origin::default(), node)
            };
            Node::table(entries.iter().map(entry))
        }
        Value::List(items) => Node::list(items.iter().map(|item| node(item, name))),
        Value::Null => Node::table([]),
        _ if name.ends_with(".file") => file(value, name),
        Value::Numbers(numbers) if numbers.len() == 1 => numbers[0].into(),
        Value::Flags(flags) if flags.len() == 1 => flags[0].into(),
        _ => {
            value.text().map_or_else(|| Node::unsupported("an object of another type"), Node::from)
        }
    }
}

fn file(value: &Value, owner: &str) -> Node {
    let name = value.text().map_or_else(|| format!("<{owner}>"), String::from);
    let held = matches!(value, Value::Bytes(_)).then(|| (name.clone(), document(value, owner)));
    let files = epigrowth_io::files_in_memory(held.into_iter().collect(), HashMap::new());
    Node::from(&*name).at(Source::snippet(&name, "").with_files(files).origin(0..0))
}

/// The bytes of a table that was the argument with this `name`, or else the path of a file.
pub(crate) fn document(value: &Value, name: &str) -> Document {
    match value {
        Value::Bytes(bytes) => Document::from_bytes(&format!("<{name}>"), &**bytes),
        path => PathBuf::from(path.text().unwrap_or_default()).into(),
    }
}

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use epigrowth::Error;
use epigrowth::description::{Description, Files, Node, Origin, Source};
use epigrowth::parts::RateFunction;
use epigrowth_io::{Document, HeldGraph, files_in_memory};
use serde::Deserialize;

use crate::value::Value;

/// A model that was given as plain data. It reads each of its files once, however many commands it serves.
#[derive(Debug)]
pub struct Model {
    pub(crate) description: Description,
    files: Arc<dyn Files>,
    functions: HashMap<String, Arc<dyn RateFunction>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Sources {
    path: Option<PathBuf>,
    file: Option<Document>,
    files: Vec<Document>,
    graphs: Vec<HeldGraph>,
}

impl Model {
    /// Opens the model that the record `data` gives. A text in its tree may name one of `functions`.
    ///
    /// | Entry | Holds |
    /// |---|---|
    /// | `tree` | the keys of a model file, where a `file` may be bytes, or a data frame as `{ frame }` |
    /// | `path`, or `file` | in place of a tree, the path of a model file, or such a file as a [`Document`] |
    /// | `overrides` | values by their dotted keys |
    /// | `files`, `graphs` | what stands in for the files with their names |
    ///
    /// # Errors
    ///
    /// If a file or a frame cannot be read, or an override leads nowhere. No key is checked yet.
    pub fn open(
        mut data: Value,
        functions: HashMap<String, Arc<dyn RateFunction>>,
    ) -> Result<Self, Error> {
        let keys = data.take(&["tree", "overrides"]);
        let Sources { path, file, files, graphs } = data.read()?;
        let held = files.into_iter().map(|own| (own.path().display().to_string(), own));
        let graphs = graphs.into_iter().map(|own| (own.name.clone(), own)).collect();
        let files = files_in_memory(held.collect(), graphs);
        let mut model = Self { description: Description::default(), files, functions };
        model.description = match (path, file, keys.get("tree")) {
            (Some(path), ..) => epigrowth_io::read_model(&path)?,
            (_, Some(file), _) => epigrowth_io::read_model_among(&file, Arc::clone(&model.files))?,
            (.., Value::Null) => Description::default(),
            (.., tree) => Description::new(model.node(tree, "")?),
        };
        for (key, value) in keys.get("overrides").entries() {
            model.description.set(&key.split('.').collect::<Vec<_>>(), model.node(value, key)?)?;
        }
        Ok(model)
    }

    /// The description as it should be saved, with the numbers of each census and matrix that is on no disk.
    pub(crate) fn written_out(&self) -> Result<Description, Error> {
        self.description.clone().tidied().inlined(|name| name.starts_with('<'))
    }

    /// The value of the dotted key `path`, as a description has it.
    pub(crate) fn node(&self, value: &Value, path: &str) -> Result<Node, Error> {
        let (owner, key) = path.rsplit_once('.').unwrap_or(("", path));
        let is_frame = matches!(value.entries(), [(name, Value::List(_))] if name == "frame");
        Ok(match value {
            Value::Text(name) if key == "file" => file(name, Arc::clone(&self.files)),
            _ if key == "file" && (is_frame || matches!(value, Value::Bytes(_))) => {
                let (name, files) = held(value, owner)?;
                file(&name, files)
            }

            Value::Record(entries) => {
                let dot = if path.is_empty() { "" } else { "." };
                let node =
                    |(name, own): &(String, _)| self.node(own, &format!("{path}{dot}{name}"));
                let nodes = entries.iter().map(node).collect::<Result<Vec<_>, _>>()?;
                table(entries.iter().map(|(name, _)| name).zip(nodes))
            }
            Value::List(items) => {
                let node = |item: &Value| match item.get("name") {
                    Value::Text(name) => self.node(item, &format!("{path}.{name}")),
                    _ => self.node(item, path),
                };
                Node::list(items.iter().map(node).collect::<Result<Vec<_>, _>>()?)
            }
            Value::Text(name) if let Some(function) = self.functions.get(name) => {
                Node::function(name.clone(), Arc::clone(function))
            }
            Value::Text(text) => Node::from(&**text),
            Value::Number(number) => Node::from(*number),
            Value::Integer(whole) => Node::from(*whole as f64),
            Value::Flag(flag) => Node::from(*flag),
            Value::Null => Node::unsupported("nothing"),
            _ => Node::unsupported("an object of another type"),
        })
    }
}

fn table(entries: impl IntoIterator<Item = (impl Into<String>, Node)>) -> Node {
    Node::table(entries.into_iter().map(|(key, node)| (key.into(), Origin::default(), node)))
}

fn file(name: &str, files: Arc<dyn Files>) -> Node {
    Node::from(name).at(Source::snippet(name, "").with_files(files).origin(0..0))
}

/// A name for the bytes or the frame at the key `owner`, and the means to read them by it.
fn held(value: &Value, owner: &str) -> Result<(String, Arc<dyn Files>), Error> {
    let name = format!("<{owner}>");
    let contents =
        value.entries().first().cloned().unwrap_or_else(|| ("bytes".into(), value.clone()));
    let document = Value::record([("name".into(), Value::Text(name.clone())), contents]).read()?;
    Ok((name.clone(), files_in_memory([(name, document)].into(), HashMap::new())))
}

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use epigrowth::description::{Description, Files, Node, Origin, Selection, Source};
use epigrowth::parts::RateFunction;
use epigrowth::{ContactGraph, Error, Group, Network, Remark};
use epigrowth_io::{Document, files_in_memory};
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
    graphs: Vec<Graph>,
}

/// A graph whose nodes are numbered from 0.
#[derive(Deserialize)]
struct Graph {
    name: String,
    nodes: u32,
    /// The two ends of each edge in turn.
    ends: Vec<u32>,
    weights: Option<Vec<f64>>,
    is_directed: bool,
    /// Whether the graph has weights that are not used.
    is_weighted: bool,
}

impl Model {
    /// Opens the model that the record `data` gives. A text in its tree may name one of `functions`.
    ///
    /// | Entry | Holds |
    /// |---|---|
    /// | `tree` | the keys of a model file, where a data frame is `{ frame }`, and a `file` may be bytes or a frame |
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
        let graphs = graphs.into_iter().map(Graph::build).collect::<Result<_, _>>()?;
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
            _ if is_frame => written_out(held(value, path)?, key)?,
            Value::Record(entries) => {
                let dot = if path.is_empty() { "" } else { "." };
                let node =
                    |(name, own): &(String, _)| self.node(own, &format!("{path}{dot}{name}"));
                let nodes = entries.iter().map(node).collect::<Result<Vec<_>, _>>()?;
                table(entries.iter().map(|(name, _)| name).zip(nodes))
            }
            Value::List(items) => Node::list(
                items.iter().map(|item| self.node(item, path)).collect::<Result<Vec<_>, _>>()?,
            ),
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

impl Graph {
    fn build(self) -> Result<(String, Network), Error> {
        let graph = match self.weights {
            None => ContactGraph::new(self.nodes, self.ends.as_chunks().0.to_vec())?,
            Some(weights) => ContactGraph::weighted(self.nodes, self.ends.as_chunks().0, &weights)?,
        };
        let remarks = [
            self.is_directed.then_some(Remark::Directed),
            self.is_weighted.then_some(Remark::Weighted),
        ];
        Ok((self.name, graph.with_remarks(remarks.into_iter().flatten().collect()).into()))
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

/// A frame of groups, or else of a matrix, as the keys that a model file would have for it.
fn written_out((name, files): (String, Arc<dyn Files>), key: &str) -> Result<Node, Error> {
    if key == "groups" {
        let group = |own: &Group| {
            let factors =
                [("susceptibility", own.susceptibility), ("infectivity", own.infectivity)];
            let factors = factors.into_iter().filter(|&(_, factor)| factor != 1.0);
            let numbers = own.size.map(|size| ("size", size)).into_iter().chain(factors);
            let numbers = numbers.map(|(key, number)| (key, Node::from(number)));
            table([("name", Node::from(&*own.name))].into_iter().chain(numbers))
        };
        return Ok(Node::list(files.groups(&name, &Selection::default())?.iter().map(group)));
    }
    let matrix = files.matrix(&name, &Selection::default())?;
    let columns = matrix.column_labels.unwrap_or_default();
    let mut rows: Vec<_> =
        matrix.row_labels.as_ref().unwrap_or(&columns).iter().zip(matrix.rows).collect();
    // Labels that only count must count in the same order both ways.
    rows.sort_by_key(|(label, _)| columns.iter().position(|column| column == *label));
    let cells = |row: Vec<f64>| table(columns.iter().zip(row.into_iter().map(Node::from)));
    Ok(table(rows.into_iter().map(|(label, row)| (label, cells(row)))))
}

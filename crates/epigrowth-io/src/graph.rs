//! Graph files. The format is told from the first bytes, and every one is streamed.

mod builder;
mod declared;
mod edge_list;
mod ends;
mod gml;
mod graphml;
mod held;
mod matrix_market;
mod pajek;
mod shape;

use std::io::Read;

use epigrowth::description::Weights;
use epigrowth::{ContactGraph, Error};
use epigrowth_table::Document;
use epigrowth_table::bytes::{self, Contents};
use epigrowth_table::lines::Lines;

use self::builder::Builder;
pub use self::held::HeldGraph;

/// Reads an edge list, or a Matrix Market, GraphML, GML or Pajek file, gzipped or not.
///
/// An edge list may be given its two `columns`, by name or by number from 1, and `conditions` such
/// as `distance<=4` that its rows must meet.
///
/// # Errors
///
/// If it cannot be read, is ambiguous, or has no edge.
pub fn read_graph(
    document: impl Into<Document>,
    columns: &[String],
    conditions: &[String],
) -> Result<ContactGraph, Error> {
    read_weighted_graph(document, columns, conditions, &Weights::None)
}

/// Reads a graph as [`read_graph`] does, with weights. GML and GraphML name them by an attribute, and Pajek and
/// Matrix Market have just one.
///
/// # Errors
///
/// For whatever [`read_graph`] refuses, or if a weight is missing, negative or no number.
pub fn read_weighted_graph(
    document: impl Into<Document>,
    columns: &[String],
    conditions: &[String],
    weights: &Weights,
) -> Result<ContactGraph, Error> {
    let document = document.into();
    let (name, contents) = bytes::open(&document)?;
    let (head, contents) = contents.peek(4096).map_err(|cause| bytes::unreadable(&name, &cause))?;
    let mut builder = Builder::new(weights.clone());
    match (format(&String::from_utf8_lossy(&head)), contents) {
        (Some((format, _)), _) if !(columns.is_empty() && conditions.is_empty()) => {
            return Err(Error::invalid(format!(
                "{name} is {format}, which has no columns to choose or test; \
                 leave those out, or use an edge list"
            )));
        }
        (Some((_, read)), Contents::Text(reader)) => read(&name, reader, &mut builder)?,
        (_, contents) => {
            edge_list::read(&document, name.clone(), contents, columns, conditions, &mut builder)?;
        }
    }
    builder.finish().map_err(|error| Error::invalid(format!("{name}: {error}")))
}

type Reader = fn(&str, Box<dyn Read>, &mut Builder) -> Result<(), Error>;

/// The name and the reader of any format but an edge list.
fn format(head: &str) -> Option<(&'static str, Reader)> {
    let head = head.trim_start_matches('\u{feff}').trim_start().to_lowercase();
    let mut lines = head
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let body = lines.clone().flat_map(str::split_whitespace).collect::<String>();
    let first = lines.next().unwrap_or_default();
    let starts_with_any = |words: &[&str]| words.iter().any(|word| first.starts_with(word));
    if head.trim_start_matches('%').starts_with("matrixmarket") {
        Some(("Matrix Market", |name, reader, builder| {
            matrix_market::read(Lines::new(name.into(), reader), builder)
        }))
    } else if starts_with_any(&["<?xml", "<!", "<graphml", "<gexf", "<html"]) {
        Some(("XML", graphml::read))
    } else if starts_with_any(&["*vertices", "*network"]) {
        Some(("Pajek", |name, reader, builder| {
            pajek::read(Lines::new(name.into(), reader), builder)
        }))
    } else if is_json(&head) {
        Some(("JSON", |name, _, _| {
            Err(Error::invalid(format!(
                "{name} is JSON, which has no one form for a graph; save it as an edge list or GraphML"
            )))
        }))
    } else if is_lgl(&head) {
        Some(("LGL", |name, _, _| {
            Err(Error::invalid(format!(
                "{name} is in LGL form, which is not read; save the graph as an edge list or GraphML"
            )))
        }))
    } else if starts_with_any(&["graph", "creator", "version", "comment"])
        && body.contains("graph[")
    {
        Some(("GML", |name, reader, builder| gml::read(Lines::new(name.into(), reader), builder)))
    } else {
        None
    }
}

/// A name may stand in brackets too, but would not have a bracket or a quote straight inside them.
fn is_json(head: &str) -> bool {
    head.strip_prefix(['{', '[']).is_some_and(|rest| rest.trim_start().starts_with(['{', '[', '"']))
}

/// LGL heads each node's neighbours with its name after a #, which would pass for a comment.
fn is_lgl(head: &str) -> bool {
    let is_heading = |line: &&str| line.starts_with("# ") && line.split_whitespace().count() == 2;
    let lines: Vec<&str> = head.lines().collect();
    let headings = lines
        .array_windows()
        .filter(|[line, next]| is_heading(line) && !next.starts_with('#') && !next.is_empty());
    lines.first().is_some_and(is_heading) && headings.count() > 2
}

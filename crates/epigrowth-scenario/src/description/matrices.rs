//! A layer's `contacts` or `mixing`: a list of rows, a table of them by group, or a file.

use epigrowth_model::{Error, Matrix};

use super::Node;
use super::fields::Fields;
use super::node::Value;

pub(super) fn build(node: &Node, path: &str) -> Result<Matrix, Error> {
    match &node.value {
        Value::List(rows) => listed(rows, path),
        Value::Table(_) if node.get("file").is_some() => from_file(&Fields::of(node, path)?, path),
        Value::Table(_) => by_group(&Fields::of(node, path)?, path),
        _ => Err(node.mistyped(
            path,
            r#"a list of rows, such as [[4, 1], [1, 3]], or { file = "matrix.csv" }"#,
        )),
    }
}

/// The matrix at `node` with its numbers written out, so that it needs no file.
pub(super) fn written_out(node: &Node) -> Result<Node, Error> {
    if node.get("file").is_none() {
        return Ok(node.clone());
    }
    let Matrix { rows, row_labels, column_labels, .. } = build(node, "")?;
    let Some(row_labels) = row_labels.as_ref().or(column_labels.as_ref()) else {
        return Ok(Node::list(rows.iter().map(|row| Node::of_numbers(row))));
    };
    let column_labels = column_labels.as_ref().unwrap_or(row_labels);
    let row = |row: &Vec<f64>| labelled(column_labels, row.iter().copied().map(Node::from));
    Ok(labelled(row_labels, rows.iter().map(row)))
}

fn labelled(labels: &[String], nodes: impl Iterator<Item = Node>) -> Node {
    Node::of_entries(labels.iter().map(String::as_str).zip(nodes))
}

fn listed(rows: &[Node], path: &str) -> Result<Matrix, Error> {
    let read = |(row, number): (&Node, usize)| match &row.value {
        Value::List(cells) => cells
            .iter()
            .map(|cell| cell.number(format_args!("each of row {number} of {path}")))
            .collect(),
        _ => Err(row.mistyped(format_args!("row {number} of {path}"), "a list of numbers")),
    };
    Ok(rows.iter().zip(1..).map(read).collect::<Result<Vec<_>, _>>()?.into())
}

fn from_file(fields: &Fields<'_>, path: &str) -> Result<Matrix, Error> {
    fields.allow(["file", "sheet", "participants"].into_iter())?;
    let sheet = fields.optional_label("sheet")?;
    let matrix = fields.file(|files, file| files.matrix(file, sheet.as_deref()));
    let matrix = matrix.map_err(|error| error.after(format!("in {path}, ")))?;
    match fields.optional_label("participants")?.as_deref() {
        None | Some("rows") => Ok(matrix),
        Some("columns") => Ok(matrix.transposed()),
        Some(other) => {
            let rule = format!(r#"participants must be "rows" or "columns", got {other:?}"#);
            Err(fields.blame("participants", &rule).structural())
        }
    }
}

fn by_group(fields: &Fields<'_>, path: &str) -> Result<Matrix, Error> {
    let row_labels: Vec<&str> = fields.entries().map(|(label, _)| label).collect();
    let cells = row_labels
        .iter()
        .map(|label| fields.named_numbers(label))
        .collect::<Result<Vec<_>, _>>()?;
    let fullest = cells.iter().rev().max_by_key(|row| row.len()).map_or(&[][..], Vec::as_slice);
    let column_labels: Vec<&str> = fullest.iter().map(|&(label, _)| label).collect();

    let mut rows = Vec::new();
    for ((own, node), cells) in fields.entries().zip(&cells) {
        let cell = |other: &&str| {
            let found = cells.iter().find(|(label, _)| label == other);
            let missing = || {
                node.fault(format!(
                    "{path}.{own} has no number for {other:?}; give one, even if it is 0"
                ))
            };
            found.map(|&(_, number)| number).ok_or_else(missing)
        };
        rows.push(column_labels.iter().map(cell).collect::<Result<Vec<_>, _>>()?);
    }
    let owned = |labels: Vec<&str>| Some(labels.into_iter().map(String::from).collect());
    Ok(Matrix::from(rows).labelled(owned(row_labels), owned(column_labels)))
}

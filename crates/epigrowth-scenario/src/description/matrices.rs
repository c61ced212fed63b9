//! A layer's `contacts` or `mixing`: a list of rows, a table of them by group, or a file.

use epigrowth_model::{AgeBand, Error, Group, Matrix, MatrixValues, Participants};

use super::fields::Fields;
use super::node::Value;
use super::{Node, groups};

const PARTICIPANTS: [(&str, Participants); 2] =
    [("rows", Participants::Rows), ("columns", Participants::Columns)];
const VALUES: [(&str, MatrixValues); 3] = [
    ("mean", MatrixValues::Mean),
    ("per-capita", MatrixValues::PerCapita),
    ("totals", MatrixValues::Totals),
];

pub(super) fn build(node: &Node, path: &str) -> Result<Matrix, Error> {
    match &node.value {
        Value::List(rows) => listed(rows, path),
        Value::Table(_) if node.get("file").is_some() || has_inner_matrix(node) => {
            with_changes(node, path)
        }
        Value::Table(_) => by_group(&Fields::of(node, path)?, path),
        _ => Err(node.mistyped(
            path,
            r#"a list of rows, such as [[4, 1], [1, 3]], or { file = "matrix.csv" }"#,
        )),
    }
}

/// Whether a table has a `matrix`, which is no row of numbers for a group of that name.
fn has_inner_matrix(node: &Node) -> bool {
    node.get("matrix").is_some_and(|inner| inner.children().all(|row| row.as_number().is_none()))
}

/// The matrix at `node` with its numbers written out among these `groups`, so that it needs no file.
pub(super) fn written_out(node: &Node, groups: &[Group]) -> Result<Node, Error> {
    let Matrix { rows, row_labels, column_labels, participants, values, .. } =
        build(node, "")?.regrouped_for(groups);
    let numbers = match row_labels.as_ref().or(column_labels.as_ref()) {
        None => Node::list(rows.iter().map(|row| Node::of_numbers(row))),
        Some(row_labels) => {
            let column_labels = column_labels.as_ref().unwrap_or(row_labels);
            let row = |row: &Vec<f64>| labelled(column_labels, row.iter().copied().map(Node::from));
            labelled(row_labels, rows.iter().map(row))
        }
    };
    let participants = PARTICIPANTS
        .iter()
        .find(|(_, own)| Some(*own) == participants)
        .map(|&(word, _)| ("participants", word.into()));
    let values = VALUES
        .iter()
        .find(|(_, own)| Some(*own) == values)
        .map(|&(word, _)| ("values", word.into()));
    let keys: Vec<_> = participants.into_iter().chain(values).collect();
    Ok(if keys.is_empty() {
        numbers
    } else {
        Node::of_entries([("matrix", numbers)].into_iter().chain(keys))
    })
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

/// A described matrix, in which any other table names a row, and changes some of its entries.
fn with_changes(node: &Node, path: &str) -> Result<Matrix, Error> {
    let is_row = |key: &str| {
        key != "matrix" && node.get(key).is_some_and(|own| matches!(own.value, Value::Table(_)))
    };
    let mut unchanged = node.clone();
    unchanged.retain(|key| !is_row(key));
    let mut matrix = described(&Fields::of(&unchanged, path)?, path)?;
    let fields = Fields::of(node, path)?;
    for (row, changes) in fields.entries().filter(|(key, _)| is_row(key)) {
        let place = |own: &Option<Vec<String>>, other: &Option<Vec<String>>, label: &str| {
            let place = own
                .as_ref()
                .or(other.as_ref())
                .and_then(|labels| labels.iter().position(|own| own == label));
            place.ok_or_else(|| {
                changes
                    .fault(format!("{path} has no label {label:?}; spell it as the matrix does"))
                    .structural()
            })
        };
        let down = place(&matrix.row_labels, &matrix.column_labels, row)?;
        for (column, number) in fields.named_numbers(row)? {
            let across = place(&matrix.column_labels, &matrix.row_labels, column)?;
            matrix.rows[down].get_mut(across).into_iter().for_each(|entry| *entry = number);
        }
    }
    Ok(matrix)
}

/// A `file` or a `matrix`, with the keys that say what it holds.
fn described(fields: &Fields<'_>, path: &str) -> Result<Matrix, Error> {
    let allow = |own: &'static [&str]| {
        fields.allow(own.iter().copied().chain(["participants", "values", "bands"]))
    };
    let mut matrix = if let Ok(inner) = fields.required("matrix") {
        allow(&["matrix"])?;
        build(inner, &format!("{path}.matrix"))?
    } else {
        allow(&["file", "sheet", "column", "where"])?;
        let selection = fields.selection()?;
        let matrix = fields.file(|files, file| files.matrix(file, &selection));
        matrix.map_err(|error| error.after(format!("in {path}, ")))?
    };
    matrix.participants = fields.choice("participants", &PARTICIPANTS)?.or(matrix.participants);
    matrix.values = fields.choice("values", &VALUES)?.or(matrix.values);
    let Some(ages) = groups::bands(fields)? else { return Ok(matrix) };
    if ages.len() != matrix.rows.len() {
        let rule = format!(
            "bands must have an age for each of the matrix's {} rows, got {}; to regroup the ages, put bands under groups",
            matrix.rows.len(),
            ages.len()
        );
        return Err(fields.blame("bands", &rule));
    }
    Ok(matrix.labelled(
        Some(AgeBand::starting_at(&ages).iter().map(ToString::to_string).collect()),
        None,
    ))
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

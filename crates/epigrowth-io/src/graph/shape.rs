//! Tells the tables that hold a graph in another shape than a row for each edge.

use std::collections::HashSet;

use epigrowth_table::{Table, could_be_number};

/// A square of numbers with this many rows is a matrix, whatever its numbers are.
const SURELY_SQUARE: usize = 5;

/// Whether `table` has a row and a column for each node, or for each group of people.
pub(super) fn is_matrix(table: &Table) -> bool {
    let columns: Vec<usize> = table.columns().collect();
    let Some((&first, others)) = columns.split_first() else { return false };
    let is_numeric = |&column: &usize| {
        table.preview(column).all(|cell| cell.is_empty() || could_be_number(&cell))
    };
    if others.len() < 2 || !others.iter().all(is_numeric) {
        return false;
    }
    let rows = table.preview(first).count();
    let is_labelled_twice = table.preview(first).zip(others).all(|(label, &column)| {
        table.name(column).trim_start_matches('x') == label.to_lowercase().trim_start_matches('x')
    });
    let is_flag = |&column: &usize| {
        table.preview(column).all(|cell| matches!(cell.parse::<f64>(), Ok(0.0 | 1.0)))
    };
    let is_square = |width: usize| width == rows || table.has_more_rows() && width > rows;
    is_labelled_twice
        || rows > 2 && others.iter().all(is_flag)
        || rows >= SURELY_SQUARE && (is_square(columns.len()) || is_square(others.len()))
}

/// Whether each row is a node, followed by all of its neighbours.
pub(super) fn is_adjacency_list(table: &Table) -> bool {
    if table.headers().next().is_some() {
        return false;
    }
    let nodes: Vec<_> = table.preview(0).collect();
    let distinct: HashSet<_> = nodes.iter().collect();
    if nodes.len() < 4 || distinct.len() < nodes.len() {
        return false;
    }
    // Where every node has as many neighbours, only the ids show what the columns are.
    let holds_nodes = |column| table.preview(column).all(|cell| distinct.contains(&cell));
    table.row_lengths().collect::<HashSet<_>>().len() > 2
        || table.columns().count() > 3 && table.columns().all(holds_nodes)
}

//! A matrix in long form, with a row for each pair of groups.

use epigrowth::{Error, Participants};
use epigrowth_table::{Grid, Reading};
use indexmap::IndexSet;

use super::{ASKED, Cell, Line, MAX_ROWS, MET, Square};
use crate::selected::{is_code, only};

/// The square that a table lists, if two of its columns have the same labels over and over.
///
/// `named` is the column of entries, if the user named one.
pub(super) fn square(grid: &Grid, named: Option<&str>) -> Result<Option<Square>, Error> {
    let columns = grid.columns_of_data();
    let rows = grid.rows().len();
    // Rows of plain numbers as many as the columns are a square themselves.
    if columns.len() < 3
        || rows <= columns.len() + 1
            && columns.iter().filter(|&&own| !grid.is_numeric(own)).count() < 2
    {
        return Ok(None);
    }
    let labels: Vec<IndexSet<String>> =
        columns.iter().map(|&column| grid.cells(column).map(String::from).collect()).collect();
    let shared = |&[one, other]: &[usize; 2]| {
        let (own, others) = (&labels[one], &labels[other]);
        let common = own.intersection(others).count();
        let is_pairing = 2 * common > own.len().max(others.len())
            && common > 1
            && 2 * rows >= own.len() * others.len();
        is_pairing.then_some((!grid.is_numeric(columns[one]), common))
    };
    let pairs = (0..columns.len()).flat_map(|other| (0..other).map(move |one| [one, other]));
    let Some((_, mut pair)) =
        pairs.rev().filter_map(|pair| Some((shared(&pair)?, pair))).max_by_key(|&(fit, _)| fit)
    else {
        return Ok(None);
    };

    let role = |index: usize| {
        i8::from(grid.says(columns[index], ASKED)) - i8::from(grid.says(columns[index], MET))
    };
    if role(pair[1]) > role(pair[0]) {
        pair.reverse();
    }
    // "From" and "to" are also said of infection, which goes the other way.
    let is_stated = role(pair[0]) != role(pair[1])
        && !pair.iter().any(|&index| grid.says(columns[index], "from to"));
    let [asked, met] = pair.map(|index| columns[index]);
    let [row_labels, column_labels] = pair.map(|index| &labels[index]);
    if row_labels.len().max(column_labels.len()) > MAX_ROWS {
        return Err(grid.fault(asked, "there are too many groups for a matrix"));
    }
    let values = match named {
        Some(name) => grid.column(name)?,
        None => value_column(grid, &columns, [asked, met])?,
    };

    let mut found = vec![vec![None; column_labels.len()]; row_labels.len()];
    for row in grid.rows() {
        let (own, other) = (row.text(asked), row.text(met));
        let Some((down, across)) =
            row_labels.get_index_of(&*own).zip(column_labels.get_index_of(&*other))
        else {
            continue;
        };
        if let Some(first) = found[down][across].replace(row) {
            return Err(grid.repeated(
                [first, row],
                asked,
                &format!("the pair {own:?} and {other:?}"),
                &[values],
            ));
        }
    }
    let line = |rows: Vec<Option<epigrowth_table::Row<'_>>>| {
        let cell = |row: &Option<_>| {
            row.map_or(Cell { text: String::new(), reading: Reading::Missing }, |row| {
                Cell::of(row, values)
            })
        };
        let cells: Vec<Cell> = rows.iter().map(cell).collect();
        let culprit = rows
            .iter()
            .zip(&cells)
            .filter_map(|(row, cell)| Some((cell.number().is_ok(), (*row)?)))
            .min_by_key(|&(is_fine, _)| is_fine);
        Line {
            origin: culprit.map_or_else(|| grid.origin(values), |(_, row)| row.origin(values)),
            cells,
        }
    };
    Ok(Some(Square {
        body: found.into_iter().map(line).collect(),
        row_labels: Some(row_labels.iter().cloned().collect()),
        column_labels: Some(column_labels.iter().cloned().collect()),
        top: grid.origin(asked),
        participants: is_stated.then_some(Participants::Rows),
    }))
}

fn value_column(grid: &Grid, columns: &[usize], labels: [usize; 2]) -> Result<usize, Error> {
    let could_be = |&column: &usize| {
        !labels.contains(&column) && grid.is_numeric(column) && !is_code(grid, column)
    };
    let numeric: Vec<usize> = columns.iter().copied().filter(could_be).collect();
    only(&numeric, |_| true)
        .or_else(|| only(&numeric, |column| grid.varies(column)))
        .or_else(|| {
            only(&numeric, |column| {
                grid.says(column, "contacts mean value rate")
                    && !grid.says(column, "sd se lower upper")
            })
        })
        .ok_or_else(|| {
            grid.fault(
                0,
                format!(
                    "it is not clear which of {} has the matrix's entries; name it with column",
                    grid.labels()
                ),
            )
        })
}

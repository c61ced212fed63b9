//! A table with a row or a column for each size of household, as a census prints it.

use epigrowth::{Code, Error, Note};
use epigrowth_table::words::may_be_total;
use epigrowth_table::{Document, Grid, Row};

use super::size::{self, Size};
use super::{COUNTS, WEIGHTS, size_column};
use crate::selected::{SHARES, finest, is_code, is_cumulative, note, only};

/// Words for people, whom a table may count in place of households.
const PEOPLE: &str = "people persons person population pop residents individuals inhabitants";
const MAX_SIZES: usize = 1000;

/// Each size, with how many households have it. `named` is the column of those, if the user named one.
pub(super) fn read(
    document: &Document,
    grid: &mut Grid,
    named: Option<usize>,
    counts_people: Option<bool>,
    notes: &mut Vec<Note>,
) -> Result<Vec<(u64, f64)>, Error> {
    let headers: Vec<String> = grid.headers().map(String::from).collect();
    let across = size::series(&headers);
    let (mut sizes, column) = if across.len() > 2 && named.is_none() {
        (by_column(grid, &across)?, None)
    } else {
        let (sizes, weights) = columns(grid, named)?;
        grid.read_as_counts(&[weights]);
        (by_row(grid, sizes, weights)?, Some(weights))
    };
    sizes.sort_by_key(|(size, _)| size.people);
    if let Some(&(size, _)) = sizes.iter().find(|(size, _)| size.is_open_ended) {
        let message =
            format!("The households of {0} or more people all count as having {0}.", size.people);
        notes.push(Note::new(Code::OpenEndedSize, message));
    }
    if let Some(column) = column
        && is_running_total(grid, column, &sizes, named.is_some())?
    {
        (1..sizes.len()).rev().for_each(|index| sizes[index].1 -= sizes[index - 1].1);
        notes.push(note(document, &format!("{} was read as running totals", grid.label(column))));
    }
    // A census may count empty homes, which bear on nobody.
    sizes.retain(|(size, _)| size.people > 0);
    let counts_people = match (counts_people, column) {
        (Some(said), _) => said,
        (None, Some(column)) if are_people(grid, column, &sizes, named.is_some())? => {
            notes.push(note(
                document,
                &format!("{} was read as people, and divided by each size", grid.label(column)),
            ));
            true
        }
        _ => false,
    };
    let households = |(size, count): (Size, f64)| {
        (size.people, if counts_people { count / size.people as f64 } else { count })
    };
    Ok(sizes.into_iter().map(households).collect())
}

fn by_column(grid: &mut Grid, across: &[(usize, Size)]) -> Result<Vec<(Size, f64)>, Error> {
    let columns: Vec<usize> = across.iter().map(|&(column, _)| column).collect();
    grid.read_as_counts(&columns);
    let rows: Vec<Row<'_>> = grid.rows().take(2).collect();
    if let [first, second] = rows[..] {
        return Err(grid.repeated([first, second], 0, "households of each size", &columns));
    }
    let last = across[across.len() - 1];
    if !last.1.is_open_ended && grid.name(last.0 + 1).contains(|c: char| c.is_ascii_digit()) {
        let problem = format!(
            "{} is not the next size of household; head each column with one size",
            grid.label(last.0 + 1)
        );
        return Err(grid.fault(last.0 + 1, problem));
    }
    across
        .iter()
        .map(|&(column, size)| Ok((size, rows[0].non_negative(column, "number of households")?)))
        .collect()
}

fn by_row(grid: &Grid, sizes: usize, weights: usize) -> Result<Vec<(Size, f64)>, Error> {
    let mut found: Vec<(Size, f64, Row<'_>)> = Vec::new();
    for row in grid.rows() {
        let label = row.text(sizes);
        if may_be_total(&label) && Size::parse(&label).is_none() {
            continue;
        }
        let size = Size::in_cell(row, sizes)?;
        if let Some(&(.., first)) = found.iter().find(|(earlier, ..)| earlier.people == size.people)
        {
            return Err(grid.repeated(
                [first, row],
                sizes,
                &format!("the size {}", size.people),
                &[sizes, weights],
            ));
        } else if found.len() == MAX_SIZES {
            return Err(
                row.fault(sizes, "there are too many rows for a table with one for each size")
            );
        }
        found.push((size, row.non_negative(weights, "number of households")?, row));
    }
    let largest = found.iter().map(|(size, ..)| size.people).max().unwrap_or(0);
    if let Some((_, _, row)) =
        found.iter().find(|(size, ..)| size.is_open_ended && size.people < largest)
    {
        return Err(row.fault(sizes, "this row overlaps those of larger sizes, so some households would count twice; delete it"));
    }
    Ok(found.into_iter().map(|(size, weight, _)| (size, weight)).collect())
}

/// The column of sizes, and that of weights.
fn columns(grid: &Grid, named: Option<usize>) -> Result<(usize, usize), Error> {
    let mut columns = grid.columns_of_data();
    if columns.len() < 2 {
        return Err(grid
            .fault(0, "a table of households needs two columns: each size, and how many have it"));
    }
    columns.retain(|&column| Some(column) != named);
    let sizes = size_column(grid, &columns)
        .or(columns.first().copied().filter(|_| columns.len() + usize::from(named.is_some()) == 2));
    let sizes = sizes.ok_or_else(|| {
        grid.fault(
            0,
            "it is not clear which column has the sizes of the households; head it \"size\"",
        )
    })?;
    columns.retain(|&column| column != sizes);
    let could_count =
        |&column: &usize| grid.is_numeric(column) && grid.varies(column) && !is_code(grid, column);
    let numeric: Vec<usize> = columns.iter().copied().filter(could_count).collect();
    let plain: Vec<usize> = numeric
        .iter()
        .copied()
        .filter(|&own| !is_cumulative(grid, own) && !grid.says(own, PEOPLE))
        .collect();
    let weights = named
        .or_else(|| only(&columns, |_| true))
        .or_else(|| finest(grid, &plain))
        .or_else(|| only(&plain, |column| grid.says(column, "households dwellings")))
        .or_else(|| only(&columns, |own| grid.says(own, COUNTS) || grid.says(own, WEIGHTS)))
        .or_else(|| finest(grid, &numeric));
    let unclear = || {
        grid.fault(
            0,
            format!(
                "it is not clear which of {} counts the households; name it with column",
                grid.labels()
            ),
        )
    };
    Ok((sizes, weights.ok_or_else(unclear)?))
}

/// Whether a column holds running totals. Shares that rise to the whole can be nothing else, but counts might.
fn is_running_total(
    grid: &Grid,
    column: usize,
    sizes: &[(Size, f64)],
    is_named: bool,
) -> Result<bool, Error> {
    let rises = sizes.is_sorted_by(|(_, one), (_, next)| one <= next);
    let ends_whole = sizes.len() > 3
        && sizes.last().is_some_and(|&(_, last)| {
            [1.0, 100.0].iter().any(|whole| (last / whole - 1.0).abs() < 0.002)
        });
    let problem = match is_cumulative(grid, column) {
        true if rises => return Ok(true),
        true => {
            "is headed as cumulative, but falls as the size rises; mend it, or change its header"
        }
        false if rises && ends_whole && sizes[0].1 < sizes[1].1 && !is_named => {
            "rises to the whole, as running totals do; head it \"cumulative\" if it holds those, or else name it with column"
        }
        false => return Ok(false),
    };
    Err(grid.fault(column, format!("{} {problem}", grid.label(column))))
}

/// Whether a column counts people. Its header must say so, and its numbers agree.
fn are_people(
    grid: &Grid,
    column: usize,
    sizes: &[(Size, f64)],
    is_named: bool,
) -> Result<bool, Error> {
    let mut closed = sizes.iter().rev().skip(1).filter(|(size, _)| size.people > 1).peekable();
    let are_multiples =
        closed.peek().is_some() && closed.all(|(size, count)| count % size.people as f64 == 0.0);
    if !grid.says(column, PEOPLE) {
        return Ok(false);
    } else if are_multiples || grid.says(column, SHARES) {
        return Ok(true);
    }
    let problem = format!(
        r#"{} seems to count people, not households; say which, with counts = "people" or "households""#,
        grid.label(column)
    );
    if is_named { Ok(false) } else { Err(grid.fault(column, problem)) }
}

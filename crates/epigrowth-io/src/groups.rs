//! A table with a row for each group: its name, its size, and perhaps two factors.

use epigrowth::{Error, Group};
use epigrowth_table::words::{has_word, is_among, is_total};
use epigrowth_table::{Document, Expected, Table, could_be_number};
use epigrowth_text::suggestion;

const NAMES: &str = "name group groups label age ages agegroup band";
const SIZES: &str =
    "size population pop poptotal people persons total count n share proportion percent value";
const FACTORS: [&str; 2] = ["susceptibility", "infectivity"];
/// How a header may start if it means one of those, and so must not be passed over.
const LIKE_FACTORS: [&str; 4] = ["sus", "suc", "infec", "transmiss"];
/// Well above the most groups that a model may have.
const MAX_ROWS: usize = 10_000;

/// `sizes` names the column of sizes, if the user did.
pub(crate) fn read(document: &Document, sizes: Option<&str>) -> Result<Vec<Group>, Error> {
    let knows = |header: &str| {
        is_among(NAMES, header)
            || is_among(SIZES, header) && header != "total"
            || FACTORS.contains(&header)
    };
    let mut table = Table::open(document, Expected::new(&knows))?;
    let [susceptibility, infectivity] = factor_columns(&table)?;
    let others =
        table.columns().filter(|&column| ![susceptibility, infectivity].contains(&Some(column)));
    let [name_column, size_column] = name_and_size(&table, others.collect(), sizes)?;

    let mut groups = Vec::new();
    while let Some(row) = table.next_row()? {
        let name = row.text(name_column);
        if is_total(&name) || name.eq_ignore_ascii_case("all ages") {
            return Err(
                row.fault(name_column, "this row looks like a total, not a group; delete it")
            );
        } else if groups.len() == MAX_ROWS {
            return Err(row.fault(
                name_column,
                "there are too many rows for a table with one for each group",
            ));
        }
        let number = |column, what| row.non_negative(column, &format!("{what} of {name:?}"));
        let factor =
            |column: Option<usize>, what| column.map_or(Ok(1.0), |column| number(column, what));
        let group = Group::new(&*name)
            .size(number(size_column, "size")?)
            .susceptibility(factor(susceptibility, "susceptibility")?)
            .infectivity(factor(infectivity, "infectivity")?);
        groups.push(group);
    }
    Ok(groups)
}

fn factor_columns(table: &Table) -> Result<[Option<usize>; 2], Error> {
    let found = FACTORS.map(|factor| table.columns().find(|&column| table.name(column) == factor));
    let is_like_one = |&column: &usize| {
        let header = table.name(column);
        let mut words = header.split(|c: char| !c.is_alphabetic());
        let starts_so = words.any(|word| LIKE_FACTORS.iter().any(|start| word.starts_with(start)));
        !found.contains(&Some(column)) && (starts_so || !suggestion(&header, FACTORS).is_empty())
    };
    let Some(doubtful) = table.columns().find(is_like_one) else { return Ok(found) };
    let message = format!(
        "{} may be meant to multiply hazards; head one column \"susceptibility\" or \"infectivity\", or delete it",
        table.label(doubtful)
    );
    Err(Error::invalid(message).at(&table.origin(doubtful)))
}

fn name_and_size(
    table: &Table,
    mut columns: Vec<usize>,
    sizes: Option<&str>,
) -> Result<[usize; 2], Error> {
    let is_numeric = |column: usize| table.preview(column).any(|cell| could_be_number(&cell));
    let has_words = |column: usize| table.preview(column).any(|cell| !could_be_number(&cell));
    let says = |words, column: usize| has_word(words, &table.name(column));
    let counts_rows = |column: usize| {
        let counts_from =
            |first| table.preview(column).zip(first..).all(|(cell, row)| cell.parse() == Ok(row));
        ["", "index", "unnamed: 0", "...1"].contains(&&*table.name(column))
            && (counts_from(0) || counts_from(1))
    };
    if columns.len() > 2 {
        columns.retain(|&column| !counts_rows(column));
    }
    let refusal = |problem: String| Error::invalid(problem).at(&table.origin(0));

    let headed =
        only(&columns, |column| says(SIZES, column) && !says(NAMES, column) && is_numeric(column));
    let headed =
        headed.or_else(|| only(&columns, |own| is_among("size population", &table.name(own))));
    let size = match (sizes, headed, &columns[..]) {
        (Some(name), ..) => table.column(name)?,
        (_, Some(column), _) => column,
        (_, _, &[first, second])
            if has_words(second) && !has_words(first)
                || says(NAMES, second) && !says(NAMES, first) =>
        {
            first
        }
        (_, _, &[_, second]) => second,
        (_, _, [] | [_]) => {
            return Err(refusal(
                "a table of groups needs two columns: their names and their sizes".into(),
            ));
        }
        _ => {
            let columns = table.labels();
            return Err(refusal(format!(
                "it is not clear which of {columns} has the groups' sizes; name it with column"
            )));
        }
    };
    columns.retain(|&column| column != size);

    // A column such as the country or the year is the same in every row.
    let varies = |column: usize| {
        table.preview(column).any(|cell| Some(cell) != table.preview(column).next())
    };
    let name = only(&columns, |_| true)
        .or_else(|| only(&columns, |column| table.name(column) == "name"))
        .or_else(|| only(&columns, |column| varies(column) && has_words(column)))
        .or_else(|| only(&columns, |column| varies(column) && says(NAMES, column)));
    let unclear =
        || refusal("it is not clear which column has the groups' names; head one \"name\"".into());
    Ok([name.ok_or_else(unclear)?, size])
}

/// The one column that passes a test, if there is just one.
fn only(columns: &[usize], passes: impl Fn(usize) -> bool) -> Option<usize> {
    let mut found = columns.iter().copied().filter(|&column| passes(column));
    found.next().filter(|_| found.next().is_none())
}

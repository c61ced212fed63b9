//! The file of a `survey` network.

use std::collections::{BTreeMap, HashMap, HashSet};

use epigrowth::{Code, Error, Note, Survey};
use epigrowth_table::ids::as_number;
use epigrowth_table::words::{has_word, is_total};
use epigrowth_table::{Document, Expected, Reading, Table, could_be_number, is_missing};

const COUNTS: [&str; 4] = ["count", "freq", "frequency", "n"];
const USUAL: [&str; 5] = ["id", "degree", "degrees", "contacts", "partners"];

/// A row is a person, or with a column of weights, all who have one degree.
pub(crate) fn read(
    document: &Document,
    column: Option<&str>,
    weights: Option<&str>,
) -> Result<Survey, Error> {
    let mut table = open(document, [column, weights])?;
    let weights = weights.map(|name| table.column(name)).transpose()?;
    let is_row_number =
        |column: usize| table.headers().nth(column).is_some_and(|header| header.is_empty());
    let others: Vec<usize> =
        table.columns().filter(|&other| Some(other) != weights && !is_row_number(other)).collect();
    let degrees = match (column, &others[..]) {
        (Some(name), _) => table.column(name)?,
        (None, &[only]) => only,
        (None, _) => {
            let message = format!(
                "say which column has the degrees, with column, \
                 and which has counts of people, if any, with weight_column; there are {}",
                table.labels()
            );
            return Err(Error::invalid(message).at(&table.origin(0)));
        }
    };

    if weights.is_none() {
        refuse_frequencies(&table, degrees, column.is_some())?;
        refuse_ids(&table, degrees)?;
    }
    // With no header, a first answer that is not a number has been taken for one.
    let top = table.headers().nth(degrees);
    let top = top.filter(|_| column.is_none() && table.frame().is_none()).unwrap_or_default();
    if top.starts_with(|first: char| first.is_ascii_digit() || first == '>') {
        let message =
            format!("{top:?} is neither a degree nor a header; mend it, or put a header above it");
        return Err(Error::invalid(message).at(&table.origin(degrees)));
    }
    let mut counts = BTreeMap::<u64, f64>::new();
    let mut unanswered = u64::from(["NA", "N/A", "NaN"].contains(&&*top));
    while let Some(row) = table.next_row()? {
        let sums_up = |&&column: &&usize| {
            is_total(&row.text(column)) || row.text(column).eq_ignore_ascii_case("mean")
        };
        if let Some(&column) = others.iter().find(sums_up) {
            return Err(row.fault(column, "this row looks like a total, not a person; delete it"));
        }
        let may_be_thousands = [".000", ",000"].iter().any(|end| row.text(degrees).ends_with(end));
        match row.read(degrees) {
            Reading::Missing => unanswered += 1,
            Reading::Number(degree @ 0.0..=1e15) if degree.fract() == 0.0 && !may_be_thousands => {
                let weight =
                    weights.map_or(Ok(1.0), |column| row.non_negative(column, "weight"))?;
                *counts.entry(degree as u64).or_default() += weight;
            }
            _ => {
                let message = format!(
                    "a degree must be a whole number, 0 or more, in plain digits, got {:?}; \
                     mend it, or write NA for no answer",
                    row.text(degrees)
                );
                return Err(row.fault(degrees, message));
            }
        }
    }
    Ok(Survey::new(counts)?.with_unanswered(unanswered))
}

/// A row is a contact, and `column` names the person who reported it.
pub(crate) fn count_rows(document: &Document, column: &str) -> Result<Survey, Error> {
    let mut table = open(document, [Some(column), None])?;
    let people = table.column(column)?;
    let mut degrees = HashMap::<String, u64>::new();
    while let Some(row) = table.next_row()? {
        let id = row.text(people);
        if is_missing(&id) {
            return Err(
                row.fault(people, "the person is missing here; fill them in, or delete the row")
            );
        }
        *degrees
            .entry(as_number(&id).map_or_else(|| id.into(), |id| id.to_string()))
            .or_default() += 1;
    }
    Ok(Survey::new(degrees.into_values().map(|degree| (degree, 1.0)))?.with_remark(Note::new(Code::RowsCounted,
        "Each person's degree is their number of rows. Anyone who reported no contact has none, and so \
         is left out, which raises the mean degree and the final size but changes neither R0 nor growth.",
    )))
}

/// `named` has the columns that the user asked for.
fn open(document: &Document, named: [Option<&str>; 2]) -> Result<Table, Error> {
    let is_usual = |header: &str| USUAL.contains(&header);
    Table::open(document, Expected { named: &named, ..Expected::new(&is_usual) })
}

/// Refuses to read the ids of people as their degrees.
fn refuse_ids(table: &Table, degrees: usize) -> Result<(), Error> {
    let numbers: Vec<u64> = table.preview(degrees).filter_map(|cell| cell.parse().ok()).collect();
    // Rows sorted by degree would thin out, and skip some.
    let numbers_rows = numbers.len() >= 20
        && numbers.array_windows().all(|&[one, next]| one.checked_add(1) == Some(next));
    if !numbers_rows && !is_id(&table.name(degrees)) {
        return Ok(());
    }
    let message = format!(
        "{} seems to hold ids, not degrees; if each row is one contact of that person, add \
         count_rows = true, or else name the column of degrees",
        table.label(degrees)
    );
    Err(Error::invalid(message).at(&table.origin(degrees)))
}

fn is_id(header: &str) -> bool {
    has_word("id", header) || ["participant", "respondent", "person", "ego"].contains(&header)
}

/// Refuses to read a table of frequencies as if each row were one person.
fn refuse_frequencies(table: &Table, degrees: usize, was_named: bool) -> Result<(), Error> {
    let counts = table.headers().position(|header| COUNTS.contains(&&*header.to_lowercase()));
    let never_repeats =
        || table.preview(degrees).collect::<HashSet<_>>().len() == table.preview(degrees).count();
    let was_guessed = !was_named && table.columns().count() > 1;
    let named =
        counts.filter(|&counts| if counts == degrees { was_guessed } else { never_repeats() });
    // A table of frequencies lists each degree once, in order, whatever its headers are.
    let listed: Vec<u64> = table.preview(degrees).filter_map(|cell| cell.parse().ok()).collect();
    let is_listing = listed.len() >= 4
        && listed.is_sorted_by(|one, next| one < next)
        && !is_id(&table.name(degrees));
    let is_numeric = |&column: &usize| {
        let has_header = table.headers().next().is_some();
        let is_label = has_header && (table.name(column).is_empty() || is_id(&table.name(column)));
        column != degrees && !is_label && table.preview(column).all(|cell| could_be_number(&cell))
    };
    match named.or_else(|| table.columns().find(is_numeric).filter(|_| is_listing)) {
        Some(counts) => {
            let message = format!(
                "{} seems to count people; \
                 name it as weight_column and the degrees as column, or else leave it out",
                table.label(counts)
            );
            Err(Error::invalid(message).at(&table.origin(counts)))
        }
        None => Ok(()),
    }
}

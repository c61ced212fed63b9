//! A table of households, with a row for each size, for each household or for each person.

mod by_size;
mod size;

use std::collections::{BTreeMap, HashSet};

use epigrowth::description::{HouseholdReading, Households, Selection};
use epigrowth::{Error, Note};
use epigrowth_table::words::is_among;
use epigrowth_table::{Document, Grid, Row, is_missing};
use indexmap::IndexMap;

use self::size::Size;
use crate::selected::{self, is_code, note, only};

/// Words for the size of a household, and those that may also count people in all.
const SIZES: &str = "size sizes hhsize";
const MEMBERS: &str = "members residents resident occupants persons people";
/// Words for how many households a row stands for. The first are also used of one household in a survey.
const WEIGHTS: &str = "weight weights wgt wt";
const COUNTS: &str = "households dwellings count counts n frequency freq share proportion percent percentage observation value";

pub(crate) fn read(
    document: &Document,
    selection: &Selection,
    reading: &HouseholdReading,
    notes: &mut Vec<Note>,
) -> Result<Households, Error> {
    let knows = |header: &str| {
        [SIZES, WEIGHTS, COUNTS].iter().any(|words| is_among(words, header))
            || ["household size", "members", "occupants"].contains(&header)
    };
    let mut grid = Grid::new(selected::open(document, selection, &knows)?, &selection.conditions)?;
    grid.promote_header(|cells| size::series(cells).len() > 2);
    let columns = grid.columns_of_data();
    let named = selection.column.as_deref().map(|name| grid.column(name)).transpose()?;
    let ids = match &reading.household {
        Some(name) => Some(grid.column(name)?),
        None => id_column(&grid, &columns),
    };
    let others: Vec<usize> =
        columns.iter().copied().filter(|&column| Some(column) != ids).collect();
    let weights = only(&others, |column| grid.says(column, WEIGHTS));
    let sizes = size_column(&grid, &others);
    let is_count = |&own: &usize| {
        Some(own) != sizes
            && grid.is_numeric(own)
            && grid.says(own, COUNTS)
            && !grid.says(own, MEMBERS)
    };
    let is_tallied = reading.household.is_none()
        && (others.iter().any(is_count) || reading.counts_people.is_some());
    let mut remark = |remark: &str| notes.push(note(document, remark));
    match (ids, sizes) {
        (Some(ids), _) if !is_tallied && (repeats(&grid, ids) || reading.household.is_some()) => {
            remark(&format!(
                "each row was read as one person, in the household that {} names",
                grid.label(ids)
            ));
            by_person(&grid, ids, named.or(group_column(&grid, &others)?), weights)
        }
        (_, Some(sizes))
            if !is_tallied && (ids.is_some() || others.len() == 1 && repeats(&grid, sizes)) =>
        {
            remark(&format!(
                "each row was read as one household, whose size is in {}",
                grid.label(sizes)
            ));
            let weights = named.filter(|&named| named != sizes).or(weights);
            let mut tally = BTreeMap::new();
            for row in grid.rows() {
                *tally.entry(Size::in_cell(row, sizes)?.people).or_default() +=
                    weight(row, weights)?;
            }
            Ok(Households::Sizes(tally.into_iter().filter(|&(size, _)| size > 0).collect()))
        }
        _ => by_size::read(document, &mut grid, named, reading.counts_people, notes)
            .map(Households::Sizes),
    }
}

fn weight(row: Row<'_>, column: Option<usize>) -> Result<f64, Error> {
    column.map_or(Ok(1.0), |column| row.non_negative(column, "weight"))
}

fn repeats(grid: &Grid, column: usize) -> bool {
    grid.cells(column).collect::<HashSet<_>>().len() < grid.rows().len()
}

/// The column that names households: by its header, or as having more values than sizes could.
fn id_column(grid: &Grid, columns: &[usize]) -> Option<usize> {
    let distinct = |column: usize| grid.cells(column).collect::<HashSet<_>>().len();
    let is_measure = |column: usize| {
        [SIZES, MEMBERS, WEIGHTS, COUNTS, "age type income"]
            .iter()
            .any(|words| grid.says(column, words))
    };
    let could_be: Vec<usize> = columns
        .iter()
        .copied()
        .filter(|&own| {
            !is_measure(own) && 30 * distinct(own) >= grid.rows().len() && grid.varies(own)
        })
        .collect();
    let names_homes = |column: usize| {
        ["hh", "hid", "house", "home", "dwelling", "famil", "serial"]
            .iter()
            .any(|part| grid.name(column).contains(part))
    };
    // A "number" may as well count households, unless it runs from row to row as a serial does.
    let is_id = |column: usize| {
        let is_serial = || grid.numbers(column).is_sorted();
        grid.name(column).ends_with("id")
            || grid.says(column, "id")
            || grid.says(column, "no number") && grid.rows().len() > 30 && is_serial()
    };
    let is_household_id =
        |column: usize| names_homes(column) && (is_id(column) || grid.says(column, "no number"));
    let is_unique = |column: usize| distinct(column) == grid.rows().len();
    // Sizes themselves may be headed "household".
    let is_label = |column: usize| {
        grid.cells(column).all(|cell| Size::parse(&cell).is_some())
            && is_unique(column)
            && !is_household_id(column)
            && distinct(column) <= 30
            && !columns.iter().any(|&other| {
                other != column
                    && (grid.says(other, SIZES) || grid.says(other, MEMBERS))
                    && repeats(grid, other)
            })
    };
    only(&could_be, is_household_id)
        .or_else(|| only(&could_be, |own| names_homes(own) && !is_label(own)))
        .or_else(|| only(&could_be, |own| is_id(own) && is_unique(own)))
        .or_else(|| {
            could_be.first().copied().filter(|&own| {
                own == columns[0] && columns.len() > 1 && is_unique(own) && distinct(own) > 100
            })
        })
}

/// The column that has sizes, if any could.
fn size_column(grid: &Grid, columns: &[usize]) -> Option<usize> {
    let is_size = |cell: &str| Size::parse(cell).is_some_and(|size| size.people <= 100);
    let could_be = |&&column: &&usize| {
        grid.says(column, SIZES) && (grid.varies(column) || grid.rows().len() == 1)
            || 2 * grid.cells(column).filter(|cell| is_size(cell)).count() >= grid.rows().len()
    };
    // Where a size has both a code and a label, the label says more.
    let rank = |&&column: &&usize| {
        let says = |words| grid.says(column, words);
        (
            !grid.varies(column),
            !says(SIZES),
            grid.is_numeric(column),
            !says(MEMBERS),
            says(COUNTS) || says(WEIGHTS),
            is_code(grid, column),
        )
    };
    columns.iter().filter(could_be).min_by_key(rank).copied()
}

/// The column with each person's age or group, unless there is none.
fn group_column(grid: &Grid, columns: &[usize]) -> Result<Option<usize>, Error> {
    let found: Vec<usize> = columns
        .iter()
        .copied()
        .filter(|&own| grid.says(own, "age ages agep agegroup group band"))
        .collect();
    match only(&found, |_| true)
        .or_else(|| only(&found, |own| is_among("age group", &grid.name(own))))
    {
        None if !found.is_empty() => Err(grid.fault(
            found[0],
            format!(
                "it is not clear which of {} has each person's age or group; name it with column",
                grid.labels()
            ),
        )),
        column => Ok(column),
    }
}

/// The households of a table with a row for each person. With no `groups`, only their sizes are known.
fn by_person(
    grid: &Grid,
    ids: usize,
    groups: Option<usize>,
    weights: Option<usize>,
) -> Result<Households, Error> {
    let mut households: IndexMap<String, (BTreeMap<String, u64>, f64)> = IndexMap::new();
    for row in grid.rows() {
        let known = |column: usize, what: &str| match row.text(column) {
            text if is_missing(&text) => Err(row.fault(
                column,
                format!("the {what} is missing here; fill it in, or delete that household's rows"),
            )),
            text => Ok(text.into_owned()),
        };
        let (members, weights_so_far) = households.entry(known(ids, "household")?).or_default();
        *members
            .entry(groups.map_or(Ok(String::new()), |column| known(column, "age or group"))?)
            .or_default() += 1;
        *weights_so_far += weight(row, weights)?;
    }
    let mut kinds: BTreeMap<Vec<(String, u64)>, f64> = BTreeMap::new();
    for (members, weights) in households.into_values() {
        // A household weighs the mean of its members.
        let size: u64 = members.values().sum();
        *kinds.entry(members.into_iter().collect()).or_default() += weights / size as f64;
    }
    Ok(match groups {
        Some(_) => Households::Compositions(kinds.into_iter().collect()),
        None => Households::Sizes(
            kinds.into_iter().map(|(members, weight)| (members[0].1, weight)).collect(),
        ),
    })
}

//! Where a table has the names of its groups and their sizes.

use std::collections::HashSet;

use epigrowth::{AgeBand, Error, Group};
use epigrowth_table::words::{is_among, may_be_total};
use epigrowth_table::{Grid, Row, could_be_number, is_missing};
use epigrowth_text::suggestion;

use super::Entry;
use super::totals::agree;
use crate::selected::{SHARES, finest, is_code, is_cumulative, only};

pub(super) const NAMES: &str = "name group groups label age ages agegroup band";
pub(super) const SIZES: &str =
    "size population pop poptotal people persons total count n share proportion percent value";
pub(super) const FACTORS: [&str; 2] = ["susceptibility", "infectivity"];
/// How a header may start if it means one of those, and so must not be passed over.
const LIKE_FACTORS: [&str; 4] = ["sus", "suc", "infec", "transmiss"];
const SEXES: &str = "m f w male males female females men women man woman boys girls popmale popfemale hommes femmes \
    hombres mujeres männer frauen männlich weiblich";

pub(super) struct Layout {
    names: Names,
    /// The columns of sizes: one, one for each sex, or one for each age.
    pub(super) sizes: Vec<usize>,
    /// The sex that each of those is of, which is empty if its header names none.
    sexes: Vec<String>,
    /// The column that says which sex a row is of.
    sex: Option<usize>,
    factors: [Option<usize>; 2],
}

pub(super) enum Names {
    Column(usize),
    /// The columns of each row's youngest and oldest age.
    Bounds([usize; 2]),
    /// The ages of each column of sizes.
    Across(Vec<String>),
}

impl Layout {
    /// `named` is the column of sizes, if the user named one.
    pub(super) fn of(grid: &mut Grid, named: Option<&str>) -> Result<Self, Error> {
        grid.promote_header(|cells| {
            cells.iter().any(|cell| cell == "0")
                && AgeBand::among(cells).iter().flatten().count() > 4
        });
        let factors = factor_columns(grid)?;
        let mut columns = grid.columns_of_data();
        columns.retain(|&column| !factors.contains(&Some(column)));
        let (names, sizes) = match ages_across(grid, &columns).filter(|_| named.is_none()) {
            Some((sizes, ages)) => (Names::Across(ages), sizes),
            None => {
                let bounds = bounds(grid, &columns);
                columns.retain(|column| !bounds.is_some_and(|own| own.contains(column)));
                let sizes = match named {
                    Some(name) => vec![grid.column(name)?],
                    None => size_columns(grid, &columns, bounds.is_some())?,
                };
                columns.retain(|column| !sizes.contains(column));
                (
                    bounds.map_or_else(
                        || name_column(grid, &columns).map(Names::Column),
                        |own| Ok(Names::Bounds(own)),
                    )?,
                    sizes,
                )
            }
        };
        grid.read_as_counts(&sizes);
        let is_free = |column: &usize| {
            !sizes.contains(column) && !matches!(names, Names::Column(own) if own == *column)
        };
        let sex = columns
            .into_iter()
            .filter(is_free)
            .filter(|&own| is_sex(grid, own))
            .min_by_key(|&own| grid.is_numeric(own));
        let sexes = sizes.iter().map(|&column| sex_in(&grid.name(column)).into()).collect();
        Ok(Self { names, sizes, sexes, sex, factors })
    }

    /// The people whom a row counts.
    pub(super) fn entries<'a>(&self, row: Row<'a>) -> Result<Vec<Entry<'a>>, Error> {
        let entry = |(index, &size): (usize, &usize)| {
            let (name, column) = self.names.of(row, index, size);
            let number = |column, what| row.non_negative(column, &format!("{what} of {name:?}"));
            let factor = |index: usize| {
                self.factors[index].map_or(Ok(1.0), |column| number(column, FACTORS[index]))
            };
            let group = Group::new(&name)
                .size(number(size, "size")?)
                .susceptibility(factor(0)?)
                .infectivity(factor(1)?);
            let sex = self.sex.map(|column| row.text(column)).unwrap_or_default().into_owned()
                + &self.sexes[index];
            Ok(Entry { group, sex, row, column })
        };
        self.sizes.iter().enumerate().map(entry).collect()
    }
}

impl Names {
    /// The name of the people in the `index`th column of sizes, which is `size`, with the column that shows it.
    pub(super) fn of(&self, row: Row<'_>, index: usize, size: usize) -> (String, usize) {
        match self {
            Self::Column(column) => (row.text(*column).into(), *column),
            Self::Bounds([from, to]) => (range(&row.text(*from), &row.text(*to)), *from),
            Self::Across(ages) => (ages[index].clone(), size),
        }
    }
}

/// Where a table of shares has its names, and the column of those shares, which the user may have `named`.
pub(super) fn names_and_shares(grid: &Grid, named: Option<&str>) -> Result<(Names, usize), Error> {
    let named = named.map(|name| grid.column(name)).transpose()?;
    let mut columns = grid.columns_of_data();
    let bounds = bounds(grid, &columns);
    columns.retain(|&column| Some(column) != named);
    let names = match (bounds, &columns[..]) {
        (Some(bounds), _) => Names::Bounds(bounds),
        (None, &[first, _]) if named.is_none() && grid.is_numeric(columns[1]) => {
            Names::Column(first)
        }
        (None, _) => Names::Column(name_column(grid, &columns)?),
    };
    let is_share = |own: usize| {
        grid.is_numeric(own)
            && !bounds.is_some_and(|pair| pair.contains(&own))
            && !matches!(names, Names::Column(name) if name == own)
    };
    let unclear = || {
        grid.fault(
            0,
            format!(
                "it is not clear which of {} has the shares; name it with column",
                grid.labels()
            ),
        )
    };
    let column = named.or_else(|| only(&columns, is_share)).ok_or_else(unclear)?;
    Ok((names, column))
}

fn range(from: &str, to: &str) -> String {
    match [from, to].map(|cell| cell.parse::<f64>().ok().filter(|age| *age < 120.0)) {
        [Some(from), Some(to)] => format!("{from}-{to}"),
        [Some(from), None] => format!("{from}+"),
        [None, _] => from.into(),
    }
}

/// The word for a sex in a header, or nothing.
fn sex_in(header: &str) -> &str {
    header
        .split(|c: char| !c.is_alphabetic())
        .find(|word| is_among(SEXES, word))
        .unwrap_or_default()
}

fn is_sex(grid: &Grid, column: usize) -> bool {
    let is_one = |cell: &str| is_among(SEXES, &cell.to_lowercase());
    grid.says(column, "sex gender sexe sexo geschlecht")
        || grid.cells(column).any(|cell| is_one(&cell))
            && grid.cells(column).all(|cell| is_one(&cell) || may_be_total(&cell) || cell == "T")
}

fn factor_columns(grid: &Grid) -> Result<[Option<usize>; 2], Error> {
    let columns = grid.columns();
    let found =
        FACTORS.map(|factor| columns.iter().copied().find(|&column| grid.name(column) == factor));
    let is_like_one = |&column: &usize| {
        let header = grid.name(column);
        let mut words = header.split(|c: char| !c.is_alphabetic());
        let starts_so = words.any(|word| LIKE_FACTORS.iter().any(|start| word.starts_with(start)));
        !found.contains(&Some(column)) && (starts_so || !suggestion(&header, FACTORS).is_empty())
    };
    let Some(doubtful) = columns.into_iter().find(is_like_one) else { return Ok(found) };
    let message = format!(
        "{} may be meant to multiply hazards; head one column \"susceptibility\" or \"infectivity\", or delete it",
        grid.label(doubtful)
    );
    Err(grid.fault(doubtful, message))
}

/// The columns that are headed by ages, with those ages, if the table has a row for each place.
fn ages_across(grid: &Grid, columns: &[usize]) -> Option<(Vec<usize>, Vec<String>)> {
    let without_sex = |&column: &usize| {
        let header = grid.name(column);
        header.replacen(sex_in(&header), "", 1).trim_matches([' ', '_', '.', ':']).to_owned()
    };
    let headers: Vec<String> = columns.iter().map(without_sex).collect();
    let mut distinct = headers.clone();
    distinct.sort();
    distinct.dedup();
    let bands = AgeBand::among(distinct.get(..distinct.len().min(500))?);
    let ages = |(&column, header): (&usize, &String)| {
        Some((column, (*bands.get(distinct.binary_search(header).ok()?)?)?.to_string()))
    };
    let found: (Vec<_>, Vec<_>) = columns.iter().zip(&headers).filter_map(ages).unzip();
    (found.0.len() > 2 || found.0.len() == 2 && grid.rows().len() == 1).then_some(found)
}

/// Two columns in which each row's ages end where another's begin.
fn bounds(grid: &Grid, columns: &[usize]) -> Option<[usize; 2]> {
    let are_bounds = |&&[from, to]: &&[usize; 2]| {
        let (starts, ends) = (grid.numbers(from), grid.numbers(to));
        let oldest = starts.iter().copied().fold(0.0, f64::max);
        let known: HashSet<u64> = starts.iter().map(|start| start.to_bits()).collect();
        let is_met = |end: f64| [end, end + 1.0].iter().any(|next| known.contains(&next.to_bits()));
        let rows = starts.iter().zip(&ends).filter(|&(&start, _)| start < oldest);
        let met = rows.clone().filter(|&(&start, &end)| start <= end && is_met(end)).count();
        (10.0..120.0).contains(&oldest)
            && starts.contains(&0.0)
            && 2 * met > rows.count()
            && starts != ends
            && !is_code(grid, to)
    };
    columns.array_windows().find(are_bounds).copied().filter(|_| columns.len() > 2)
}

/// The column of sizes, or one for each sex.
fn size_columns(grid: &Grid, columns: &[usize], has_names: bool) -> Result<Vec<usize>, Error> {
    let has_words = |column: usize| grid.cells(column).any(|cell| !could_be_number(&cell));
    let is_of_a_sex = |column: usize| !sex_in(&grid.name(column)).is_empty();
    let could_count = |&column: &usize| {
        let is_name = grid.says(column, NAMES) && !grid.says(column, SIZES) && !has_names;
        grid.is_numeric(column)
            && !is_name
            && !is_code(grid, column)
            && !is_cumulative(grid, column)
            && !is_sex(grid, column)
    };
    let counts: Vec<usize> = columns.iter().copied().filter(could_count).collect();
    let varying: Vec<usize> =
        counts.iter().copied().filter(|&column| grid.varies(column)).collect();
    // An empty column for one sex must not leave the other to stand for everyone.
    let is_empty = |column: usize| grid.cells(column).all(|cell| is_missing(&cell));
    let sexes: Vec<usize> = columns
        .iter()
        .copied()
        .filter(|&own| counts.contains(&own) || is_empty(own))
        .filter(|&own| is_of_a_sex(own) && !grid.says(own, SHARES) && !grid.name(own).contains('%'))
        .collect();
    let is_sum = |column: usize| {
        let [own, one, other] = [column, sexes[0], sexes[1]].map(|column| grid.numbers(column));
        !is_of_a_sex(column) && (0..own.len()).all(|row| agree(own[row], one[row] + other[row]))
    };
    let found = only(&counts, |column| is_among("size population", &grid.name(column)))
        .or_else(|| only(&counts, |column| sexes.len() == 2 && is_sum(column)))
        .or_else(|| {
            only(&counts, |own| grid.says(own, SIZES) && !is_of_a_sex(own) && sexes.len() != 2)
        });

    let sizes = match (found, columns) {
        (Some(column), _) => column,
        _ if sexes.len() == 2 && sex_in(&grid.name(sexes[0])) != sex_in(&grid.name(sexes[1])) => {
            return Ok(sexes);
        }
        (_, &[only]) if has_names => only,
        (_, [] | [_]) => {
            return Err(
                grid.fault(0, "a table of groups needs two columns: their names and their sizes")
            );
        }
        (_, &[first, second]) if !has_names => {
            let is_second_a_name = has_words(second) && !has_words(first)
                || grid.says(second, NAMES) && !grid.says(first, NAMES);
            if is_second_a_name { first } else { second }
        }
        _ => finest(grid, &varying).ok_or_else(|| {
            grid.fault(
                0,
                format!(
                    "it is not clear which of {} has the groups' sizes; name it with column",
                    grid.labels()
                ),
            )
        })?,
    };
    if is_cumulative(grid, sizes) {
        let problem = format!(
            "{} seems to hold running totals; give the size of each group by itself",
            grid.label(sizes)
        );
        return Err(grid.fault(sizes, problem));
    }
    Ok(vec![sizes])
}

fn name_column(grid: &Grid, columns: &[usize]) -> Result<usize, Error> {
    let has_words = |column: usize| grid.cells(column).any(|cell| !could_be_number(&cell));
    let are_ages = |column: usize| {
        let mut seen = HashSet::new();
        let labels: Vec<_> =
            grid.cells(column).filter(|cell| seen.insert(cell.clone())).take(500).collect();
        2 * AgeBand::among(&labels).iter().flatten().count() > labels.len()
    };
    let varying: Vec<usize> =
        columns.iter().copied().filter(|&column| grid.varies(column)).collect();
    let name = only(columns, |_| true)
        .or_else(|| only(&varying, |column| grid.name(column) == "name" && is_unique(grid, column)))
        .or_else(|| only(&varying, |column| has_words(column) && are_ages(column)))
        .or_else(|| {
            only(&varying, |column| {
                grid.says(column, "age ages") && !is_code(grid, column) && are_ages(column)
            })
        })
        .or_else(|| only(&varying, has_words))
        .or_else(|| only(&varying, |column| grid.says(column, NAMES) && !is_code(grid, column)))
        .or_else(|| only(columns, |column| grid.name(column) == "name"));
    name.ok_or_else(|| {
        grid.fault(0, "it is not clear which column has the groups' names; head one \"name\"")
    })
}

fn is_unique(grid: &Grid, column: usize) -> bool {
    grid.cells(column).collect::<HashSet<_>>().len() == grid.rows().len()
}

//! The file of a `discrete` delay: a weight for each time, or a row for each observed value.

use epigrowth::description::PointMasses;
use epigrowth::{Error, TimeUnit};
use epigrowth_table::words::{has_word, is_among, unit_in};
use epigrowth_table::{Document, Expected, Table};

const TIMES: &str = "time times t day days hour hours week weeks delay lag interval";
const WEIGHTS: &str = "weight weights w probability probabilities prob p pmf pdf density mass count \
    counts n frequency frequencies freq proportion share percent cases";
/// Headers of the chance that a delay is at most, or at least, some time.
const CUMULATIVE: &str = "cdf ecdf ccdf cum cumul cumulative survival survivor surviving sf";

const OR_OBSERVED: &str = "if each row is one observed value, name their column with column";

/// Reads the point masses of a delay. With `observed`, each row has one value of the delay, in that column.
pub(crate) fn read(document: &Document, observed: Option<&str>) -> Result<PointMasses, Error> {
    let is_usual = |header: &str| is_among(TIMES, header) || is_among(WEIGHTS, header);
    let table = Table::open(document, Expected { named: &[observed], ..Expected::new(&is_usual) })?;
    match observed {
        Some(column) => observations(table, column),
        None => weighted(table),
    }
}

fn observations(mut table: Table, column: &str) -> Result<PointMasses, Error> {
    let column = table.column(column)?;
    let mut values = Vec::new();
    while let Some(row) = table.next_row()? {
        values.push(row.non_negative(column, "observed delay")?);
    }
    values.sort_by(f64::total_cmp);
    let equal_values = values.chunk_by(|a, b| a == b);
    let (times, weights) = equal_values.map(|equal| (equal[0], equal.len() as f64)).unzip();
    Ok(PointMasses { times, weights, unit: unit(&table, column) })
}

fn weighted(mut table: Table) -> Result<PointMasses, Error> {
    let [time_column, weight_column] = choose(&table)?;
    let top = table.origin(0);
    let mut times = Vec::new();
    let mut weights = Vec::new();
    while let Some(row) = table.next_row()? {
        times.push(row.non_negative(time_column, "time")?);
        weights.push(row.non_negative(weight_column, "weight")?);
    }
    let problem = if table.headers().next().is_none() {
        doubt_without_header(&times, &weights).map(String::from)
    } else if !has_word(WEIGHTS, &table.name(weight_column)) && !is_distribution(&weights) {
        Some(format!(
            "does not say that {} holds weights; head it \"weight\" if it does, or {OR_OBSERVED}",
            table.label(weight_column)
        ))
    } else {
        None
    };
    match problem {
        Some(problem) => Err(refusal(&problem).at(&top)),
        None => Ok(PointMasses { times, weights, unit: unit(&table, time_column) }),
    }
}

/// The column of times, and that of weights: by their headers, or else in that order.
fn choose(table: &Table) -> Result<[usize; 2], Error> {
    let named = |names: &str| {
        let mut found = table.columns().filter(|&column| is_among(names, &table.name(column)));
        found.next().filter(|_| found.next().is_none())
    };
    let is_index = |column: usize| {
        let header = table.name(column);
        let is_id = ["", "id", "index", "row", "case", "unnamed: 0", "...1"].contains(&&*header);
        table.headers().next().is_some() && (is_id || header.ends_with("_id"))
    };
    let says = |words, column| has_word(words, &table.name(column));
    let columns: Vec<usize> = table.columns().filter(|&column| !is_index(column)).collect();
    let problem = match (named(TIMES), named(WEIGHTS), &columns[..]) {
        (Some(time), Some(weight), _) => return Ok([time, weight]),
        (_, _, &[first, second]) if says(CUMULATIVE, first) || says(CUMULATIVE, second) => {
            "has cumulative weights, or a survival function; give the weight of each time by itself"
                .into()
        }
        (time, _, &[first, second])
            if time == Some(second) || says(WEIGHTS, first) && !says(WEIGHTS, second) =>
        {
            return Ok([second, first]);
        }
        (_, _, &[first, second]) => return Ok([first, second]),
        (_, _, [] | [_]) => format!(
            "has one column, apart from any row numbers; give it two, headed \"time\" and \
             \"weight\", or {OR_OBSERVED}"
        ),
        _ => format!(
            "has several columns; head the two that matter \"time\" and \"weight\", or {OR_OBSERVED}"
        ),
    };
    Err(refusal(&problem).at(&table.origin(0)))
}

/// Why two bare columns may not be times and then weights.
fn doubt_without_header(times: &[f64], weights: &[f64]) -> Option<&'static str> {
    let has_fractions = |numbers: &[f64]| numbers.iter().any(|number| number.fract() != 0.0);
    let rises_to_one = weights.is_sorted() && weights.last() == Some(&1.0);
    let falls_from_one = weights.iter().rev().is_sorted() && weights.first() == Some(&1.0);
    let opens_with_numbering = times.first() == Some(&0.0) && weights.first() == Some(&1.0);
    if times.len() < 2 {
        None
    } else if times.iter().all(|&time| time == 0.0) {
        Some("seems to be one column with decimal commas; give it two, time and weight")
    } else if opens_with_numbering && (is_distribution(&weights[1..]) || times[1..].contains(&0.0))
    {
        Some(
            "opens with 0 and 1, which may be a header that numbers its columns; head them \"time\" and \"weight\"",
        )
    } else if (rises_to_one || falls_from_one) && has_fractions(weights) && times.len() > 2 {
        Some(
            "may have cumulative weights, or a survival function; if not, head its columns \"time\" and \"weight\"",
        )
    } else if has_fractions(times) && is_distribution(times) && !is_distribution(weights) {
        Some("seems to have its weights first; head its columns \"weight\" and \"time\"")
    } else {
        None
    }
}

/// Whether `weights` are shares or percentages of a whole, up to rounding and a tail that was cut off.
fn is_distribution(weights: &[f64]) -> bool {
    let total: f64 = weights.iter().sum();
    let has_fractions = weights.iter().any(|weight| weight.fract() != 0.0);
    (0.9..=1.02).contains(&total)
        || has_fractions && (99.0..=101.0).contains(&total)
        || total == 100.0
}

fn unit(table: &Table, column: usize) -> Option<TimeUnit> {
    unit_in(&table.name(column))
}

fn refusal(problem: &str) -> Error {
    Error::invalid(format!("this file of a delay {problem}"))
}

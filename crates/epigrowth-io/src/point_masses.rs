//! The file of a `discrete` delay.

use std::path::Path;

use epigrowth::Error;

use crate::table::{Expected, Table};

const TIMES: [&str; 12] = [
    "time", "times", "t", "day", "days", "hour", "hours", "week", "weeks", "delay", "lag",
    "interval",
];
const WEIGHTS: [&str; 12] = [
    "weight",
    "weights",
    "w",
    "probability",
    "prob",
    "p",
    "pmf",
    "density",
    "count",
    "n",
    "frequency",
    "proportion",
];

/// The times and the weights.
pub(crate) fn read(path: &Path) -> Result<[Vec<f64>; 2], Error> {
    let knows = |header: &str| TIMES.contains(&header) || WEIGHTS.contains(&header);
    let mut table = Table::open(path, Expected { fewest_columns: 2, knows })?;
    let columns = choose(&table)?;
    let mut numbers = [Vec::new(), Vec::new()];
    while let Some(row) = table.next_row()? {
        for ((column, what), numbers) in
            columns.into_iter().zip(["time", "weight"]).zip(&mut numbers)
        {
            match row.number(column, what)? {
                number @ 0.0.. => numbers.push(number),
                number => {
                    return Err(
                        row.fault(column, format!("the {what} must be 0 or more, got {number}"))
                    );
                }
            }
        }
    }
    Ok(numbers)
}

/// The column of times, and that of weights: by their headers, or else in that order.
fn choose(table: &Table) -> Result<[usize; 2], Error> {
    let named = |names: [&str; 12]| {
        let mut found = table
            .headers()
            .enumerate()
            .filter(|(_, header)| names.contains(&&*header.to_lowercase()));
        found.next().filter(|_| found.next().is_none()).map(|(column, _)| column)
    };
    let problem = match (named(TIMES), named(WEIGHTS), &table.columns().collect::<Vec<_>>()[..]) {
        (Some(time), Some(weight), _) => return Ok([time, weight]),
        (time, weight, &[first, second]) if time == Some(second) || weight == Some(first) => {
            return Ok([second, first]);
        }
        (_, _, &[first, second]) => return Ok([first, second]),
        (_, _, [_]) => {
            "has one column, and tools disagree on when such a list starts; give it two, time and weight"
        }
        _ => "has several columns; head the two that matter \"time\" and \"weight\"",
    };
    Err(Error::invalid(format!("this file of a delay {problem}")).at(&table.origin(0)))
}

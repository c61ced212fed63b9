//! A table of strengths over time, such as mobility, school terms or seasons.

use epigrowth::Error;
use epigrowth::description::{Selection, Series};
use epigrowth_table::date::{DateOrder, Pair, Stamp};
use epigrowth_table::words::{has_word, unit_in};
use epigrowth_table::{Document, Grid, Reading, Row};

use crate::selected::{self, is_code};

const TIMES: &str = "date dates time t day days week weeks month months hour hours from";

pub(crate) fn read(document: &Document, selection: &Selection) -> Result<Series, Error> {
    let is_usual = |header: &str| header.len() < 12 && has_word(TIMES, header);
    let grid = Grid::new(selected::open(document, selection, &is_usual)?, &selection.conditions)?;
    let columns = grid.columns_of_data();
    let has_dates = |&column: &usize| {
        !grid.is_numeric(column)
            && grid.cells(column).take(3).any(|cell| Stamp::parse(&cell, Pair::Month).is_some())
    };
    let dates = columns.iter().copied().find(has_dates);
    let time = dates
        .or_else(|| columns.iter().copied().find(|&own| grid.says(own, TIMES)))
        .unwrap_or(columns[0]);
    let values = match &selection.column {
        Some(name) => vec![grid.column(name)?],
        None => {
            let is_strength = |&own: &usize| {
                own != time
                    && !is_code(&grid, own)
                    && !grid.says(own, TIMES)
                    && (grid.is_numeric(own) || columns.len() == 2)
            };
            columns.iter().copied().filter(is_strength).collect()
        }
    };
    if values.is_empty() {
        return Err(grid.fault(0, "a table of strengths needs a column of times or dates, and one of numbers for each layer, or one for all"));
    }
    let times = if dates.is_some() {
        days(&grid, time)?
    } else {
        grid.rows().map(|row| number(row, time)).collect::<Result<_, _>>()?
    };
    let mut rows: Vec<(f64, Row<'_>)> = times.into_iter().zip(grid.rows()).collect();
    rows.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    if let Some(&[(_, first), (_, second)]) =
        rows.array_windows().find(|[(one, _), (next, _)]| one == next)
    {
        return Err(grid.repeated(
            [first, second],
            time,
            &format!("the time {}", second.text(time)),
            &values,
        ));
    }
    let column = |&column: &usize| {
        let header = grid.headers().nth(column).unwrap_or_default().into_owned();
        Ok((
            header,
            rows.iter().map(|&(_, row)| strength(row, column)).collect::<Result<_, Error>>()?,
        ))
    };
    Ok(Series {
        columns: values.iter().map(column).collect::<Result<_, Error>>()?,
        times: rows.iter().map(|&(time, _)| time).collect(),
        are_dates: dates.is_some(),
        unit: unit_in(&grid.name(time)),
    })
}

fn number(row: Row<'_>, column: usize) -> Result<f64, Error> {
    match row.read(column) {
        // Dates that were saved as 20200324, or as a spreadsheet's serial numbers, would lie far beyond any epidemic.
        Reading::Number(time) if time.abs() < 30_000.0 => Ok(time),
        _ => Err(row.fault(column, format!("this must be a time since the start, below 30,000, or a date such as 2020-03-24; got {:?}", row.text(column)))),
    }
}

fn strength(row: Row<'_>, column: usize) -> Result<f64, Error> {
    if let Reading::Number(..0.0) = row.read(column) {
        let problem = "a strength is a factor, such as 0.6, and cannot be negative; if this is a change in percent, give 1 + change / 100";
        return Err(row.fault(column, problem));
    }
    row.non_negative(column, "strength")
}

/// The days from the start of 1970 to each row's date. Dates such as 3/4/2020 must show which way round they are.
fn days(grid: &Grid, column: usize) -> Result<Vec<f64>, Error> {
    let in_order = |order| {
        let day = |row: Row<'_>| {
            let text = row.text(column);
            let unread = || {
                row.fault(column, format!("this must be a date, such as 2020-03-24; got {text:?}"))
            };
            Stamp::parse(&text, Pair::Month).and_then(|stamp| stamp.days(order)).ok_or_else(unread)
        };
        grid.rows().map(day).collect::<Result<Vec<f64>, Error>>()
    };
    match [DateOrder::DayFirst, DateOrder::MonthFirst].map(in_order) {
        [Ok(one), Ok(other)] if one != other => Err(grid.fault(
            column,
            "these dates could have the day or the month first; write them as 2020-03-24",
        )),
        [day_first, month_first] => day_first.or_else(|error| month_first.map_err(|_| error)),
    }
}

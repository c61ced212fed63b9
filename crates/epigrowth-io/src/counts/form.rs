//! Tells from its header and its first cells how a column writes times.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use epigrowth::{Error, ErrorKind, TimeUnit};
use epigrowth_table::date::{Pair, Stamp};
use epigrowth_table::words::{has_word, unit_in};
use epigrowth_table::{Table, could_be_number, is_missing};
use epigrowth_text::{Message, Setting};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Dates,
    /// A spreadsheet's count of days.
    Serial,
    /// A year and a week or a month, which this factor turns into digits such as 202010.
    Digits(f64),
    /// A week, a month or a day, whose year (and month) have their own columns.
    Parts {
        year: usize,
        month: Option<usize>,
    },
    Numbers,
}

fn cells(table: &Table, column: usize) -> impl Iterator<Item = Cow<'_, str>> {
    table.preview(column).filter(|cell| !is_missing(cell))
}

/// Whether most of a column's first cells are dates.
pub(super) fn has_dates(table: &Table, column: usize) -> bool {
    let cells = || cells(table, column);
    let is_date = |cell: &str| Stamp::parse(cell, Pair::Week).is_some();
    2 * cells().filter(|cell| is_date(cell)).count() > cells().count()
        && (!cells().all(|cell| could_be_number(&cell)) || cells().all(|cell| is_date(&cell)))
}

/// The unit that a column's header names, or its first cell, as in "Week 5".
pub(super) fn unit_of(table: &Table, column: usize) -> Option<TimeUnit> {
    let in_cell = || unit_in(&cells(table, column).next()?.to_lowercase());
    unit_in(&table.name(column)).or_else(in_cell)
}

/// Whether dates such as 2020-03 are weeks or months. `unit` is what the user or a header says.
pub(super) fn pair_of(
    dates: &[Cow<'_, str>],
    header: &str,
    unit: Option<TimeUnit>,
) -> Result<Pair, Error> {
    let readings =
        || dates.iter().map(|date| [Pair::Week, Pair::Month].map(|pair| Stamp::parse(date, pair)));
    let is_year = |part: &&str| part.len() == 4;
    let years: HashSet<_> = dates
        .iter()
        .flat_map(|date| date.split(|c: char| !c.is_ascii_digit()).find(is_year))
        .collect();
    match unit {
        _ if header.contains("mmwr") => Ok(Pair::MmwrWeek),
        Some(TimeUnit::Week) => Ok(Pair::Week),
        Some(TimeUnit::Month) => Ok(Pair::Month),
        _ if readings().any(|[week, month]| week.is_some() && month.is_none()) => Ok(Pair::Week),
        // Weeks would pass 12 before the year changed.
        _ if years.len() > 1 || readings().all(|[week, month]| week == month) => Ok(Pair::Month),
        _ => {
            let text =
                format!("times such as {:?} could be weeks or months; say which with ", dates[0]);
            let units = Setting::ColumnUnit.to("week") + " or " + Setting::ColumnUnit.to("month");
            Err(Error::new(ErrorKind::Invalid, Message::from(text) + units))
        }
    }
}

impl Form {
    pub(super) fn of(table: &Table, column: usize, unit: Option<TimeUnit>) -> Result<Self, Error> {
        let header = table.name(column);
        let cells = || cells(table, column);
        let all_in = |range: Range<f64>| {
            cells().all(|cell| cell.parse().is_ok_and(|number| range.contains(&number)))
        };
        let headed = |unit| {
            table
                .columns()
                .find(|&other| other != column && unit_in(&table.name(other)) == Some(unit))
        };
        let is_pair = matches!(unit, Some(TimeUnit::Week | TimeUnit::Month));
        let is_dated = header.contains("dat") || has_word("fecha", &header);
        let form = match (headed(TimeUnit::Year), headed(TimeUnit::Month)) {
            _ if has_dates(table, column) => Self::Dates,
            _ if is_pair && all_in(180_000.0..220_000.0) => Self::Digits(1.0),
            _ if is_pair && all_in(1800.0..2200.0) && cells().all(|cell| cell.contains('.')) => {
                Self::Digits(100.0)
            }
            _ if all_in(20_000.0..70_000.0)
                && (is_dated || unit.is_none() && all_in(36_000.0..55_000.0)) =>
            {
                Self::Serial
            }
            (Some(year), _) if is_pair && all_in(1.0..54.0) => Self::Parts { year, month: None },
            (Some(year), Some(month)) if unit == Some(TimeUnit::Day) && all_in(1.0..32.0) => {
                Self::Parts { year, month: Some(month) }
            }
            _ => Self::Numbers,
        };
        let is_short =
            |cell: &str| cell.len() == 8 && cell.split(['-', '/', '.']).all(|part| part.len() == 2);
        let distinct_at = |offset: usize| {
            let parts = cells().filter_map(|cell| cell.get(offset..offset + 2).map(str::to_owned));
            parts.collect::<HashSet<_>>().len()
        };
        let fault = match form {
            Self::Dates
                if cells().all(|cell| is_short(&cell))
                    && distinct_at(0) <= 2
                    && distinct_at(6) > 3 =>
            {
                "these dates may start with a year of two digits; write it in full, as in 2020-03-31"
            }
            Self::Numbers
                if is_dated && unit.is_none() && cells().all(|cell| lacks_a_year(&cell)) =>
            {
                NO_YEAR
            }
            Self::Digits(100.0) if !are_parts_after_a_point(&cells().collect::<Vec<_>>()) => {
                "these times could be decimal years, or a year and a week or a month; write them \
                 as in 2021-W01 or 2021-01, or head a column of decimal years \"year\""
            }
            Self::Numbers if unit.is_none() && all_in(190_001.0..210_054.0) => {
                "these times may be a year and then a week or a month; head the column \"week\" or \
                 \"month\""
            }
            Self::Numbers
                if unit.is_none()
                    && (is_dated && all_in(1e4..f64::MAX)
                        || cells().all(|cell| ends_in_a_year(&cell))) =>
            {
                "these times seem to be dates that are written as one number; write them as in \
                 2020-03-31"
            }
            _ => return Ok(form),
        };
        Err(Error::invalid(fault).at(&table.origin(column)))
    }
}

/// Whether times such as 2021.09 have a week or a month after their point.
///
/// A spreadsheet drops a last 0, so 2021.1 is week 10 if week 9 or 11 is there too.
fn are_parts_after_a_point(cells: &[Cow<'_, str>]) -> bool {
    let hundredths: Vec<f64> =
        cells.iter().filter_map(|cell| Some(100.0 * cell.parse::<f64>().ok()?)).collect();
    let has = |wanted: f64| hundredths.iter().any(|other| (other - wanted).abs() < 1e-6);
    hundredths.iter().all(|&time| {
        let is_round = time.round() % 10.0 == 0.0;
        (time - time.round()).abs() < 1e-6 && (!is_round || has(time - 1.0) || has(time + 1.0))
    })
}

/// Whether a cell is a date such as 16032020, or 1032020 where the first 0 is lost.
fn ends_in_a_year(cell: &str) -> bool {
    matches!(cell.parse::<u32>(), Ok(digits @ 1_010_000..32_000_000) if (1900..2100).contains(&(digits % 10_000)))
}

pub(super) const NO_YEAR: &str = "these dates have no year; write it, as in 2020-03-31";

/// Whether this is a day and a month alone.
pub(super) fn lacks_a_year(text: &str) -> bool {
    let is_whole = Stamp::parse(text, Pair::Week).is_some();
    let is_month = !text.contains(|c: char| c.is_ascii_digit());
    !is_whole
        && !is_month
        && text.parse::<u32>().is_err()
        && Stamp::parse(&format!("{text} 2020"), Pair::Week).is_some_and(|stamp| stamp.length == 1)
}

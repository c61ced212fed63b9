//! A column of times: dates in any of their forms, or plain numbers.

use std::collections::HashSet;

use epigrowth::fit::Clock;
use epigrowth::{Error, TimeUnit};

use crate::date::{DateOrder, Pair, Stamp, civil};
use crate::table::{Reading, Row, Table, could_be_number, is_missing};

/// A time as it was written.
#[derive(Clone, Copy, Debug)]
pub(super) enum Moment {
    Date(Stamp),
    /// On the counts' own clock.
    Number(f64),
}

impl Moment {
    pub(super) fn time(self, order: DateOrder) -> Option<f64> {
        match self {
            Self::Date(stamp) => stamp.days(order),
            Self::Number(number) => Some(number),
        }
    }
}

pub(super) struct Times {
    pub(super) column: usize,
    pub(super) pair: Pair,
    form: Form,
    /// The last date, since a line list repeats each many times.
    last: (String, Option<Stamp>),
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Dates,
    /// A spreadsheet's count of days.
    Serial,
    /// A year and a week or a month, as 202010.
    Digits,
    /// A week, a month or a day, whose year (and month) have their own columns.
    Parts(usize, Option<usize>),
    /// With the first of them and the last, so far.
    Numbers(Option<[f64; 2]>),
}

/// Spreadsheets count 25,569 days before 1970.
const SERIAL_OF_1970: f64 = 25_569.0;
const UNITS: [(TimeUnit, &[&str]); 5] = [
    (TimeUnit::Week, &["week", "woche", "semaine", "semana"]),
    (TimeUnit::Hour, &["hour"]),
    (TimeUnit::Day, &["day"]),
    (TimeUnit::Month, &["month"]),
    (TimeUnit::Year, &["year"]),
];

/// The unit that a header names.
pub(super) fn unit_in(header: &str) -> Option<TimeUnit> {
    UNITS
        .into_iter()
        .find(|(_, words)| words.iter().any(|word| header.contains(word)))
        .map(|(unit, _)| unit)
}

/// Whether most of a column's first cells are dates.
pub(super) fn has_dates(table: &Table, column: usize) -> bool {
    let cells = || table.preview(column).filter(|cell| !is_missing(cell));
    let is_date = |cell: &str| {
        [Pair::Week, Pair::Month].into_iter().any(|pair| Stamp::parse(cell, pair).is_some())
    };
    2 * cells().filter(|cell| is_date(cell)).count() > cells().count()
        && (!cells().all(|cell| could_be_number(&cell)) || cells().all(|cell| is_date(&cell)))
}

impl Times {
    pub(super) fn of(table: &Table, column: usize) -> Result<Self, Error> {
        let (header, cells) =
            (table.name(column), || table.preview(column).filter(|cell| !is_missing(cell)));
        let all_in = |range: std::ops::Range<f64>| {
            cells().all(|cell| cell.parse().is_ok_and(|number| range.contains(&number)))
        };
        let unit = unit_in(&header);
        let is_weekly = unit == Some(TimeUnit::Week)
            || cells().any(|cell| {
                Stamp::parse(&cell, Pair::Month).is_none()
                    && Stamp::parse(&cell, Pair::Week).is_some()
            });
        let pair = if is_weekly { Pair::Week } else { Pair::Month };
        let headed = |unit| {
            table
                .columns()
                .find(|&other| other != column && unit_in(&table.name(other)) == Some(unit))
        };
        let is_pair = matches!(unit, Some(TimeUnit::Week | TimeUnit::Month));
        let form = match (headed(TimeUnit::Year), headed(TimeUnit::Month)) {
            _ if has_dates(table, column) => Form::Dates,
            _ if is_pair && all_in(180_000.0..220_000.0) => Form::Digits,
            _ if all_in(20_000.0..70_000.0)
                && (header.contains("dat") || unit.is_none() && all_in(36_000.0..55_000.0)) =>
            {
                Form::Serial
            }
            (Some(year), _) if is_pair && all_in(1.0..54.0) => Form::Parts(year, None),
            (Some(year), Some(month)) if unit == Some(TimeUnit::Day) && all_in(1.0..32.0) => {
                Form::Parts(year, Some(month))
            }
            _ => Form::Numbers(None),
        };
        let is_short =
            |cell: &str| cell.len() == 8 && cell.split(['-', '/', '.']).all(|part| part.len() == 2);
        let kinds = |place: usize| {
            cells()
                .filter_map(|cell| cell.get(place..place + 2).map(str::to_owned))
                .collect::<HashSet<_>>()
                .len()
        };
        if form == Form::Dates
            && cells().all(|cell| is_short(&cell))
            && kinds(0) <= 2
            && kinds(6) > 3
        {
            let message = "these dates may start with a year of two digits; write it in full, as in 2020-03-31";
            return Err(Error::invalid(message).at(&table.origin(column)));
        }
        Ok(Self { column, pair, form, last: (String::new(), None) })
    }

    /// The other columns that a time is made from.
    pub(super) fn parts(&self) -> Vec<usize> {
        if let Form::Parts(year, month) = self.form {
            month.into_iter().chain([year]).collect()
        } else {
            Vec::new()
        }
    }

    pub(super) fn are_dates(&self) -> bool {
        !matches!(self.form, Form::Numbers(_))
    }

    /// A row's time, unless it is missing.
    pub(super) fn read(&mut self, row: Row<'_>) -> Result<Option<Moment>, Error> {
        let (column, text) = (self.column, row.text(self.column));
        let number = |column| {
            if let Reading::Number(number) = row.read(column) { Some(number) } else { None }
        };
        let whole = |column| {
            number(column).filter(|number| number.fract() == 0.0).map(|number| number as u32)
        };
        let date = |date: Option<_>| date.map(Stamp::of).map(Moment::Date);
        let moment = match &mut self.form {
            _ if is_missing(&text) => return Ok(None),
            Form::Dates => {
                if self.last.0 != text {
                    self.last = (text.to_string(), Stamp::parse(&text, self.pair));
                }
                self.last.1.map(Moment::Date)
            }
            Form::Serial => number(column).map(|serial| Moment::Number(serial - SERIAL_OF_1970)),
            Form::Digits => {
                date(whole(column).and_then(|digits| self.pair.date(digits / 100, digits % 100)))
            }
            Form::Parts(year, month) => {
                date(whole(*year).zip(whole(column)).and_then(|(year, last)| match month {
                    Some(month) => civil(year, whole(*month)?, last),
                    None => self.pair.date(year, last),
                }))
            }
            Form::Numbers(_) if row.read(column) == Reading::Ambiguous => {
                return Err(row.ambiguous(column));
            }
            Form::Numbers(seen) => match (number(column), *seen) {
                (Some(..=2.0), Some([3.0..=53.0, 52.0..=53.0])) if self.pair == Pair::Week => {
                    return Err(row.fault(column, "the weeks start again here; add a column of years, or write them as 2021-W01".into()));
                }
                (time, _) => time
                    .inspect(|&time| *seen = Some([seen.map_or(time, |seen| seen[0]), time]))
                    .map(Moment::Number),
            },
        };
        moment.map(Some).ok_or_else(|| {
            let wanted = match self.form {
                Form::Numbers(Some(_)) => "a number, as the other times are",
                _ => "a whole date, with its year, such as 2020-03-31",
            };
            row.fault(column, format!("{text:?} is not {wanted}; mend it, or delete the row"))
        })
    }
}

/// What a time that a user types must be read with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Calendar {
    pub(super) clock: Clock,
    pub(super) order: Option<DateOrder>,
    pub(super) pair: Pair,
}

impl Calendar {
    /// A last date with no time of day takes in all of that day.
    pub(super) fn end(self, text: &str, is_last: bool) -> Result<f64, Error> {
        if self.clock != Clock::Dates {
            return text.trim().parse().ok().filter(|time: &f64| !time.is_nan()).ok_or_else(|| {
                Error::invalid(format!("the counts are at plain numbers, so the window's ends must be too; got {text:?}"))
            });
        }
        let day = Stamp::parse(text, self.pair).and_then(|stamp| {
            let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst]
                .map(|order| stamp.days(self.order.unwrap_or(order)));
            let day = day_first
                .or(month_first)
                .filter(|day| month_first.is_none_or(|other| other == *day))?;
            Some(day + if is_last && !stamp.has_time { 0.99999 } else { 0.0 })
        });
        day.ok_or_else(|| Error::invalid(format!("the counts have dates, so give the window's ends as dates such as 2020-03-31; got {text:?}")))
    }
}

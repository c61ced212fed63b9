//! Reads a column of times: dates in any of their forms, or plain numbers.

use std::ops::RangeInclusive;

use epigrowth::{Error, TimeUnit};
use epigrowth_table::date::{DateOrder, Pair, Stamp, civil};
use epigrowth_table::words::unit_in;
use epigrowth_table::{Reading, Row, Table, is_missing};
use epigrowth_text::{Message, Setting};

use super::form::{self, Form};

/// A time as it was written.
#[derive(Clone, Copy, Debug)]
pub(super) enum Moment {
    Date(Stamp),
    /// On the counts' own clock.
    Number(f64),
}

/// A way to read the dates of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Convention {
    Order(DateOrder),
    CdcWeeks,
}

impl Moment {
    pub(super) fn time(self, convention: Convention) -> Option<f64> {
        match (self, convention) {
            (Self::Date(stamp), Convention::Order(order)) => stamp.days(order),
            (Self::Date(stamp), Convention::CdcWeeks) => stamp.days_as_cdc_week(),
            (Self::Number(number), Convention::Order(_)) => Some(number),
            (Self::Number(_), Convention::CdcWeeks) => None,
        }
    }
}

pub(super) struct Times {
    pub(super) column: usize,
    pub(super) pair: Pair,
    /// The unit of times that are plain numbers.
    pub(super) unit: Option<TimeUnit>,
    form: Form,
    /// The last date, since a line list repeats each many times.
    last_text: String,
    last_stamp: Option<Stamp>,
    /// What plain numbers must not run past and start again.
    cycle: Option<Cycle>,
}

/// Spreadsheets count 25,569 days before 1970.
const SERIAL_OF_1970: f64 = 25_569.0;

impl Times {
    /// `given` is the unit that the user named.
    pub(super) fn of(table: &Table, column: usize, given: Option<TimeUnit>) -> Result<Self, Error> {
        let unit = given.or_else(|| form::unit_of(table, column));
        let form = Form::of(table, column, unit)?;
        let cells: Vec<_> = table.preview(column).filter(|cell| !is_missing(cell)).collect();
        let pair = form::pair_of(&cells, &table.name(column), unit)
            .map_err(|error| error.at(&table.origin(column)))?;
        let cycle = unit.filter(|_| given.is_none()).and_then(Cycle::of);
        Ok(Self { column, pair, unit, form, last_text: String::new(), last_stamp: None, cycle })
    }

    /// The other columns that a time is made from.
    pub(super) fn parts(&self) -> Vec<usize> {
        if let Form::Parts { year, month } = self.form {
            month.into_iter().chain([year]).collect()
        } else {
            Vec::new()
        }
    }

    pub(super) fn are_dates(&self) -> bool {
        self.form != Form::Numbers
    }

    /// A row's time, unless it is missing.
    pub(super) fn read(&mut self, row: Row<'_>) -> Result<Option<Moment>, Error> {
        let column = self.column;
        let text = row.text(self.column);
        let number = |column| {
            if let Reading::Number(number) = row.read(column) { Some(number) } else { None }
        };
        let whole = |column| {
            number(column).filter(|number| number.fract() == 0.0).map(|number| number as u32)
        };
        let moment = match self.form {
            _ if is_missing(&text) => return Ok(None),
            Form::Dates => {
                if self.last_text != text {
                    self.last_text = text.to_string();
                    self.last_stamp = Stamp::parse(&text, self.pair);
                }
                self.last_stamp.map(Moment::Date)
            }
            Form::Serial => number(column).map(|serial| Moment::Number(serial - SERIAL_OF_1970)),
            Form::Digits(factor) => number(column)
                .map(|number| (factor * number).round() as u32)
                .and_then(|digits| self.pair.stamp(digits / 100, digits % 100))
                .map(Moment::Date),
            Form::Parts { year, month } => whole(year)
                .zip(whole(column))
                .and_then(|(year, last)| match month {
                    Some(month) => civil(year, whole(month)?, last).map(Stamp::of),
                    None => self.pair.stamp(year, last),
                })
                .map(Moment::Date),
            Form::Numbers if row.read(column) == Reading::Ambiguous => {
                return Err(row.ambiguous(column));
            }
            Form::Numbers => {
                let time = number(column).or_else(|| after_its_unit(&text));
                if let (Some(time), Some(cycle)) = (time, &mut self.cycle) {
                    cycle.follow(time).map_err(|message| row.fault(column, message))?;
                }
                time.map(Moment::Number)
            }
        };
        moment.map(Some).ok_or_else(|| {
            let (wanted, remedy) = match self.form {
                _ if self.pair == Pair::Week && text.ends_with("53") => {
                    ("a week of its year, by ISO or the CDC", "mend it, or delete the row")
                }
                Form::Numbers if !form::lacks_a_year(&text) => {
                    ("a number or a date", "mend it, or delete the row")
                }
                _ => (
                    "a whole date, with its year, such as 2020-03-31",
                    "mend it, or delete the row",
                ),
            };
            row.fault(column, format!("{text:?} is not {wanted}; {remedy}"))
        })
    }
}

/// The 5 of "Week 5".
fn after_its_unit(text: &str) -> Option<f64> {
    let (word, number) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    unit_in(&word.to_lowercase()).filter(|_| !word.contains('-')).and(number.parse().ok())
}

/// Weeks or months of a year, or days of a month, as rows step through them in either direction.
struct Cycle {
    unit: TimeUnit,
    ends: RangeInclusive<f64>,
    first: Option<f64>,
    last: Option<f64>,
}

impl Cycle {
    fn of(unit: TimeUnit) -> Option<Self> {
        let ends = match unit {
            TimeUnit::Day => 28.0..=31.0,
            TimeUnit::Week => 52.0..=53.0,
            TimeUnit::Month => 12.0..=12.0,
            _ => return None,
        };
        Some(Self { unit, ends, first: None, last: None })
    }

    fn follow(&mut self, time: f64) -> Result<(), Message> {
        let first = *self.first.get_or_insert(time);
        let last = self.last.unwrap_or(time);
        // The next region's rows would start again at the first time, and not beyond it.
        let wraps = self.ends.contains(&last) && time == 1.0 && first > 2.0
            || self.ends.contains(&time) && last == 1.0 && first < time - 1.0;
        if wraps {
            let text = format!(
                "the {0}s start again here; \
                 write whole dates, add a column of years, or if they only count {0}s, \
                 give ",
                self.unit
            );
            return Err(Message::from(text) + Setting::ColumnUnit.to(self.unit));
        } else if (time - last).abs() > 2.0 {
            // Rows in no order show nothing.
            self.ends = 1.0..=0.0;
        }
        self.last = Some(time);
        Ok(())
    }
}

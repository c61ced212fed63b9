use epigrowth_schedule::Period;
use epigrowth_text::{DIGITS, exact, significant};
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use crate::error::Error;
use crate::intervention::fault;
use crate::time_unit::TimeUnit;

/// Turns a model's times into dates and back. A date stands for the start of its day.
///
/// ```
/// use epigrowth_system::{Clock, TimeUnit};
///
/// let clock = Clock { start: Clock::moment_of("2020-02-01"), unit: TimeUnit::Week };
/// assert_eq!(clock.time_of("2020-03-07")?, 5.0);
/// assert_eq!(clock.date_at(1.5).unwrap(), "2020-02-11");
/// # Ok::<(), epigrowth_system::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock {
    /// The date of time 0, as the days since 1970 began, if the model has one.
    pub start: Option<f64>,
    /// The unit of the model's times.
    pub unit: TimeUnit,
}

const SECONDS_IN_DAY: f64 = 86_400.0;
const EPOCH: Date = Date::constant(1970, 1, 1);

impl Clock {
    /// The days from the start of 1970 to a date such as 2020-03-24. It may have a time of midnight.
    pub fn day_of(date: &str) -> Option<i32> {
        Self::moment_of(date).filter(|days| days.fract() == 0.0).map(|days| days as i32)
    }

    /// The days from the start of 1970 to a date, which may have a time of day, as 2020-03-24T18:00:00 has.
    pub fn moment_of(date: &str) -> Option<f64> {
        let is_dashed = date.trim().as_bytes().get(4) == Some(&b'-');
        let moment = date.trim().parse::<DateTime>().ok().filter(|_| is_dashed)?;
        Some(moment.duration_since(EPOCH.into()).as_secs_f64() / SECONDS_IN_DAY)
    }

    /// The date and the time of day, to the second, that lie so many days after the start of 1970.
    pub fn moment(days: f64) -> Option<String> {
        let since = SignedDuration::from_secs((days * SECONDS_IN_DAY).round() as i64);
        let moment = DateTime::from(EPOCH).checked_add(since).ok()?;
        Some(if moment == moment.start_of_day() {
            moment.date().to_string()
        } else {
            moment.to_string()
        })
    }

    /// The date that is so many days after the start of 1970, as in 2020-03-24.
    pub fn date_of(day: i32) -> Option<String> {
        EPOCH
            .checked_add(SignedDuration::from_hours(24 * i64::from(day)))
            .ok()
            .map(|date| date.to_string())
    }

    /// The time that a number or a date stands for.
    ///
    /// # Errors
    ///
    /// If it is neither, or is a date and the model has no start. The message reads on from the name of a key.
    pub fn time_of(self, text: &str) -> Result<f64, Error> {
        match (text.trim().parse::<f64>(), Self::moment_of(text), self.start) {
            (Ok(time), ..) => Ok(time),
            (_, Some(day), Some(start)) => Ok((day - start) / self.unit.days()),
            (_, Some(_), None) => Err(Error::invalid(format!(
                "is the date {text}, and the model has no start; give the date of time 0 at the top of it, such as start = {text}"
            ))),
            _ => Err(Error::invalid(format!(
                "must be a time, or a date such as 2020-03-24; got {text:?}"
            ))),
        }
    }

    /// The days from the start of 1970 to a time, if the model has a start.
    pub fn days_at(self, time: f64) -> Option<f64> {
        Some(self.start? + time * self.unit.days())
    }

    /// The date that a time lies in, if the model has a start.
    pub fn date_at(self, time: f64) -> Option<String> {
        // A time that is midnight but for rounding belongs to the new day.
        Self::date_of(
            self.days_at(time)
                .filter(|days| days.abs() < 4e6)
                .map(|days| (days + 1e-7).floor() as i32)?,
        )
    }

    /// A time in words: its date, or else such as "day 46.20".
    pub fn name(self, time: f64) -> String {
        let short = || {
            [exact(time), significant(time, DIGITS)]
                .into_iter()
                .min_by_key(String::len)
                .unwrap_or_default()
        };
        self.date_at(time).unwrap_or_else(|| format!("{} {}", self.unit, short()))
    }

    /// Refuses a period that ends before it begins. `path` is that of the table with its two keys.
    pub(super) fn check(self, Period { from, until }: Period, path: &[&str]) -> Result<(), Error> {
        let at = |key| [path, &[key]].concat();
        if from.abs() >= 1e12 || from.is_nan() {
            Err(fault(
                &at("from"),
                format!("must be a time within 1e12 of 0, or a date; got {from}"),
            ))
        } else if until >= from {
            Ok(())
        } else {
            Err(fault(
                &at("until"),
                format!(
                    "is {}, which is before it begins, at {}; mend one of the two",
                    self.name(until),
                    self.name(from)
                ),
            ))
        }
    }
}

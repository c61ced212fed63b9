use std::fmt::{self, Display};

use epigrowth_model::TimeUnit;
use epigrowth_text::{counted, exact, list};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::Serialize;

/// What the times of some counts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// Days since the start of 1970, with the time of day as a fraction.
    Dates,
    /// Plain numbers, in this unit if it is known.
    Numbers(Option<TimeUnit>),
}

/// A time as its counts gave it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Time {
    /// A date in ISO form, with the time of day unless that is midnight.
    Date(String),
    /// A plain number.
    Number(f64),
}

impl Clock {
    pub(crate) fn time(self, time: f64) -> Time {
        match civil(time).filter(|_| self == Self::Dates) {
            Some(stamp) if time.fract() == 0.0 => Time::Date(stamp.date().to_string()),
            Some(stamp) => Time::Date(stamp.to_string()),
            None => Time::Number(time),
        }
    }

    /// The first few of some `times` in words, if there are any.
    pub(crate) fn listed(self, times: &[f64]) -> Option<String> {
        let shown = times.iter().take(4).map(|&time| self.time(time).to_string());
        let more = (times.len() > 4).then(|| counted(times.len() as u64 - 4, "other time"));
        (!times.is_empty()).then(|| list(shown.chain(more), "and"))
    }
}

/// The date and time that lie this many days after the start of 1970.
pub(crate) fn civil(days: f64) -> Option<DateTime> {
    let stamp = Timestamp::from_second((86_400.0 * days).round() as i64).ok()?;
    Some(Offset::UTC.to_datetime(stamp))
}

impl Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Date(date) => f.write_str(date),
            Self::Number(number) => f.write_str(&exact(*number)),
        }
    }
}

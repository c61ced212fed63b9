use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::Error;
use crate::text::choice;

/// The unit of every time in a model. Rates are per this unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TimeUnit {
    /// An hour.
    Hour,
    /// A day.
    #[default]
    Day,
    /// Seven days.
    Week,
    /// A twelfth of a year.
    Month,
    /// 365.25 days.
    Year,
}

impl TimeUnit {
    pub(crate) const ALL: [Self; 5] = [Self::Hour, Self::Day, Self::Week, Self::Month, Self::Year];

    pub(crate) fn days(self) -> f64 {
        [1.0 / 24.0, 1.0, 7.0, 365.25 / 12.0, 365.25][self as usize]
    }

    /// Its name, in the singular.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hour => "hour",
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Year => "year",
        }
    }
}

impl FromStr for TimeUnit {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        choice("time_unit", word, &Self::ALL.map(|unit| (unit.name(), unit)))
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

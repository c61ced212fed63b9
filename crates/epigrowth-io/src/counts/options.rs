use std::str::FromStr;

use epigrowth::fit::Counted;
use epigrowth::{Error, TimeUnit};
use epigrowth_table::date::DateOrder;
use serde::{Deserialize, Deserializer, de};

/// How to read a file of counts. A column goes by its name, or by its number from 1.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CountsOptions {
    /// The column of times, if several could be.
    pub time: Option<String>,
    /// The column of counts, if several could be.
    pub count: Option<String>,
    /// The column of those among the counts that were infected elsewhere.
    pub imported: Option<String>,
    /// What a row must meet, such as `country=France`.
    #[serde(rename = "where")]
    pub conditions: Vec<String>,
    /// A column whose values each get their own counts.
    pub by: Option<String>,
    /// What the rows stand for.
    #[serde(deserialize_with = "parsed")]
    pub counted: Option<Counted>,
    /// The order of day and month, if the dates do not show it.
    #[serde(deserialize_with = "parsed")]
    pub date_order: Option<DateOrder>,
    /// The unit of times that are plain numbers, or such as 2020-03, if their header does not name it.
    #[serde(deserialize_with = "parsed")]
    pub column_unit: Option<TimeUnit>,
    /// The unit of the fit. In hours, times with different offsets from UTC are put on one clock.
    #[serde(skip)]
    pub time_unit: TimeUnit,
}

fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err = Error>>(
    word: D,
) -> Result<Option<T>, D::Error> {
    Option::<String>::deserialize(word)?
        .map(|own| own.parse().map_err(de::Error::custom))
        .transpose()
}

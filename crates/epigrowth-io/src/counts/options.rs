use epigrowth::TimeUnit;
use epigrowth::fit::Counted;
use epigrowth_table::date::DateOrder;

/// How to read a file of counts. A column goes by its name, or by its number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CountsOptions {
    /// The column of times, if several could be.
    pub time: Option<String>,
    /// The column of counts, if several could be.
    pub count: Option<String>,
    /// What a row must meet, such as `country=France`.
    pub conditions: Vec<String>,
    /// A column whose values each get their own counts.
    pub by: Option<String>,
    /// What the rows stand for.
    pub counted: Option<Counted>,
    /// The order of day and month, if the dates do not show it.
    pub date_order: Option<DateOrder>,
    /// The unit of times that are plain numbers, or such as 2020-03, if their header does not name it.
    pub column_unit: Option<TimeUnit>,
    /// The unit of the fit. In hours, times with different offsets from UTC are put on one clock.
    pub time_unit: TimeUnit,
}

use serde::{Deserialize, Serialize};

macro_rules! settings {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// An option that a message can name. Each front end has its own spelling of it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$doc])* $variant,)*
        }

        impl Setting {
            /// Every setting, so that a front end can test its spelling of each.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// What the library calls the setting.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

settings! {
    /// How many steps are forecast.
    Ahead = "ahead",
    /// The column whose values are fitted one by one.
    By = "by",
    /// The way to get a model with its calibration written in.
    Calibrated = "calibrated",
    /// The unit of times that are plain numbers.
    ColumnUnit = "column_unit",
    /// The two columns of nodes in an edge list.
    Columns = "columns",
    /// What the rows of a table must meet.
    Conditions = "conditions",
    /// How many steps make a window in the method of Cori and others.
    Cori = "cori",
    /// The column of counts.
    Count = "count",
    /// What the rows of some counts stand for.
    Counted = "counted",
    /// Whether the day or the month comes first.
    DateOrder = "date_order",
    /// The time from an infection to its count.
    Delay = "delay",
    /// How many draws are made.
    DrawCount = "draw_count",
    /// A table of draws of a model's keys.
    Draws = "draws",
    /// Whether the time of a count is the last day of its step.
    Ending = "ending",
    /// The distribution of counts about their mean, which sets their overdispersion.
    Family = "family",
    /// The number of a simulation's first run.
    FirstRun = "first_run",
    /// Whether an output may replace a file of another kind.
    Force = "force",
    /// The first time to fit.
    From = "from",
    /// What a time with no row stands for.
    Gaps = "gaps",
    /// The column of imported cases.
    Imported = "imported",
    /// The share of first cases in a curve.
    InitialShare = "initial_share",
    /// The result that a critical value holds, and its limit.
    Limit = "limit",
    /// How many infections end a run.
    MaxInfections = "max_infections",
    /// How many people there are.
    Nodes = "nodes",
    /// Which column counts which outcome.
    Observe = "observe",
    /// How many cases make a run an outbreak.
    OutbreakSize = "outbreak_size",
    /// Whether exactly the counts of a window are fitted, with no correction.
    Plain = "plain",
    /// The way to draw an answer.
    Plot = "plot",
    /// How many curves are drawn.
    Samples = "samples",
    /// The time between rows.
    Step = "step",
    /// How many units of time each count is to be summed over.
    SumOver = "sum_over",
    /// The column of times.
    Time = "time",
    /// The unit of times and rates.
    TimeUnit = "time_unit",
    /// The last time to fit.
    To = "to",
    /// When to stop.
    Until = "until",
    /// Whether each day of the week has its own level.
    Weekday = "weekday",
}

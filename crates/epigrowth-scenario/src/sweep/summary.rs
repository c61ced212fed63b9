use std::f64::consts::LN_2;
use std::fmt::{self, Display, Formatter};

use epigrowth_model::{Note, TimeUnit, write_notes};
use epigrowth_text::{number, percent, printable, write_paragraph, write_table};
use serde::{Serialize, Serializer};

use super::axis::backwards_at;
use super::batch::finite;
use super::{Input, Output, Values};

/// The mean and quantiles of each of a sweep's columns.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many rows each entry sums up.
    pub rows: usize,
    /// The keys that vary, and then the results. With draws and a grid, each point has its own.
    pub columns: Vec<ColumnSummary>,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    /// Which columns are with the model's intervention and which without, if it has one.
    #[serde(skip)]
    legend: Option<String>,
}

/// The summary of one column. Quantiles interpolate between rows, as R's and NumPy's do by default.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ColumnSummary {
    /// The keys of the grid and their values, if there are draws too.
    #[serde(flatten, serialize_with = "as_map")]
    pub point: Vec<(String, Input)>,
    /// The column's header.
    pub column: String,
    /// The mean of the rows that have a value. For a doubling time, it is ln 2 over the mean growth rate.
    pub mean: Option<f64>,
    /// The 2.5% quantile.
    pub lower: Option<f64>,
    /// The 50% quantile.
    pub median: Option<f64>,
    /// The 97.5% quantile.
    pub upper: Option<f64>,
    /// How many rows have no value.
    pub missing: usize,
    /// For a critical value, the share of rows in which none is enough.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub none_enough: Option<f64>,
    #[serde(skip)]
    is_doubling: bool,
}

fn as_map<S: Serializer>(point: &[(String, Input)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(point.iter().map(|(key, value)| (key, value)))
}

impl Summary {
    pub(super) fn of(values: &Values) -> Self {
        let layout = values.layout();
        let axes = if layout.has_draws() { layout.axes() } else { &[] };
        let groups = if layout.has_draws() { layout.points() as usize } else { 1 };
        let keys = values.keys().take(values.keys().count() - axes.len());
        let keys = keys.filter(|(_, column)| column.iter().any(|value| value.is_finite()));
        let keys = keys.map(|(key, column)| {
            (key.to_string(), column, key.path() == ["calibrate", "doubling_time"])
        });
        let results = values
            .results()
            .filter(|&(output, _)| *output != Output::NearestR0)
            .map(|(output, column)| (output.to_string(), column, output.rate().is_some()));
        let all: Vec<(String, &[f64], bool)> = keys.chain(results).collect();

        let mut columns = Vec::new();
        for group in 0..groups {
            let names = axes.iter().rev().map(|axis| axis.key().to_string());
            let mut point: Vec<_> = names.zip(backwards_at(axes, group as u64)).collect();
            point.reverse();
            let nearest = values.of_output(&Output::NearestR0).skip(group).step_by(groups);
            let is_short: Vec<bool> = nearest.map(|r0| r0.is_some_and(|r0| r0 > 1.0)).collect();
            let none_enough =
                finite(is_short.iter().filter(|&&own| own).count() as f64 / is_short.len() as f64);
            for (name, column, is_doubling) in &all {
                let sample = || column.iter().skip(group).step_by(groups).copied();
                let Statistics { mean, lower, median, upper } = if *is_doubling {
                    statistics(sample().map(|time| LN_2 / time)).of_doubling_times()
                } else {
                    statistics(sample())
                };
                let missing = sample().filter(|value| !value.is_finite()).count();
                columns.push(ColumnSummary {
                    point: point.clone(),
                    column: name.clone(),
                    mean,
                    lower,
                    median,
                    upper,
                    missing,
                    is_doubling: *is_doubling,
                    none_enough: none_enough.filter(|_| *name == Output::CriticalValue.to_string()),
                });
            }
        }
        let doubling = all.iter().any(|&(.., is_doubling)| is_doubling).then(doubling_from_rates);
        let rows = all.first().map_or(0, |(_, column, _)| column.len() / groups);
        let gaps =
            columns.iter().any(|entry| (1..rows).contains(&entry.missing)).then(missing_left_out);
        let shortfall = columns.iter().filter_map(|entry| entry.none_enough).fold(0.0, f64::max);
        let shortfall = (shortfall > 0.0).then(|| some_not_enough(shortfall, groups > 1));
        let notes =
            values.notes().iter().cloned().chain(shortfall).chain(gaps).chain(doubling).collect();
        Self { rows, columns, time_unit: layout.time_unit(), notes, legend: layout.legend() }
    }
}

fn some_not_enough(share: f64, is_most: bool) -> Note {
    let message = format!(
        "No value is enough in {}{} of the rows. The interval of the critical value is that of the others, so \
         it understates what may be needed.",
        if is_most { "up to " } else { "" },
        percent(share)
    );
    Note::new("some-not-enough", message)
}

fn missing_left_out() -> Note {
    Note::new(
        "missing-left-out",
        "Means and quantiles leave out the rows with no value. Those are often the most extreme, \
         such as an infinite growth rate, so the rest may be biased.",
    )
}

fn doubling_from_rates() -> Note {
    Note::new(
        "doubling-from-rates",
        "Doubling times are ln 2 over the growth rate's quantiles. Where its interval spans 0, theirs runs from \
         the lower end through infinity to a halving time. They have no useful mean; in JSON and CSV, that field \
         has ln 2 over the mean growth rate.",
    )
}

#[derive(Default)]
struct Statistics {
    mean: Option<f64>,
    lower: Option<f64>,
    median: Option<f64>,
    upper: Option<f64>,
}

impl Statistics {
    /// From those of growth rates. The fastest growth has the shortest doubling time.
    fn of_doubling_times(self) -> Self {
        let time = |rate: Option<f64>| finite(LN_2 / rate?);
        Self {
            mean: time(self.mean),
            lower: time(self.upper),
            median: time(self.median),
            upper: time(self.lower),
        }
    }
}

/// The mean and the three quantiles of the finite values.
fn statistics(values: impl Iterator<Item = f64>) -> Statistics {
    let mut sorted: Vec<f64> = values.filter_map(finite).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else { return Statistics::default() };
    let quantile = |share: f64| {
        let place = share * last as f64;
        let below = sorted[place as usize];
        let above = sorted[last.min(place as usize + 1)];
        below + place.fract() * (above - below)
    };
    let lower = quantile(0.025);
    let median = quantile(0.5);
    let upper = quantile(0.975);
    // Summing about the median keeps the mean of a constant exact.
    let mean =
        median + sorted.iter().map(|value| (value - median) / sorted.len() as f64).sum::<f64>();
    Statistics {
        mean: finite(mean),
        lower: finite(lower),
        median: finite(median),
        upper: finite(upper),
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let heading = |entry: &ColumnSummary| {
            let settings: Vec<_> =
                entry.point.iter().map(|(key, value)| format!("{key} = {value}")).collect();
            printable(&settings.join(", "))
        };
        let rows = if self.rows == 1 { "row" } else { "rows" };
        writeln!(f, "{} {rows}; times are in {}s", self.rows, self.time_unit)?;
        let mut table = Vec::new();
        for group in self.columns.chunk_by(|a, b| heading(a) == heading(b)) {
            let titles = ["mean", "2.5%", "50%", "97.5%", "no value"].map(String::from);
            table.extend([Vec::new(), [heading(&group[0])].into_iter().chain(titles).collect()]);
            table.extend(group.iter().map(|entry| {
                let mean = if entry.is_doubling { String::new() } else { number(entry.mean) };
                let numbers = [entry.lower, entry.median, entry.upper].map(number);
                [printable(&entry.column), mean]
                    .into_iter()
                    .chain(numbers)
                    .chain([entry.missing.to_string()])
                    .collect()
            }));
        }
        write_table(f, &table)?;
        self.legend.iter().try_for_each(|legend| write_paragraph(f, legend))?;
        write_notes(f, &self.notes)
    }
}

use std::f64::consts::LN_2;
use std::fmt::{self, Display, Formatter};

use epigrowth_model::{Code, Note, Quantity, TimeUnit, write_notes};
use epigrowth_numerics::median_and_bounds;
use epigrowth_text::{exact, number, percent, printable, write_paragraph, write_table};
use serde::{Serialize, Serializer};

use super::axis::backwards_at;
use super::batch::finite;
use super::{Criterion, Input, Output, Values};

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

/// The summary of one column. A row that lies beyond every value, as where no critical value is enough, leaves no
/// mean, and no quantile that it would enter. Quantiles interpolate between rows, as R's and NumPy's do by default.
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
        let keys = keys.map(|(key, column)| Series {
            header: key.to_string(),
            values: column,
            is_doubling: key.path() == ["calibrate", "doubling_time"],
            ranks: Vec::new(),
        });
        let results = values.results().filter(|&(output, _)| {
            !layout.critical().is_some_and(|own| own.columns().contains(&output.quantity()))
        });
        let results = results.map(|(output, column)| Series {
            header: output.to_string(),
            values: column,
            is_doubling: output.rate().is_some(),
            ranks: if column.iter().any(|value| value.is_nan()) {
                ranks(values, output)
            } else {
                Vec::new()
            },
        });
        let all: Vec<Series<'_>> = keys.chain(results).collect();
        let rows = all.first().map_or(0, |series| series.values.len() / groups);
        let excesses = excesses(values);
        let mut has_gaps = false;
        let mut has_ranks = false;

        let mut columns = Vec::new();
        for group in 0..groups {
            let names = axes.iter().rev().map(|axis| axis.key().to_string());
            let mut point: Vec<_> = names.zip(backwards_at(axes, group as u64)).collect();
            point.reverse();
            let is_short: Vec<bool> =
                excesses.iter().skip(group).step_by(groups).map(|&own| own > 0.0).collect();
            let none_enough =
                finite(is_short.iter().filter(|&&own| own).count() as f64 / is_short.len() as f64);
            for series in &all {
                let indices = || (group..series.values.len()).step_by(groups);
                let ranked = || indices().map(|row| series.ranked(row));
                let found = statistics(ranked());
                let Statistics { mean, lower, median, upper } =
                    if series.is_doubling { found.of_doubling_times() } else { found };
                has_gaps |= (1..rows).contains(&ranked().filter(|value| value.is_nan()).count());
                let is_critical = series.header == Quantity::CriticalValue.name();
                has_ranks |= !is_critical && ranked().any(f64::is_infinite);
                columns.push(ColumnSummary {
                    point: point.clone(),
                    column: series.header.clone(),
                    mean,
                    lower,
                    median,
                    upper,
                    missing: indices().filter(|&row| !series.values[row].is_finite()).count(),
                    is_doubling: series.is_doubling,
                    none_enough: none_enough.filter(|_| is_critical),
                });
            }
        }
        let shortfall = columns.iter().filter_map(|entry| entry.none_enough).fold(0.0, f64::max);
        let needs_none = excesses.iter().any(|&own| own < 0.0);
        let own_notes = [
            (shortfall > 0.0).then(|| some_not_enough(shortfall, groups > 1)),
            layout.critical().filter(|_| needs_none).map(some_need_nothing),
            has_ranks.then(ranked_by_r0),
            has_gaps.then(missing_left_out),
            all.iter().any(|series| series.is_doubling).then(doubling_from_rates),
        ];
        let notes = values.notes().iter().cloned().chain(own_notes.into_iter().flatten()).collect();
        Self { rows, columns, time_unit: layout.time_unit(), notes, legend: layout.legend() }
    }
}

/// One column of a sweep, with what is needed to put its rows in order.
struct Series<'a> {
    header: String,
    values: &'a [f64],
    is_doubling: bool,
    /// Where each row lies if it has no value: at either infinity, or at NaN if that is not known. It may be empty.
    ranks: Vec<f64>,
}

impl Series<'_> {
    /// The value of a row, with a rate for a doubling time, or else its rank.
    fn ranked(&self, row: usize) -> f64 {
        match self.values[row] {
            value if value.is_nan() => self.ranks.get(row).copied().unwrap_or(f64::NAN),
            time if self.is_doubling => LN_2 / time,
            value => value,
        }
    }
}

/// For each row, how far above its limit the critical key leaves its result at best. It is NaN where there is a value.
fn excesses(values: &Values) -> Vec<f64> {
    let Some(criterion) = values.layout().critical() else { return Vec::new() };
    let [nearest, _] = criterion.columns();
    values.column(nearest).iter().map(|own| own - criterion.threshold()).collect()
}

/// For each row, the infinity at which it ranks if it has no value of `output`, or NaN if that is not known.
fn ranks(values: &Values, output: &Output) -> Vec<f64> {
    if let Some(criterion) =
        values.layout().critical().filter(|_| output.quantity() == Quantity::CriticalValue)
    {
        let [_, trend] = criterion.columns();
        let (known, trends) = (criterion.known_trend(), values.column(trend));
        let rank = |(row, excess): (usize, f64)| {
            // What is needed lies further along the way that brings the result to its limit.
            let rises = known.or(trends.get(row).copied()) > Some(0.0);
            excess * if rises { f64::NEG_INFINITY } else { f64::INFINITY }
        };
        return excesses(values).into_iter().enumerate().map(rank).collect();
    }
    // An epidemic that grows has a rate unless that is infinite, but the shortcuts can be missing for other reasons.
    let (r0, is_shortcut) = match output.quantity().rate().unwrap_or(output.quantity()) {
        Quantity::GrowthRate => (Quantity::R0, false),
        Quantity::HomogeneousGrowthRate => (Quantity::HomogeneousR0, false),
        Quantity::ApparentR0 | Quantity::NaiveR0 | Quantity::ApproximateGrowthRate => {
            (Quantity::R0, true)
        }
        _ => return Vec::new(),
    };
    let rank =
        |&r0: &f64| if r0 > 1.0 && is_shortcut { f64::NAN } else { (r0 - 1.0) * f64::INFINITY };
    let effective =
        if r0 == Quantity::R0 { Quantity::REffective } else { Quantity::HomogeneousREffective };
    let columns = [effective, r0].map(|own| values.column(output.with_quantity(own)));
    columns.into_iter().find(|own| !own.is_empty()).unwrap_or_default().iter().map(rank).collect()
}

fn some_not_enough(share: f64, is_upper_bound: bool) -> Note {
    let message = format!(
        "No value is enough in {}{} of the rows. They rank beyond every critical value, so there is no mean, and \
         no quantile that falls among them.",
        if is_upper_bound { "up to " } else { "" },
        percent(share)
    );
    Note::new(Code::SomeNotEnough, message)
}

fn some_need_nothing(criterion: &Criterion) -> Note {
    let message = format!(
        "In some rows {} is below {} at every value of the critical key. They rank as needing less than any other \
         row, so there is no mean, and no quantile that falls among them.",
        criterion.result(),
        exact(criterion.threshold())
    );
    Note::new(Code::SomeNeedNothing, message)
}

fn ranked_by_r0() -> Note {
    Note::new(
        Code::RankedByR0,
        "Rows with no growth rate rank below the others if their R0 is below 1, and otherwise above them. There is \
         then no mean, and no quantile that falls among them.",
    )
}

fn missing_left_out() -> Note {
    Note::new(
        Code::MissingLeftOut,
        "Means and quantiles are of the rows that have a value or a rank. Those that failed have neither, nor does \
         one with no growth rate unless its R0 is among the results.",
    )
}

fn doubling_from_rates() -> Note {
    Note::new(
        Code::DoublingFromRates,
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
    /// Turns statistics of growth rates into those of doubling times. The fastest growth has the shortest doubling time.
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

/// The mean and the three quantiles of the values that are not NaN. Any that an infinite value enters is left out.
fn statistics(values: impl Iterator<Item = f64>) -> Statistics {
    let values: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
    let [median, lower, upper] = median_and_bounds(values.clone(), 0.95);
    // Summing about the median keeps the mean of a constant exact.
    let about = |median: f64| {
        finite(
            median + values.iter().map(|value| (value - median) / values.len() as f64).sum::<f64>(),
        )
    };
    Statistics { mean: median.and_then(about), lower, median, upper }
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

//! A sweep's results at the points of its grid.

use epigrowth::Clock;
use epigrowth::sweep::{Axis, ColumnSummary, Input, Layout, Output, Summary, Values};

use super::words;
use crate::Scale;

pub(super) struct Grid<'a> {
    values: &'a Values,
    summary: Option<Summary>,
}

/// A result at one point: its value, or with draws their median and 95% interval.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    pub(super) value: Option<f64>,
    pub(super) interval: Option<Interval>,
}

/// An end is infinite if it falls among draws that lie beyond every value.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// One key of a sweep, as it is drawn.
pub(super) struct GridAxis {
    pub(super) scale: Scale,
    /// In rising order of position.
    pub(super) values: Vec<AxisValue>,
    /// See [`Grid::stride`].
    pub(super) stride: usize,
}

#[derive(Clone, Copy)]
pub(super) struct AxisValue {
    /// Where the value lies on the scale.
    pub(super) position: f64,
    /// What the value adds to the index of a point in the grid.
    pub(super) offset: usize,
}

impl<'a> Grid<'a> {
    pub(super) fn new(values: &'a Values) -> Self {
        Self { values, summary: values.layout().has_draws().then(|| values.summary()) }
    }

    pub(super) fn layout(&self) -> &'a Layout {
        self.values.layout()
    }

    /// One for each point, in the grid's order.
    pub(super) fn estimates(&self, output: &Output) -> Vec<Estimate> {
        let mut estimates: Vec<Estimate> = match &self.summary {
            None => {
                self.values.of(output).map(|value| Estimate { value, interval: None }).collect()
            }
            Some(summary) => {
                let header = output.to_string();
                let entries = summary.columns.iter().filter(|entry| entry.column == header);
                // An interval of doubling times that passes through infinity cannot be shaded.
                let interval = |entry: &ColumnSummary| {
                    entry.lower.or(entry.median).or(entry.upper)?;
                    let lower = entry.lower.unwrap_or(f64::NEG_INFINITY);
                    let upper = entry.upper.unwrap_or(f64::INFINITY);
                    (lower <= upper).then_some(Interval { lower, upper })
                };
                entries
                    .map(|entry| Estimate { value: entry.median, interval: interval(entry) })
                    .collect()
            }
        };
        estimates.resize(self.layout().points() as usize, Estimate::default());
        estimates
    }

    /// How far apart the points are that differ by one step along `axis`.
    pub(super) fn stride(&self, axis: usize) -> usize {
        self.layout().axes()[axis + 1..].iter().map(|axis| axis.count() as usize).product()
    }

    pub(super) fn axis(&self, index: usize) -> GridAxis {
        let axis = &self.layout().axes()[index];
        let stride = self.stride(index);
        let scale = Scale::new(words::label(axis.key(), self.layout().time_unit()));
        let value = |index: usize, position: f64| AxisValue { position, offset: index * stride };
        let has_dates = axis.values().all(|own| day(&own).is_some());
        let scale = if has_dates {
            Scale { has_dates, ..Scale::new(axis.key().to_string()) }
        } else {
            scale
        };
        let Some(numbers) = numbers(axis) else {
            let categories = axis.values().map(|value| value.to_string()).collect();
            let values =
                (0..axis.count() as usize).map(|index| value(index, index as f64)).collect();
            return GridAxis { scale: Scale { categories, ..scale }, values, stride };
        };
        let mut values: Vec<AxisValue> =
            numbers.into_iter().enumerate().map(|(index, number)| value(index, number)).collect();
        values.sort_by(|one, other| one.position.total_cmp(&other.position));
        let low = values[0].position;
        let median = values[values.len() / 2].position;
        let high = values[values.len() - 1].position;
        let is_log = low > 0.0 && high > 15.0 * low && median < 0.3 * high;
        GridAxis { scale: scale.log(is_log), values, stride }
    }
}

fn day(value: &Input) -> Option<f64> {
    Clock::day_of(&value.to_string()).map(f64::from)
}

/// The values of an axis, if all are finite numbers, or all are dates.
pub(super) fn numbers(axis: &Axis) -> Option<Vec<f64>> {
    let all = |read: fn(&Input) -> Option<f64>| {
        axis.values().map(|value| read(&value)).collect::<Option<_>>()
    };
    all(Input::number).or_else(|| all(day))
}

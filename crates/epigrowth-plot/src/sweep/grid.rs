//! A sweep's results at the points of its grid.

use epigrowth::Quantity;
use epigrowth::sweep::{Axis, Layout, Summary, Values};

use crate::Scale;

pub(super) struct Grid<'a> {
    values: &'a Values,
    summary: Option<Summary>,
}

/// A result at one point: its value, or with draws their median and 95% interval.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    pub(super) value: Option<f64>,
    pub(super) interval: Option<[f64; 2]>,
}

impl<'a> Grid<'a> {
    pub(super) fn new(values: &'a Values) -> Self {
        Self { values, summary: values.layout().has_draws().then(|| values.summary()) }
    }

    pub(super) fn layout(&self) -> &'a Layout {
        self.values.layout()
    }

    /// One for each point, in the grid's order.
    pub(super) fn estimates(&self, quantity: Quantity) -> Vec<Estimate> {
        let mut estimates: Vec<Estimate> = match &self.summary {
            None => {
                self.values.of(quantity).map(|value| Estimate { value, interval: None }).collect()
            }
            Some(summary) => {
                let entries =
                    summary.columns.iter().filter(|entry| entry.column == quantity.name());
                // An interval of doubling times that passes through infinity cannot be shaded.
                let interval = |lower: Option<f64>, upper: Option<f64>| {
                    Some([lower?, upper?]).filter(|[a, b]| a <= b)
                };
                entries
                    .map(|entry| Estimate {
                        value: entry.median,
                        interval: interval(entry.lower, entry.upper),
                    })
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

    /// The scale for an axis, and each of its values in rising order, with its index.
    pub(super) fn scale(&self, axis: usize) -> (Scale, Vec<(usize, f64)>) {
        let axis = &self.layout().axes()[axis];
        let scale = Scale::new(axis.key().label(self.layout().time_unit()));
        let Some(numbers) = numbers(axis) else {
            let categories = axis.values().map(|value| value.to_string()).collect();
            return (
                Scale { categories, ..scale },
                (0..axis.count() as usize).map(|index| (index, index as f64)).collect(),
            );
        };
        let mut places: Vec<(usize, f64)> = numbers.into_iter().enumerate().collect();
        places.sort_by(|a, b| a.1.total_cmp(&b.1));
        let [low, middle, high] =
            [0, places.len() / 2, places.len() - 1].map(|index| places[index].1);
        (scale.log(low > 0.0 && high > 15.0 * low && middle < 0.3 * high), places)
    }
}

/// The values of an axis, if all are finite numbers.
pub(super) fn numbers(axis: &Axis) -> Option<Vec<f64>> {
    axis.values().map(|value| value.number()).collect()
}

//! Weights that have no closed form, as a row over the ages of cases for each time.

mod legs;

use std::fmt::Debug;

pub(super) use self::legs::LegsOnGrid;

/// What fills the rows of a table.
pub(super) trait Rows: Debug {
    /// The weight at each of the table's ages, for contacts at this time, and the multiplications that it took.
    fn at(&self, time: f64) -> (Vec<f64>, u64);
}

/// The share of some reference contacts that a schedule leaves, by the time of the contact and the age of the case.
#[derive(Debug)]
pub(super) struct Table {
    rows: Box<dyn Rows>,
    ages: Vec<f64>,
    /// The times at which the schedule changes, in order.
    pub(super) changes: Vec<f64>,
    /// The ages at which a row may bend, counted from now or from any change.
    pub(super) corners: Vec<f64>,
    /// The time that `row` is for.
    time: f64,
    row: Vec<f64>,
}

impl Table {
    pub(super) fn new(rows: impl Rows + 'static, ages: Vec<f64>, mut changes: Vec<f64>) -> Self {
        changes.sort_by(f64::total_cmp);
        Self {
            rows: Box::new(rows),
            ages,
            changes,
            corners: Vec::new(),
            time: f64::NAN,
            row: Vec::new(),
        }
    }

    /// Turns to the row for this time, and returns the work that it took.
    pub(super) fn aim_at(&mut self, time: f64) -> u64 {
        // A row stays as it is while no change lies within the oldest age.
        let oldest = self.ages[self.ages.len() - 1];
        let passed = |time: f64| self.changes.partition_point(|&change| change <= time);
        let is_same = passed(time.min(self.time) - oldest) == passed(time.max(self.time));
        if !self.row.is_empty() && (time == self.time || is_same) {
            return 0;
        }
        let (row, work) = self.rows.at(time);
        self.time = time;
        self.row = row;
        work
    }

    /// The weight at an age, on the line between the two nearest in the row.
    pub(super) fn at(&self, age: f64) -> f64 {
        let later = self.ages.partition_point(|&own| own <= age).clamp(1, self.ages.len() - 1);
        let along = ((age - self.ages[later - 1]) / (self.ages[later] - self.ages[later - 1]))
            .clamp(-1.0, 1.0);
        self.row[later - 1] + along * (self.row[later] - self.row[later - 1])
    }
}

/// The ratio of `kept` to `all` at each age. An age with next to no contacts takes that of the nearest before it
/// that has some, or else of the first.
pub(super) fn ratios(kept: &[f64], all: &[f64]) -> Vec<f64> {
    let noise = 1e-9 * all.iter().copied().fold(0.0, f64::max);
    let ratio = |(kept, all): (&f64, &f64)| (*all > noise).then(|| kept / all);
    let mut last = kept.iter().zip(all).find_map(ratio).unwrap_or(1.0);
    let filled = kept.iter().zip(all).map(|pair| {
        last = ratio(pair).unwrap_or(last);
        last
    });
    filled.collect()
}

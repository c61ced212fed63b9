//! The cells of time in which hazards are summed. None has a change of the schedule inside it.

use std::array::from_fn;
use std::ops::RangeInclusive;

use epigrowth_renewal::scheduled::{Row, Span};
use epigrowth_schedule::Strength;

/// Cell 0 is the instant of time 0. Further cells are made as they are needed.
#[derive(Debug)]
pub(super) struct Cells {
    /// The time at which each cell ends.
    pub(super) ends: Vec<f64>,
    /// What the hazards in each cell are multiplied by.
    pub(super) strengths: Vec<f64>,
    /// Whether infections come only at the ends of cells.
    pub(super) is_in_steps: bool,
    /// The usual width of a cell.
    pub(super) width: f64,
    strength: Strength,
    changes: Vec<f64>,
    /// The first cell after time 0, and after each change that has been passed.
    firsts: Vec<usize>,
}

/// Times that differ by less than this share are the same.
pub(super) const TIE: f64 = 1e-12;
/// The fewest cells between two changes, which is enough for a cubic.
const BETWEEN_CHANGES: f64 = 3.0;

impl Cells {
    /// Cells of at most this `width` between some `changes`.
    pub(super) fn new(width: f64, strength: Strength, changes: Vec<f64>) -> Self {
        Self {
            ends: vec![0.0],
            strengths: vec![strength.at(0.0)],
            is_in_steps: false,
            width,
            strength,
            changes,
            firsts: vec![1],
        }
    }

    /// A cell for each `step`, in which all contacts have the strength of its end.
    pub(super) fn in_steps(step: f64, strength: Strength) -> Self {
        Self { is_in_steps: true, ..Self::new(step, strength, Vec::new()) }
    }

    /// Makes one more cell.
    pub(super) fn extend(&mut self) {
        let passed = self.firsts.len() - 1;
        let first = self.firsts[passed];
        let (origin, count) = (self.ends[first - 1], (self.ends.len() + 1 - first) as f64);
        let end = match self.changes.get(passed) {
            None => origin + count * self.width,
            Some(&change) => match ((change - origin) / self.width).ceil().max(BETWEEN_CHANGES) {
                all if count < all => origin + (change - origin) * count / all,
                _ => {
                    self.firsts.push(self.ends.len() + 1);
                    change
                }
            },
        };
        let start = self.ends[self.ends.len() - 1];
        self.strengths.push(self.strength.at(if self.is_in_steps {
            end * (1.0 + TIE)
        } else {
            start.midpoint(end)
        }));
        self.ends.push(end);
    }

    /// The times at which a cell starts and ends.
    pub(super) fn bounds(&self, cell: usize) -> [f64; 2] {
        [self.ends[cell.saturating_sub(1)], self.ends[cell]]
    }

    /// The first cell that ends after a time.
    pub(super) fn ending_after(&mut self, time: f64) -> usize {
        let time = time * (1.0 + TIE);
        while self.ends[self.ends.len() - 1] <= time {
            self.extend();
        }
        self.ends.partition_point(|&end| end <= time)
    }

    /// The cells that a polynomial over a span goes through: its `own`, and enough others between the same two changes to
    /// make the `fewest`. With them comes, for each, how far a rise of 1 in it has come by each time of the span.
    pub(super) fn interpolation(
        &mut self,
        own: RangeInclusive<usize>,
        fewest: usize,
        span: &Span,
    ) -> (RangeInclusive<usize>, Vec<Row>) {
        if self.is_in_steps {
            return (own, vec![[1.0; _]]);
        }
        let earliest = self.firsts[self.firsts.partition_point(|first| first <= own.start()) - 1];
        let first = own.end().saturating_sub(fewest).clamp(earliest, *own.start());
        let last = (first + fewest - 1).max(*own.end());
        while self.ends.len() <= last {
            self.extend();
        }
        let ends = &self.ends[first - 1..=last];
        let cardinal = |index: usize, time: f64| -> f64 {
            let others = ends.iter().enumerate().filter(|&(other, _)| other != index);
            others.map(|(_, other)| (time - other) / (ends[index] - other)).product()
        };
        let mut shapes = vec![Row::default(); ends.len()];
        for index in (1..ends.len()).rev() {
            let at_start = cardinal(index, span.start());
            shapes[index - 1] = from_fn(|point| {
                shapes[index][point] + cardinal(index, span.times[point]) - at_start
            });
        }
        shapes.pop();
        (first..=last, shapes)
    }
}

#[test]
fn cells_end_at_each_change_and_follow_a_cubic() {
    let mut cells = Cells::new(1.0, Strength::of_steps([(4.5, 2.0)]), vec![4.5, 4.8]);
    assert_eq!(cells.ending_after(5.0), 9);
    assert_eq!((cells.bounds(5), cells.strengths[5], cells.strengths[6]), ([3.6, 4.5], 1.0, 2.0));
    let span = Span { times: from_fn(|point| 4.5 + 0.01 * point as f64) };
    let (used, shapes) = cells.interpolation(6..=6, 3, &span);
    assert_eq!(used, 6..=8);
    let rises = used.map(|cell| cells.bounds(cell)).map(|[start, end]| end.powi(3) - start.powi(3));
    let found: f64 = rises.zip(&shapes).map(|(rise, shape)| rise * shape[3]).sum();
    assert!((found - (4.53_f64.powi(3) - 4.5_f64.powi(3))).abs() < 1e-10);
}

//! A series and its fit, ready to draw.

use std::ops::Range;

use epigrowth_fit::{Count, GrowthFit};
use epigrowth_model::TimeUnit;

use super::Series;
use crate::{Chart, Clock};

impl Series<'_> {
    /// The band reaches to the normal `score` on each side.
    pub(crate) fn chart(&self, indices: &Range<usize>, fit: &dyn GrowthFit, score: f64) -> Chart {
        let step = match self.reading.sum_over {
            Some(length) => length.max(self.scale * self.steps.shortest),
            None if self.steps.are_months => self.scale * TimeUnit::Month.days(),
            None => self.scale * self.steps.shortest,
        };
        let first_day = (self.counts.clock == Clock::Dates).then_some(self.entries[0].time);
        let zero = first_day.unwrap_or(0.0);
        // A count that covers several steps is drawn in the middle of them.
        let drawn = |time: f64, count: Count| {
            let is_spread = self.reading.sum_over.is_none() && !self.steps.are_months;
            let back = if is_spread { (count.span - step) / 2.0 } else { 0.0 };
            [self.scale * (time - zero) - back, count.cases * step / count.span]
        };
        let at = |index: usize| drawn(self.entries[index].time, self.points[index]);

        let band = |(index, means): (usize, [f64; 3])| {
            let [time, _] = at(index);
            let [mean, lower, upper] = means.map(|mean| mean * step / self.points[index].span);
            [time, mean, lower, upper]
        };
        let is_drawn_apart = !self.reading.is_plain && self.reading.sum_over.is_none();
        let dropped = self.left_out.iter().filter(|_| is_drawn_apart);
        let dropped = dropped.filter_map(|out| Some(drawn(out.time, self.point(out.count?))));
        let is_even = self.points.iter().all(|point| (point.span / step - 1.0).abs() < 1e-6);
        Chart {
            origin: first_day.map(|day| self.counts.clock.time(day)),
            first_day,
            step: (!is_even).then_some(step),
            counts: (0..self.points.len()).map(at).collect(),
            hidden: (0..self.points.len())
                .filter(|&index| self.points[index].slack > 0.0)
                .collect(),
            left_out: dropped.collect(),
            window: indices.clone(),
            band: indices.clone().zip(fit.band(score)).map(band).collect(),
        }
    }
}

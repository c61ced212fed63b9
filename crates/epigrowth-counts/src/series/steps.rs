//! The stretch of time that a row stands for.

use jiff::civil::DateTime;

use crate::clock::civil;
use crate::counts::Sum;
use crate::{Clock, Counted, Counts};

#[derive(Clone, Copy)]
pub(super) struct Steps {
    /// The shortest step between two times, on the counts' own clock.
    pub(super) shortest: f64,
    /// Whether each row stands for the calendar month that its time lies in.
    pub(super) are_months: bool,
}

impl Steps {
    pub(super) fn of(sums: &[(f64, Sum)], counts: &Counts) -> Self {
        let steps = sums.array_windows().map(|[(before, _), (after, _)]| after - before);
        let shortest = steps.fold(f64::INFINITY, f64::min);
        let dates = || sums.iter().filter_map(|&(time, _)| civil(time));
        let first_day = dates().next().map(DateTime::day);
        let keep_their_day = || {
            dates().all(|date| Some(date.day()) == first_day)
                || dates().all(|date| date.day() == date.days_in_month())
        };
        // A total with a whole date is the total on that day.
        let are_periods = counts.counted != Some(Counted::Cumulative) || counts.names_months;
        let are_months = counts.clock == Clock::Dates
            && (28.0..=31.0).contains(&shortest)
            && are_periods
            && keep_their_day();
        Self { shortest, are_months }
    }

    /// When the row at this time ends.
    pub(super) fn end(self, time: f64) -> f64 {
        let days_left = |date: DateTime| f64::from(date.days_in_month() - date.day());
        time + self.month(time).map_or(0.0, days_left)
    }

    /// How long the row at this time lasts.
    pub(super) fn length(self, time: f64) -> f64 {
        self.month(time).map_or(self.shortest, |date| date.days_in_month().into())
    }

    /// The time of the row after the one at this time.
    pub(super) fn after(self, time: f64) -> f64 {
        let is_last_day = self.end(time) == time;
        time + self.length(if is_last_day { time + 1.0 } else { time })
    }

    fn month(self, time: f64) -> Option<DateTime> {
        self.are_months.then(|| civil(time))?
    }
}

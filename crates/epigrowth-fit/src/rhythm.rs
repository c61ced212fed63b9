//! Counts that depend on the day of the week.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::{Count, MixedModel, Terms};

/// A cosine and a sine for each of the three waves that seven days can have.
pub(crate) const HARMONICS: usize = 6;

/// The level of each day of the week, as a sum of waves in its logarithm.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rhythm {
    /// The length of a day, in the unit of the counts' times.
    day: f64,
    amplitudes: [f64; HARMONICS],
    /// Whether there are too few days to tell it, so that it may be as strong as rhythms usually are.
    pub(crate) is_unknown: bool,
}

/// How many days on each side of some counts tell of their rhythm. Habits of reporting change.
const REACH: f64 = 42.0;
/// A rhythm is taken to be there from this chance on, which is a Bayes factor of 3.
const SURE: f64 = 12.0 / 13.0;

impl Rhythm {
    /// Fewer days than this cannot part a rhythm from a trend.
    pub const MIN_DAYS: usize = 14;

    /// Every day alike, for times in which a `day` has this length.
    pub fn flat(day: f64) -> Self {
        Self { day, ..Self::default() }
    }

    /// The rhythm of the `counts` in and around a `window`, if it clearly differs from this one.
    pub fn shown_by(self, counts: &[Count], window: Range<usize>) -> Option<Self> {
        let fit = self.fit(&counts[self.around(counts, window)?])?;
        (fit.chance_of_rhythm() > SURE).then(|| fit.rhythm())
    }

    /// The rhythm of the `counts` on either side of a `window`, or this one if those are too few.
    #[must_use]
    pub fn beside(self, counts: &[Count], window: Range<usize>) -> Self {
        let Some(Range { start, end }) = self.around(counts, window.clone()) else { return self };
        let beside = [&counts[start..window.start], &counts[window.end..end]].concat();
        let is_unknown = !self.can_be_told_by(&counts[start..end]);
        self.fit(&beside).map_or(Self { is_unknown, ..self }, |fit| fit.rhythm())
    }

    /// A count as it would be on an average day of the week.
    pub fn removed_from(self, count: Count) -> Count {
        Count { cases: count.cases / self.ln_level(count).exp(), ..count }
    }

    /// What the days that a count covers are multiplied by, where the levels of a whole week have a mean of 1.
    pub fn level(self, count: Count) -> f64 {
        let of_day = |back: u32| {
            self.ln_level(Count {
                time: count.time - f64::from(back) * self.day,
                span: self.day,
                ..count
            })
            .exp()
        };
        let mean = |days: u32| (0..days).map(of_day).sum::<f64>() / f64::from(days);
        mean((count.span / self.day).round().max(1.0) as u32) / mean(7)
    }

    fn around(self, counts: &[Count], window: Range<usize>) -> Option<Range<usize>> {
        let from = counts[window.clone()].first()?.time - REACH * self.day;
        let to = counts[window].last()?.time + REACH * self.day;
        let start = counts.partition_point(|count| count.time < from);
        Some(start..counts.partition_point(|count| count.time <= to))
    }

    /// Whether these `counts` have enough single days to tell a rhythm.
    pub fn can_be_told_by(self, counts: &[Count]) -> bool {
        counts.iter().filter(|count| count.span < 1.5 * self.day).count() >= Self::MIN_DAYS
    }

    fn fit(self, counts: &[Count]) -> Option<MixedModel> {
        let terms = Terms { rhythm: Some(self), ..Terms::default() };
        self.can_be_told_by(counts).then(|| MixedModel::new(counts, terms).ok())?
    }

    /// The mean of each wave over the days that a count covers.
    pub(crate) fn harmonics(self, count: Count) -> [f64; HARMONICS] {
        let days = (count.span / self.day).round().max(1.0);
        let middle = (count.time / self.day).round().rem_euclid(7.0) - (days - 1.0) / 2.0;
        std::array::from_fn(|index| {
            let frequency = TAU * (index / 2 + 1) as f64 / 7.0;
            let damping = (frequency * days / 2.0).sin() / (days * (frequency / 2.0).sin());
            damping * (frequency * middle - TAU * (index % 2) as f64 / 4.0).cos()
        })
    }

    /// The logarithm of the level of the days that a count covers.
    pub(crate) fn ln_level(self, count: Count) -> f64 {
        self.harmonics(count).iter().zip(self.amplitudes).map(|(wave, size)| wave * size).sum()
    }

    /// This rhythm, with these `departures` added to its amplitudes.
    pub(crate) fn plus(mut self, departures: impl Iterator<Item = f64>) -> Self {
        self.amplitudes.iter_mut().zip(departures).for_each(|(own, departure)| *own += departure);
        self
    }
}

#[test]
fn the_level_of_several_days_is_the_mean_of_theirs() {
    let rhythm = Rhythm::flat(1.0).plus([0.3, -0.2, 0.1, 0.4, -0.5, 0.05].into_iter());
    let of_day = |day: u8| rhythm.ln_level(Count::new(day.into(), 0.0));
    for days in 1..=8 {
        let together = Count { span: days.into(), ..Count::new(12.0, 0.0) };
        let mean = (13 - days..=12).map(of_day).sum::<f64>() / f64::from(days);
        assert!((rhythm.ln_level(together) - mean).abs() < 1e-14, "{days}");
    }
}

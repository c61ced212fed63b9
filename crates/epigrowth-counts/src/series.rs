//! From rows as they were given to new cases at each time, with a record of what was left out.

mod batches;
mod blocks;
mod chart;
mod entry;
mod gaps;
mod marks;
mod notes;
mod start;
mod steps;
mod sums;
mod timeline;
mod totals;

use std::ops::Range;

use epigrowth_fit::{Count, Rhythm};
use epigrowth_model::{Error, ErrorKind, TimeUnit};
use epigrowth_text::{Message, Setting};

use self::batches::Batches;
use self::blocks::Blocks;
use self::entry::Entry;
use self::steps::Steps;
pub(crate) use self::timeline::{Observed, Step, Timeline};
use crate::counts::Sum;
use crate::{Clock, Counted, Counts, Gaps, Window};

/// What a user says of how rows are to become points.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reading {
    /// The unit of the rate, if the counts have dates.
    pub(crate) unit: TimeUnit,
    pub(crate) has_weekdays: bool,
    /// Whether every count is fitted as it stands.
    pub(crate) is_plain: bool,
    pub(crate) gaps: Option<Gaps>,
    /// The first and the last time of the window, on the counts' own clock.
    pub(crate) ends: [Option<f64>; 2],
    /// The time to sum over, in the unit of the rate.
    pub(crate) sum_over: Option<f64>,
}

impl Reading {
    /// Whether the window is left to be found.
    pub(crate) fn is_automatic(self) -> bool {
        self.ends == [None; 2] && !self.is_plain
    }
}

pub(crate) struct Series<'a> {
    counts: &'a Counts,
    /// In `unit`, from the first time on.
    pub(crate) points: Vec<Count>,
    pub(crate) unit: Option<TimeUnit>,
    /// From the counts' own clock to `unit`.
    scale: f64,
    /// The first time, on that clock.
    origin: f64,
    /// One for each point.
    entries: Vec<Entry>,
    /// The entries as the rows gave them, before any were merged or left out.
    given: Vec<Entry>,
    /// The first and the last time that has a row.
    extent: [f64; 2],
    steps: Steps,
    /// With the ends of the window as whole days, where the times are.
    pub(crate) reading: Reading,
    /// Whether its rows are days.
    is_daily: bool,
    batches: Batches,
    left_out: Vec<LeftOut>,
    /// The cases before the first entry, which only totals tell.
    earlier_cases: f64,
    /// How many rows have no count at every time.
    usual_blanks: u64,
}

/// A time whose count is not fitted, or is in doubt.
struct LeftOut {
    time: f64,
    reason: Reason,
    /// Its cases, if it has any to draw.
    count: Option<Count>,
}

impl LeftOut {
    fn new(time: f64, reason: Reason) -> Self {
        Self { time, reason, count: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Missing,
    /// It has a negative code in place of a count.
    Coded,
    Negative,
    /// It is kept, but one of the rows that it sums is negative.
    Corrected,
    SeveralDays,
    Backlog,
    Incomplete,
    /// It is kept, but may be incomplete.
    Low,
}

impl<'a> Series<'a> {
    pub(crate) fn of(counts: &'a Counts, reading: Reading) -> Result<Self, Error> {
        let (unit, scale) = match counts.clock {
            Clock::Dates => (Some(reading.unit), reading.unit.days().recip()),
            Clock::Numbers(own) => (own, 1.0),
        };
        let is_by_day = counts.clock == Clock::Dates && unit != Some(TimeUnit::Hour);
        let ends = reading.ends.map(|end| end.map(|end| if is_by_day { end.floor() } else { end }));
        let mut sums = counts.sorted();
        if is_by_day {
            sums = sums::by_day(&sums, counts)?;
        }
        if counts.counted == Some(Counted::Rows) {
            sums = sums::with_zeros(&sums, counts.clock)?;
        }
        let steps = Steps::of(&sums, counts);
        if reading.gaps == Some(Gaps::Zero) {
            sums = gaps::as_zeros(&sums, counts, steps)?;
        }
        let is_in_days =
            is_by_day || matches!(counts.clock, Clock::Numbers(None | Some(TimeUnit::Day)));
        let is_daily = is_in_days && steps.shortest == 1.0;
        if reading.has_weekdays && !is_daily {
            let rule = "weekday effects need counts a day apart, and a time unit of a day or more";
            let remedy = Message::from("; leave ") + Setting::Weekday + " out";
            return Err(Error::new(ErrorKind::Invalid, Message::from(rule) + remedy));
        }
        let extent @ [_, last_time] =
            [sums.first(), sums.last()].map(|end| end.map_or(0.0, |&(time, _)| time));

        let missing = |(time, sum): (f64, Sum)| {
            LeftOut::new(time, if sum.coded > 0 { Reason::Coded } else { Reason::Missing })
        };
        let mut left_out = sums::take_missing(&mut sums, counts).into_iter().map(missing).collect();
        match counts.counted {
            None => totals::check_new(&sums, counts)?,
            Some(Counted::Cumulative) if !reading.is_plain => totals::check_cumulative(&sums)?,
            Some(_) => {}
        }
        let first_total = sums.first().filter(|_| counts.counted == Some(Counted::Cumulative));
        let entries = entry::of_sums(&sums, counts, steps, &mut left_out);
        let mut series = Self {
            counts,
            points: Vec::new(),
            unit,
            scale,
            origin: sums.first().map_or(0.0, |&(time, _)| time),
            given: entries.clone(),
            entries,
            extent,
            steps,
            reading: Reading { ends, ..reading },
            is_daily,
            batches: Batches::None,
            left_out,
            earlier_cases: first_total.map_or(0.0, |(_, sum)| sum.cases),
            usual_blanks: sums.iter().map(|(_, sum)| sum.blanks).min().unwrap_or(0),
        };
        let first_time = series.entries.first().map_or(0.0, |entry| entry.time);
        if reading.has_weekdays && reading.is_plain {
            series.group_by_weekday();
        }
        series.merge_batches()?;
        series.find_marks();
        if let Some(length) = reading.sum_over {
            series.sum_blocks(length, [first_time, last_time]);
        }
        series.points = series.entries.iter().map(|entry| series.point(entry.count)).collect();
        Ok(series)
    }

    fn group_by_weekday(&mut self) {
        let several_days = self.entries.extract_if(.., |entry| entry.count.span > 1.0);
        self.left_out
            .extend(several_days.map(|entry| LeftOut::new(entry.time, Reason::SeveralDays)));
        for entry in &mut self.entries {
            entry.count.group = entry.time.rem_euclid(7.0) as u8;
        }
    }

    fn merge_batches(&mut self) -> Result<(), Error> {
        let Reading { ends, gaps, is_plain, .. } = self.reading;
        self.batches = match self.counts.counted {
            Some(Counted::SinceLast) => Batches::Stated,
            _ if gaps.is_some() => Batches::None,
            _ if !batches::are_shown(
                &self.entries[self.bulk()],
                ends,
                self.steps.shortest,
                self.counts.counted,
            ) =>
            {
                Batches::None
            }
            _ if is_plain => Batches::Kept,
            Some(Counted::New) => return Err(batches::are_not_new()),
            _ => Batches::Found,
        };
        if self.batches.are_read() {
            self.entries = batches::merged(&self.entries, self.batches);
            self.left_out.retain(|out| out.reason != Reason::Missing);
        }
        Ok(())
    }

    /// The rows run from `first` to `last`.
    fn sum_blocks(&mut self, length: f64, [first, last]: [f64; 2]) {
        let [from, _] = self.reading.ends;
        let step = self.steps.shortest;
        // The first row that the window takes in.
        let start = match from {
            Some(from) if from > first && self.steps.are_months => {
                let times = self.entries.iter().map(|entry| entry.time);
                times.filter(|&time| time >= from).reduce(f64::min).unwrap_or(from)
            }
            Some(from) if from > first => first + step * ((from - first) / step - 1e-9).ceil(),
            _ => first,
        };
        let blocks = Blocks { start, length: length / self.scale, step };
        self.entries = blocks.sum(&self.entries, [first, last]);
    }

    pub(crate) fn point(&self, count: Count) -> Count {
        let time = self.scale * (count.time - self.origin);
        Count { time, span: self.scale * count.span, ..count }
    }

    /// Whether the counts that a window shows are whole numbers.
    pub(crate) fn are_whole(&self, window: &Range<usize>) -> bool {
        self.points[window.clone()].iter().all(|count| (count.cases - count.slack).fract() == 0.0)
    }

    /// The indices of the points, less any one or two at each end that a mistyped year may have put there.
    pub(crate) fn bulk(&self) -> Range<usize> {
        const FAR: f64 = 250.0;
        let with_cases: Vec<usize> = (0..self.entries.len())
            .filter(|&index| self.entries[index].count.cases > 0.0)
            .collect();
        let mut bulk = 0..self.entries.len();
        if self.counts.clock == Clock::Dates && with_cases.len() > 6 {
            let time = |index: usize| self.entries[index].time;
            let spread = time(with_cases[with_cases.len() - 3]) - time(with_cases[2]);
            let is_far = |&&[a, b]: &&[usize; 2]| time(b) - time(a) > FAR.max(spread);
            let pairs = || with_cases.array_windows();
            bulk.start = pairs().take(2).rfind(is_far).map_or(bulk.start, |pair| pair[1]);
            bulk.end = pairs().rev().take(2).rfind(is_far).map_or(bulk.end, |pair| pair[0] + 1);
        }
        bulk
    }

    /// A week of days that are all alike, if its points are days and so may have a rhythm.
    pub(crate) fn week(&self) -> Option<Rhythm> {
        (self.is_daily && self.reading.sum_over.is_none()).then(|| Rhythm::flat(self.scale))
    }

    /// Whether its times are dates.
    pub(crate) fn is_dated(&self) -> bool {
        self.counts.clock == Clock::Dates
    }

    /// The indices of the points in the window that the user chose.
    pub(crate) fn chosen(&self) -> Result<Range<usize>, Error> {
        let [from, to] = self.reading.ends;
        let from = from.unwrap_or(f64::MIN);
        let to = to.unwrap_or(f64::MAX);
        let time = |time| self.counts.clock.time(time);
        if from.is_nan() || to.is_nan() || from > to {
            let message = format!(
                "the window ends at {}, before it starts at {}; swap them",
                time(to),
                time(from)
            );
            return Err(Error::invalid(message));
        }
        if let (Some(first), Some(last)) = (self.entries.first(), self.entries.last())
            && (to < first.time || from > last.last_time)
        {
            return Err(Error::invalid(format!(
                "the window has no counts; they run from {} to {}",
                time(first.time),
                time(last.last_time)
            )));
        }
        let start = self.entries.partition_point(|entry| entry.time < from);
        Ok(start..self.entries.partition_point(|entry| entry.last_time <= to).max(start))
    }

    pub(crate) fn window(&self, indices: &Range<usize>, extremes: Option<[f64; 2]>) -> Window {
        let from = self.counts.clock.time(self.entries[indices.start].time);
        let to = self.counts.clock.time(self.entries[indices.end - 1].last_time);
        let (lowest_rate, highest_rate) = extremes.map(<(f64, f64)>::from).unzip();
        Window { from, to, points: indices.len() as u64, lowest_rate, highest_rate }
    }
}

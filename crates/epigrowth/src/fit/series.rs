//! From rows as they were given to new cases at each time, with a record of what was left out.

use std::ops::Range;

use epigrowth_fit::{Count, Regression};

use super::clock::civil;
use super::counts::{MOST_TIMES, Sum, too_many_times};
use super::{Chart, Clock, Counted, Counts, Window};
use crate::text::{counted, list};
use crate::{Error, ErrorKind, Note, TimeUnit};

pub(super) struct Series<'a> {
    counts: &'a Counts,
    /// In `unit`, from the first time on.
    pub(super) points: Vec<Count>,
    pub(super) unit: Option<TimeUnit>,
    /// Each point's time on the counts' own clock, and how many rows it sums.
    sources: Vec<(f64, u64)>,
    /// The shortest step between two times, on that clock.
    step: f64,
    left_out: Vec<(f64, Reason)>,
    /// Whether counts that never fall were taken as new.
    was_guessed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Missing,
    Negative,
    /// It is kept, but one of the rows that it sums is negative.
    Corrected,
    SeveralDays,
}

impl<'a> Series<'a> {
    /// `unit` is that of the rate, if the counts have dates.
    pub(super) fn of(
        counts: &'a Counts,
        unit: TimeUnit,
        has_weekdays: bool,
    ) -> Result<Self, Error> {
        let (unit, scale) = match counts.clock {
            Clock::Dates => (Some(unit), unit.days().recip()),
            Clock::Numbers(own) => (own, 1.0),
        };
        let mut sums = counts.sorted();
        let is_by_day = counts.clock == Clock::Dates && unit != Some(TimeUnit::Hour);
        if is_by_day {
            sums = by_day(&sums, counts)?;
        }
        if counts.counted == Some(Counted::Rows) {
            sums = with_zeros(&sums, counts.clock)?;
        }
        let step = sums.array_windows().map(|[a, b]| b.0 - a.0).fold(f64::INFINITY, f64::min);
        let is_daily = step == 1.0
            && (is_by_day || matches!(counts.clock, Clock::Numbers(None | Some(TimeUnit::Day))));
        if has_weekdays && !is_daily {
            return Err(Error::invalid(
                "weekday effects need counts a day apart; leave --weekday out",
            ));
        }
        // A region that never reports is no reason to lose every time.
        let usual_blanks = sums.iter().map(|(_, sum)| sum.blanks).min().unwrap_or(0);
        let is_missing = |sum: &Sum| sum.blanks > usual_blanks || sum.blanks == sum.rows;
        let mut left_out: Vec<_> = sums
            .extract_if(.., |(_, sum)| is_missing(sum))
            .map(|(time, _)| (time, Reason::Missing))
            .collect();
        let was_guessed = counts.counted.is_none() && could_be_cumulative(&sums, counts)?;

        let origin = sums.first().map_or(0.0, |first| first.0);
        let (mut points, mut sources, mut before) = (Vec::new(), Vec::new(), None);
        for (time, sum) in sums {
            let (cases, span) = match before.replace((time, sum.cases)) {
                _ if counts.counted != Some(Counted::Cumulative) => (sum.cases, step),
                Some((then, total)) => (sum.cases - total, time - then),
                None => continue,
            };
            let reason = match cases {
                ..0.0 => Some(Reason::Negative),
                _ if has_weekdays && span > 1.0 => Some(Reason::SeveralDays),
                _ => sum.has_negative.then_some(Reason::Corrected),
            };
            left_out.extend(reason.map(|reason| (time, reason)));
            if reason.is_none_or(|reason| reason == Reason::Corrected) {
                let group = if has_weekdays { time.rem_euclid(7.0) as u8 } else { 0 };
                points.push(Count {
                    time: scale * (time - origin),
                    cases,
                    span: scale * span,
                    group,
                });
                sources.push((time, sum.rows - sum.blanks));
            }
        }
        Ok(Self { counts, points, unit, sources, step, left_out, was_guessed })
    }

    /// Whether its points are days, with no level for each day of the week.
    pub(super) fn could_have_weekdays(&self) -> bool {
        let is_in_days = self.counts.clock == Clock::Dates || self.unit == Some(TimeUnit::Day);
        is_in_days && self.step == 1.0 && self.points.iter().all(|point| point.group == 0)
    }

    /// The places of the points from one time to another.
    pub(super) fn between(&self, ends: [Option<f64>; 2]) -> Result<Range<usize>, Error> {
        let is_by_day = self.counts.clock == Clock::Dates && self.unit != Some(TimeUnit::Hour);
        let [from, to] = ends.map(|end| end.map(|end| if is_by_day { end.floor() } else { end }));
        let [from, to] = [from.unwrap_or(f64::MIN), to.unwrap_or(f64::MAX)];
        let time = |time| self.counts.clock.time(time);
        if from.is_nan() || to.is_nan() || from > to {
            let message = format!(
                "the window ends at {}, before it starts at {}; swap them",
                time(to),
                time(from)
            );
            return Err(Error::invalid(message));
        }
        let places = self.sources.partition_point(|at| at.0 < from)
            ..self.sources.partition_point(|at| at.0 <= to);
        match (self.sources.first(), self.sources.last()) {
            (Some(first), Some(last)) if to < first.0 || from > last.0 => {
                Err(Error::invalid(format!(
                    "the window has no counts; they run from {} to {}",
                    time(first.0),
                    time(last.0)
                )))
            }
            _ => Ok(places),
        }
    }

    pub(super) fn window(&self, places: &Range<usize>, moved: Option<[f64; 2]>) -> Window {
        let [from, to] = [places.start, places.end - 1]
            .map(|place| self.counts.clock.time(self.sources[place].0));
        let (lowest_rate, highest_rate) = moved.map(<(f64, f64)>::from).unzip();
        Window { from, to, points: places.len() as u64, lowest_rate, highest_rate }
    }

    /// `score` is how many standard errors the band reaches to each side.
    pub(super) fn chart(
        &self,
        places: &Range<usize>,
        regression: &Regression,
        score: f64,
    ) -> Chart {
        let usual = self.points.iter().map(|point| point.span).fold(f64::INFINITY, f64::min);
        let is_dated = self.counts.clock == Clock::Dates;
        let at = |place: usize| {
            if is_dated {
                self.points[place].time - self.points[0].time
            } else {
                self.sources[place].0
            }
        };
        let ln_mean = regression.ln_mean();
        let band = |place: usize| {
            let [mean, error] = ln_mean(Count { span: usual, ..self.points[place] });
            [at(place), mean.exp(), (mean - score * error).exp(), (mean + score * error).exp()]
        };
        let count = |(place, point): (usize, &Count)| [at(place), point.cases * usual / point.span];
        Chart {
            origin: is_dated.then(|| self.counts.clock.time(self.sources[0].0)),
            counts: self.points.iter().enumerate().map(count).collect(),
            window: places.clone(),
            band: places.clone().map(band).collect(),
        }
    }

    /// How the rows in and just around a window were read.
    pub(super) fn notes(&self, places: &Range<usize>, ends: [Option<f64>; 2]) -> Vec<Note> {
        let sources = &self.sources[places.clone()];
        let [first, last] = [sources[0].0, sources[sources.len() - 1].0];
        let within = ends[0].unwrap_or(first).min(first)..=ends[1].unwrap_or(last).max(last);
        let at = |wanted| {
            let times: Vec<_> = self
                .left_out
                .iter()
                .filter(|(time, reason)| *reason == wanted && within.contains(time))
                .collect();
            let shown =
                times.iter().take(4).map(|(time, _)| self.counts.clock.time(*time).to_string());
            let more = (times.len() > 4).then(|| counted(times.len() as u64 - 4, "other time"));
            (!times.is_empty()).then(|| list(shown.chain(more), "and"))
        };
        let rows = || sources.iter().map(|source| source.1);
        let (fewest, most) = (rows().min().unwrap_or(1), rows().max().unwrap_or(1));
        let is_list = self.counts.counted == Some(Counted::Rows);
        let has_gaps = sources.array_windows().any(|[a, b]| {
            b.0 - a.0 > 1.5 * self.step
                && !self.left_out.iter().any(|(time, _)| (a.0..b.0).contains(time))
        });
        let gaps = match self.counts.counted {
            Some(Counted::Cumulative) => "A total after a gap is spread over all of that gap.",
            _ => {
                "They are taken as missing, not as zeros, and each count as that of one step. If they had no cases, add them with a count of 0."
            }
        };
        let notes = [
            ("read-as-new", self.was_guessed.then(|| "The counts never fall. They are read as new cases; if they are running totals, give --counts cumulative.".into())),
            ("missing-counts", at(Reason::Missing).map(|times| format!("A count is missing at {times}. That is not taken as 0."))),
            ("negative-counts", at(Reason::Negative).map(|times| format!("The new cases are negative at {times}, and are left out. The cases that they correct are not."))),
            ("negative-counts", at(Reason::Corrected).map(|times| format!("Negative counts are part of the sum at {times}."))),
            ("several-days", at(Reason::SeveralDays).map(|times| format!("The cases at {times} cover several days, so they have no weekday, and are left out."))),
            ("gaps", has_gaps.then(|| format!("Some times in the window have no row. {gaps}"))),
            ("rows-summed", (!is_list && most > 1 && fewest == most).then(|| format!("Each count is the sum of {most} rows. Pick some with --where, if they overlap or should not be summed."))),
            ("uneven-rows", (!is_list && fewest < most).then(|| format!("The counts are sums of between {fewest} and {most} rows. If a region is missing at some times, or a row is repeated, that bends the growth; pick rows with --where."))),
            ("undated-rows", (self.counts.undated > 0).then(|| format!("Rows left out for having no time: {}.", self.counts.undated))),
            ("whole-times", self.counts.were_cut.then(|| "Cases are counted between whole numbers of time. For finer steps, give the times in a smaller unit.".into())),
        ];
        notes.into_iter().filter_map(|(code, message)| Some(Note::new(code, message?))).collect()
    }
}

fn by_day(sums: &[(f64, Sum)], counts: &Counts) -> Result<Vec<(f64, Sum)>, Error> {
    let day = |stamps: &[(f64, Sum)]| {
        let day = stamps[0].0.floor();
        if stamps.len() > 1 && counts.counted == Some(Counted::Cumulative) {
            return Err(Error::invalid(format!(
                "{} has totals at several times of day, which cannot be summed; keep one, or give --time-unit hour",
                counts.clock.time(day)
            )));
        }
        let add = |a: Sum, (_, b): &(f64, Sum)| Sum {
            cases: a.cases + b.cases,
            rows: a.rows + b.rows,
            blanks: a.blanks + b.blanks,
            has_negative: a.has_negative | b.has_negative,
        };
        Ok((day, stamps.iter().fold(Sum::default(), add)))
    };
    sums.chunk_by(|a, b| a.0.floor() == b.0.floor()).map(day).collect()
}

/// A line list's counts at every hour, day, week or month: whichever its times keep to.
fn with_zeros(sums: &[(f64, Sum)], clock: Clock) -> Result<Vec<(f64, Sum)>, Error> {
    let (Some(&(first, _)), Some(&(last, _))) = (sums.first(), sums.last()) else {
        return Ok(Vec::new());
    };
    let all =
        |test: &dyn Fn(f64) -> bool| sums.len() > 2 && sums.iter().all(|&(time, _)| test(time));
    let starts_month = |time: f64| civil(time).is_some_and(|date| date.day() == 1);
    let is_monthly = clock == Clock::Dates && all(&starts_month);
    let (is_weekly, is_hourly) =
        (all(&|time| (time - first) % 7.0 == 0.0), sums.iter().any(|at| at.0.fract() != 0.0));
    let per_unit = if is_hourly { 24.0 } else { 1.0 };
    let steps = ((last - first) * per_unit).round();
    if steps > MOST_TIMES as f64 {
        return Err(too_many_times());
    }
    let times =
        (0..=steps as u32).map(|step| ((first * per_unit).round() + f64::from(step)) / per_unit);
    let times = times.filter(|&time| {
        if is_monthly { starts_month(time) } else { !is_weekly || (time - first) % 7.0 == 0.0 }
    });
    let mut sums = sums.iter().peekable();
    let count = |time: f64| {
        let cases = sums.next_if(|(own, _)| *own < time + 1e-3).map_or(0.0, |(_, sum)| sum.cases);
        (time, Sum { cases, rows: 1, ..Sum::default() })
    };
    Ok(times.map(count).collect())
}

/// Whether a note must say so. It is an error where that is likely.
fn could_be_cumulative(sums: &[(f64, Sum)], counts: &Counts) -> Result<bool, Error> {
    if sums.iter().all(|(_, sum)| sum.cases == 0.0) {
        return Err(Error::new(ErrorKind::OutOfReach, "there are no cases at all, so there is no growth rate; check the column and any condition".into()));
    }
    let falls = sums.array_windows().filter(|[a, b]| b.1.cases < a.1.cases).count();
    // Totals are sometimes revised downwards.
    let is_likely = match falls {
        _ if counts.suggests_totals => 10 * falls <= sums.len(),
        0 => sums.len() >= 14,
        _ => sums.len() >= 60 && 30 * falls <= sums.len(),
    };
    if is_likely {
        let never = if falls == 0 { "never" } else { "hardly ever" };
        return Err(Error::invalid(format!(
            "the counts {never} fall, so they may be cumulative; say which with --counts cumulative or --counts new"
        )));
    }
    Ok(falls == 0)
}

//! Steps on the sums at each time, before they become points.

use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Setting};

use crate::clock::civil;
use crate::counts::{MAX_TIMES, Sum, too_many_times};
use crate::{Clock, Counted, Counts};

pub(super) fn by_day(sums: &[(f64, Sum)], counts: &Counts) -> Result<Vec<(f64, Sum)>, Error> {
    let day = |stamps: &[(f64, Sum)]| {
        let (first, _) = stamps[0];
        let day = first.floor();
        if stamps.len() > 1 && counts.counted == Some(Counted::Cumulative) {
            let text = format!(
                "{} has totals at several times of day, which cannot be summed; keep one, or give ",
                counts.clock.time(day)
            );
            let message = Message::from(text) + Setting::TimeUnit.to("hour");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok((day, stamps.iter().fold(Sum::default(), |sum, &(_, stamp)| sum + stamp)))
    };
    sums.chunk_by(|(a, _), (b, _)| a.floor() == b.floor()).map(day).collect()
}

/// A line list's counts at every hour, day, week or month: whichever its times keep to.
pub(super) fn with_zeros(sums: &[(f64, Sum)], clock: Clock) -> Result<Vec<(f64, Sum)>, Error> {
    let (Some(&(first, _)), Some(&(last, _))) = (sums.first(), sums.last()) else {
        return Ok(Vec::new());
    };
    let all =
        |test: &dyn Fn(f64) -> bool| sums.len() > 2 && sums.iter().all(|&(time, _)| test(time));
    let starts_month = |time: f64| civil(time).is_some_and(|date| date.day() == 1);
    let is_monthly = clock == Clock::Dates && all(&starts_month);
    let is_weekly = all(&|time| (time - first) % 7.0 == 0.0);
    let is_hourly = sums.iter().any(|(time, _)| (24.0 * (time - first)).round() % 24.0 != 0.0);
    let per_unit = if is_hourly { 24.0 } else { 1.0 };
    let steps = ((last - first) * per_unit).round();
    if steps > MAX_TIMES as f64 {
        return Err(too_many_times());
    }
    let time =
        |step: f64| if is_hourly { ((24.0 * first).round() + step) / 24.0 } else { first + step };
    let times = (0..=steps as u32).map(f64::from).map(time);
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

/// Takes out the times that lack a count, and returns them.
pub(super) fn take_missing(sums: &mut Vec<(f64, Sum)>, counts: &Counts) -> Vec<(f64, Sum)> {
    // A region that never reports is no reason to lose every time.
    let usual_blanks = sums.iter().map(|(_, sum)| sum.blanks).min().unwrap_or(0);
    let is_missing = |sum: &Sum| match counts.counted {
        _ if sum.blanks == sum.rows => true,
        // A region with no report yet loses no case.
        Some(Counted::SinceLast) => sum.coded > usual_blanks,
        _ => sum.blanks > usual_blanks,
    };
    let mut missing: Vec<_> = sums.extract_if(.., |(_, sum)| is_missing(sum)).collect();
    if counts.counted == Some(Counted::Cumulative) {
        // A total that lacks a region, or is 0 for "no report", would count its cases again as it returns.
        let mut before = Sum::default();
        let last = sums.last().map_or_else(Sum::default, |&(_, sum)| sum);
        let is_dip = |(_, sum): &mut (f64, Sum)| {
            let is_dip = sum.rows < before.rows.min(last.rows)
                || sum.cases == 0.0 && before.cases.min(last.cases) > 0.0;
            before = if is_dip { before } else { *sum };
            is_dip
        };
        missing.extend(sums.extract_if(.., is_dip));
        missing.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    }
    missing
}

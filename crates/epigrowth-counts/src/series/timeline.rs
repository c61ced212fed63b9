//! Every step of a series, beside the counts that can be fitted.

use std::iter::successors;
use std::ops::Range;

use epigrowth_fit::Count;
use epigrowth_model::{Error, Note, TimeUnit};

use super::Series;
use crate::{Clock, Time};

/// Its times are on the counts' own clock.
pub(crate) struct Timeline {
    pub(crate) clock: Clock,
    /// The steps of the window, and then those ahead of it.
    pub(crate) steps: Vec<Step>,
    pub(crate) observed: Vec<Observed>,
    /// How many of the last of those are a little low, and may be incomplete.
    pub(crate) doubtful: usize,
    /// The usual length of a step.
    pub(crate) step: f64,
    /// The length of the clock's unit in the unit of the rate.
    pub(crate) scale: f64,
    pub(crate) unit: Option<TimeUnit>,
    /// Whether the counts may depend on the day of the week.
    pub(crate) is_daily: bool,
    pub(crate) notes: Vec<Note>,
}

/// One step of time, which may have no row.
pub(crate) struct Step {
    pub(crate) time: Time,
    /// The same, as a number.
    pub(crate) position: f64,
    pub(crate) end: f64,
    pub(crate) length: f64,
    /// The time that its cases came in, which is longer if they are the rise of a total over a gap.
    pub(crate) covered: f64,
    /// Its new cases as they were given, unless they are missing or hidden.
    pub(crate) cases: Option<f64>,
    pub(crate) imported: f64,
}

/// A count to fit, whose time is the end of all that it covers.
pub(crate) struct Observed {
    pub(crate) count: Count,
    /// The time of its row.
    pub(crate) position: f64,
    pub(crate) imported: f64,
}

impl Series<'_> {
    /// The steps of the window, and so many `ahead`.
    pub(crate) fn timeline(&self, ahead: usize, max_steps: usize) -> Result<Timeline, Error> {
        let (chosen, bulk) = (self.chosen()?, self.bulk());
        let start = chosen.start.max(bulk.start);
        let window = start..chosen.end.min(bulk.end).max(start);
        self.check_gaps(&window)?;
        let mut notes = if window.is_empty() { Vec::new() } else { self.notes(&window) };
        let (complete, on_low) =
            self.surely_complete(&window).filter(|_| !self.reading.is_plain).unzip();
        notes.extend(on_low);
        Ok(Timeline {
            clock: self.counts.clock,
            steps: self.steps_over(&window, ahead, max_steps)?,
            doubtful: complete.map_or(0, |complete| window.end - complete.end),
            observed: self.entries[window.clone()]
                .iter()
                .map(|own| Observed {
                    count: own.count,
                    position: own.time,
                    imported: own.imported,
                })
                .collect(),
            step: if self.steps.are_months { TimeUnit::Month.days() } else { self.steps.shortest },
            scale: self.scale,
            unit: self.unit,
            is_daily: self.is_daily,
            notes,
        })
    }

    fn steps_over(
        &self,
        window: &Range<usize>,
        ahead: usize,
        max_steps: usize,
    ) -> Result<Vec<Step>, Error> {
        if window.len() < 2 {
            return Ok(Vec::new());
        }
        // Rows beyond a mistyped year are left out with it.
        let (bulk, [from, to]) = (self.bulk(), self.reading.ends);
        let first = if bulk.start > 0 { self.entries[bulk.start].time } else { self.extent[0] };
        let last = if bulk.end < self.entries.len() {
            self.entries[bulk.end - 1].time
        } else {
            self.extent[1]
        };
        let close = 1e-6 * self.steps.shortest;
        let [from, to] =
            [first.max(from.unwrap_or(first)) - close, last.min(to.unwrap_or(last)) + close];
        if to - from > self.steps.shortest * max_steps as f64 {
            return Err(crate::rt::too_long());
        }
        let given = self
            .given
            .iter()
            .map(|entry| entry.time)
            .chain(self.left_out.iter().map(|out| out.time));
        let mut times: Vec<f64> = given.chain([first, last]).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let after =
            |time: f64| successors(Some(time), |&time| Some(self.steps.after(time))).skip(1);
        // A gap gets its steps too, if it is made of whole ones.
        let with_gap = |&[time, next]: &[f64; 2]| {
            let is_whole = time < to
                && next > from
                && after(time)
                    .find(|&own| own > next - close)
                    .is_some_and(|own| own < next + close);
            [time]
                .into_iter()
                .chain(after(time).take_while(move |&own| is_whole && own < next - close))
        };
        let filled = times.array_windows().flat_map(with_gap).chain(times.last().copied());
        let mut times: Vec<f64> = filled.filter(|time| (from..=to).contains(time)).collect();
        let shown = times.len();
        times.extend(times.last().copied().into_iter().flat_map(after).take(ahead));
        let step = |(index, position): (usize, f64)| {
            let given = self.given.binary_search_by(|entry| entry.time.total_cmp(&position)).ok();
            let given = given.filter(|_| index < shown).map(|index| &self.given[index]);
            Step {
                time: self.counts.clock.time(position),
                position,
                end: self.steps.end(position),
                length: self.steps.length(position),
                covered: given.map_or(self.steps.length(position), |entry| entry.count.span),
                cases: given
                    .filter(|entry| entry.count.slack == 0.0)
                    .map(|entry| entry.count.cases),
                imported: given.map_or(0.0, |entry| entry.imported),
            }
        };
        Ok(times.into_iter().enumerate().map(step).collect())
    }
}

//! Times that have no row, among counts of new cases.

use std::iter::successors;
use std::ops::Range;

use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting};

use super::entry::Entry;
use super::steps::Steps;
use super::{LeftOut, Series};
use crate::counts::{MAX_TIMES, Sum, too_many_times};
use crate::{Counted, Counts};

/// Beside a count of this many or fewer, a step may well have had no case.
const FEW: f64 = 5.0;

/// The `sums`, with a 0 at each step between them that has no row.
pub(super) fn as_zeros(
    sums: &[(f64, Sum)],
    counts: &Counts,
    steps: Steps,
) -> Result<Vec<(f64, Sum)>, Error> {
    if matches!(counts.counted, Some(Counted::Cumulative | Counted::SinceLast)) {
        let rule = " is for new cases, since a total or a count since the last covers any gap; leave it out";
        return Err(Error::new(ErrorKind::Invalid, Setting::Gaps.to("zero") + rule));
    }
    let mut filled: Vec<_> = sums.iter().take(1).copied().collect();
    for &[(before, _), next @ (after, _)] in sums.array_windows() {
        let times = successors(Some(before), |&time| Some(steps.after(time))).skip(1);
        let inside = times.take_while(|time| after - time > steps.shortest / 2.0).take(MAX_TIMES);
        filled.extend(inside.map(|time| (time, Sum { rows: 1, ..Sum::default() })));
        filled.push(next);
        if filled.len() > MAX_TIMES {
            return Err(too_many_times());
        }
    }
    Ok(filled)
}

impl Series<'_> {
    /// The entries on either side of each gap in a `window`.
    fn gaps(&self, window: &Range<usize>) -> impl Iterator<Item = &[Entry; 2]> {
        let is_gap = |[before, after]: &&[Entry; 2]| {
            let lies_between = |out: &LeftOut| (before.time..after.time).contains(&out.time);
            !self.batches.are_read()
                && after.time - before.last_time > 1.5 * self.steps.length(before.last_time)
                && !self.left_out.iter().any(lies_between)
        };
        self.entries[window.clone()].array_windows().filter(is_gap)
    }

    /// Refuses a `window` whose gaps may be the zeros that the counts never show.
    pub(crate) fn check_gaps(&self, window: &Range<usize>) -> Result<(), Error> {
        let is_settled = self.reading.gaps.is_some()
            || self.reading.is_plain
            || self.counts.shows_zeros
            || !matches!(self.counts.counted, None | Some(Counted::New));
        if is_settled {
            return Ok(());
        }
        let may_be_zero = |sides: &&[Entry; 2]| {
            sides.iter().any(|side| side.count.cases * self.steps.shortest <= FEW * side.count.span)
        };
        let Some([before, after]) = self.gaps(window).find(may_be_zero) else {
            return Ok(());
        };
        let cause = format!(
            "no row lies between {} and {}, and no count is 0, so times with no case may have been left \
             out. If they had no case, give ",
            self.counts.clock.time(before.last_time),
            self.counts.clock.time(after.time)
        );
        let remedy = Setting::Gaps.to("zero")
            + "; if their cases are not known, give "
            + Setting::Gaps.to("missing");
        Err(Error::new(ErrorKind::Invalid, Message::from(cause) + remedy))
    }

    pub(super) fn note_on_gaps(&self, window: &Range<usize>) -> Option<Note> {
        let reading = match self.counts.counted {
            _ if self.reading.gaps.is_some() => return None,
            Some(Counted::Cumulative) => "A total after a gap is spread over all of that gap.",
            _ => "They are taken as missing, and each count as that of one step.",
        };
        let message = format!("Some times in the window have no row. {reading}");
        self.gaps(window).next().map(|_| Note::new(Code::Gaps, message))
    }
}

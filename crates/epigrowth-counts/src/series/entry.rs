//! The new cases of each row, or of several rows together.

use epigrowth_fit::Count;

use super::steps::Steps;
use super::{LeftOut, Reason};
use crate::counts::Sum;
use crate::{Counted, Counts};

/// Its times are on the counts' own clock.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) count: Count,
    /// The time of its row, or of the first one that it sums.
    pub(super) time: f64,
    /// The time of the last row that it sums.
    pub(super) last_time: f64,
    /// The time since the row before it that had a count of any kind.
    pub(super) since_last: f64,
    /// How many rows share its time.
    pub(super) rows: u64,
    /// Those of its cases that were infected elsewhere.
    pub(super) imported: f64,
}

pub(super) fn counts_of(entries: &[Entry]) -> Vec<Count> {
    entries.iter().map(|entry| entry.count).collect()
}

/// An entry for each of the `sums` that has new cases to fit. The rest are added to `left_out`.
///
/// That already has the times with no count, in order.
pub(super) fn of_sums(
    sums: &[(f64, Sum)],
    counts: &Counts,
    steps: Steps,
    left_out: &mut Vec<LeftOut>,
) -> Vec<Entry> {
    let is_coded = |out: &&LeftOut| out.reason == Reason::Coded;
    let coded: Vec<f64> = left_out.iter().filter(is_coded).map(|out| out.time).collect();
    let first_blank = left_out.first().map(|out| out.time);
    let are_totals = counts.counted == Some(Counted::Cumulative);

    let mut entries = Vec::new();
    let mut before: Option<(f64, Sum)> = None;
    for &(time, sum) in sums {
        let end = steps.end(time);
        let previous = before.replace((time, sum));
        let (cases, imported, span) = match previous {
            _ if !are_totals => (sum.cases, sum.imported, steps.length(time)),
            Some((then, total)) => {
                (sum.cases - total.cases, sum.imported - total.imported, end - steps.end(then))
            }
            None => continue,
        };
        let last_code = coded[..coded.partition_point(|&code| code < time)].last().copied();
        let last_report =
            previous.map(|(then, _)| then).into_iter().chain(last_code).reduce(f64::max);
        let since_last = match last_report {
            _ if are_totals => span,
            Some(then) => end - steps.end(then),
            None => span + first_blank.map_or(0.0, |first| (time - first).max(0.0)),
        };
        if cases < 0.0 {
            left_out.push(LeftOut::new(time, Reason::Negative));
            continue;
        } else if sum.negatives > 0 {
            left_out.push(LeftOut::new(time, Reason::Corrected));
        }
        let min_hidden = if counts.shows_zeros { sum.hidden } else { 0 };
        let slack = (sum.max_hidden - min_hidden) as f64 / 2.0;
        let count = Count { span, slack, ..Count::new(end, cases + min_hidden as f64 + slack) };
        let rows = sum.rows - sum.blanks;
        entries.push(Entry {
            count,
            time,
            last_time: time,
            since_last,
            rows,
            imported: imported.clamp(0.0, count.cases),
        });
    }
    entries
}

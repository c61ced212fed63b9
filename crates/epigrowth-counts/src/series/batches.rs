//! Counts that each cover the time since the last.

use std::ops::Range;

use epigrowth_fit::Count;
use epigrowth_fit::reporting::{MAX_BATCH, evidence_of_batches, reports};
use epigrowth_model::{Error, ErrorKind};
use epigrowth_text::{Message, Setting};

use super::entry::{Entry, counts_of};
use crate::Counted;

/// Counts show batches if they are e to this power times as likely that way.
const CLEAR: f64 = 6.0;
/// A window with this many steps that have no report shares the pattern of the whole series.
const MIN_SILENT: f64 = 3.0;

/// What became of counts that each cover the time since the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Batches {
    None,
    /// The counts show them, but a plain fit takes each count as it stands.
    Kept,
    Found,
    Stated,
}

impl Batches {
    pub(super) fn are_read(self) -> bool {
        matches!(self, Self::Found | Self::Stated)
    }
}

/// Whether the entries show batches, or those between the `ends` of a window do.
pub(super) fn are_shown(
    entries: &[Entry],
    ends: [Option<f64>; 2],
    step: f64,
    counted: Option<Counted>,
) -> bool {
    // It takes more to doubt what the user said.
    let clear = if counted == Some(Counted::New) { 2.0 * CLEAR } else { CLEAR };
    let evidence = |entries: &[Entry]| evidence_of_batches(&counts_of(entries), &covering(entries));
    if ends == [None; 2] {
        return evidence(entries) > clear;
    }
    let [from, to] = ends;
    let start = entries.partition_point(|entry| from.is_some_and(|from| entry.time < from));
    let end = entries.partition_point(|entry| to.is_none_or(|to| entry.time <= to)).max(start);
    // The report before the window shows what the first one in it covers.
    let before = entries[..start].iter().rposition(|entry| entry.count.cases > 0.0);
    let silent = |entry: &Entry| {
        f64::from(entry.count.cases == 0.0) + (entry.since_last - entry.count.span) / step
    };
    let is_pattern = entries[start..end].iter().map(silent).sum::<f64>() >= MIN_SILENT;
    let own = evidence(&entries[before.unwrap_or(start)..end]);
    own > clear || own > 0.0 && is_pattern && evidence(entries) > clear
}

/// The error for batches among counts that were said to be new cases, each of one step.
pub(super) fn are_not_new() -> Error {
    let cause = Message::from("the counts come in batches, which ")
        + Setting::Counted.to("new")
        + " rules out: a count after zeros or gaps is about as large as all of that time would give. If each \
           covers the time since the last, give ";
    let remedy = Setting::Counted.to("since-last")
        + "; if the zeros are true, give "
        + Setting::Gaps.to("zero");
    Error::new(ErrorKind::Invalid, cause + remedy)
}

fn covering(entries: &[Entry]) -> Vec<Count> {
    entries.iter().map(|entry| Count { span: entry.since_last, ..entry.count }).collect()
}

/// An entry for each report, over all the time that it covers.
///
/// If the batches were only found, a run of zeros that is far longer than they are stays as it is.
pub(super) fn merged(entries: &[Entry], batches: Batches) -> Vec<Entry> {
    let counts = covering(entries);
    let merge = |indices: Range<usize>| {
        let last = &entries[indices.end - 1];
        let span = counts[indices].iter().map(|count| count.span).sum();
        Entry { count: Count { span, ..last.count }, ..last.clone() }
    };
    let reports = reports(&counts);
    let longest = reports
        .iter()
        .skip(1)
        .map(Range::len)
        .filter(|&length| length <= MAX_BATCH)
        .max()
        .unwrap_or(1);
    let mut merged = Vec::new();
    for indices in &reports {
        match batches == Batches::Found && indices.start > 0 && indices.len() > MAX_BATCH {
            true => merged.extend_from_slice(&entries[indices.clone()]),
            false => merged.push(merge(indices.clone())),
        }
    }
    let silent = &entries[reports.last().map_or(0, |last| last.end)..];
    if batches == Batches::Found && silent.len() > 2 * longest {
        merged.extend_from_slice(silent);
    }
    // Nothing says what the first report covers, unless it keeps the pace of the next.
    if let [first, next, ..] = &merged[..]
        && (first.count.span / next.count.span - 1.0).abs() > 0.11
    {
        merged.remove(0);
    }
    merged
}

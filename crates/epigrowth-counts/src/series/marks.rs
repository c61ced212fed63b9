//! Backlogs, and last counts that are not yet complete.

use std::ops::Range;

use epigrowth_fit::reporting::{Truncation, backlogs, truncation};
use epigrowth_fit::{Count, Rhythm};
use epigrowth_model::{Code, Note, TimeUnit};
use epigrowth_text::{Message, Setting};
use foldhash::HashSet;

use super::entry::{Entry, counts_of};
use super::{LeftOut, Reason, Series};

/// How many days a report may be late by.
const LATEST: f64 = 21.0;
/// The most counts that may be incomplete.
const MAX_INCOMPLETE: usize = 14;

impl Series<'_> {
    pub(super) fn find_marks(&mut self) {
        let bulk = &self.entries[self.bulk()];
        let backlogs = backlogs(&counts_of(bulk));
        let is_ordinary = |index: &usize| backlogs.binary_search(index).is_err();
        let others: Vec<&Entry> =
            (0..bulk.len()).filter(is_ordinary).map(|index| &bulk[index]).collect();

        let days = self.scale * self.unit.map_or(0.0, TimeUnit::days);
        let end = others.last().map_or(0.0, |last| last.time);
        let recent = others.iter().rev().take_while(|entry| days * (end - entry.time) < LATEST);
        let counts: Vec<Count> = others.iter().map(|entry| entry.count).collect();
        // A weekend at the end must not pass for late reports.
        let last = counts.len().saturating_sub(MAX_INCOMPLETE)..counts.len();
        let rhythm = self.is_daily.then(|| Rhythm::flat(1.0).shown_by(&counts, last)).flatten();
        let even = |&count: &Count| rhythm.map_or(count, |rhythm| rhythm.removed_from(count));
        let even: Vec<Count> = counts.iter().map(even).collect();
        let day = if days > 0.0 { days.recip() } else { self.steps.shortest };
        let (late, low) = match truncation(&even, recent.count().min(MAX_INCOMPLETE), day) {
            Truncation::Clear(counts) => (counts, 0),
            Truncation::Possible(counts) => (0, counts),
        };
        let low =
            others[others.len() - low..].first().map(|first| LeftOut::new(first.time, Reason::Low));

        let mark =
            |entry: &Entry, reason| LeftOut { time: entry.time, reason, count: Some(entry.count) };
        let mut marks: Vec<_> =
            backlogs.iter().map(|&index| mark(&bulk[index], Reason::Backlog)).collect();
        marks.extend(
            others[others.len() - late..].iter().map(|entry| mark(entry, Reason::Incomplete)),
        );
        if !self.reading.is_plain {
            let marked: HashSet<u64> = marks.iter().map(|mark| mark.time.to_bits()).collect();
            self.entries.retain(|entry| !marked.contains(&entry.time.to_bits()));
        }
        self.left_out.extend(marks.into_iter().chain(low));
    }

    /// The part of a `window` before any counts that may be incomplete, with a note, if it has such counts.
    pub(crate) fn surely_complete(&self, window: &Range<usize>) -> Option<(Range<usize>, Note)> {
        let first = self.left_out.iter().find(|out| out.reason == Reason::Low)?.time;
        let end = self.entries.partition_point(|entry| entry.last_time < first);
        let message = format!(
            "The counts from {} on are a little low. Growth may have slowed, or their cases may still be \
             being reported, and the interval allows for both.",
            self.counts.clock.time(first)
        );
        window.contains(&end).then(|| (window.start..end, Note::new(Code::LastCountsLow, message)))
    }

    /// The notes on the backlogs and incomplete counts from `first` to `last`.
    pub(super) fn notes_on_marks(&self, first: f64, last: f64) -> impl Iterator<Item = Note> {
        let effect = || match self.reading.is_plain {
            true => Message::from(" They are in the fit, because of ") + Setting::Plain + ".",
            false => " They are left out.".into(),
        };
        let backlog = self.listed(&self.times_with(Reason::Backlog, first, last)).map(|times| {
            let cause = format!(
                "The cases at {times} stand far above their neighbours, as a backlog or one cluster does."
            );
            Note::new(Code::Backlog, Message::from(cause) + effect())
        });
        let late = self.times_with(Reason::Incomplete, first, last).first().map(|&first| {
            let cause = format!(
                "The counts from {} on fall away from the trend as incomplete counts do, whose cases are \
                 still being reported (right truncation).",
                self.counts.clock.time(first)
            );
            Note::new(Code::Incomplete, Message::from(cause) + effect())
        });
        backlog.into_iter().chain(late)
    }
}

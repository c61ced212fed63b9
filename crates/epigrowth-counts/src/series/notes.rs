//! The notes on how rows became points.

use std::ops::Range;

use epigrowth_model::{Code, Note};
use epigrowth_text::{Message, Setting, counted};

use super::batches::Batches;
use super::entry::Entry;
use super::{Reason, Series};
use crate::counts::Counted;

impl Series<'_> {
    /// How the rows in and just around a window were read.
    pub(crate) fn notes(&self, indices: &Range<usize>) -> Vec<Note> {
        let entries = &self.entries[indices.clone()];
        let [from, to] = self.reading.ends;
        let first = from.unwrap_or(f64::MAX).min(entries[0].time);
        let last = to.unwrap_or(f64::MIN).max(entries[entries.len() - 1].last_time);
        let times = |reason| self.listed(&self.times_with(reason, first, last));
        let notes = [
            self.batches(),
            times(Reason::Missing).map(|times| {
                let message = format!("A count is missing at {times}. That is not taken as 0.");
                Note::new(Code::MissingCounts, message)
            }),
            // Codes are mostly for small counts, which come before an automatic window.
            self.listed(&self.times_with(Reason::Coded, from.unwrap_or(f64::MIN), last)).as_deref().map(coded),
            self.hidden_counts(entries),
            times(Reason::Negative).map(|times| {
                let message = format!(
                    "The new cases are negative at {times}, and are left out. The cases that they \
                     correct are not."
                );
                Note::new(Code::NegativeCounts, message)
            }),
            times(Reason::Corrected).map(|times| {
                let message = format!("Negative counts are part of the sum at {times}.");
                Note::new(Code::NegativeCounts, message)
            }),
            times(Reason::SeveralDays).map(|times| {
                let message = format!(
                    "The cases at {times} cover several days, so they have no weekday, and are left out."
                );
                Note::new(Code::SeveralDays, message)
            }),
            self.blank_rows(),
            self.stray_times(),
            self.note_on_gaps(indices),
            self.summed_rows(entries),
            self.undated_rows(),
            self.counts.were_cut.then(whole_times),
        ];
        let marks = self.notes_on_marks(from.unwrap_or(f64::MIN), to.unwrap_or(f64::MAX));
        marks.chain(notes.into_iter().flatten()).collect()
    }

    pub(super) fn times_with(&self, reason: Reason, first: f64, last: f64) -> Vec<f64> {
        let found = self.left_out.iter().filter(|out| out.reason == reason);
        found.map(|out| out.time).filter(|time| (first..=last).contains(time)).collect()
    }

    fn batches(&self) -> Option<Note> {
        let message = match self.batches {
            Batches::None | Batches::Stated => return None,
            Batches::Found => Message::from(
                "Cases are reported in batches: a count after zeros or blanks is about as large as all \
                 of that gap would give. So those are read as no report, and each count is fitted to the \
                 time since the last.",
            ),
            Batches::Kept => {
                let text = "A zero or a blank in the window looks like a missed report that the next count \
                     covers. Each count is fitted as it stands, because of ";
                Message::from(text) + Setting::Plain + "."
            }
        };
        Some(Note::new(Code::Batches, message))
    }

    fn hidden_counts(&self, fitted: &[Entry]) -> Option<Note> {
        let is_hidden = |entry: &&Entry| entry.count.slack > 0.0;
        let times: Vec<f64> = fitted.iter().filter(is_hidden).map(|entry| entry.time).collect();
        let message = match self.listed(&times) {
            Some(times) => format!(
                "Small counts are hidden, as in <5, at {times}. Each is taken as what the fit expects \
                 within its bound, and the interval is widened for that."
            ),
            None if self.entries.iter().any(|entry| is_hidden(&entry)) => {
                "Small counts are hidden, as in <5, but none of them is in the window.".into()
            }
            None => return None,
        };
        Some(Note::new(Code::HiddenCounts, message))
    }

    fn blank_rows(&self) -> Option<Note> {
        (self.usual_blanks > 0 && self.batches != Batches::Stated).then(|| {
            let cause = format!(
                "The sum at each time lacks a count in {}. Unless it is always the same regions, \
                 that bends the growth; pick rows with ",
                counted(self.usual_blanks, "row")
            );
            Note::new(Code::BlankRows, Message::from(cause) + Setting::Conditions + ".")
        })
    }

    fn stray_times(&self) -> Option<Note> {
        let bulk = self.bulk();
        let is_stray = |index: &usize| !bulk.contains(index) && self.points[*index].cases > 0.0;
        let strays = (0..self.points.len()).filter(is_stray);
        let times =
            self.listed(&strays.map(|index| self.entries[index].time).collect::<Vec<_>>())?;
        let message = format!(
            "The cases at {times} lie most of a year or more from the rest; check the year. An \
             automatic window leaves them out."
        );
        Some(Note::new(Code::StrayTimes, message))
    }

    fn summed_rows(&self, entries: &[Entry]) -> Option<Note> {
        let fewest = entries.iter().map(|entry| entry.rows).min()?;
        let most = entries.iter().map(|entry| entry.rows).max()?;
        let differing = self.counts.differing.as_ref();
        let which =
            differing.map(|column| format!(", which differ in {column}")).unwrap_or_default();
        if self.counts.counted == Some(Counted::Rows) {
            None
        } else if fewest < most {
            let cause = format!(
                "The counts are sums of between {fewest} and {most} rows{which}. A missing region, a \
                 repeated row or an incomplete day bends the growth; pick rows with "
            );
            let days = Message::from(", or days with ") + Setting::From + " and " + Setting::To;
            Some(Note::new(
                Code::UnevenRows,
                Message::from(cause) + Setting::Conditions + days + ".",
            ))
        } else if most > 1 {
            let cause = format!(
                "Each count is the sum of {most} rows{which}. If they overlap or should not be summed, \
                 pick some with "
            );
            let remedy = Message::from(Setting::Conditions) + ", or fit each with " + Setting::By;
            Some(Note::new(Code::RowsSummed, Message::from(cause) + remedy + "."))
        } else {
            None
        }
    }

    fn undated_rows(&self) -> Option<Note> {
        let rows = self.counts.undated;
        (rows > 0).then(|| {
            Note::new(Code::UndatedRows, format!("Rows left out for having no time: {rows}."))
        })
    }

    pub(super) fn listed(&self, times: &[f64]) -> Option<String> {
        self.counts.clock.listed(times)
    }
}

fn coded(times: &str) -> Note {
    let message = format!(
        "A negative number at {times} is read as a code for a hidden or missing count. Those times are \
         left out."
    );
    Note::new(Code::NegativeCodes, message)
}

fn whole_times() -> Note {
    Note::new(
        Code::WholeTimes,
        "Cases are counted between whole numbers of time. For finer steps, give the times in a \
         smaller unit.",
    )
}

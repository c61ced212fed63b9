//! The notes on how rows became points.

use std::ops::Range;

use super::{Reason, Series};
use crate::Note;
use crate::fit::Counted;
use crate::text::{counted, list};

impl Series<'_> {
    /// How the rows in and just around a window were read.
    pub(in crate::fit) fn notes(&self, places: &Range<usize>, ends: [Option<f64>; 2]) -> Vec<Note> {
        let sources = &self.sources[places.clone()];
        let [first, last] = [sources[0].0, sources[sources.len() - 1].0];
        let within = ends[0].unwrap_or(first).min(first)..=ends[1].unwrap_or(last).max(last);
        let at = |wanted| {
            let found = self
                .left_out
                .iter()
                .filter(|(time, reason)| *reason == wanted && within.contains(time));
            self.listed(&found.map(|(time, _)| *time).collect::<Vec<_>>())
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
                "They are taken as missing, not as zeros, and each count as that of one step. If they had no cases, add them with a count of 0; if a count covers its gap, fit running totals instead."
            }
        };
        let notes = [
            ("read-as-new", self.seldom_falls.map(|never| format!("The counts {never} fall. They are read as new cases; if they are running totals, give --counts cumulative."))),
            ("missing-counts", at(Reason::Missing).map(|times| format!("A count is missing at {times}. That is not taken as 0."))),
            ("negative-counts", at(Reason::Negative).map(|times| format!("The new cases are negative at {times}, and are left out. The cases that they correct are not."))),
            ("negative-counts", at(Reason::Corrected).map(|times| format!("Negative counts are part of the sum at {times}."))),
            ("several-days", at(Reason::SeveralDays).map(|times| format!("The cases at {times} cover several days, so they have no weekday, and are left out."))),
            ("blank-rows", (self.usual_blanks > 0).then(|| format!("The sum at each time lacks a count in {}. Unless it is always the same regions, that bends the growth; pick rows with --where.", counted(self.usual_blanks, "row")))),
            ("stray-times", self.stray_times().map(|times| format!("The cases at {times} lie most of a year or more from the rest; check the year. An automatic window leaves them out."))),
            ("gaps", has_gaps.then(|| format!("Some times in the window have no row. {gaps}"))),
            ("rows-summed", (!is_list && most > 1 && fewest == most).then(|| format!("Each count is the sum of {most} rows. Pick some with --where, if they overlap or should not be summed."))),
            ("uneven-rows", (!is_list && fewest < most).then(|| format!("The counts are sums of between {fewest} and {most} rows. A missing region, a repeated row or an incomplete day bends the growth; pick rows with --where, or days with --from and --to."))),
            ("undated-rows", (self.counts.undated > 0).then(|| format!("Rows left out for having no time: {}.", self.counts.undated))),
            ("whole-times", self.counts.were_cut.then(|| "Cases are counted between whole numbers of time. For finer steps, give the times in a smaller unit.".into())),
        ];
        notes.into_iter().filter_map(|(code, message)| Some(Note::new(code, message?))).collect()
    }

    fn stray_times(&self) -> Option<String> {
        let bulk = self.bulk();
        let is_stray = |place: &usize| !bulk.contains(place) && self.points[*place].cases > 0.0;
        let strays = (0..self.points.len()).filter(is_stray);
        self.listed(&strays.map(|place| self.sources[place].0).collect::<Vec<_>>())
    }

    fn listed(&self, times: &[f64]) -> Option<String> {
        let shown = times.iter().take(4).map(|&time| self.counts.clock.time(time).to_string());
        let more = (times.len() > 4).then(|| counted(times.len() as u64 - 4, "other time"));
        (!times.is_empty()).then(|| list(shown.chain(more), "and"))
    }
}

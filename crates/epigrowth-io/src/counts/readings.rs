//! The counts under each way to read their dates, since only the whole file tells which is meant.

use epigrowth::description::Origin;
use epigrowth::fit::Counts;
use epigrowth::{Error, ErrorKind, TimeUnit};
use epigrowth_table::date::DateOrder;
use epigrowth_text::{Message, Setting};

use super::breaks::Breaks;
use super::cells::Cases;
use super::options::CountsOptions;
use super::times::{Convention, Moment};

const DAY_FIRST: Convention = Convention::Order(DateOrder::DayFirst);
const MONTH_FIRST: Convention = Convention::Order(DateOrder::MonthFirst);

pub(super) struct Readings {
    /// The readings that every date so far allows, with the likeliest first. There is always one.
    candidates: Vec<Candidate>,
    empty: Counts,
    /// The first date that depends on the order of day and month.
    first_ambiguous: Option<Origin>,
    is_hourly: bool,
    /// The offset from UTC that all times are given, if they are counted in hours: the first one's.
    zone: Option<i32>,
    /// Whether every time so far is a month, as `2020-03` is.
    names_months: bool,
    breaks: Breaks,
}

struct Candidate {
    convention: Convention,
    /// The counts of each place.
    counts: Vec<Counts>,
    /// The first and last times in the file.
    extent: Option<[f64; 2]>,
}

/// What the whole file has shown.
pub(super) struct Finished {
    /// The counts of each place.
    pub(super) counts: Vec<Counts>,
    /// Unless the file could as well be read in another.
    pub(super) convention: Option<Convention>,
    pub(super) zone: Option<i32>,
    pub(super) extent: Option<[f64; 2]>,
}

impl Readings {
    pub(super) fn new(empty: Counts, options: &CountsOptions) -> Self {
        let orders = options
            .date_order
            .map_or(vec![DAY_FIRST, MONTH_FIRST], |order| vec![Convention::Order(order)]);
        let candidate = |convention| Candidate { convention, counts: Vec::new(), extent: None };
        Self {
            candidates: orders.into_iter().chain([Convention::CdcWeeks]).map(candidate).collect(),
            empty,
            first_ambiguous: None,
            is_hourly: options.time_unit == TimeUnit::Hour,
            zone: None,
            names_months: true,
            breaks: Breaks::default(),
        }
    }

    pub(super) fn add_place(&mut self) {
        self.candidates.iter_mut().for_each(|candidate| candidate.counts.push(self.empty.clone()));
    }

    /// Adds a row to the counts of a place, or with none, only sees its time.
    pub(super) fn add(
        &mut self,
        place: Option<usize>,
        moment: Moment,
        cases: Cases,
        origin: impl Fn() -> Origin,
    ) -> Result<(), Error> {
        let moment = self.see(moment, &origin)?;
        for candidate in &mut self.candidates {
            let Some(time) = moment.time(candidate.convention) else { continue };
            let [first, last] = candidate.extent.unwrap_or([time; 2]);
            candidate.extent = Some([first.min(time), last.max(time)]);
            let Some(place) = place else { continue };
            let counts = &mut candidate.counts[place];
            let added = match cases {
                Cases::Known(cases) => counts.add(time, Some(cases)),
                Cases::AtMost(max) => counts.add_hidden(time, max),
                Cases::Imported(cases) => counts.add_imported(time, cases),
                Cases::Missing => counts.add(time, None),
            };
            added.map_err(|error| error.at(&origin()))?;
        }
        Ok(())
    }

    /// Drops the candidates that cannot read this moment, and puts it on the counts' clock.
    fn see(&mut self, mut moment: Moment, origin: impl Fn() -> Origin) -> Result<Moment, Error> {
        if let Moment::Date(stamp) = &mut moment {
            self.zone = self.zone.or(stamp.offset.filter(|_| self.is_hourly));
            *stamp = stamp.in_zone(self.zone);
            self.breaks.see(*stamp);
        }
        self.names_months &= matches!(moment, Moment::Date(stamp) if stamp.length >= 28);
        if self.first_ambiguous.is_none() && moment.time(DAY_FIRST) != moment.time(MONTH_FIRST) {
            self.first_ambiguous = Some(origin());
        }
        let likeliest = self.candidates[0].convention;
        self.candidates.retain(|candidate| moment.time(candidate.convention).is_some());
        if !self.candidates.is_empty() {
            return Ok(moment);
        }
        let is_week = matches!(moment, Moment::Date(stamp) if stamp.length == 7);
        let problem = match likeliest {
            DAY_FIRST if !is_week => {
                "this date has the month first, but the others are read with the day first"
            }
            MONTH_FIRST if !is_week => {
                "this date has the day first, but the others are read with the month first"
            }
            _ => "these times are neither all ISO weeks nor all the CDC's",
        };
        let message = format!("{problem}; write them all alike, best as 2020-03-31");
        Err(Error::invalid(message).at(&origin()))
    }

    pub(super) fn add_undated(&mut self, place: usize) {
        self.candidates.iter_mut().for_each(|candidate| candidate.counts[place].skip_row());
    }

    pub(super) fn finish(mut self) -> Result<Finished, Error> {
        let Candidate { convention, counts, extent } = self.candidates.remove(0);
        if let Some(problem) = self.breaks.problem(convention == Convention::CdcWeeks) {
            return Err(Error::invalid(problem));
        }
        let is_sure = self.candidates.iter().all(|other| other.convention == Convention::CdcWeeks);
        if let Some(first_ambiguous) = self.first_ambiguous.filter(|_| !is_sure) {
            let message = Message::from("day and month cannot be told apart in these dates; give ")
                + Setting::DateOrder.to("day-first")
                + " or "
                + Setting::DateOrder.to("month-first");
            return Err(Error::new(ErrorKind::Invalid, message).at(&first_ambiguous));
        }
        Ok(Finished {
            counts: counts.into_iter().map(|counts| counts.by_months(self.names_months)).collect(),
            convention: is_sure.then_some(convention),
            zone: self.zone,
            extent,
        })
    }
}

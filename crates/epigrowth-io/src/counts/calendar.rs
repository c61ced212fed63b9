use epigrowth::fit::Clock;
use epigrowth::{Code, Error, Note};
use epigrowth_table::date::{DateOrder, Pair, Stamp};

use super::times::Convention;

/// What a time that a user types must be read with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Calendar {
    clock: Clock,
    order: Option<DateOrder>,
    pair: Pair,
    /// The offset from UTC of the counts' clock, if they were put on one.
    zone: Option<i32>,
    /// Whether weeks of no stated kind turned out to be the CDC's.
    has_found_cdc_weeks: bool,
}

impl Calendar {
    pub(super) fn new(
        clock: Clock,
        convention: Option<Convention>,
        pair: Pair,
        zone: Option<i32>,
    ) -> Self {
        let order =
            if let Some(Convention::Order(order)) = convention { Some(order) } else { None };
        let has_found_cdc_weeks = convention == Some(Convention::CdcWeeks);
        let pair = if has_found_cdc_weeks { Pair::MmwrWeek } else { pair };
        Self { clock, order, pair, zone, has_found_cdc_weeks }
    }

    pub(super) fn note(self) -> Option<Note> {
        let message = "The weeks are read as the CDC's, which start on Sunday, since one year has a week 53 \
             that ISO does not give it.";
        self.has_found_cdc_weeks.then(|| Note::new(Code::CdcWeeks, message))
    }

    /// A last day, week or month is taken in whole.
    pub(super) fn end(self, text: &str, is_last: bool) -> Result<f64, Error> {
        if self.clock != Clock::Dates {
            let time = text.trim().parse().ok().filter(|time: &f64| !time.is_nan());
            return time.ok_or_else(|| {
                Error::invalid(format!(
                    "the counts are at plain numbers, \
                     so the window's ends must be too; got {text:?}"
                ))
            });
        }
        let day = Stamp::parse(text, self.pair).and_then(|stamp| {
            let stamp = stamp.in_zone(self.zone);
            let day_first = stamp.days(self.order.unwrap_or(DateOrder::DayFirst));
            let month_first = stamp.days(self.order.unwrap_or(DateOrder::MonthFirst));
            let day = day_first
                .or(month_first)
                .filter(|day| month_first.is_none_or(|other| other == *day))?;
            Some(day + if is_last { (f64::from(stamp.length) - 1e-5).max(0.0) } else { 0.0 })
        });
        day.ok_or_else(|| {
            Error::invalid(format!(
                "the counts have dates, \
                 so give the window's ends as dates such as 2020-03-31; got {text:?}"
            ))
        })
    }
}

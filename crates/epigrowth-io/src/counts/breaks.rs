//! Finds dates that were read well one by one, but do not fit together.

use std::collections::BTreeSet;

use epigrowth_table::date::{DateOrder, Pair, Stamp};

/// What has been seen of a file's dates, in days since 1970.
#[derive(Default)]
pub(super) struct Breaks {
    weeks: BTreeSet<i64>,
    has_1969_or_so: bool,
    has_2068_or_so: bool,
}

const YEAR: f64 = 365.25;

impl Breaks {
    pub(super) fn see(&mut self, stamp: Stamp) {
        let day = stamp.days(DateOrder::DayFirst).or(stamp.days(DateOrder::MonthFirst));
        let Some(day) = day else { return };
        if stamp.length == 7 {
            self.weeks.insert(day as i64);
        }
        self.has_1969_or_so |= (-YEAR..10.0 * YEAR).contains(&day);
        self.has_2068_or_so |= (89.0 * YEAR..99.0 * YEAR).contains(&day);
    }

    pub(super) fn problem(&self, are_cdc_weeks: bool) -> Option<String> {
        if self.has_1969_or_so && self.has_2068_or_so {
            let problem = "these dates are read as a century apart, since a year of two digits \
                below 69 is taken to be after 2000; write the years in full";
            return Some(problem.into());
        }
        let year = self.year_of_skipped_iso_week().filter(|_| !are_cdc_weeks)?;
        Some(format!(
            "{year} has 53 ISO weeks, but these counts go from week 52 to week 1; for the CDC's \
             (MMWR) weeks, head the column mmwr_week, or else add week 53, with NA if it is missing"
        ))
    }

    fn year_of_skipped_iso_week(&self) -> Option<u32> {
        let year_of = |day: &i64| (1970.0 + *day as f64 / YEAR) as u32;
        let mut years = year_of(self.weeks.first()?)..=year_of(self.weeks.last()?);
        let has = |stamp: Option<Stamp>| {
            let day = stamp.and_then(|stamp| stamp.days(DateOrder::DayFirst));
            day.is_some_and(|day| self.weeks.contains(&(day as i64)))
        };
        years.find(|&year| {
            let last = Pair::Week.stamp(year, 53);
            last.is_some_and(|last| last.days(DateOrder::DayFirst).is_some())
                && Pair::MmwrWeek.stamp(year, 53).is_none()
                && has(Pair::Week.stamp(year, 52))
                && !has(last)
                && has(Pair::Week.stamp(year + 1, 1))
        })
    }
}

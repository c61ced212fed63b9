//! Chooses round dates along an axis, whose values are days since the start of 1970.

use jiff::Span;
use jiff::civil::{Date, Weekday};

use super::ticks::Tick;

/// The room that a label needs.
const LABEL_WIDTH: f64 = 64.0;

#[derive(Clone, Copy)]
enum Step {
    Days(i64),
    /// A number of weeks, which start on Mondays.
    Weeks(i64),
    Months(i64),
}

impl Step {
    fn days(self) -> f64 {
        match self {
            Self::Days(days) => days as f64,
            Self::Weeks(weeks) => 7.0 * weeks as f64,
            Self::Months(months) => 30.4 * months as f64,
        }
    }

    fn falls_on(self, day: i64, date: Date) -> bool {
        let month = 12 * i64::from(date.year()) + i64::from(date.month() - 1);
        match self {
            Self::Days(days) => day % days == 0,
            Self::Weeks(weeks) => {
                date.weekday() == Weekday::Monday && day.div_euclid(7) % weeks == 0
            }
            Self::Months(months) => date.day() == 1 && month % months == 0,
        }
    }
}

/// Ticks for an axis that is `length` pixels long. A year is written under its first tick.
pub(super) fn ticks(low: f64, high: f64, length: f64) -> Vec<Tick> {
    let shortest = (high - low) * LABEL_WIDTH / length;
    let months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 12_000, 60_000];
    let steps = [Step::Days(1), Step::Days(2), Step::Days(4), Step::Weeks(1), Step::Weeks(2)];
    let mut steps = steps.into_iter().chain(months.map(Step::Months));
    let Some(step) = steps.find(|step| step.days() >= shortest) else { return Vec::new() };
    let pattern = match step {
        Step::Months(12..) => "%Y",
        Step::Months(_) => "%b",
        _ => "%-d %b",
    };

    let date =
        |day: i64| Date::constant(1970, 1, 1).checked_add(Span::new().try_days(day).ok()?).ok();
    let days = (low.ceil() as i64..=high.floor() as i64).filter_map(|day| Some((day, date(day)?)));
    let mut last_year = None;
    let tick = |(day, date): (i64, Date)| {
        let is_new_year = last_year.replace(date.year()) != Some(date.year());
        let year = if is_new_year && pattern != "%Y" { ", %Y" } else { "" };
        Tick { value: day as f64, label: date.strftime(&format!("{pattern}{year}")).to_string() }
    };
    days.filter(|&(day, date)| step.falls_on(day, date)).map(tick).collect()
}

#[test]
fn ticks_fall_on_mondays_months_or_years() {
    let labels = |days: f64| -> Vec<String> {
        // Day 18,250 is the 20th of December 2019.
        ticks(18_250.0, 18_250.0 + days, 300.0).into_iter().map(|tick| tick.label).collect()
    };
    assert_eq!(labels(25.0), ["23 Dec, 2019", "30 Dec", "6 Jan, 2020", "13 Jan"]);
    assert_eq!(labels(110.0), ["Jan, 2020", "Feb", "Mar", "Apr"]);
    assert_eq!(labels(1200.0), ["2020", "2021", "2022", "2023"]);
}

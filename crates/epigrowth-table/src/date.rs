//! Dates as people write them.

mod tokens;

use std::str::FromStr;

use epigrowth::Error;
use jiff::ToSpan;
use jiff::civil::{Date, ISOWeekDate, Weekday};

use self::tokens::Token::{Month, Number, Week};
use self::tokens::{split_time, tokens};

/// Which way round a date such as 3/4/2020 is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// The 3rd of April.
    DayFirst,
    /// The 4th of March.
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        epigrowth::text::choice(
            "date_order",
            word,
            &[("day-first", Self::DayFirst), ("month-first", Self::MonthFirst)],
        )
    }
}

/// A date and a time of day. Each is in seconds since 1970, if it is a date when read in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    day_first: Option<i64>,
    month_first: Option<i64>,
    /// For a week of no stated kind, when the CDC's week of that name starts.
    cdc_week: Option<i64>,
    /// How many days the stamp stands for: none with a time of day, and seven for a week.
    pub length: i8,
    /// How many seconds the stamp's clock is ahead of UTC, if it says.
    pub offset: Option<i32>,
}

impl Stamp {
    /// The whole of one day.
    pub fn of(date: Date) -> Self {
        let seconds = Some(date.duration_since(Date::constant(1970, 1, 1)).as_secs());
        Self { day_first: seconds, month_first: seconds, cdc_week: None, length: 1, offset: None }
    }

    /// Days since 1970.
    pub fn days(self, order: DateOrder) -> Option<f64> {
        let seconds = if order == DateOrder::DayFirst { self.day_first } else { self.month_first };
        seconds.map(|seconds| seconds as f64 / 86_400.0)
    }

    /// Days since 1970, if the stamp is read as one of the CDC's weeks.
    pub fn days_as_cdc_week(self) -> Option<f64> {
        self.cdc_week.map(|seconds| seconds as f64 / 86_400.0)
    }

    /// This instant on the clock that is `zone` seconds ahead of UTC, if both offsets are known.
    pub fn in_zone(self, zone: Option<i32>) -> Self {
        let Some((own, zone)) = self.offset.zip(zone) else { return self };
        let shifted = |seconds: Option<i64>| Some(seconds? + i64::from(zone - own));
        Self {
            day_first: shifted(self.day_first),
            month_first: shifted(self.month_first),
            offset: Some(zone),
            ..self
        }
    }

    /// `pair` says what a year and one number are: a week or a month. A period of days goes by its first.
    pub fn parse(text: &str, pair: Pair) -> Option<Self> {
        Self::single(text, pair).or_else(|| Self::period(text))
    }

    /// The days from one date to another, as in `2020-03-02 to 2020-03-08` or `2020-03-02/2020-03-08`.
    fn period(text: &str) -> Option<Self> {
        let day = |text| Self::single(text, Pair::Week).filter(|own| own.length == 1);
        let marks =
            ["to", "-", "–", "/", "_"].into_iter().filter(|_| (17..64).contains(&text.len()));
        let (first, last) = marks
            .flat_map(|mark| text.match_indices(mark))
            .find_map(|(at, mark)| Some((day(&text[..at])?, day(&text[at + mark.len()..])?)))?;
        let length = |order| {
            let days = last.days(order)? - first.days(order)? + 1.0;
            (1.0..=f64::from(i8::MAX)).contains(&days).then_some(days as i8)
        };
        let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst].map(length);
        Some(Self {
            day_first: day_first.and(first.day_first),
            month_first: month_first.and(first.month_first),
            length: day_first.into_iter().chain(month_first).min()?,
            ..first
        })
    }

    fn single(text: &str, pair: Pair) -> Option<Self> {
        let (date, time) = split_time(text)?;
        let stamp = match tokens(date)?[..] {
            [Number(year, 4), Number(month, ..=2), Number(day, ..=2)] => {
                Self::of(civil(year, month, day)?)
            }
            [Number(first, ..=2), Number(second, ..=2), Number(year, digits @ (2 | 4))] => {
                let year = full_year(year, digits);
                let day_first = civil(year, second, first).map(Self::of);
                let month_first = civil(year, first, second).map(Self::of);
                let either = day_first.or(month_first)?;
                Self {
                    day_first: day_first.and_then(|stamp| stamp.day_first),
                    month_first: month_first.and_then(|stamp| stamp.month_first),
                    ..either
                }
            }
            [Number(year, digits @ 4), Month(month), Number(day, ..=2)]
            | [Number(day, ..=2), Month(month), Number(year, digits @ (2 | 4))]
            | [Month(month), Number(day, ..=2), Number(year, digits @ (2 | 4))] => {
                Self::of(civil(full_year(year, digits), month, day)?)
            }
            [Month(month), Number(year, 4)] | [Number(year, 4), Month(month)] => {
                Pair::Month.stamp(year, month)?
            }
            [Number(year, 4), Week, Number(week, ..=2)]
            | [Week, Number(week, ..=2), Number(year, 4)] => pair.weeks().stamp(year, week)?,
            [Number(year, 4), Week, Number(week, 2), Number(day, 1)] => {
                Self::of(week_date(year, week, day)?)
            }
            [Number(year, 4), Number(part, ..=2)] | [Number(part, ..=2), Number(year, 4)]
                if date.contains(['-', '/', '_', 'M']) =>
            {
                pair.stamp(year, part)?
            }
            [Number(digits @ 18_000_000..22_000_000, 8)] => {
                Self::of(civil(digits / 10_000, digits / 100 % 100, digits % 100)?)
            }
            _ => return None,
        };
        let at_time = |seconds: Option<i64>| Some(seconds? + time.map_or(0, |time| time.seconds));
        Some(Self {
            day_first: at_time(stamp.day_first),
            month_first: at_time(stamp.month_first),
            length: if time.is_some() { 0 } else { stamp.length },
            offset: time.and_then(|time| time.offset),
            cdc_week: stamp.cdc_week.filter(|_| time.is_none()),
        })
    }
}

/// What the second of a year and a number is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pair {
    /// An ISO week, from Monday, unless a week 53 shows that it is the CDC's.
    Week,
    /// A week of the CDC's, from Sunday. The first of a year is the one with the 4th of January.
    MmwrWeek,
    /// A month of the year.
    Month,
}

impl Pair {
    /// The week or the month with the number `part` in a year, if there is one.
    pub fn stamp(self, year: u32, part: u32) -> Option<Stamp> {
        let first_day = match self {
            Self::Week => return Self::week_of_either_kind(year, part),
            Self::MmwrWeek => {
                let sunday = civil(year, 1, 5)?.nth_weekday(-1, Weekday::Sunday).ok()?;
                let later = |days: u32| sunday.checked_add(i64::from(days).days()).ok();
                let days = 7 * part.checked_sub(1).filter(|weeks| *weeks < 53)?;
                later(days).filter(|_| {
                    later(days + 3).is_some_and(|middle| middle.year() as u32 == year)
                })?
            }
            Self::Month => civil(year, part, 1)?,
        };
        let length = if self == Self::Month { first_day.days_in_month() } else { 7 };
        Some(Stamp { length, ..Stamp::of(first_day) })
    }

    fn week_of_either_kind(year: u32, week: u32) -> Option<Stamp> {
        let iso = week_date(year, week, 1).and_then(|monday| Stamp::of(monday).day_first);
        let cdc_week = Self::MmwrWeek.stamp(year, week).and_then(|stamp| stamp.day_first);
        let stamp = Stamp { day_first: iso, month_first: iso, cdc_week, length: 7, offset: None };
        iso.or(cdc_week).map(|_| stamp)
    }

    /// The kind of week that is meant where a week is named as one.
    fn weeks(self) -> Self {
        if self == Self::Month { Self::Week } else { self }
    }
}

/// The day with these numbers, if there is one from the year 1000 on.
pub fn civil(year: u32, month: u32, day: u32) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?)
        .ok()
        .filter(|_| year >= 1000)
}

fn week_date(year: u32, week: u32, day: u32) -> Option<Date> {
    let day = Weekday::from_monday_one_offset(day.try_into().ok()?).ok()?;
    Some(ISOWeekDate::new(year.try_into().ok()?, week.try_into().ok()?, day).ok()?.date())
}

fn full_year(year: u32, digits: usize) -> u32 {
    match (digits, year) {
        (4, _) => year,
        (_, ..69) => 2000 + year,
        _ => 1900 + year,
    }
}

/// Whether a text has the name of a month beside its numbers, and no other word.
pub fn has_month(text: &str) -> bool {
    tokens::tokens(&text.to_lowercase())
        .is_some_and(|all| all.iter().any(|token| matches!(token, tokens::Token::Month(_))))
}

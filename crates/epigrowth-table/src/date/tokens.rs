//! Cuts the text of a date into its time of day, its numbers and its words.

use Token::{Month, Number, Week};

#[derive(Clone, Copy)]
pub(super) struct TimeOfDay {
    /// Seconds since midnight, on the clock that the time was written by.
    pub(super) seconds: i64,
    /// How many seconds the time's clock is ahead of UTC, if it says.
    pub(super) offset: Option<i32>,
}

/// The date, and any time after it.
pub(super) fn split_time(text: &str) -> Option<(&str, Option<TimeOfDay>)> {
    let Some((before, after)) = text.split_once(':') else { return Some((text, None)) };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let hour = before[date.len()..].parse::<i64>().ok().filter(|hour| *hour < 24)?;
    let minute = after.get(..2)?.parse::<u8>().ok().filter(|minute| *minute < 60)?;
    let second = after[2..]
        .strip_prefix(':')
        .and_then(|rest| rest.get(..2)?.parse::<u8>().ok())
        .unwrap_or(0)
        .min(59);
    let rest =
        after.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, ':' | '.' | ','));
    let rest = rest.to_ascii_lowercase().replace('.', "");
    let hour = match rest.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()) {
        Some("pm") => hour % 12 + 12,
        Some("am") => hour % 12,
        _ => hour,
    };
    let seconds = 3600 * hour + 60 * i64::from(minute) + i64::from(second);
    let date = date.strip_suffix('T').unwrap_or(date);
    Some((date, Some(TimeOfDay { seconds, offset: offset_in(&rest) })))
}

/// The offset from UTC that follows a time, in lower case: z, +01:00, -0500, or a zone of summer time.
fn offset_in(rest: &str) -> Option<i32> {
    const ZONES: [(&str, i32); 14] = [
        ("z", 0),
        ("utc", 0),
        ("gmt", 0),
        ("bst", 1),
        ("cet", 1),
        ("cest", 2),
        ("est", -5),
        ("edt", -4),
        ("cst", -6),
        ("cdt", -5),
        ("mst", -7),
        ("mdt", -6),
        ("pst", -8),
        ("pdt", -7),
    ];
    let before_name = rest.split('[').next()?;
    let Some(sign) = before_name.find(['+', '-']) else {
        let word = before_name.split_whitespace().next_back()?;
        return ZONES.iter().find(|&&(name, _)| name == word).map(|&(_, hours)| 3600 * hours);
    };
    let digits = before_name[sign + 1..].split_whitespace().next()?.replace(':', "");
    let number = i32::from(digits.parse::<u16>().ok()?);
    let minutes = if digits.len() <= 2 { 60 * number } else { 60 * (number / 100) + number % 100 };
    Some(if before_name[sign..].starts_with('-') { -60 * minutes } else { 60 * minutes })
}

#[derive(Clone, Copy)]
pub(super) enum Token {
    /// A number, and how many digits it has.
    Number(u32, usize),
    Month(u32),
    Week,
}

/// How each month starts in English, French, German, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz maa mrt",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec déc dez dic",
];
/// Words that say nothing more, and R's X before a header that starts with a digit.
const FILLERS: &str = "mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday \
    sun sunday st nd rd th er of de at x m 年 月 日 년 월 일";

pub(super) fn tokens(mut text: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::with_capacity(4);
    loop {
        text = text.trim_start_matches([' ', '-', '/', '.', ',', '_', '\u{a0}', '–']);
        let Some(first) = text.chars().next() else { return Some(tokens) };
        let is_same =
            |c: char| if first.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() };
        let (word, rest) = text.split_at(text.find(|c| !is_same(c)).unwrap_or(text.len()));
        if word.is_empty() || tokens.len() == 4 {
            return None;
        } else if first.is_ascii_digit() {
            tokens.push(Number(word.parse().ok()?, word.len()));
        } else {
            let word = word.to_lowercase();
            let month = MONTHS
                .iter()
                .position(|starts| starts.split(' ').any(|start| word.starts_with(start)));
            match month.filter(|_| word.len() <= 10) {
                Some(month) => tokens.push(Month(month as u32 + 1)),
                None if ["w", "wk", "week", "kw", "s"].contains(&&*word) => tokens.push(Week),
                None if FILLERS.split_whitespace().any(|filler| filler == word) => {}
                None => return None,
            }
        }
        text = rest;
    }
}

//! What one label says of ages, before its neighbours are known.

use super::AgeBand;

#[derive(Clone, Debug)]
pub(super) struct Label {
    /// The first number, in years.
    pub(super) first: f64,
    /// The second number, if it is a range.
    pub(super) last: Option<f64>,
    /// Which way a single number reaches, if the label says.
    pub(super) side: Option<Side>,
    /// What the last number is short of the band's end: a year, a month, or nothing if it is the end.
    pub(super) shortfall: f64,
    /// The words that say nothing of ages in English.
    pub(super) other_words: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// As in `under 5` and `4 and under`.
    Below,
    /// As in `65+`.
    From,
    /// As in `over 64`, which people also write for `64+`.
    Above,
}

const NEUTRAL: &str = "age ages aged year years yr yrs y old to and or than of group band x";
const BELOW: &str = "under below less younger lt < ≤";
const ABOVE: &str = "over above more older plus up ge inf infinity + > ≥";
const MONTHS: &str = "month months mo mths";
/// No band starts above this, and one that ends above it has no end.
const OLDEST: f64 = 119.0;

impl Label {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let is = |words: &str, token: &str| words.split(' ').any(|word| word == token);
        let mut numbers: Vec<(f64, f64)> = Vec::new();
        let (mut side, mut is_end, mut other_words) = (None, false, Vec::new());
        // The numbers from here on have not been given a unit yet.
        let mut unitless = 0;
        for token in tokens(&text) {
            if token.starts_with(|c: char| c.is_ascii_digit()) {
                numbers.push((token.parse().ok()?, 1.0));
            } else if is(MONTHS, token) {
                numbers[unitless..].iter_mut().for_each(|(_, unit)| *unit = 1.0 / 12.0);
                unitless = numbers.len();
            } else if is(BELOW, token) {
                is_end = numbers.len() < 2
                    && token != "≤"
                    && !text.contains("<=")
                    && !text.ends_with(token);
                side = Some(Side::Below);
            } else if is(ABOVE, token) {
                let is_strict = numbers.is_empty()
                    && is("over above more older >", token)
                    && !text.contains(">=");
                side = Some(if is_strict { Side::Above } else { Side::From });
            } else if !is(NEUTRAL, token) {
                other_words.push(token.to_owned());
            }
        }
        let (first, last, unit) = match numbers[..] {
            [(only, unit)] => (only * unit, None, unit),
            [(first, unit), (last, _)] if last > OLDEST => {
                side = Some(Side::From);
                (first * unit, None, unit)
            }
            [(first, own), (last, unit)] if first * own <= last * unit => {
                (first * own, Some(last * unit), unit)
            }
            _ => return None,
        };
        is_end |= last.is_some()
            && (text.starts_with('[') && text.ends_with([')', '['])
                || text.starts_with('(') && text.ends_with(']'));
        let side = side.filter(|_| last.is_none());
        (first <= OLDEST).then_some(Self {
            first,
            last,
            side,
            shortfall: if is_end { 0.0 } else { unit },
            other_words,
        })
    }

    /// The label's band, beside the `others` of its series.
    pub(super) fn band(&self, others: &[&Self]) -> AgeBand {
        let starts = || others.iter().copied().filter(|other| other.side != Some(Side::Below));
        let is_start =
            |age: f64| starts().any(|other| other.first == age && other.side != Some(Side::Above));
        let end = |last: f64| if is_start(last) { last } else { last + self.shortfall };
        let (from, until) = match (self.last, self.side) {
            (Some(last), _) if last == self.first => (last, last + 1.0),
            (Some(last), _) => (self.first, end(last)),
            (_, Some(Side::Below)) => (0.0, end(self.first)),
            (_, Some(Side::From)) => (self.first, f64::INFINITY),
            (_, Some(Side::Above)) => {
                let holds_it = |other: &Self| {
                    other.last.unwrap_or(other.first) == self.first && other.shortfall > 0.0
                };
                (self.first + f64::from(others.iter().copied().any(holds_it)), f64::INFINITY)
            }
            (None, None) => {
                let start = |other: &Self| {
                    other.first
                        + f64::from(other.side == Some(Side::Above) && other.first == self.first)
                };
                let later = starts().map(start).filter(|&start| start > self.first);
                (self.first, later.fold(f64::INFINITY, f64::min))
            }
        };
        // Twelve months must come to the same number as a year.
        let tidy = |age: f64| (12.0 * age * 1e6).round() / 12e6;
        AgeBand { from: tidy(from), until: tidy(until) }
    }
}

/// The numbers, words and signs of a label.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    // R puts a dot in place of each sign, and a letter first. Anywhere else a dot between digits is a decimal point.
    let is_from_r = text.starts_with(char::is_alphabetic) && !text.contains([' ', '-', ',']);
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| {
            !c.is_alphabetic() && !c.is_ascii_digit() && !"<>≤≥+".contains(c)
        });
        let first = rest.chars().next()?;
        let continues = |c: char| match first {
            '0'..='9' => c.is_ascii_digit() || c == '.' && !is_from_r,
            _ => first.is_alphabetic() && c.is_alphabetic(),
        };
        let tail = rest[first.len_utf8()..].trim_start_matches(continues);
        let token = &rest[..rest.len() - tail.len()];
        rest = tail;
        Some(token)
    })
}

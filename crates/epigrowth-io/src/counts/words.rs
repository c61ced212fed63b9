//! What headers say. They are in lower case.

use epigrowth::TimeUnit;

/// Each unit, with what a word may contain, and with whole words.
const UNITS: [(TimeUnit, &str, &str); 5] = [
    (TimeUnit::Week, "week woche semaine semana settimana", "wk kw epiwk"),
    (TimeUnit::Hour, "hour", "hr"),
    (TimeUnit::Day, "day", "tag jour"),
    (TimeUnit::Month, "month monat", "mois mes mese"),
    (TimeUnit::Year, "year", "yr jahr année año"),
];

/// The unit that a header names.
pub(super) fn unit_in(header: &str) -> Option<TimeUnit> {
    let names = |parts: &str, words| {
        parts.split(' ').any(|part| header.contains(part)) || has_word(words, header)
    };
    UNITS.into_iter().find(|&(_, parts, words)| names(parts, words)).map(|(unit, ..)| unit)
}

pub(super) fn is_among(words: &str, header: &str) -> bool {
    words.split(' ').any(|word| word == header)
}

pub(super) fn has_word(words: &str, header: &str) -> bool {
    header.split(|c: char| !c.is_alphabetic()).any(|word| is_among(words, word))
}

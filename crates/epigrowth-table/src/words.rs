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
pub fn unit_in(header: &str) -> Option<TimeUnit> {
    let names = |parts: &str, words| {
        parts.split(' ').any(|part| header.contains(part)) || has_word(words, header)
    };
    UNITS.into_iter().find(|&(_, parts, words)| names(parts, words)).map(|(unit, ..)| unit)
}

/// Whether a whole header is one of `words`, which are parted by spaces.
pub fn is_among(words: &str, header: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word == header)
}

/// Whether any word of a header is one of `words`, which are parted by spaces.
pub fn has_word(words: &str, header: &str) -> bool {
    header.split(|c: char| !c.is_alphabetic()).any(|word| is_among(words, word))
}

/// Whether a label says that it covers everyone, as "Total population" and "All ages" do. A group may be named so too.
pub fn may_be_total(label: &str) -> bool {
    has_word(
        "total totals totale sum all both overall insgesamt gesamt ensemble totaal",
        &label.to_lowercase(),
    )
}

/// Whether a label stands for those who gave no answer.
pub fn is_unknown(label: &str) -> bool {
    let label = label.trim_matches(['<', '>', '(', ')', '.']).to_lowercase();
    crate::is_missing(&label) || has_word("unknown unk missing unspecified stated", &label)
}

/// Whether a cell labels a row that sums up the others.
pub fn is_total(cell: &str) -> bool {
    ["total", "totals", "grand total", "sum"]
        .iter()
        .any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
}

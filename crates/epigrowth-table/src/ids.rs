//! The ids of people, as files spell them.

use crate::words::has_word;

/// The id as a number, if it is one as programs write them: 100000, 100000.0 or R's 1e+05. 007 is a name.
#[inline]
pub fn as_number(id: &str) -> Option<u64> {
    match id.as_bytes() {
        [b'0', b'0'..=b'9', ..] => None,
        [b'0'..=b'9', ..] => id.parse().ok().or_else(|| {
            let is_spelling = id.ends_with(".0") || id.contains("e+") || id.contains("E+");
            id.parse::<f64>()
                .ok()
                .filter(|number| is_spelling && number.fract() == 0.0 && *number < 1e15)
                .map(|number| number as u64)
        }),
        _ => None,
    }
}

/// Words for someone or something of which a table has many, each with an id.
const UNITS: &str = "index row edge node vertex person participant respondent individual agent subject patient user \
                     ego source target from to name household hh home house family dwelling serial class team";
/// Words for what is counted of each of those.
const MEASURES: &str = "size sizes degree degrees contacts partners members";

/// Whether a header, in lower case, says outright that its values are ids.
pub fn says_id(header: &str) -> bool {
    header.ends_with("id") || has_word("id ids", header)
}

/// Whether a header, in lower case, says what its values count.
pub fn names_a_measure(header: &str) -> bool {
    !says_id(header) && (has_word(MEASURES, header) || header.ends_with("size"))
}

/// Whether a header, in lower case, says that its values only tell people, households or rows apart.
pub fn names_ids(header: &str) -> bool {
    let stem =
        ["no", "num", "number"].iter().find_map(|end| header.strip_suffix(end)).unwrap_or(header);
    says_id(header) || has_word(UNITS, stem) && !names_a_measure(header)
}

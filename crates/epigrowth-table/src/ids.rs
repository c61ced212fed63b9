//! The ids of people, as files spell them.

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

//! Numbers in reports and messages.

/// How many significant digits a report shows.
pub const DIGITS: usize = 4;

/// `value` to `digits` significant digits, with an exponent only if it is very large or small.
///
/// ```
/// use epigrowth_text::significant;
///
/// assert_eq!(significant(0.099996, 4), "0.1000");
/// assert_eq!(significant(12345.6, 4), "12346");
/// assert_eq!(significant(-2.5e-7, 3), "-2.50e-7");
/// ```
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    // Take the exponent after rounding, which can carry into the next power of ten.
    let scientific = format!("{value:.*e}", digits.saturating_sub(1));
    let exponent = scientific.split_once('e').and_then(|(_, exponent)| exponent.parse().ok());
    match exponent {
        Some(exponent @ -4..6_isize) => {
            format!("{value:.*}", digits.saturating_add_signed(-1 - exponent))
        }
        _ => scientific,
    }
}

/// A number of people to four digits, with its thousands apart.
///
/// ```
/// assert_eq!(epigrowth_text::people(1_234_567.0), "1,235,000");
/// assert_eq!(epigrowth_text::people(12.3456), "12.35");
/// ```
pub fn people(count: f64) -> String {
    let rounded: f64 = significant(count, DIGITS).parse().unwrap_or(count);
    if !(1e3..1e15).contains(&rounded) {
        return significant(count, DIGITS);
    }
    let unit = 10_f64.powi(rounded.log10() as i32 + 1 - DIGITS as i32);
    let mut digits = format!("{:.0}", (count / unit).round() * unit);
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|index| digits.insert(index, ','));
    digits
}

/// The shortest text that reads back as `value`, with no ".0" after a whole number.
pub fn exact(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}

/// A share as a percentage, to two digits.
pub fn percent(share: f64) -> String {
    significant(100.0 * share, 2) + "%"
}

/// The level of an interval as a percentage, such as "97.5%".
pub fn level(level: f64) -> String {
    exact((1e6 * level).round() / 1e4) + "%"
}

/// The heading of a column of intervals at a level, such as "95% interval".
pub fn interval_header(chance: f64) -> String {
    level(chance) + " interval"
}

/// A value in a report, where it may be missing.
pub fn number(value: Option<f64>) -> String {
    value.map_or("n/a".into(), |value| significant(value, DIGITS))
}

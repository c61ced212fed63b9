//! Counts as people write them.

pub(crate) fn whole_number(text: &str) -> Result<u64, &'static str> {
    let text = text.replace('_', "");
    let spelt =
        || text.parse::<f64>().ok().filter(|number| *number >= 0.0 && number.fract() == 0.0);
    let number = text.parse().ok().or_else(|| spelt().map(|number| number as u64));
    number.ok_or("it must be a whole number, such as 400000 or 4e5")
}

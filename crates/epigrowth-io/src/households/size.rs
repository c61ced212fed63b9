//! The size of a household, as tables write it.

use epigrowth::Error;
use epigrowth_table::words::has_word;
use epigrowth_table::{Reading, Row};

const NUMBER_WORDS: [&str; 10] =
    ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
const MORE: &str = "more over above plus larger greater";

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) people: u64,
    /// Whether larger households count here too.
    pub(super) is_open_ended: bool,
}

impl Size {
    /// The size in a label such as `3`, `3 people`, `Three-person household`, `8 or more` or `over 5`.
    pub(super) fn parse(label: &str) -> Option<Self> {
        let text = label.to_lowercase();
        if let Ok(number) = text.parse::<f64>() {
            return (number >= 0.0 && number.fract() == 0.0)
                .then_some(Self { people: number as u64, is_open_ended: false });
        }
        // It may be a bound that the size does not reach, or a spreadsheet's #DIV/0!.
        if text.contains(['<', '≤', '#', '%']) || has_word("less fewer under", &text) {
            return None;
        }
        let digits = text
            .split(|c: char| !c.is_ascii_digit())
            .filter_map(|word| Some((word, word.parse().ok()?)));
        let spelt = NUMBER_WORDS.into_iter().zip(1..).filter(|(word, _)| has_word(word, &text));
        let mut numbers = digits.chain(spelt);
        let (word, number): (&str, u64) = numbers.next().filter(|_| numbers.next().is_none())?;
        let before = text.split(word).next()?;
        let is_above = has_word(MORE, before) || before.contains('>') && !before.contains(">=");
        let is_open_ended =
            text.contains(['+', '≥', '>']) || has_word(MORE, &text) || text.contains("at least");
        Some(Self { people: number.saturating_add(is_above.into()), is_open_ended })
    }

    pub(super) fn in_cell(row: Row<'_>, column: usize) -> Result<Self, Error> {
        let text = row.text(column);
        let size = if let Reading::Number(number) = row.read(column) {
            Self::parse(&number.to_string())
        } else {
            Self::parse(&text)
        };
        size.ok_or_else(|| {
            row.fault(column, format!(r#"a size must be one whole number, such as 3, "3 people" or "8 or more"; got {text:?}"#))
        })
    }
}

/// The first of some headers that is a size of 1, and each that follows it with one more, by their indices.
pub(super) fn series(headers: &[impl AsRef<str>]) -> Vec<(usize, Size)> {
    let sizes = headers
        .iter()
        .enumerate()
        .map(|(index, header)| Some((index, Size::parse(header.as_ref())?)));
    let from_one = sizes.skip_while(|own| own.is_none_or(|(_, size)| size.people != 1));
    from_one
        .zip(1..)
        .map_while(|(own, people)| own.filter(|(_, size)| size.people == people))
        .collect()
}

//! Numbers and names as people read them.

use std::fmt::{self, Formatter};

use textwrap::core::display_width;

use crate::{Error, Note};

/// How many significant digits a report shows.
pub const DIGITS: usize = 4;
pub(crate) const LINE_WIDTH: usize = 80;

/// `value` to `digits` significant digits, with an exponent only if it is very large or small.
///
/// ```
/// use epigrowth::text::significant;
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

/// `text` with everything that a terminal would obey, or that would reorder a line, spelt out.
///
/// ```
/// assert_eq!(epigrowth::text::printable("Zürich\x1b[2J"), r"Zürich\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            plain.extend(c.escape_default());
        } else {
            plain.push(c);
        }
    }
    plain
}

/// The shortest text that reads back as `value`, with no ".0" after a whole number.
pub(crate) fn exact(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}

/// A share as a percentage, to two digits.
pub(crate) fn percent(share: f64) -> String {
    significant(100.0 * share, 2) + "%"
}

/// A value in a report, where it may be missing.
pub fn number(value: Option<f64>) -> String {
    value.map_or("n/a".into(), |value| significant(value, DIGITS))
}

/// Writes each row's first cell flush left, and the others flush right. An error stays by its value.
pub(crate) fn write_table(f: &mut Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let widest = |column| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| display_width(cell)).max()
    };
    let widths: Vec<usize> = (0..).map_while(widest).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let pad = " ".repeat(width - display_width(cell));
            match column {
                0 => format!("{cell}{pad}"),
                _ if cell.starts_with('±') => format!(" {cell}{pad}  "),
                _ => format!("   {pad}{cell}"),
            }
        });
        writeln!(f, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}

/// Writes the notes, if there are any, as a list under a heading.
pub(crate) fn write_notes(f: &mut Formatter<'_>, notes: &[Note]) -> fmt::Result {
    if !notes.is_empty() {
        writeln!(f, "\nNotes")?;
    }
    let bullet = textwrap::Options::new(LINE_WIDTH).initial_indent("- ").subsequent_indent("  ");
    let bullet = bullet.word_splitter(textwrap::WordSplitter::NoHyphenation);
    notes
        .iter()
        .try_for_each(|note| writeln!(f, "{}", textwrap::fill(&printable(note.message()), &bullet)))
}

/// Writes a paragraph after a blank line.
pub(crate) fn write_paragraph(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    writeln!(f, "\n{}", textwrap::fill(text, LINE_WIDTH))
}

/// "1 run" or "2 runs".
pub(crate) fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// "a, b or c", with `last` in place of "or".
pub(crate) fn list(items: impl IntoIterator<Item = impl AsRef<str>>, last: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    match items.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The option that `word` names, as the value of `key`.
///
/// # Errors
///
/// If it names none.
pub fn choice<T: Copy>(key: &str, word: &str, options: &[(&str, T)]) -> Result<T, Error> {
    let names = || options.iter().map(|option| option.0);
    options.iter().find(|option| option.0 == word).map(|option| option.1).ok_or_else(|| {
        let (known, hint) = (list(names(), "or"), suggestion(word, names()));
        Error::invalid(format!("{key} must be {known}, got {word:?}{hint}"))
    })
}

/// " (did you mean ...?)" if one of `known` is a likely reading of `word`, and otherwise nothing.
pub(crate) fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let word = word.to_lowercase();
    let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&word, &name.to_lowercase());
    let best =
        known.into_iter().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    match best {
        Some((0.6.., name)) => format!(" (did you mean {name:?}?)"),
        _ => String::new(),
    }
}

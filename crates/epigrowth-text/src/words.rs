//! Names, lists and counts in a sentence.

/// `text` with everything that a terminal would obey, or that would reorder a line, spelt out.
///
/// ```
/// assert_eq!(epigrowth_text::printable("Zürich\x1b[2J"), r"Zürich\u{1b}[2J");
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

/// `text` as a cell that neither a spreadsheet nor a terminal will obey. Different formulas stay different.
///
/// ```
/// use epigrowth_text::inert;
///
/// assert_eq!(["=1+1", "'=1+1", "'x", "-1"].map(inert), ["'=1+1", "''=1+1", "'x", "-1"]);
/// ```
pub fn inert(text: &str) -> String {
    let text = printable(text);
    let start = text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    let is_formula = start.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}") } else { text }
}

/// "1 run" or "2 runs".
pub fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// "a, b or c", with `last` in place of "or".
pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>, last: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    match items.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// " (did you mean ...?)" if one of `known` is a likely reading of `word`, and otherwise nothing.
pub fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let word = word.to_lowercase();
    let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&word, &name.to_lowercase());
    match known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(name) if likeness(name) >= 0.6 => format!(" (did you mean {name:?}?)"),
        _ => String::new(),
    }
}

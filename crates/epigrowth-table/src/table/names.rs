//! Finds the header of a table whose rows may be all words, such as an edge list of names.
//!
//! No number marks where its rows begin, and a line that is taken for a title is lost. So a line is
//! a header only on good evidence, and otherwise it is a row.

use std::borrow::Cow;

use super::expected::Expected;
use super::number::could_be_number;
use super::record::Record;
use super::separator::Separator;

/// How far down a header may stand.
const MAX_HEADER_ROW: usize = 10;

/// The header, if there is one, and the index of the first record after it.
pub(super) fn header(
    records: &[Record],
    separator: Separator,
    expected: Expected<'_>,
) -> (Option<Record>, usize) {
    let is_title = |(_, record): &(usize, &Record)| {
        record.filled_len() < 2 && !could_be_number(&record.cell(0))
    };
    let rows: Vec<(usize, &Record)> = records
        .iter()
        .enumerate()
        .filter(|(_, record)| !record.is_comment())
        .skip_while(is_title)
        .collect();
    let Some(&(first, top)) = rows.first() else { return (None, 0) };
    let known = |record: &Record| expected.known_headers(record);
    let is_number = |record: &Record, column| could_be_number(&record.cell(column));
    let is_words = |record: &Record| !record.cells().any(|cell| could_be_number(&cell));

    let named = || {
        // One known word may be a node's name, unless it is in a first row of words that never recur.
        let recurs = |cell: Cow<'_, str>| {
            let mut later = rows[1..].iter().filter(|(_, row)| row.text() != top.text());
            !cell.is_empty() && later.any(|(_, row)| row.cells().any(|other| other == cell))
        };
        let is_top_a_header = is_words(top) && !top.cells().any(recurs);
        let is_convincing = |&(index, record): &(usize, &Record)| {
            known(record) > usize::from(index != first || !is_top_a_header)
        };
        let candidates =
            (0..rows.len().min(MAX_HEADER_ROW)).filter(|&row| is_convincing(&rows[row]));
        candidates.rev().max_by_key(|&row| known(rows[row].1))
    };
    // pandas heads columns 0, 1 and so on, after an empty header if it writes row numbers.
    let numbered = || {
        let skipped = usize::from(top.cell(0).is_empty());
        let counts_up =
            top.cells().skip(skipped).zip(0..).all(|(cell, number)| cell.parse() == Ok(number));
        let stands_out = skipped > 0 && rows[1..].iter().all(|(_, row)| !row.cell(0).is_empty())
            || rows[1..].iter().all(|(_, row)| !is_number(row, skipped));
        (counts_up && rows.len() > 1 && stands_out).then_some(0)
    };
    let above_numbers = || {
        let last = rows.iter().take(MAX_HEADER_ROW).rposition(|(_, record)| is_words(record))?;
        let before = &rows[..last];
        let after = &rows[last + 1..];
        let is_numeric =
            |column| !after.is_empty() && after.iter().all(|(_, record)| is_number(record, column));
        let is_header = match before {
            [] => (0..top.len()).any(is_numeric),
            _ => {
                after.len() > last
                    && is_numeric(0)
                    && is_numeric(1)
                    && !before.iter().any(|(_, record)| is_number(record, 0))
            }
        };
        is_header.then_some(last)
    };
    // Such as node1 and node2, unless other nodes have names like that too.
    let numbered_pair = || {
        let one = top.cell(0);
        let other = top.cell(1);
        let stem = one.strip_suffix('1').filter(|stem| {
            stem.len() > 1 && other.strip_suffix('2') == Some(stem) && is_words(top)
        })?;
        let has_stem = |record: &Record| record.cells().any(|cell| cell.starts_with(stem));
        let is_stem_reused = rows[1..].iter().any(|(_, record)| has_stem(record));
        (rows.len() > 1 && !is_stem_reused).then_some(0)
    };
    if let Some((index, header)) =
        named().or_else(above_numbers).or_else(numbered_pair).or_else(numbered).map(|row| rows[row])
    {
        return (Some(header.clone()), index + 1);
    }
    let commented = records[..first]
        .last()
        .filter(|record| record.is_comment())
        .map(|comment| comment.uncommented(separator));
    match commented.filter(|header| known(header) > 1 && header.len() == top.len()) {
        Some(header) => (Some(header), first),
        // A name such as #tag at the very top is left for the table to refuse.
        None => {
            let could_be_row = |record: &&Record| record.is_tag() && record.len() == top.len();
            let tags = records[..first].iter().rev().take_while(could_be_row).count();
            (None, first - tags)
        }
    }
}

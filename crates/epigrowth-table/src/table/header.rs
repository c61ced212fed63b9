//! Tells a table's header from the titles and comments above it, and from its rows.

use super::expected::Expected;
use super::number::{could_be_number, is_missing};
use super::record::Record;
use super::separator::Separator;

/// The header, if there is one, and the rows and comments that follow it.
pub(super) fn split(
    mut records: Vec<Record>,
    separator: Separator,
    expected: Expected<'_>,
) -> (Option<Record>, Vec<Record>) {
    let find = if expected.are_rows_names { super::names::header } else { above_numbers };
    let (header, start) = find(&records, separator, expected);
    records.drain(..start);
    // R's write.table gives its row names no header. After a comma, an extra cell may be decimals.
    let has_row_names = |header: &Record| {
        let mut rows = records.iter().filter(|record| !record.is_comment()).zip(1..).peekable();
        let is_named = |(row, number): (&Record, u32)| {
            let is_quoted = row.text().starts_with('"');
            let is_name = match separator {
                Separator::Byte(b',') => is_quoted && row.cell(0).parse::<u32>().is_ok(),
                _ => is_quoted || row.cell(0).parse() == Ok(number),
            };
            row.len() == header.len() + 1 && is_name
        };
        rows.peek().is_some() && rows.all(is_named)
    };
    (header.map(|header| if has_row_names(&header) { header.shifted() } else { header }), records)
}

/// The header is the line with the most names that the reader knows. Failing that, it is the last
/// line before the first that has a number. Its rows start at the index that is returned.
fn above_numbers(
    records: &[Record],
    separator: Separator,
    expected: Expected<'_>,
) -> (Option<Record>, usize) {
    let is_unanswered = |record: &Record| {
        record.len() > 2 && record.cells().skip(1).all(|cell| cell.len() > 1 && is_missing(&cell))
    };
    let is_row = |record: &Record| {
        !record.is_comment()
            && (record.cells().any(|cell| could_be_number(&cell)) || is_unanswered(record))
    };
    let known = |record: &Record| expected.known_headers(record);
    let is_named = |record: &Record| !record.is_comment() && known(record) > 0;

    // Details of an export, above the header, may have numbers in them too.
    let first_named = records.iter().position(is_named);
    let from = first_named.map_or(0, |named| named + 1);
    let first_row = records[from..].iter().position(is_row).map_or(records.len(), |row| from + row);
    let above = || records[..first_row].iter().enumerate();
    let plain = match first_named {
        Some(_) => above()
            .filter(|(_, record)| is_named(record))
            .rev()
            .max_by_key(|(_, record)| known(record)),
        None if first_row == records.len() => above().find(|(_, record)| !record.is_comment()),
        None => above().rfind(|(_, record)| !record.is_comment()),
    };
    let row = records.get(first_row);
    let commented = || {
        let readings = above()
            .rfind(|(_, record)| record.is_comment())
            .map(|(_, comment)| [comment.uncommented(separator), comment.clone()]);
        readings?
            .into_iter()
            .find(|header| known(header) > 0 && row.is_some_and(|row| row.len() == header.len()))
    };
    match (first_named.is_none().then(commented).flatten(), plain) {
        (Some(header), _) => (Some(header), first_row),
        // A title is not a header, and nor is a line of one cell above rows of several.
        (None, Some((_, title)))
            if first_named.is_none()
                && title.filled_len() == 1
                && row.is_some_and(|row| row.filled_len() > 1) =>
        {
            (None, first_row)
        }
        (None, Some((index, header))) => (Some(header.clone()), index + 1),
        (None, None) => (None, first_row),
    }
}

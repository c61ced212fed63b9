//! Tells what stands between the cells of a table.

use super::expected::Expected;
use super::number::could_be_number;
use super::record::Record;
use super::separator::Separator;

/// The candidate that splits most of `lines` as it splits a known header. Failing that, it is
/// the first that splits most of them. The comma comes late, since numbers have it too.
pub(super) fn separator(lines: &[&str], expected: Expected<'_>) -> Separator {
    const SURE: [Separator; 3] =
        [Separator::Byte(b';'), Separator::Byte(b'\t'), Separator::Byte(b'|')];
    const DOUBTFUL: [Separator; 2] = [Separator::Byte(b','), Separator::Spaces];
    let masked: Vec<String> = lines.iter().map(|line| with_quotes_masked(line)).collect();
    let lines = &masked.iter().map(String::as_str).collect::<Vec<_>>()[..];
    // A long title may outnumber the rows, and in a short table a footer may end them.
    let mostly = |separator, test: &dyn Fn(&Record) -> bool| {
        let passes = |lines: &&[&str]| {
            2 * lines.iter().filter(|line| test(&Record::of(line, separator))).count() > lines.len()
        };
        [&lines[lines.len() / 2..], lines].iter().any(passes)
    };
    let is_header =
        |record: &Record| record.len() > 1 && record.cells().any(|cell| expected.knows(&cell));
    let fits_header = |&separator: &Separator| {
        let mut headers =
            lines.iter().map(|line| Record::of(line, separator)).filter(is_header).take(3);
        headers.any(|header| mostly(separator, &|record| record.len() == header.len()))
    };
    let splits = |&separator: &Separator| mostly(separator, &|record| record.len() > 1);
    let is_numeric = |record: &Record| {
        record.len() > 1
            && record.cells().all(|cell| could_be_number(&cell) || cell.starts_with('{'))
    };

    (SURE.into_iter().chain(DOUBTFUL).find(fits_header))
        // Some edge lists mix tabs with spaces.
        .or_else(|| {
            (expected.are_rows_names && mostly(Separator::Spaces, &is_numeric))
                .then_some(Separator::Spaces)
        })
        .or_else(|| SURE.into_iter().find(splits))
        .or_else(|| mostly(Separator::Spaces, &is_numeric).then_some(Separator::Spaces))
        .or_else(|| {
            (!expected.are_rows_names && is_one_column(lines, expected))
                .then_some(Separator::Nothing)
        })
        .or_else(|| DOUBTFUL.into_iter().find(splits))
        .unwrap_or(Separator::Nothing)
}

/// The line without the sure separators that stand in quotes, where they separate nothing.
fn with_quotes_masked(line: &str) -> String {
    let parts: Vec<&str> = line.split('"').collect();
    let is_quoted = |index: usize| {
        let opens_cell = || {
            parts[index - 1].is_empty() || parts[index - 1].ends_with([',', ' ', ';', '\t', '|'])
        };
        index % 2 == 1 && index + 1 < parts.len() && opens_cell()
    };
    let mask = |(index, part): (usize, &&str)| match is_quoted(index) {
        true => part.replace([';', '\t', '|'], "_"),
        false => part.to_string(),
    };
    parts.iter().enumerate().map(mask).collect::<Vec<_>>().join("\"")
}

/// Whether the lines are one header over cells that may have decimal commas or spaces in them.
fn is_one_column(lines: &[&str], expected: Expected<'_>) -> bool {
    let is_lone_header = |line: &&str| {
        let record = Record::of(line, Separator::Byte(b','));
        record.len() == 1
            && Record::of(line, Separator::Spaces).len() == 1
            && expected.knows(&record.cell(0))
    };
    lines.iter().any(is_lone_header)
}

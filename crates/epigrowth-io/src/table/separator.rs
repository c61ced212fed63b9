//! Tells what stands between the cells of a table.

use super::Expected;
use super::number::could_be_number;
use super::record::Record;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// There is only one column.
    Nothing,
}

impl Separator {
    pub(super) fn is(self, byte: u8) -> bool {
        match self {
            Self::Byte(separator) => byte == separator,
            Self::Spaces => matches!(byte, b' ' | b'\t'),
            Self::Nothing => false,
        }
    }

    /// The candidate that splits most of `lines` as it splits a known header. Failing that, it is
    /// the first that splits most of them. The comma comes late, since numbers have it too.
    pub(super) fn detect(lines: &[&str], expected: Expected<'_>) -> Self {
        const SURE: [Separator; 3] =
            [Separator::Byte(b';'), Separator::Byte(b'\t'), Separator::Byte(b'|')];
        const DOUBTFUL: [Separator; 2] = [Separator::Byte(b','), Separator::Spaces];
        // A long title may outnumber the rows, and in a short table a footer may end them.
        let mostly = |separator, test: &dyn Fn(&Record) -> bool| {
            let passes = |lines: &&[&str]| {
                2 * lines.iter().filter(|line| test(&Record::of(line, separator))).count()
                    > lines.len()
            };
            [&lines[lines.len() / 2..], lines].iter().any(passes)
        };
        let is_header = |record: &Record| {
            record.len() > 1 && record.cells().any(|cell| (expected.knows)(&cell.to_lowercase()))
        };
        let fits_header = |&separator: &Self| {
            let mut headers =
                lines.iter().map(|line| Record::of(line, separator)).filter(is_header).take(3);
            headers.any(|header| mostly(separator, &|record| record.len() == header.len()))
        };
        let splits = |&separator: &Self| mostly(separator, &|record| record.len() > 1);
        let is_numeric = |record: &Record| {
            record.len() > 1
                && record.cells().all(|cell| could_be_number(&cell) || cell.starts_with('{'))
        };

        (SURE.into_iter().chain(DOUBTFUL).find(fits_header))
            // Some edge lists mix tabs with spaces.
            .or_else(|| {
                (expected.are_rows_names && mostly(Self::Spaces, &is_numeric))
                    .then_some(Self::Spaces)
            })
            .or_else(|| SURE.into_iter().find(splits))
            .or_else(|| mostly(Self::Spaces, &is_numeric).then_some(Self::Spaces))
            .or_else(|| {
                (!expected.are_rows_names && is_one_column(lines, expected))
                    .then_some(Self::Nothing)
            })
            .or_else(|| DOUBTFUL.into_iter().find(splits))
            .unwrap_or(Self::Nothing)
    }
}

/// Whether the lines are one header over cells that may have decimal commas or spaces in them.
fn is_one_column(lines: &[&str], expected: Expected<'_>) -> bool {
    let is_lone_header = |line: &&str| {
        let record = Record::of(line, Separator::Byte(b','));
        record.len() == 1
            && Record::of(line, Separator::Spaces).len() == 1
            && (expected.knows)(&record.cell(0).to_lowercase())
    };
    lines.iter().any(is_lone_header)
}

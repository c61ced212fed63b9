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

    /// The first candidate that splits most of `lines`. The comma comes late, since numbers have it too.
    pub(super) fn detect(lines: &[&str], expected: Expected) -> Self {
        // Titles come first, so the later lines are the surer guide.
        let later = &lines[lines.len() / 2..];
        let mostly = |separator, test: fn(&Record) -> bool| {
            2 * later.iter().filter(|line| test(&Record::of(line, separator))).count() > later.len()
        };
        let splits = |separator| mostly(separator, |record| record.len() > 1);
        let comma = Self::Byte(b',');
        if let Some(separator) =
            [b';', b'\t', b'|'].map(Self::Byte).into_iter().find(|&separator| splits(separator))
        {
            // A remark in a comma-separated file may hold one of these, but its header does not.
            let headed = |separator| {
                lines.iter().any(|line| is_header(&Record::of(line, separator), expected))
            };
            return if !headed(separator) && headed(comma) && splits(comma) {
                comma
            } else {
                separator
            };
        }
        if mostly(Self::Spaces, |record| {
            record.len() > 1 && record.cells().all(|cell| could_be_number(&cell))
        }) {
            Self::Spaces
        } else if expected.fewest_columns < 2 && is_one_column(lines, expected) {
            Self::Nothing
        } else {
            [comma, Self::Spaces]
                .into_iter()
                .find(|&separator| splits(separator))
                .unwrap_or(Self::Nothing)
        }
    }
}

fn is_header(record: &Record, expected: Expected) -> bool {
    record.len() > 1 && record.cells().any(|cell| (expected.knows)(&cell.to_lowercase()))
}

/// Whether the lines are one header over cells that may have decimal commas or spaces in them.
fn is_one_column(lines: &[&str], expected: Expected) -> bool {
    let is_lone_header = |line: &&str| {
        let record = Record::of(line, Separator::Byte(b','));
        record.len() == 1
            && Record::of(line, Separator::Spaces).len() == 1
            && (expected.knows)(&record.cell(0).to_lowercase())
    };
    lines.iter().any(is_lone_header)
}

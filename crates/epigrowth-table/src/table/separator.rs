//! What stands between the cells of a table.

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
}

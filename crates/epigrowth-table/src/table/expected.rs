use super::record::Record;

/// What a reader knows about its table beforehand.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    /// Whether a row may have no number in it.
    pub are_rows_names: bool,
    /// Whether a header, in lower case, is one that the reader looks for.
    pub knows: &'a dyn Fn(&str) -> bool,
}

impl Expected<'_> {
    /// How many cells of a record are headers that the reader looks for.
    pub(super) fn known_headers(self, record: &Record) -> usize {
        record.cells().filter(|cell| (self.knows)(&cell.to_lowercase())).count()
    }
}

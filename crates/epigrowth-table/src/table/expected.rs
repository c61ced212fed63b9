use super::number::could_be_number;
use super::record::Record;

/// What a reader knows about its table beforehand.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    /// Whether a row may have no number in it.
    pub are_rows_names: bool,
    /// The columns that the user has named, or has given by their numbers.
    pub named: &'a [Option<&'a str>],
    /// Whether a header, in lower case, is one that the reader looks for.
    pub is_usual: &'a dyn Fn(&str) -> bool,
}

impl<'a> Expected<'a> {
    /// Rows with numbers in them, perhaps under some header that `is_usual`.
    pub fn new(is_usual: &'a dyn Fn(&str) -> bool) -> Self {
        Self { are_rows_names: false, named: &[], is_usual }
    }

    /// Whether a cell is a header that the reader or the user looks for.
    pub(super) fn knows(self, cell: &str) -> bool {
        let header = cell.to_lowercase();
        let is_named = |name: &&str| name.trim().to_lowercase() == header && !could_be_number(name);
        (self.is_usual)(&header) || self.named.iter().flatten().any(is_named)
    }

    /// How many cells of a record are headers that are looked for.
    pub(super) fn known_headers(self, record: &Record) -> usize {
        record.cells().filter(|cell| self.knows(cell)).count()
    }
}

use epigrowth_text::list;

use crate::note::{Code, Note};

/// Something that was chosen or left out in reading a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// The graph's edges have directions.
    Directed,
    /// The graph's edges have weights.
    Weighted,
    /// Of more columns, these two were taken for the ends of each edge.
    Columns([String; 2]),
    /// This many rows failed a condition.
    Filtered(u64),
    /// This many entries of a matrix are 0, and so are no edge.
    Zeros(u64),
    /// The two ends of an edge are numbered separately.
    TwoSided,
    /// These two ids differ only in case, accents or spacing.
    SimilarNames([String; 2]),
    /// This id is a word, where nearly all are numbers.
    StrayName(String),
    /// The file's first row was read as an edge between these two, but may be a header or a line of counts.
    MaybeHeader([String; 2]),
}

impl Remark {
    pub(super) fn note(&self) -> Note {
        match self {
            Self::Directed => Note::new(
                Code::Directed,
                "The file has directions. They are ignored, so infection passes both ways.",
            ),
            Self::Weighted => Note::new(
                Code::Weighted,
                "The file has weights. They are ignored, so every edge transmits alike. To use them, name them with \
                 the network's key weight_column.",
            ),
            Self::Columns(ends) => {
                let message = format!(
                    "Each edge joins {}. Other columns are ignored, unless weight_column names one.",
                    list(ends, "to")
                );
                Note::new(Code::ColumnsChosen, message)
            }
            Self::Filtered(count) => Note::new(
                Code::Filtered,
                format!("Rows left out for failing a condition: {count}."),
            ),
            Self::Zeros(count) => {
                Note::new(Code::Filtered, format!("Entries left out for being 0: {count}."))
            }
            Self::TwoSided => Note::new(
                Code::TwoSided,
                "The file numbers two kinds of node separately, so each kind has its own node 1.",
            ),
            Self::SimilarNames([first, second]) => {
                let message = format!(
                    "Some ids differ only in case, accents or spacing, such as {first:?} and {second:?}. \
                     They count as different nodes; if they are one person, spell them alike."
                );
                Note::new(Code::SuspectIds, message)
            }
            Self::StrayName(name) => Note::new(
                Code::SuspectIds,
                format!(
                    "Nearly every id is a number, but {name:?} is not. It counts as a node; check its row."
                ),
            ),
            Self::MaybeHeader([first, second]) => {
                let message = format!(
                    "The first row was read as an edge between {first:?} and {second:?}, but looks unlike the rest. \
                     If it is a header or a line of counts, start it with # or delete it."
                );
                Note::new(Code::MaybeHeader, message)
            }
        }
    }
}

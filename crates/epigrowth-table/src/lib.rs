//! Turns a file or a [`Frame`] into the rows of a [`Table`], whatever they stand for.
//! Excel workbooks need the feature `xlsx`, which is on by default.
//!
//! ```
//! use epigrowth_table::{Document, Expected, Reading, Table};
//!
//! let document = Document::from_bytes("rates.csv", *b"Rates by day\nday;rate\n1;0,25\n");
//! let mut table = Table::open(&document, Expected::new(&|_| false))?;
//! let rate = table.column("Rate")?;
//! assert_eq!(table.next_row()?.unwrap().read(rate), Reading::Number(0.25));
//! # Ok::<(), epigrowth::Error>(())
//! ```

#![expect(missing_debug_implementations, reason = "a table holds a reader of any type")]
#![expect(clippy::missing_errors_doc, reason = "every error is bad input, and names its own cause")]

pub mod bytes;
mod condition;
pub mod date;
mod document;
mod encoding;
mod frame;
pub mod ids;
pub mod lines;
pub mod spelling;
mod table;
pub mod words;

pub use condition::Condition;
pub use document::Document;
pub use frame::{Column, Frame};
pub use table::{Expected, Grid, Reading, Row, Table, could_be_number, is_grouped, is_missing};

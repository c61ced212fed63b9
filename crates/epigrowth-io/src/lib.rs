//! Turns bytes into values: model files, overrides, tables, graphs, logs and counts.
//! Nothing here refers to terminals. Excel workbooks need the feature `xlsx`, and writing files or
//! measuring free memory needs `files`. Both are on by default.
//!
//! ```
//! let mut description = epigrowth_io::parse_model(
//!     "example.toml",
//!     br#"
//!         [profile]
//!         kind = "sir"
//!         rate = 3
//!         period = { kind = "exponential", mean = 1 }
//!     "#,
//! )?;
//! epigrowth_io::apply_override(&mut description, "an override", "network=regular(degree=3)")?;
//!
//! let growth_rate = description.build()?.growth_rate()?.unwrap();
//! assert!((growth_rate - 2.0).abs() < 1e-12);
//! # Ok::<(), epigrowth::Error>(())
//! ```

mod counts;
mod draws;
mod folder;
mod graph;
mod groups;
mod households;
mod json_tree;
mod labels;
mod log;
mod matrix;
#[cfg(feature = "files")]
mod memory;
mod model_file;
#[cfg(feature = "files")]
mod output_file;
mod overrides;
mod point_masses;
mod selected;
mod series;
mod span;
mod survey;
mod toml_tree;
mod trajectories;

pub use counts::{CountsFile, CountsOptions, read_columns, read_counts};
pub use draws::{DRAW_HEADER, DrawRows, open_draws, read_draws};

pub use epigrowth_table::date::DateOrder;
pub use epigrowth_table::{Document, Frame};
pub use folder::files_in_memory;
pub use graph::{HeldGraph, read_graph, read_weighted_graph};
pub use labels::Labelled;
pub use log::{LogColumns, read_logs};
#[cfg(feature = "files")]
pub use memory::free_memory;
pub use model_file::{parse_model, read_model, read_model_among};
#[cfg(feature = "files")]
pub use output_file::{Draft, OutputFile, OutputKind, write_model};
pub use overrides::{apply_override, apply_value, parse_axis, parse_input, parse_key};

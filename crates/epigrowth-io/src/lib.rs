//! Turns bytes into values: model files and overrides. Nothing here refers to terminals.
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
//! epigrowth_io::apply_override(&mut description, "--set", "network=regular(degree=3)")?;
//!
//! let growth_rate = description.build()?.growth_rate()?.unwrap();
//! assert!((growth_rate - 2.0).abs() < 1e-12);
//! # Ok::<(), epigrowth::Error>(())
//! ```

mod bytes;
mod json_tree;
mod model_file;
mod overrides;
mod toml_tree;

pub use model_file::{parse_model, read_model};
pub use overrides::{apply_override, apply_value};

//! Models as trees of keys: overrides, sweeps and critical values. Nothing here refers to files.
//!
//! ```
//! use epigrowth_scenario::description::{Description, Node};
//!
//! let mut description = Description::default();
//! description.set(&["profile", "timing", "kind"], Node::from("exponential"))?;
//! description.set(&["profile", "timing", "mean"], Node::from(5.0))?;
//! description.set(&["calibrate", "r0"], Node::from(2.0))?;
//! assert!((description.build()?.growth_rate()?.unwrap() - 0.2).abs() < 1e-12);
//! # Ok::<(), epigrowth_model::Error>(())
//! ```

mod critical;
pub mod description;
pub mod sweep;

//! One model solved many times: over a grid of values, a table of draws, or both.
//!
//! ```
//! use epigrowth::Quantity;
//! use epigrowth::description::{Description, Node};
//! use epigrowth::sweep::{Axis, Key, Sweep};
//!
//! let mut model = Description::default();
//! model.set(&["profile", "timing", "kind"], Node::from("exponential"))?;
//! model.set(&["profile", "timing", "mean"], Node::from(1.0))?;
//! let totals = Axis::range(Key::new(["profile", "total"])?, 2.0, 4.0, 3)?;
//! let values = Sweep::new(model).vary(totals)?.collect()?;
//!
//! // With an exponential timing of mean 1, r = R0 - 1.
//! let last = values.of(Quantity::HomogeneousGrowthRate).last().flatten();
//! assert!((last.unwrap() - 3.0).abs() < 1e-12);
//! # Ok::<(), epigrowth::Error>(())
//! ```

pub use epigrowth_scenario::sweep::{
    Axis, Batch, Column, ColumnSummary, Criterion, Draws, Input, Key, Layout, Output, Row, Summary,
    Sweep, Values,
};

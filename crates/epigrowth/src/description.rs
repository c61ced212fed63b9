//! A model as a plain tree of keys and values, which remembers where each was written.
//!
//! Files and overrides all become a [`Model`](crate::Model) through [`Description::build`]. Overrides act on the
//! tree because a built delay no longer knows whether its mean came with an sd or with a shape.
//!
//! ```
//! use epigrowth::description::{Description, Node};
//!
//! let mut description = Description::default();
//! description.set(&["profile", "timing", "kind"], Node::from("constant"))?;
//! description.set(&["profile", "timing", "value"], Node::from(1.0))?;
//! description.set(&["profile", "total"], Node::from(2.0))?;
//! assert_eq!(description.build()?.growth_rate()?, Some(2.0_f64.ln()));
//! # Ok::<(), epigrowth::Error>(())
//! ```

pub use epigrowth_scenario::description::{
    Bound, Description, Distribution, Files, HouseholdReading, Households, Node, Origin, Place,
    PointMasses, Prior, Priors, Selection, Series, Source, Weights,
};

//! The posterior of a model, from its priors and counts of its outcomes. Nothing here refers to files.
//!
//! ```
//! use epigrowth_counts::{Clock, Counted, Counts};
//! use epigrowth_inference::{Inference, Observables};
//! use epigrowth_scenario::description::{Description, Node};
//!
//! let mut model = Description::default();
//! model.set(&["profile", "timing", "kind"], Node::from("exponential"))?;
//! model.set(&["priors", "calibrate", "r0", "kind"], Node::from("uniform"))?;
//! for (key, value) in [("profile.timing.mean", 5.0), ("population", 1e9), ("initial.people", 100.0)] {
//!     model.set(&key.split('.').collect::<Vec<_>>(), value.into())?;
//! }
//! model.set(&["priors", "calibrate", "r0", "min"], 1.0.into())?;
//! model.set(&["priors", "calibrate", "r0", "max"], 4.0.into())?;
//!
//! // With R0 = 2, the first cases infect 40 people a day, and that grows by a fifth of itself a day.
//! let mut counts = Counts::new(Clock::Numbers(None), Some(Counted::New));
//! for day in (0..20).map(f64::from) {
//!     counts.add(day, Some((40.0 * (0.2 * (day + 0.5)).exp()).round()))?;
//! }
//! let infections = Observables::of(&model)?.series("infections", counts)?;
//! let posterior = Inference::new(model).run(&[infections])?;
//! assert!((posterior.estimate("calibrate.r0").unwrap().median - 2.0).abs() < 0.01);
//! # Ok::<(), epigrowth_model::Error>(())
//! ```

mod design;
mod estimate;
mod inference;
mod likelihood;
mod notes;
mod observables;
mod posterior;
mod predictive;
mod report;
mod scale;
mod target;

pub use design::{Design, Prediction};
pub use estimate::{Dates, Histogram, KeyEstimate};
pub use inference::{Host, Inference};
pub use likelihood::ErrorModel;
pub use observables::{Observables, Observation, Series};
pub use posterior::{Diagnostics, Posterior, SeriesFit};
pub use predictive::Row;

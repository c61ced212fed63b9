//! The whole course of an epidemic in a large population, under any schedule, with its outcomes.
//!
//! ```
//! use std::sync::Arc;
//!
//! use epigrowth_curve::{Care, CurveOptions, Epidemic};
//! use epigrowth_profile::{Gamma, Sir};
//! use epigrowth_system::{Population, System};
//!
//! // With R0 = 2, an epidemic infects four in five.
//! let system = System::new(Population::of_network(None), Arc::new(Sir::new(0.5, Gamma::exponential_from_mean(4.0)?)?));
//! let curve = Epidemic::of(&system).curve(CurveOptions::default(), Care::Checked)?;
//! assert!((curve.everyone.final_size - 0.797).abs() < 1e-3);
//! # Ok::<(), epigrowth_system::Error>(())
//! ```

mod curve;
mod epidemic;
mod finding;
mod layers;
mod notes;
mod observable;
mod outcome;
mod reproduction;
mod table;
mod wave;

pub use curve::EpidemicCurve;
pub use epidemic::{Care, CurveOptions, Epidemic, INITIAL_SHARE, SampledContacts};
pub use epigrowth_clique_curve::{BATCHES, CliqueSampling};
pub use layers::LayerShares;
pub use observable::Observable;
pub use outcome::{Burden, BurdenErrors, OutcomeCurve, OutcomePoint, PeakOccupancy};
pub use table::{CurveColumn, CurveTable};
pub use wave::{CurveErrors, CurvePoint, Peak, Wave};

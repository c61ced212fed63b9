//! A growth rate from counts, or one that changes over time. Nothing here refers to models, calendars or files.
//!
//! ```
//! use epigrowth_fit::{Count, Family, GrowthFit, Regression};
//!
//! let counts: Vec<Count> = (0..8).map(|day| Count::new(day.into(), (3 << day).into())).collect();
//! let fit = Regression::new(&counts, Family::Poisson).unwrap();
//! assert!((fit.rate() - 2.0_f64.ln()).abs() < 1e-12);
//! assert!(fit.bound(-1.96) < Some(fit.rate()));
//! ```

pub mod cori;
mod count;
mod diagnostics;
mod family;
mod growth_fit;
mod hidden;
mod likelihood;
mod misses;
mod mixed;
mod regression;
pub mod renewal;
pub mod reporting;
mod rhythm;
mod root;
mod window;

pub use count::Count;
pub use diagnostics::Bend;
pub use family::Family;
pub use growth_fit::{GrowthFit, Widened, score_for};
pub use misses::{Misses, Wandering};
pub use mixed::{MixedModel, Slowing, Terms, Walk};
pub use regression::{FitError, Regression};
pub use rhythm::Rhythm;
pub use window::{Generation, Phase, PhaseFit};

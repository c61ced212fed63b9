//! Compartments as matrices. Nothing here refers to networks or files.
//!
//! A case moves between states as a Markov chain with generator Q, starting from the distribution
//! ν, and makes contacts at the rate λ of its state. Its transforms are
//! K0(z) = ν (zI - Q)⁻¹ λ and K1(z) = ν (zI - Q + diag λ)⁻¹ λ.
//!
//! ```
//! use epigrowth_phase_type::{Compartments, Linearised, State};
//!
//! let seir = Compartments::new([
//!     State::new("E").to("I", 0.5),
//!     State::new("I").rate(0.75).recovery(0.25),
//! ])?;
//! assert!((Linearised::homogeneous(&seir, 1.0)?.r0()? - 3.0).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod absorption;
mod chain;
mod compartments;
mod elimination;
mod extended_float;
mod linearised;
mod partners;
mod pattern;
mod resolvent;
mod shared;
mod split;
mod state;
mod totals;
mod walk;

pub use compartments::Compartments;
pub use linearised::{CaseKind, Linearised, LinearisedError};
pub use shared::SharedTransform;
pub use state::State;
pub use totals::from_transform as totals_from_transform;

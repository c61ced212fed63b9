//! Delays and infectivity profiles. Nothing here refers to networks or files.
//!
//! A [`Profile`] is a random rate Λ(t) of infectious contact along one edge, t after infection.
//! It is seen through two Laplace transforms: of [all](Contacts::All) contacts, and of the
//! [first](Contacts::First) one, which alone infects.
//!
//! ```
//! use epigrowth_lotka_euler::Argument;
//! use epigrowth_profile::{Contacts, Gamma, Profile, Sir};
//!
//! // Transmission at rate 1 races recovery at rate 3, and wins one time in four.
//! let profile = Sir::new(1.0, Gamma::exponential_from_rate(3.0)?)?;
//! let first = profile.transform(Contacts::First, 1.0)?.at(Argument::ZERO)?;
//! assert!((first.value() - 0.25).abs() < 1e-15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chance;
mod course;
mod cumulative;
pub mod curve;
mod delay;
mod error;
mod family;
mod fineness;
mod isolated;
mod latent;
mod onset;
mod phase;
mod profile;
mod quadrature;
mod rescaled;
mod sampler;
mod sir;
mod split;
mod stages;
mod state_names;
mod stepped;
mod survival;
mod time_varying;
mod timing;
mod total;
mod totals;
mod turnover;

pub use chance::Chance;
pub use course::{Activity, Course, Leg, StretchedDelay};
pub use cumulative::{Cumulative, Masses, Measure};
pub use curve::Curve;
pub use delay::{Delay, Discrete, Gamma, Histogram, LogNormal, Rounding, Weibull};
pub use split::{Arrivals, Split};
pub use total::Total;

pub use error::InvalidProfile;
pub use fineness::Fineness;
pub use isolated::Isolated;
pub use latent::{Latency, Latent};
pub use onset::Onset;
pub use phase::Phase;
pub use profile::{Contacts, Profile, WithTurnover};
pub use rescaled::Rescaled;
pub use sampler::{Sampler, sampler_from_fn};
pub use sir::Sir;
pub use stages::{Stage, Stages};
pub use state_names::{InvalidState, StateNames};
pub use stepped::Stepped;
pub use time_varying::TimeVarying;
pub use totals::{Atom, Totals};
pub use turnover::{NewPartners, Turnover};

/// The kinds of delay, for whatever reads them from a model file.
#[doc(hidden)]
pub mod kinds {
    pub use crate::delay::DELAYS;
    pub use crate::delay::kind::{DelayKind, Dimension, Form};
}

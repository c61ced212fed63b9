//! Exact epidemics, and the statistics of their logs. Nothing here knows which profile it runs.
//!
//! ```
//! use epigrowth_graph::Graph;
//! use epigrowth_profile::{Discrete, Fineness, Profile, TimeVarying};
//! use epigrowth_simulation::{Epidemic, Mixing, Random};
//!
//! // Each edge of a ring is all but sure to transmit, after exactly 2 days.
//! let (ring, _) = Graph::new(5, (0..5).map(|node| [node, (node + 1) % 5]).collect());
//! let profile = TimeVarying::new(50.0, Discrete::constant(2.0)?)?;
//! let mut sampler = profile.sampler(Fineness::default())?;
//! let epidemic = Epidemic::new(Mixing::Graph(&ring), 1, &mut *sampler, Random::new(1, 0));
//! let times: Result<Vec<f64>, _> = epidemic.map(|infection| infection.map(|i| i.time)).collect();
//! assert_eq!(times?, [0.0, 2.0, 2.0, 4.0, 4.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checks;
mod depletion;
mod epidemic;
mod lattice;
mod phase;
mod queue;
mod random;
mod ratio;
mod theory;

#[doc(hidden)]
pub use checks::{Bar, Comparison, Departure, Intervals, Premises, Views, compare};
#[doc(hidden)]
pub use depletion::Depletion;
pub use epidemic::{Epidemic, Infection, Mixing};
#[doc(hidden)]
pub use lattice::{lies_on_lattice, time_step};
#[doc(hidden)]
pub use phase::{Case, End, Phase};
pub use random::Random;
#[doc(hidden)]
pub use ratio::{Growth, Pooled};
#[doc(hidden)]
pub use theory::Theory;

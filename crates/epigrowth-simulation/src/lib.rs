//! Exact epidemics, and the statistics of their logs. Nothing here knows which profile it runs.
//!
//! An [`Epidemic`] yields infections in order of time. The early [`Phase`] of a run sets them beside
//! what a [`Theory`] expects, and [`compare`] tests the runs of any simulator in the same way.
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
mod measures;
mod phase;
mod queue;
mod random;
mod ratio;
mod revealed;
mod shuffle;
mod theory;
mod time_mode;
mod vaccine;

pub use checks::{Bar, Comparison, Departure, Intervals, Premises, Views, compare};
pub use depletion::Depletion;
pub use epidemic::{Epidemic, Infection, Mixing};
pub use lattice::{lies_on_lattice, time_step};
pub use measures::Schedule;
pub use phase::{Case, End, Phase};
pub use random::Random;
pub use ratio::{Growth, Pooled};
pub use revealed::{
    CliqueKind, FiniteLayer, FinitePopulation, People, RevealedEpidemic, Stub, apportion,
};
pub use theory::Theory;
pub use vaccine::Vaccine;

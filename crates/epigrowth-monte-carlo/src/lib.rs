//! The transforms of any random profile, from a sample of its curves. Nothing here refers to
//! networks, threads or files.
//!
//! [`Formula`], [`Closure`] and [`Trajectories`] are the profiles that are known only by their
//! curves. A [`SamplingPlan`] says how to sample any profile. Its work is cut into [`Chunk`]s, which can run
//! anywhere. Each gives a [`Measure`] of fixed size, and those are added in order.
//!
//! ```
//! use epigrowth_monte_carlo::Formula;
//! use epigrowth_profile::{Fineness, Histogram, Profile};
//!
//! // The median person has a = 2, and so makes 2 × 3² / 2 contacts.
//! let profile = Formula::new("a * t", "3", [("a", Histogram::uniform(1.0, 3.0)?.into())])?;
//! let mut sampler = profile.sampler(Fineness::default())?;
//! let contacts: f64 = sampler.draw(&mut || 0.5)?.pieces().map(|piece| piece.mass()).sum();
//! assert!((contacts - 9.0).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod by_contacts;
mod cdf;
mod closure;
mod formula;
mod grid;
mod heavy_tail;
mod measure;
mod moments;
mod parameter;
mod person;
mod plan;
mod points;
mod rare;
mod thinning;
mod total_bins;
mod trajectories;

pub use cdf::Cdfs;
pub use closure::Closure;
pub use formula::{Formula, InvalidFormula, RateFunction, Vectorised};
pub use grid::Grid;
pub use measure::{Empirical, Measure};
pub use parameter::Parameter;
pub use plan::{Chunk, Estimator, REPLICATES, SamplingPlan};
pub use rare::RarePerson;
pub use trajectories::Trajectories;

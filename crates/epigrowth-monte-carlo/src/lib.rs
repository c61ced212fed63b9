//! The transforms of any random profile, from a sample of its curves. Nothing here refers to
//! networks, threads or files.
//!
//! A [`Plan`] is cut into [`Chunk`]s, which can run anywhere. Each gives a [`Measure`] of fixed
//! size, and those are added in order. [`Formula`], [`Closure`] and [`Trajectories`] are the
//! profiles that are known only by their curves.
//!
//! ```
//! use epigrowth_monte_carlo::{Chunk, Estimator, Formula, Grid, Plan};
//! use epigrowth_profile::{Contacts, Gamma, Profile};
//!
//! // An edge escapes an exponential total of mean 1 half of the time.
//! let total = Gamma::exponential_from_mean(1.0)?;
//! let profile = Formula::new("a * exp(-t)", "40", [("a", total.into())])?;
//! let plan = Plan { estimator: Estimator::Integration, seed: 1, scale: 1.0, grid: Grid::default() };
//! let mut sampler = profile.sampler(plan.grid.fineness)?;
//! let measure = plan.run(&mut *sampler, &Chunk { replicate: 0, points: 0..1024 })?;
//! assert!((measure.mass(Contacts::First) - 0.5).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cdf;
mod closure;
mod formula;
mod grid;
mod measure;
mod parameter;
mod person;
mod plan;
mod points;
mod thinning;
mod trajectories;

pub use cdf::Cdfs;
pub use closure::Closure;
pub use formula::{Formula, InvalidFormula, RateFunction, Vectorised};
pub use grid::Grid;
pub use measure::{Empirical, Measure};
pub use parameter::Parameter;
pub use plan::{Chunk, Estimator, Plan, REPLICATES};
pub use trajectories::Trajectories;

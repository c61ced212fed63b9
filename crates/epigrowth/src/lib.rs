//! How fast an epidemic grows on a contact network. Nothing here refers to files or terminals.
//!
//! A [`Model`] is a degree distribution and an infectivity [`Profile`]. Solving it gives the growth
//! rate r, R0 and the generation time to ten digits, beside what homogeneous mixing would say.
//!
//! ```
//! use epigrowth::{Gamma, Model, Poisson, Sir};
//!
//! // Contacts at 0.1 a day along each edge, until recovery at 0.2 a day.
//! let profile = Sir::new(0.1, Gamma::exponential_from_rate(0.2)?)?;
//! let solution = Model::on_network(Poisson::new(6.0)?, profile).solve()?;
//!
//! assert!((solution.network.unwrap().growth_rate.unwrap() - 0.3).abs() < 1e-12);
//! assert!((solution.homogeneous.growth_rate.unwrap() - 0.4).abs() < 1e-12);
//! # Ok::<(), epigrowth::Error>(())
//! ```
//!
//! A model file becomes a model through a [`description::Description`]. To add a profile of your
//! own, give a [`Closure`], or implement [`Profile`] with the types in [`transform`] or in [`curve`].
//!
//! What these docs show keeps working in every later release. What they hide is for the front ends.

mod calibrate;
pub mod description;
mod early;
mod error;
pub mod fit;
mod graph;
mod intervals;
mod model;
mod network;
mod note;
mod parallel;
#[doc(hidden)]
pub mod parts;
mod population;
mod progression;
mod quantity;
mod sampling;
pub mod simulation;
mod solution;
mod solve;
mod survey;
pub mod sweep;
#[doc(hidden)]
pub mod text;
mod time_unit;
pub mod validation;

pub use calibrate::{Calibration, Target};
pub use epigrowth_degree::{
    DegreeDistribution, DegreeMoments, DegreeTable, Exposure, InvalidDegrees, NegativeBinomial,
    Poisson, PowerLaw, Probabilities, Regular,
};
pub use epigrowth_monte_carlo::{Closure, Formula, InvalidFormula, Parameter, Trajectories};
pub use epigrowth_phase_type::{CaseKind, Compartments, Linearised, LinearisedError, State};
pub use epigrowth_profile::{
    Contacts, Cumulative, Delay, Discrete, Gamma, Histogram, InvalidProfile, InvalidState, Latent,
    LogNormal, Profile, Sir, Stage, Stages, TimeVarying, Weibull,
};
pub use error::{Error, ErrorKind};
#[doc(hidden)]
pub use graph::Remark;
pub use graph::{ContactGraph, GraphSolution, GraphSummary, NodeName};
pub use intervals::{Bin, Bins, Intervals};
pub use model::Model;
pub use network::Network;
pub use note::Note;
pub use quantity::Quantity;
pub use sampling::{Method, Sampled, Sampling};
pub use solution::{HomogeneousSolution, NetworkSolution, Solution};
pub use survey::Survey;
pub use time_unit::TimeUnit;

/// What a [`Profile`] of your own returns.
pub mod transform {
    pub use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};
}

/// What the sampler of a [`Profile`] of your own returns.
pub mod curve {
    pub use epigrowth_profile::curve::Piece;
    pub use epigrowth_profile::{Chance, Curve, Fineness, Sampler};
}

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
//! | To | Start from |
//! |---|---|
//! | scale a profile to an observed R0 or doubling time | [`Model::calibrate`] |
//! | have age groups, a contact matrix, or several kinds of contact | [`Population`] |
//! | build a model from keys and values, as a model file has them | [`description`] |
//! | solve a model over a grid, or for draws from a posterior | [`sweep`] |
//! | turn case counts into a growth rate and R0 | [`fit`] |
//! | fit a whole curve to counts, from a model's priors | [`inference`] |
//! | run exact epidemics | [`simulation`] |
//! | check the log of another simulator | [`validation`] |
//! | add a profile of your own | [`Closure`], or [`Profile`] with [`transform`] or [`curve`] |
//!
//! This crate gathers the layers of epigrowth under one name, and has no code of its own. What these
//! docs show keeps working in every later release. What they hide is for the front ends.

pub mod description;
pub mod fit;
pub mod inference;
pub mod simulation;
pub mod sweep;
pub mod validation;

pub use epigrowth_degree::{
    DegreeDistribution, DegreeMoments, DegreeTable, Exposure, InvalidDegrees, NegativeBinomial,
    Poisson, PowerLaw, Probabilities, Regular,
};
pub use epigrowth_model::{
    AgeBand, Bin, Bins, Block, Burden, BurdenErrors, Calendar, Calibration, Clock, Code,
    ContactGraph, Critical, CurveColumn, CurveErrors, CurveOptions, CurvePoint, CurveTable,
    DatedMeasure, EpidemicCurve, Error, ErrorKind, Estimate, GraphSolution, GraphSummary, Group,
    GroupSolution, HomogeneousSolution, Imports, Initial, Intervals, Intervention,
    InterventionSolution, Isolation, Layer, LayerShares, LayerSolution, LazySolution, Limit,
    Makeup, Matrix, MatrixValues, Method, Model, Network, NetworkSolution, NodeName, Note,
    Observable, Outcome, OutcomeCurve, OutcomePoint, Output, Participants, Pattern, Peak,
    PeakOccupancy, PerGroup, Period, Population, Quantity, Remark, Sampled, Sampling,
    SimulatedEpidemics, SimulatedSolution, SimulatedValues, Solution, StrengthSeries, Survey,
    Target, TimeUnit, Vaccination, Wave, in_bands,
};
pub use epigrowth_monte_carlo::{Closure, Formula, InvalidFormula, Parameter, Trajectories};
pub use epigrowth_phase_type::{CaseKind, Compartments, Linearised, LinearisedError, State};
pub use epigrowth_profile::{
    Contacts, Cumulative, Delay, Discrete, Gamma, Histogram, InvalidProfile, InvalidState, Latent,
    LogNormal, Onset, Profile, Rounding, Sir, Stage, Stages, TimeVarying, Weibull,
};

/// What a [`Profile`] of your own returns.
pub mod transform {
    pub use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};
}

/// What the sampler of a [`Profile`] of your own returns.
pub mod curve {
    pub use epigrowth_profile::curve::Piece;
    pub use epigrowth_profile::{Atom, Chance, Curve, Fineness, Phase, Sampler, Totals};
}

/// What a front end needs to do parts of long work in other processes.
#[doc(hidden)]
pub mod parts {
    pub use epigrowth_ensemble::simulation::Tally as SimulationTally;
    pub use epigrowth_model::{Host, Job};
    pub use epigrowth_monte_carlo::{Measure, RateFunction};
    pub use epigrowth_scenario::sweep::Tally as SweepTally;
}

/// Numbers and names as people read them.
#[doc(hidden)]
pub mod text {
    pub use epigrowth_model::choice;
    pub use epigrowth_text::{DIGITS, level, number, people, printable, significant};
}

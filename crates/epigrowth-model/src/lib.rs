//! Models of an epidemic, with their results and calibration. Nothing here refers to trees of keys.
//!
//! Every result is read from the next-generation matrix of a [`Model`]'s [`System`].
//! A profile with no exact transform
//! is replaced by a sample of its curves, which the matrix takes like any other profile.
//!
//! ```
//! use epigrowth_degree::Regular;
//! use epigrowth_model::{Model, Quantity};
//! use epigrowth_profile::{Gamma, Sir};
//!
//! // Each of two onward edges transmits before recovery three times in four.
//! let profile = Sir::new(3.0, Gamma::exponential_from_rate(1.0)?)?;
//! let solution = Model::on_network(Regular::new(3)?, profile).solve()?;
//! assert!((solution.value(Quantity::R0).unwrap() - 1.5).abs() < 1e-12);
//! # Ok::<(), epigrowth_model::Error>(())
//! ```

mod calibrate;
mod curve;
mod estimate;
mod intervals;
mod lazy_solution;
mod mixing;
mod model;
mod output;
mod problem;
mod quantity;
mod sampling;
mod solution;
mod solver;
mod view;

pub use calibrate::{Search, Target, TargetKind};
pub use epigrowth_curve::{
    Burden, BurdenErrors, CurveColumn, CurveErrors, CurveOptions, CurvePoint, CurveTable,
    EpidemicCurve, LayerShares, Observable, OutcomeCurve, OutcomePoint, Peak, PeakOccupancy, Wave,
};
pub use epigrowth_system::*;
pub use estimate::Estimate;
pub use intervals::{Bin, Bins, Intervals};
pub use lazy_solution::LazySolution;
pub use model::{Model, calibrate};
pub use output::Output;
pub use quantity::{
    Block, GroupSolution, HomogeneousSolution, LayerSolution, NetworkSolution, Quantity, Unit,
};
pub use sampling::{Host, Job, Method, Sampled, Sampling};
pub use solution::{
    Critical, GraphSolution, InterventionSolution, Limit, SimulatedEpidemics, SimulatedSolution,
    SimulatedValues, Solution,
};

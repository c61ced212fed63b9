//! Models of an epidemic, with their results and calibration. Nothing here refers to trees of keys.
//!
//! A [`Model`] compiles to a kernel, and every result is read from that. A profile with no exact
//! transform is replaced by a sample of its curves, which the kernel takes like any other profile.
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
mod calibration;
mod curve;
mod detail;
mod dynamics;
mod error;
mod graph;
mod intervals;
mod intervention;
mod lazy_solution;
mod model;
mod network;
mod note;
mod population;
mod process;
mod quantity;
mod sampling;
mod solution;
mod solver;
mod survey;
mod time_unit;

pub use calibrate::{Refusal, Search, Target, TargetKind};
pub use calibration::Calibration;
pub use curve::{CurveErrors, CurvePoint, CurveTable, EpidemicCurve, Peak, Wave};
pub use detail::{Detail, GroupSolution, LayerSolution};
pub use dynamics::Dynamics;
pub use error::{Error, ErrorKind, choice};
pub use graph::{ContactGraph, GraphSolution, GraphSummary, NodeName, Remark};
pub use intervals::{Bin, Bins, Intervals};
pub use intervention::{Effect, Intervention, InvalidIntervention, Isolation, Vaccination};
pub use lazy_solution::LazySolution;
pub use model::{Draft, Model, calibrate};
pub use network::Network;
pub use note::{Note, write_notes};
pub use population::{
    Culprit, Group, InvalidPopulation, Layer, Makeup, Matrix, Pattern, Population,
};
pub use process::VaccinatedGraph;
pub use quantity::{Block, HomogeneousSolution, NetworkSolution, Quantity, Unit};
pub use sampling::{Host, Job, Method, Sampled, Sampling};
pub use solution::{
    Critical, InterventionSolution, SimulatedEpidemics, SimulatedSolution, SimulatedValues,
    Solution,
};
pub use survey::Survey;
pub use time_unit::TimeUnit;

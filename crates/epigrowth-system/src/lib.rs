//! What a model of an epidemic is. Nothing here solves one, or refers to trees of keys.
//!
//! Every model compiles to a [`System`]: a [`Population`] of groups and layers, and a profile for each layer.
//! An [`Intervention`] is data that turns one system into another.
//!
//! ```
//! use std::sync::Arc;
//!
//! use epigrowth_degree::Poisson;
//! use epigrowth_profile::{Gamma, Sir};
//! use epigrowth_system::{Intervention, Population, System, Vaccination};
//!
//! let profile = Sir::new(0.1, Gamma::from_mean_sd(5.0, 2.0)?)?;
//! let system = System::new(Population::of_network(Some(Poisson::new(6.0)?.into())), Arc::new(profile));
//! assert_eq!(system.population.layers(), ["network"]);
//!
//! // A vaccine divides everyone into the protected and the rest.
//! let vaccinated = Intervention::default().vaccination(Vaccination::new(0.5)).applied_to(&system)?;
//! assert_eq!(vaccinated.population.structure().groups().len(), 2);
//! # Ok::<(), epigrowth_system::Error>(())
//! ```

mod ages;
mod calendar;
mod calibration;
mod error;
mod graph;
mod intervention;
mod network;
mod note;
mod per_group;
mod population;
mod survey;
mod system;
mod time_unit;

pub use ages::AgeBand;
pub use calendar::{Calendar, Clock, DatedMeasure, Initial, Outcome, StrengthSeries};
pub use calibration::Calibration;
pub use epigrowth_schedule::{Imports, Period};
pub use error::{Error, ErrorKind, choice};
pub use graph::{ContactGraph, GraphSummary, NodeName, Remark};
pub use intervention::{Intervention, Isolation, Overrides, Priority, Vaccination};
pub use network::Network;
pub use note::{Code, Note, write_notes};
pub use per_group::PerGroup;
pub use population::{
    Group, Layer, Makeup, Matrix, MatrixValues, Participants, Pattern, Population, in_bands,
};
pub use survey::Survey;
pub use system::{NodeVaccine, Steps, System};
pub use time_unit::TimeUnit;

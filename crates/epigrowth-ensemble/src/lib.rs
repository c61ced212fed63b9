//! Many simulated epidemics and their summary, and the verdict on a simulator's log. Nothing here
//! refers to files.
//!
//! ```
//! use epigrowth_ensemble::simulation::Simulation;
//! use epigrowth_model::Model;
//! use epigrowth_profile::{Discrete, TimeVarying};
//!
//! // With twenty contacts each, next to nobody escapes.
//! let model = Model::homogeneous(TimeVarying::new(20.0, Discrete::constant(1.0)?)?);
//! assert_eq!(Simulation::new(&model).nodes(100).run()?.runs[0].infections, 100);
//! # Ok::<(), epigrowth_model::Error>(())
//! ```

mod early;
mod finite_population;
mod population;
pub mod simulation;
pub mod validation;

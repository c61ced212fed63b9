//! Epidemics that are exact in continuous time, with their growth and size beside the theory's.
//!
//! ```
//! use epigrowth::simulation::Simulation;
//! use epigrowth::{Gamma, Model, Poisson, Sir};
//!
//! let model = Model::on_network(Poisson::new(6.0)?, Sir::new(0.1, Gamma::exponential_from_rate(0.2)?)?);
//! let growth = Simulation::new(&model).nodes(20_000).initial(10).runs(8).run()?.summary.growth_rate;
//! assert!((growth.estimate.unwrap() - 0.3).abs() < 4.0 * growth.standard_error.unwrap());
//! # Ok::<(), epigrowth::Error>(())
//! ```

pub use epigrowth_ensemble::simulation::{
    Ensemble, Event, GroupSummary, Incidence, Infection, Measured, OutcomeErrors, OutcomeSummary,
    PeakIncidence, PeakOccupancy, Run, Simulation, Sizes, Summary, add_simulated,
};

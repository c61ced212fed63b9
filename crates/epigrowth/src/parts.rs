//! What the Python package needs to do parts of long work in other processes.
//!
//! This module, and every other item that the docs hide, may change in any release.

pub use epigrowth_monte_carlo::{Measure, RateFunction};

pub use crate::sampling::{Host, Job};
pub use crate::simulation::summary::Tally as SimulationTally;
pub use crate::sweep::tally::Tally as SweepTally;

//! What the Python package needs to do parts of long work in other processes.

pub use epigrowth_monte_carlo::{Measure, RateFunction};

pub use crate::sampling::{Host, Job};
pub use crate::simulation::summary::Tally as SimulationTally;
pub use crate::sweep::tally::Tally as SweepTally;

use epigrowth_profile::Cumulative;

use crate::Depletion;

/// What a model expects of the early phase.
#[derive(Clone, Debug)]
pub struct Theory {
    /// How the susceptible people are used up.
    pub depletion: Depletion,
    /// The chance that an edge ever transmits, or with no network, R0.
    pub transmissibility: f64,
    /// The cdf of the generation interval.
    pub generation: Cumulative,
}

impl Theory {
    /// What one edge is expected to have transmitted, by this age of its case.
    pub(crate) fn transmitted_by(&self, age: f64) -> f64 {
        self.transmissibility * self.generation.at(age)
    }
}

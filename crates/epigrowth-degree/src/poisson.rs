use crate::distribution::until_negligible;
use crate::error::positive;
use crate::{DegreeDistribution, Exposure, InvalidDegrees, Probabilities};

/// Poisson degrees, as in an Erdős-Rényi graph. The excess degree equals the mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Poisson {
    mean: f64,
}

impl Poisson {
    /// Poisson degrees with this mean.
    ///
    /// # Errors
    ///
    /// Unless `mean` is finite and positive.
    pub fn new(mean: f64) -> Result<Self, InvalidDegrees> {
        Ok(Self { mean: positive("mean", mean)? })
    }
}

impl DegreeDistribution for Poisson {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn excess_degree(&self) -> f64 {
        self.mean
    }

    fn exposure(&self, chance: f64) -> Option<Exposure> {
        let person = -(-self.mean * chance).exp_m1();
        Some(Exposure { person, neighbour: person })
    }

    fn probabilities(&self) -> Option<Probabilities<'_>> {
        let ln_probability = |d: f64| d * self.mean.ln() - self.mean - libm::lgamma(d + 1.0);
        Some(until_negligible(0.., self.mean, ln_probability))
    }
}

use crate::error::{finite_excess, positive};
use crate::{DegreeDistribution, Exposure, InvalidDegrees};

/// Degrees known only by their mean and variance: enough for growth, but not for the final size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DegreeMoments {
    mean: f64,
    excess_degree: f64,
}

impl DegreeMoments {
    /// Degrees with this mean and variance.
    ///
    /// # Errors
    ///
    /// Unless both are finite, the mean is positive, and the variance is neither negative nor so
    /// small that the excess degree would be.
    pub fn new(mean: f64, variance: f64) -> Result<Self, InvalidDegrees> {
        let min_variance = (positive("mean", mean)? * (1.0 - mean)).max(0.0);
        if !(variance.is_finite() && variance >= min_variance * (1.0 - 1e-12)) {
            let problem = format!(
                "must be a finite number, at least {min_variance} when the mean is {mean}, got {variance}"
            );
            return Err(InvalidDegrees::new("variance", problem));
        }
        let excess = finite_excess("variance", mean + (variance - mean) / mean)?;
        // Degrees of only 0 and 1 have no excess, but rounding leaves a trace of either sign.
        Ok(Self { mean, excess_degree: if excess > 4.0 * f64::EPSILON { excess } else { 0.0 } })
    }
}

impl DegreeDistribution for DegreeMoments {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn excess_degree(&self) -> f64 {
        self.excess_degree
    }

    fn exposure(&self, _: f64) -> Option<Exposure> {
        None
    }
}

use std::cell::Cell;

use crate::distribution::until_negligible;
use crate::error::{finite_excess, positive};
use crate::{DegreeDistribution, Exposure, InvalidDegrees, Probabilities};

/// Negative binomial degrees on 0, 1, 2, ..., with variance mean + mean² / dispersion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NegativeBinomial {
    mean: f64,
    /// mean / dispersion, by which the excess degree exceeds the mean.
    surplus: f64,
}

impl NegativeBinomial {
    /// The distribution with this mean and dispersion. A smaller dispersion is more uneven.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive.
    pub fn from_mean_dispersion(mean: f64, dispersion: f64) -> Result<Self, InvalidDegrees> {
        let surplus = positive("mean", mean)? / positive("dispersion", dispersion)?;
        finite_excess("dispersion", mean + surplus)?;
        Ok(Self { mean, surplus: surplus.max(f64::MIN_POSITIVE) })
    }

    /// The distribution with this mean and variance.
    ///
    /// # Errors
    ///
    /// Unless both are finite, and 0 < `mean` < `variance`.
    pub fn from_mean_variance(mean: f64, variance: f64) -> Result<Self, InvalidDegrees> {
        if positive("mean", mean)? >= positive("variance", variance)? {
            let problem = format!(
                "must exceed the mean ({mean}), got {variance}; \
                 for variance = mean use \"poisson\", and for less use \"table\" or \"moments\""
            );
            return Err(InvalidDegrees::new("variance", problem));
        }
        let surplus = (variance - mean) / mean;
        finite_excess("variance", mean + surplus)?;
        Ok(Self { mean, surplus })
    }

    /// The geometric distribution on 0, 1, 2, ... with this mean: a dispersion of 1.
    ///
    /// # Errors
    ///
    /// Unless `mean` is finite and positive.
    pub fn geometric(mean: f64) -> Result<Self, InvalidDegrees> {
        finite_excess("mean", 2.0 * positive("mean", mean)?)?;
        Ok(Self { mean, surplus: mean })
    }
}

impl DegreeDistribution for NegativeBinomial {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn excess_degree(&self) -> f64 {
        self.mean + self.surplus
    }

    fn exposure(&self, chance: f64) -> Option<Exposure> {
        // G(1 - p) = (1 + s p)^(-mean / s), arranged to reach Poisson's form as s goes to 0.
        let x = self.surplus * chance;
        let damped = if x > 1e-100 { x.ln_1p() / self.surplus } else { chance };
        let any = |edges: f64| -(-edges * damped).exp_m1();
        Some(Exposure { person: any(self.mean), neighbour: any(self.excess_degree()) })
    }

    fn probabilities(&self) -> Option<Probabilities<'_>> {
        // Ratios of neighbours keep their digits at any dispersion, as differences of ln Γ do not.
        let Self { mean, surplus } = *self;
        let next = Cell::new(-mean * (surplus.ln_1p() / surplus));
        let ln_ratio = move |d: f64| ((mean + surplus * d) / ((1.0 + surplus) * (d + 1.0))).ln();
        Some(until_negligible(0.., mean, move |d| next.replace(next.get() + ln_ratio(d))))
    }
}

use epigrowth_lotka_euler::{Error, Scaled, Shifted, Transform};

use crate::error::non_negative;
use crate::profile::scaled_rate;
use crate::{Contacts, Delay, InvalidProfile, Profile};

/// Contacts at a constant rate λ, for a random infectious period: the standard stochastic SIR.
///
/// With U the transform of the period's survival function, K0(z) = λ U(z) and K1(z) = λ U(z + λ).
#[derive(Clone, Debug)]
pub struct Sir {
    rate: f64,
    period: Delay,
}

impl Sir {
    /// Contacts at `rate` along each edge, throughout `period`.
    ///
    /// # Errors
    ///
    /// If `rate` is negative or not finite.
    pub fn new(rate: f64, period: impl Into<Delay>) -> Result<Self, InvalidProfile> {
        Ok(Self { rate: non_negative("rate", rate)?, period: period.into() })
    }
}

impl Profile for Sir {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let rate = scaled_rate(self.rate, scale)?;
        let used_up = if of == Contacts::First { rate } else { 0.0 };
        let open = Shifted::new(self.period.family().survival(), used_up);
        Ok(Box::new(Scaled::new(open, rate.ln())))
    }
}

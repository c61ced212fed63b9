/// A person's total infectivity A: fixed, or gamma-distributed between people.
///
/// Once a share x of it is spent, an edge has escaped with probability φ(x) = E\[e^(-Ax)\].
#[derive(Clone, Copy, Debug)]
pub struct Total {
    pub(crate) mean: f64,
    /// The shape of the gamma distribution, unless the total is fixed.
    pub(crate) dispersion: Option<f64>,
}

impl Total {
    /// The mean of the total.
    pub fn mean(self) -> f64 {
        self.mean
    }

    /// A share within which the chance that a contact is the first falls gently.
    pub fn gentle_share(self) -> f64 {
        self.dispersion.map_or(4.0, |k| (2.0 * k).min(4.0)) / self.mean
    }

    /// The chance that a contact is the first, if it comes in a burst of one `share` when another is `spent`.
    pub fn first_in_burst(self, spent: f64, share: f64) -> f64 {
        if self.mean * share > 1e-100 {
            self.ln_escape(spent).exp() * self.given_escape(spent).contact_by(share)
                / (self.mean * share)
        } else {
            self.ln_thinning(spent).exp()
        }
    }

    pub(crate) fn with_mean(self, mean: f64) -> Self {
        Self { mean, ..self }
    }

    /// ln φ(x).
    #[inline]
    pub(crate) fn ln_escape(self, x: f64) -> f64 {
        match self.dispersion {
            None => -self.mean * x,
            Some(k) => -k * (self.mean * x / k).ln_1p(),
        }
    }

    /// 1 - φ(x): the chance of a contact by the time a share x is spent.
    pub(crate) fn contact_by(self, x: f64) -> f64 {
        // For a tiny total, 1 - exp(-h) cancels to zero.
        -self.ln_escape(x).exp_m1()
    }

    /// About the share x at which [`contact_by`](Self::contact_by) reaches `chance`.
    pub(crate) fn share_for(self, chance: f64) -> f64 {
        // This serves a guess, so the quicker logarithm will do.
        let hazard = if chance < 1e-5 { chance } else { -(1.0 - chance).ln() };
        self.dispersion.map_or(hazard, |k| k * (hazard / k).exp_m1()) / self.mean
    }

    /// ln(φ'(x) / φ'(0)): how far first contacts have thinned out.
    #[inline]
    pub(crate) fn ln_thinning(self, x: f64) -> f64 {
        self.ln_escape(x) * self.dispersion.map_or(1.0, |k| 1.0 + 1.0 / k)
    }

    /// Adds to each of `exponents` the logarithm of the chance that a contact is the first, once its share is spent.
    #[inline]
    pub fn thin(self, exponents: &mut [f64], shares: &[f64]) {
        let pairs = exponents.iter_mut().zip(shares);
        // The first loop can then use vector instructions.
        match self.dispersion {
            None => pairs.for_each(|(exponent, x)| *exponent -= self.mean * x),
            Some(_) => pairs.for_each(|(exponent, &x)| *exponent += self.ln_thinning(x)),
        }
    }

    /// The total of those whose edge has escaped a share x, who tend to be the less infectious.
    pub(crate) fn given_escape(self, x: f64) -> Self {
        self.with_mean(self.dispersion.map_or(self.mean, |k| self.mean / (1.0 + self.mean * x / k)))
    }
}

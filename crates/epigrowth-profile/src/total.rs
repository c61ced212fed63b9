/// A person's total infectivity A: fixed, or gamma-distributed between people.
///
/// Once a share x of it is spent, an edge has escaped with probability φ(x) = E\[e^(-Ax)\].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Total {
    pub(crate) mean: f64,
    /// The shape of the gamma distribution, unless the total is fixed.
    pub(crate) dispersion: Option<f64>,
}

impl Total {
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

    /// Adds [`ln_thinning`](Self::ln_thinning) to each of `exponents`, at its own share.
    #[inline]
    pub(crate) fn thin(self, exponents: &mut [f64], shares: &[f64]) {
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

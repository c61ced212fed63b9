use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};

use crate::{Cumulative, Fineness, Latency, Phase, Sampler, Totals, Turnover};

/// Which of the contacts along an edge count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contacts {
    /// Every contact, as when each reaches a new person: K0(z) = E ∫ Λ(t) e^(-zt) dt.
    All,
    /// The first alone: K1(z) = E ∫ Λ(t) e^(-H(t)) e^(-zt) dt, where H is the integral of Λ.
    First,
}

/// A random infectivity profile: the rate Λ(t) of infectious contact, t after infection.
///
/// Implement [`transform`](Self::transform) for exact answers. If there is no way to, implement
/// [`sampler`](Self::sampler), and let [`is_exact`](Self::is_exact) say so.
pub trait Profile: Debug + Send + Sync {
    /// Whether the profile has a transform. If not, it is solved from its sampler.
    fn is_exact(&self) -> bool {
        true
    }

    /// The Laplace transform of the contacts that `scale` × Λ makes. `scale` is 0 or more.
    ///
    /// # Errors
    ///
    /// If the scaled profile is out of range, or its transform cannot be set up.
    fn transform(&self, _of: Contacts, _scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Err(Error::Evaluation("this profile does not implement `Profile::transform`".into()))
    }

    /// Whether the profile implements [`with_turnover`](Self::with_turnover). If not, changing partners need its sampler.
    fn has_turnover(&self) -> bool {
        false
    }

    /// The transform of the infections that `scale` × Λ makes in one stub whose partner changes.
    ///
    /// # Errors
    ///
    /// If it cannot be set up, or, by default, because the profile does not give it.
    fn with_turnover(
        &self,
        _scale: f64,
        _turnover: Turnover,
    ) -> Result<Box<dyn Transform + '_>, Error> {
        Err(no_turnover())
    }

    /// The means to draw people's curves.
    ///
    /// # Errors
    ///
    /// If it cannot be set up, or, by default, because the profile does not give it.
    fn sampler(&self, _fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        Err(Error::Invalid("this profile does not implement `Profile::sampler`".into()))
    }

    /// The distribution of the times of the contacts that count. It is asked for only if their mean number is
    /// positive and finite. For first contacts it is E\[1 - e^(-H(t))\] over its limit.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately, or, by default, because the profile does not give it.
    fn intervals(&self, _of: Contacts, _scale: f64) -> Result<Cumulative, Error> {
        Err(Error::Evaluation("this profile does not implement `Profile::intervals`".into()))
    }

    /// The law of a person's total, which the chance of an outbreak needs. By default it is not known.
    fn totals(&self) -> Option<Totals> {
        None
    }

    /// The profile as a Markov chain, if it is one. Households then need no sample.
    fn phases(&self) -> Option<Vec<Phase>> {
        None
    }

    /// The profile's latent period, if it has one apart from the rest, as a [`Latent`](crate::Latent) does.
    fn latency(&self) -> Option<Latency<'_>> {
        None
    }
}

/// Makes a type the profile that a function borrows from it.
macro_rules! forward_profile {
    ($Type:ty, $inner:path) => {
        impl $crate::Profile for $Type {
            fn is_exact(&self) -> bool {
                $inner(self).is_exact()
            }

            fn sampler(
                &self,
                fineness: $crate::Fineness,
            ) -> Result<Box<dyn $crate::Sampler + '_>, Error> {
                $inner(self).sampler(fineness)
            }

            fn transform(
                &self,
                of: Contacts,
                scale: f64,
            ) -> Result<Box<dyn Transform + '_>, Error> {
                $inner(self).transform(of, scale)
            }

            fn has_turnover(&self) -> bool {
                $inner(self).has_turnover()
            }

            fn with_turnover(
                &self,
                scale: f64,
                turnover: $crate::Turnover,
            ) -> Result<Box<dyn Transform + '_>, Error> {
                $inner(self).with_turnover(scale, turnover)
            }

            fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
                $inner(self).intervals(of, scale)
            }

            fn totals(&self) -> Option<Totals> {
                $inner(self).totals()
            }

            fn phases(&self) -> Option<Vec<Phase>> {
                $inner(self).phases()
            }

            fn latency(&self) -> Option<Latency<'_>> {
                $inner(self).latency()
            }
        }
    };
}
pub(crate) use forward_profile;

forward_profile!(Arc<dyn Profile>, Arc::as_ref);

/// `rate` × `scale`, unless that overflows.
pub(crate) fn scaled_rate(rate: f64, scale: f64) -> Result<f64, Error> {
    Some(rate * scale).filter(|rate| rate.is_finite()).ok_or(Error::OutOfRange)
}

pub(crate) fn no_turnover() -> Error {
    Error::Evaluation("this profile must be sampled where partners change".into())
}

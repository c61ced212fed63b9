use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};

use crate::{Course, Cumulative, Fineness, Latency, Phase, Sampler, Split, Totals, Turnover};

/// Which of the contacts along an edge count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contacts {
    /// Every contact, as when each reaches a new person: K0(z) = E ∫ Λ(t) e^(-zt) dt.
    All,
    /// The first alone: K1(z) = E ∫ Λ(t) e^(-H(t)) e^(-zt) dt, where H is the integral of Λ.
    First,
}

/// Gives the transform of the infections in one stub whose partner changes, at a scale of infectivity.
pub type WithTurnover<'a> =
    Box<dyn Fn(f64, Turnover) -> Result<Box<dyn Transform + 'a>, Error> + 'a>;

/// A random infectivity profile: the rate Λ(t) of infectious contact, t after infection.
///
/// Every profile has a [`sampler`](Self::sampler), which is enough to solve and simulate it. One that also
/// implements [`transform`](Self::transform) and [`intervals`](Self::intervals) is solved exactly. Each other method
/// gives `None` unless the profile has what it asks for. A type that can do nothing is no profile:
///
/// ```compile_fail,E0046
/// #[derive(Debug)]
/// struct Empty;
///
/// impl epigrowth_profile::Profile for Empty {}
/// ```
pub trait Profile: Debug + Send + Sync {
    /// The means to draw people's curves.
    ///
    /// # Errors
    ///
    /// If it cannot be set up.
    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error>;

    /// The Laplace transform of the contacts that `scale` × Λ makes. `scale` is 0 or more.
    ///
    /// # Errors
    ///
    /// If the scaled profile is out of range, or its transform cannot be set up. By default, [`Error::NoTransform`].
    fn transform(&self, _of: Contacts, _scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Err(Error::NoTransform)
    }

    /// Whether the profile has a transform. By default this asks for one, which an override can save.
    fn is_exact(&self) -> bool {
        !matches!(self.transform(Contacts::All, 1.0), Err(Error::NoTransform))
    }

    /// The profile's transforms where partners change, if it has any. If not, those models are solved from its sampler.
    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        None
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

    /// The names of the profile's stages or states. Its curves then say when each is [entered](crate::Curve::onset).
    fn stage_names(&self) -> &[String] {
        &[]
    }

    /// The profile on either side of the first entry into a stage or a state. Isolation from there is then exact.
    fn split_at(&self, _stage: &str) -> Option<Split> {
        None
    }

    /// The legs that a case passes through. A curve needs them where the strength of edges changes with the date.
    fn course(&self) -> Option<Course> {
        None
    }
}

impl Profile for Arc<dyn Profile> {
    fn is_exact(&self) -> bool {
        (**self).is_exact()
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        (**self).sampler(fineness)
    }

    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        (**self).transform(of, scale)
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        (**self).with_turnover()
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        (**self).intervals(of, scale)
    }

    fn totals(&self) -> Option<Totals> {
        (**self).totals()
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        (**self).phases()
    }

    fn latency(&self) -> Option<Latency<'_>> {
        (**self).latency()
    }

    fn stage_names(&self) -> &[String] {
        (**self).stage_names()
    }

    fn split_at(&self, stage: &str) -> Option<Split> {
        (**self).split_at(stage)
    }

    fn course(&self) -> Option<Course> {
        (**self).course()
    }
}

/// `rate` × `scale`, unless that overflows.
pub(crate) fn scaled_rate(rate: f64, scale: f64) -> Result<f64, Error> {
    Some(rate * scale).filter(|rate| rate.is_finite()).ok_or(Error::OutOfRange)
}

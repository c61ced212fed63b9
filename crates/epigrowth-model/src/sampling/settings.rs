use std::fmt::{self, Debug};
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::sync::Arc;

use epigrowth_monte_carlo::{Estimator, REPLICATES};
use epigrowth_profile::Fineness;
use epigrowth_system::{Error, choice};

use super::host::Host;

/// Whether and how a [`Model`](crate::Model) is solved by sampling.
///
/// ```
/// use epigrowth_degree::Poisson;
/// use epigrowth_model::{Method, Model, Quantity, Sampling};
/// use epigrowth_profile::{Gamma, Sir};
///
/// let model = Model::on_network(Poisson::new(6.0)?, Sir::new(0.1, Gamma::exponential_from_rate(0.2)?)?);
/// let check = model.with_sampling(Sampling::new(Method::Thinning).samples(50_000)?).solve()?;
/// let [rate, error] = [check.value(Quantity::GrowthRate), check.standard_error(Quantity::GrowthRate)];
/// assert!((rate.unwrap() - 0.3).abs() < 4.0 * error.unwrap());
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Sampling {
    method: Method,
    pub(super) seed: u64,
    pub(super) goal: Goal,
    /// The fineness to start from.
    pub(super) fineness: Fineness,
    pub(super) threads: Option<NonZeroUsize>,
    pub(super) progress: Option<Arc<dyn Fn(u64, u64) + Send + Sync>>,
    pub(super) host: Option<Arc<dyn Host>>,
}

/// A way to solve a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exactly if the profile allows, and otherwise by [`MonteCarlo`](Self::MonteCarlo).
    #[default]
    Auto,
    /// Integrates each drawn curve, over scrambled low-discrepancy points.
    MonteCarlo,
    /// The paper's estimator, which draws one first contact for each curve. It is far noisier.
    Thinning,
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        choice(
            "method",
            word,
            &[
                ("auto", Self::Auto),
                ("monte-carlo", Self::MonteCarlo),
                ("thinning", Self::Thinning),
            ],
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    /// A good precision, or as near to it as a few seconds allow.
    Default,
    /// About three digits, which is enough for one draw among many.
    Rough,
    Precision(f64),
    /// This many curves in each replicate.
    Points(u64),
}

impl Default for Sampling {
    fn default() -> Self {
        Self::new(Method::default())
    }
}

impl Sampling {
    /// The seed unless another is given.
    pub const SEED: u64 = 1;

    /// This method, aiming at a precision of 10⁻⁴ for up to a few seconds' work.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            seed: Self::SEED,
            goal: Goal::Default,
            fineness: Fineness::default(),
            threads: None,
            progress: None,
            host: None,
        }
    }

    /// Draws this many curves, rounded up to a multiple of 32. A power of two does best.
    ///
    /// # Errors
    ///
    /// Unless it lies between 256 and 10¹².
    pub fn samples(self, samples: u64) -> Result<Self, Error> {
        if !(256..=1_000_000_000_000).contains(&samples) {
            return Err(Error::invalid(format!(
                "samples must lie between 256 and 1e12, got {samples}"
            )));
        }
        Ok(Self { goal: Goal::Points(samples.div_ceil(REPLICATES as u64)), ..self })
    }

    /// Draws until the standard errors of R0 and the growth rate are at most this share of them.
    ///
    /// A growth rate counts as at least 0.1 per generation, since 0 has no relative error.
    ///
    /// # Errors
    ///
    /// Unless it lies between 10⁻⁸ and 0.5.
    pub fn precision(self, relative_error: f64) -> Result<Self, Error> {
        if !(1e-8..=0.5).contains(&relative_error) {
            return Err(Error::invalid(format!(
                "precision is a relative error between 1e-8 and 0.5, such as 1e-4; got {relative_error:?}"
            )));
        }
        Ok(Self { goal: Goal::Precision(relative_error), ..self })
    }

    /// Aims at about three digits, unless a precision or a number of samples was asked for.
    pub fn rough(self) -> Self {
        if matches!(self.goal, Goal::Default) { Self { goal: Goal::Rough, ..self } } else { self }
    }

    /// Sets the seed, which decides every curve.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads, which changes no result. The default is one for each core.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Has `report` told, now and then, how many curves are drawn and how many are planned so far.
    pub fn on_progress(self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Lets `host` stop the sampling, and do parts of it.
    #[doc(hidden)]
    pub fn hosted(self, host: Arc<dyn Host>) -> Self {
        Self { host: Some(host), ..self }
    }

    /// The method by which a model is solved.
    pub fn method(&self) -> Method {
        self.method
    }

    /// These settings, drawing `points` curves in each replicate, on a grid at least this fine.
    pub(super) fn fixed_at(self, points: u64, fineness: Fineness) -> Self {
        Self { goal: Goal::Points(points), fineness, ..self }
    }

    pub(super) fn estimator(&self) -> Estimator {
        if self.method == Method::Thinning { Estimator::Thinning } else { Estimator::Integration }
    }
}

impl Debug for Sampling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampling")
            .field("method", &self.method)
            .field("seed", &self.seed)
            .field("goal", &self.goal)
            .finish_non_exhaustive()
    }
}

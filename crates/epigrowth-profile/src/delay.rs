//! Random times: a profile's timing, an infectious period, or a latent delay.

mod discrete;
mod gamma;
mod histogram;
mod incomplete_gamma;
pub(crate) mod kind;
mod log_normal;
mod normal;
mod quantiles;
mod rounded;
mod smooth;
mod weibull;
mod weights;

use std::sync::Arc;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, FromFn, Method, Point, Transform};

pub use discrete::Discrete;
pub use gamma::Gamma;
pub use histogram::Histogram;
pub use log_normal::LogNormal;
pub use rounded::Rounding;
pub use weibull::Weibull;

use self::kind::DelayKind;
use crate::family::Family;
use crate::quadrature::NodeCache;
use crate::timing::Timing;
use crate::total::Total;
use crate::{Chance, Cumulative};

/// Every kind of delay that a model file can name.
pub const DELAYS: &[DelayKind] = &[
    discrete::CONSTANT,
    gamma::EXPONENTIAL,
    gamma::GAMMA,
    weibull::WEIBULL,
    log_normal::LOG_NORMAL,
    histogram::UNIFORM,
    histogram::HISTOGRAM,
    discrete::DISCRETE,
    rounded::GEOMETRIC,
];

/// A random time X ≥ 0 of any family. Each family converts into it.
///
/// ```
/// use epigrowth_profile::{Delay, Histogram, LogNormal};
///
/// let uniform = Delay::from(Histogram::uniform(2.0, 6.0)?);
/// assert_eq!(uniform.mean(), 4.0);
/// assert_eq!(uniform.quantile(0.25), 3.0);
/// assert!(Delay::from(LogNormal::from_mean_sd(4.0, 2.0)?).has_heavy_tail());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Delay(Arc<Shared<dyn Timing>>);

#[derive(Debug)]
struct Shared<F: ?Sized> {
    cache: NodeCache,
    family: F,
}

impl Delay {
    /// E\[X\].
    pub fn mean(&self) -> f64 {
        self.family().mean()
    }

    /// The time that X stays under with probability `share`, which lies between 0 and 1.
    pub fn quantile(&self, share: f64) -> f64 {
        self.family().quantile(share)
    }

    /// P(X ≤ `time`).
    pub fn cdf(&self, time: f64) -> f64 {
        if time < 0.0 { 0.0 } else { self.family().cdf(time) }
    }

    /// One value of X.
    pub fn draw(&self, chance: &mut dyn Chance) -> f64 {
        self.family().draw(chance)
    }

    /// Whether the delay's quantiles are sure not to jump.
    pub fn is_smooth(&self) -> bool {
        match self.family().corners()[..] {
            [] | [_] => true,
            [start, end] => self.family().cdf(start) < self.family().cdf(start.midpoint(end)),
            _ => false,
        }
    }

    /// Whether the delay's tail is heavier than that of any exponential.
    pub fn has_heavy_tail(&self) -> bool {
        self.family().density().abscissa().boundary() == 0.0
    }

    fn new(family: impl Timing + 'static) -> Self {
        Self(Arc::new(Shared { cache: NodeCache::default(), family }))
    }

    pub(crate) fn family(&self) -> &dyn Family {
        &self.0.family
    }

    /// The transform of the first contacts that a `total` makes, at this timing.
    #[inline]
    pub(crate) fn first_contacts(&self, total: Total) -> Box<dyn Transform + '_> {
        self.0.family.first_contacts(total, &self.0.cache)
    }

    /// The cdf of X, fitted so that it can be convolved and integrated against.
    ///
    /// # Errors
    ///
    /// If it is too extreme or too rough to fit.
    pub fn cumulative(&self) -> Result<Cumulative, Error> {
        Cumulative::from_cdf(self.mean(), &self.family().corners(), |t| self.family().cdf(t))
    }
}

/// The transform that is this formula in z, of a measure with no atom at 0.
fn closed_form<'a>(
    abscissa: Abscissa,
    at: impl Fn(Argument) -> Point + 'a,
) -> Box<dyn Transform + 'a> {
    Box::new(FromFn::new(abscissa, Method::ClosedForm, move |z| Ok(at(z))))
}

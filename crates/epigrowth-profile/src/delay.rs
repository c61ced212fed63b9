//! Random times: a profile's timing, an infectious period, or a latent delay.

mod discrete;
mod gamma;
mod histogram;
mod incomplete_gamma;
mod log_normal;
mod normal;
mod smooth;
pub(crate) mod survival;
mod weibull;
mod weights;

use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, Point, Transform};

pub use discrete::Discrete;
pub use gamma::Gamma;
pub(crate) use gamma::standard_gamma_quantile;
pub use histogram::Histogram;
pub use log_normal::LogNormal;
pub use weibull::Weibull;

use crate::curve::Piece;
use crate::total::Total;
use crate::{Chance, Cumulative, Fineness};

/// A random time X ≥ 0 of any family. Each family converts into it.
#[derive(Clone, Debug)]
pub struct Delay(Arc<dyn Family>);

impl Delay {
    /// E\[X\].
    pub fn mean(&self) -> f64 {
        self.0.mean()
    }

    /// The time that X stays under with probability `share`, which lies between 0 and 1.
    pub fn quantile(&self, share: f64) -> f64 {
        self.0.quantile(share)
    }

    /// One value of X.
    pub fn draw(&self, chance: &mut dyn Chance) -> f64 {
        self.0.draw(chance)
    }

    /// Whether its quantiles are sure not to jump.
    pub fn is_smooth(&self) -> bool {
        match self.0.corners()[..] {
            [] | [_] => true,
            [start, end] => self.0.cdf(start) < self.0.cdf(start.midpoint(end)),
            _ => false,
        }
    }

    /// Whether its tail is heavier than that of any exponential.
    pub fn has_heavy_tail(&self) -> bool {
        self.0.density().abscissa().place() == 0.0
    }

    fn new(family: impl Family + 'static) -> Self {
        Self(Arc::new(family))
    }

    pub(crate) fn family(&self) -> &dyn Family {
        &*self.0
    }

    pub(crate) fn cumulative(&self) -> Result<Cumulative, Error> {
        Cumulative::from_cdf(self.mean(), &self.0.corners(), |t| self.0.cdf(t))
    }
}

/// What profiles need to know of a delay X.
pub(crate) trait Family: Debug + Send + Sync {
    fn mean(&self) -> f64;

    /// F(t) = P(X ≤ t), with its digits kept where it is small.
    fn cdf(&self, t: f64) -> f64;

    /// 1 - F(t), likewise.
    fn outlasts(&self, t: f64) -> f64;

    fn quantile(&self, share: f64) -> f64;

    fn draw(&self, chance: &mut dyn Chance) -> f64 {
        self.quantile(chance.uniform())
    }

    /// The distribution as a curve with one contact in all.
    fn pieces(&self, fineness: Fineness) -> Result<Vec<Piece>, Error>;

    /// The times after 0 where F jumps or bends sharply.
    fn corners(&self) -> Vec<f64> {
        Vec::new()
    }

    /// M(z) = E\[e^(-zX)\].
    fn density(&self) -> Box<dyn Transform + '_>;

    /// U(z) = ∫ (1 - F(t)) e^(-zt) dt = (1 - M(z)) / z.
    fn survival(&self) -> Box<dyn Transform + '_>;

    /// ∫ e^(-zt) d(1 - φ(F(t))), for a total with a positive mean.
    fn first_contacts(&self, total: Total) -> Box<dyn Transform + '_>;
}

/// A transform that is a formula in z.
struct Formula<F> {
    abscissa: Abscissa,
    at_infinity: f64,
    at: F,
}

impl<F: FnMut(Argument) -> Point> Formula<F> {
    /// A formula for a measure with no atom at 0.
    fn new(abscissa: Abscissa, at: F) -> Box<Self> {
        Box::new(Self { abscissa, at_infinity: 0.0, at })
    }
}

impl<F: FnMut(Argument) -> Point> Transform for Formula<F> {
    fn abscissa(&self) -> Abscissa {
        self.abscissa
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        Ok((self.at)(z))
    }

    fn at_infinity(&self) -> f64 {
        self.at_infinity
    }
}

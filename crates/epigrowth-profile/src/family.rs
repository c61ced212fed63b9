use std::fmt::Debug;

use epigrowth_lotka_euler::{Error, Transform};

use crate::curve::Piece;
use crate::phase::Erlang;
use crate::{Chance, Fineness};

/// What profiles need to know of a delay X.
pub(crate) trait Family: Debug + Send + Sync {
    fn mean(&self) -> f64;

    /// F(t) = P(X ≤ t), with its digits kept where it is small.
    fn cdf(&self, t: f64) -> f64;

    /// 1 - F(t), with its digits kept where it is small.
    fn ccdf(&self, t: f64) -> f64;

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

    /// The delay as a series of exponential steps, if it is one.
    fn as_erlang(&self) -> Option<Erlang> {
        None
    }

    /// M(z) = E\[e^(-zX)\].
    fn density(&self) -> Box<dyn Transform + '_>;

    /// U(z) = ∫ (1 - F(t)) e^(-zt) dt = (1 - M(z)) / z.
    fn survival(&self) -> Box<dyn Transform + '_>;
}

//! Transforms that have no closed form.
//!
//! A smooth delay is integrated over y = ln(t / unit), where its density has neither a singularity
//! nor a spike, by a trapezium [`rule`] that checks its own error. A *tilt* is z × unit.

mod cached_nodes;
mod first_contacts;
mod plain;
mod rule;
mod thinned;
mod unit_interval;
mod window;

use epigrowth_lotka_euler::{Abscissa, Point};

pub(crate) use cached_nodes::NodeCache;
pub(crate) use first_contacts::FirstContacts;
pub(crate) use plain::{density, survival};
pub(crate) use rule::{BATCH, Nodes};
pub(crate) use unit_interval::on_unit_interval;
pub(crate) use window::{Depth, Window};

use crate::family::Family;

/// A delay with an analytic density f and cdf F on t > 0.
pub(crate) trait Smooth: Family {
    /// The time at which y = 0.
    fn unit(&self) -> f64;

    fn abscissa(&self) -> Abscissa;

    /// The shape of a gamma that resembles it, from which to guess a root.
    fn typical_shape(&self) -> f64;

    /// Where t f(t) e^(-zt) has its mass, for a tilt of 0 or more.
    fn window(&self, tilt: f64, depth: Depth) -> Window;

    /// Writes ln(t f(t)) and F(t) at each node.
    fn tabulate(&self, nodes: Nodes<'_>, ln_density: &mut [f64], cdf: &mut [f64]);
}

/// A smooth delay whose own transform needs quadrature too.
pub(crate) trait Tailed: Smooth {
    /// The variance over the squared mean.
    fn relative_variance(&self) -> f64;

    /// ln(1 - F) at y.
    fn ln_survival(&self, y: f64) -> f64;

    /// Where t^power × t f(t) e^(-zt) has its mass, for any tilt that the abscissa admits.
    fn moment_window(&self, power: f64, tilt: f64, depth: Depth) -> Window;

    /// M, with times in units, where a negative tilt makes it too large to integrate.
    fn beyond_quadrature(&self, _tilt: f64) -> Option<Point> {
        None
    }
}

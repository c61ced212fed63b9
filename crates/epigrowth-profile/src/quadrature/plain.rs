//! The transforms of a delay's own density and survival function.

use epigrowth_lotka_euler::{FromFn, Method, Point, Transform};

use super::rule::{Integrand, Rule};
use super::{BATCH, Depth, Nodes, Tailed, Window};
use crate::survival;

/// M(z) = E\[e^(-zX)\].
pub(crate) fn density(delay: &dyn Tailed) -> impl Transform {
    let mut rule = Rule::default();
    FromFn::new(delay.abscissa(), Method::Quadrature, move |z| {
        let tilt = z.value() * delay.unit();
        let in_units = if tilt == 0.0 {
            return Ok(Point::new(0.0, delay.mean(), delay.relative_variance()));
        } else if let Some(huge) = delay.beyond_quadrature(tilt) {
            huge
        } else {
            rule.integrate(&DensityOf(delay), tilt)?
        };
        Ok(in_units.stretched(delay.unit()))
    })
}

struct DensityOf<'a>(&'a dyn Tailed);

impl Integrand for DensityOf<'_> {
    fn window(&self, tilt: f64, depth: f64) -> Window {
        let moment = |power| self.0.moment_window(power, tilt, Depth::both(depth));
        moment(0.0).union(moment(1.0))
    }

    fn tabulate(&self, nodes: Nodes<'_>, _: &mut [f64], exponents: &mut [f64]) {
        self.0.tabulate(nodes, exponents, &mut [0.0; BATCH][..nodes.logs.len()]);
    }
}

/// U(z) = (1 - M(z)) / z.
pub(crate) fn survival(delay: &dyn Tailed) -> impl Transform {
    let mut density = density(delay);
    let mut rule = Rule::default();
    FromFn::new(delay.abscissa(), Method::Quadrature, move |z| {
        let unit = delay.unit();
        let tilt = z.value() * unit;
        if tilt == 0.0 {
            // The variance would take a third moment, and a rough figure steers as well.
            let spread = delay.relative_variance();
            let mean = delay.mean() * (1.0 + spread) / 2.0;
            return Ok(Point::new(delay.mean().ln(), mean, spread + 1.0 / 3.0));
        }
        match survival::from_density(density.at(z)?, z.value()) {
            Some(point) => Ok(point),
            None => Ok(rule.integrate(&SurvivalOf(delay), tilt)?.stretched(unit).scaled(unit.ln())),
        }
    })
}

struct SurvivalOf<'a>(&'a dyn Tailed);

impl Integrand for SurvivalOf<'_> {
    fn window(&self, tilt: f64, depth: f64) -> Window {
        // In the right tail, ∫ tⁿ (1 - F) dt behaves as ∫ tⁿ⁺¹ f dt; in the left, as ∫ tⁿ dt.
        let moment = |power| self.0.moment_window(power, tilt, Depth::both(depth));
        let window = moment(1.0).union(moment(2.0));
        Window { left: window.left.min(window.centre - depth - 2.0), ..window }
    }

    fn tabulate(&self, nodes: Nodes<'_>, _: &mut [f64], exponents: &mut [f64]) {
        for (exponent, &y) in exponents.iter_mut().zip(nodes.logs) {
            *exponent = y + self.0.ln_survival(y);
        }
    }
}

//! The integrands of first contacts.

use epigrowth_lotka_euler::{Point, vector};

use super::rule::{Effort, Integrand, ROUNDING};
use super::{BATCH, Depth, Nodes, Smooth, Window};
use crate::total::Total;

/// θ(F) t f, to be integrated with z > 0.
pub(super) struct Thinned<'a, D> {
    pub(super) timing: &'a D,
    pub(super) total: Total,
    /// About 1 - θ'(0): how much earlier and sharper than the timing the first contact can be.
    pub(super) steepness: f64,
}

impl<'a, D: Smooth> Thinned<'a, D> {
    #[inline]
    pub(super) fn new(timing: &'a D, total: Total) -> Self {
        let slope = total.mean * total.dispersion.map_or(1.0, |k| 1.0 + 1.0 / k);
        Self { timing, total, steepness: rounded_down(1.03 * (1.0 + slope)) }
    }

    /// The logarithm of the steepness, to within 0.06.
    fn crowding(&self) -> f64 {
        // The bits of a float rise nearly in step with its logarithm.
        let bits = self.steepness.to_bits() as i64 - 1.0_f64.to_bits() as i64;
        bits as f64 * (f64::EPSILON * std::f64::consts::LN_2) + 0.03
    }

    /// Writes ln(θ(F) t f) and F.
    fn tabulate_with_cdf(&self, nodes: Nodes<'_>, exponents: &mut [f64], cdf: &mut [f64]) {
        self.timing.tabulate(nodes, exponents, cdf);
        self.total.thin(exponents, cdf);
    }

    pub(super) fn step(&self, at_best: f64) -> f64 {
        at_best / (1.0 + 0.3 * self.crowding())
    }
}

impl<D: Smooth> Integrand for Thinned<'_, D> {
    fn window(&self, tilt: f64, depth: f64) -> Window {
        // θ falls with t, so it can only lighten the right tail.
        self.timing.window(tilt, Depth { left: depth + self.crowding(), right: depth })
    }

    fn tabulate(&self, nodes: Nodes<'_>, _: &mut [f64], exponents: &mut [f64]) {
        self.tabulate_with_cdf(nodes, exponents, &mut [0.0; BATCH][..nodes.logs.len()]);
    }

    fn effort(&self) -> Effort {
        Effort { depth: 28.0, step: self.step(0.33) }
    }

    fn tolerance(&self, tilt: f64, estimate: Point) -> [f64; 2] {
        // An error ε in K moves the root by ε / mean. The mean itself only steers.
        [(1e-11 * tilt * estimate.mean()).clamp(ROUNDING, 1e-11), 1e-7]
    }
}

/// (θ(F) - θ(1)) t f, to be integrated with z ≤ 0 and added to `settled`.
pub(super) struct Remainder<'a, D> {
    pub(super) thinned: &'a Thinned<'a, D>,
    pub(super) settled: Point,
}

impl<D: Smooth> Integrand for Remainder<'_, D> {
    fn window(&self, _: f64, depth: f64) -> Window {
        self.thinned.timing.window(0.0, Depth::both(depth + self.thinned.crowding()))
    }

    fn tabulate(&self, nodes: Nodes<'_>, factors: &mut [f64], exponents: &mut [f64]) {
        let to_come = &mut [0.0; BATCH][..nodes.logs.len()];
        self.thinned.tabulate_with_cdf(nodes, exponents, to_come);
        for x in &mut *to_come {
            // From F, this is ln(θ(1) / θ(F)).
            *x = self.thinned.total.given_escape(*x).ln_thinning((1.0 - *x).max(0.0));
        }
        vector::exp_m1(to_come);
        for (factor, to_come) in factors.iter_mut().zip(to_come) {
            *factor *= -*to_come;
        }
    }

    fn effort(&self) -> Effort {
        Effort { step: self.thinned.step(0.2), ..Effort::FULL }
    }

    fn tolerance(&self, _: f64, remainder: Point) -> [f64; 2] {
        let odds = (self.settled.ln_value() - remainder.ln_value()).exp();
        [odds, odds * self.settled.mean() / remainder.mean()].map(|odds| ROUNDING * (1.0 + odds))
    }

    /// Past the window, θ(F) / θ(1) - 1 is below e^-depth, so what is cut is that share of
    /// `settled`, whatever z is.
    fn is_bounded_on_the_right(&self) -> bool {
        true
    }
}

/// A positive number without all but the first four bits after its leading one.
#[inline]
pub(super) fn rounded_down(value: f64) -> f64 {
    f64::from_bits(value.to_bits() >> 48 << 48).max(value / 2.0)
}

use std::sync::MutexGuard;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};

use super::Smooth;
use super::cached_nodes::{CachedNodes, NodeCache};
use super::rule::Rule;
use super::thinned::{Remainder, Thinned};
use crate::total::Total;

/// K1(z) = E\[A\] ∫ θ(F(t)) f(t) e^(-zt) dt, where θ(x) = φ'(x) / φ'(0) thins out late contacts.
///
/// For z ≤ 0 the far tail matters, where θ has settled at θ(1). So K1 is then split into
/// θ(1) M(z), which holds any divergence, and a remainder that dies off with 1 - F.
pub(crate) struct FirstContacts<'a, D> {
    thinned: Thinned<'a, D>,
    ln_mean: f64,
    /// The timing's own nodes for z > 0, if no other transform has them.
    cache: Option<MutexGuard<'a, CachedNodes>>,
    spare: Option<Box<CachedNodes>>,
    /// Whether the nodes for z > 0 are ready for this total.
    is_prepared: bool,
    declining: Option<Box<Declining<'a>>>,
}

/// What z ≤ 0 needs.
struct Declining<'a> {
    density: Box<dyn Transform + 'a>,
    remainder: Rule,
}

impl<'a, D: Smooth> FirstContacts<'a, D> {
    #[inline]
    pub(crate) fn new(timing: &'a D, total: Total, cache: &'a NodeCache) -> Self {
        Self {
            thinned: Thinned::new(timing, total),
            ln_mean: total.mean.ln(),
            cache: cache.take(),
            spare: None,
            is_prepared: false,
            declining: None,
        }
    }

    /// The integral for a positive tilt, in the timing's unit.
    fn whole(&mut self, tilt: f64) -> Result<Point, Error> {
        let usual = match &mut self.cache {
            Some(cache) => &mut **cache,
            None => self.spare.get_or_insert_default(),
        };
        if !(self.is_prepared && usual.rule.is_laid_near(tilt)) && tilt.is_finite() {
            self.is_prepared = false;
            usual.prepare(&self.thinned, tilt)?;
            self.is_prepared = true;
        }
        usual.rule.integrate(&self.thinned, tilt)
    }

    fn split_at(&mut self, z: Argument) -> Result<Point, Error> {
        let Thinned { timing, total, .. } = self.thinned;
        let new = || Box::new(Declining { density: timing.density(), remainder: Rule::default() });
        let declining = self.declining.get_or_insert_with(new);
        let density = declining.density.at(z)?;
        let settled = density.stretched(1.0 / timing.unit()).scaled(total.ln_thinning(1.0));
        if settled.is_infinite() {
            return Ok(settled);
        }
        let integrand = Remainder { thinned: &self.thinned, settled };
        let remainder = declining.remainder.integrate(&integrand, z.value() * timing.unit())?;
        let point = settled.plus(remainder).stretched(timing.unit()).scaled(self.ln_mean);
        Ok(match z.value() {
            0.0 => Point::new(total.contact_by(1.0).ln(), point.mean(), point.relative_variance()),
            _ => point,
        })
    }
}

impl<D: Smooth> Transform for FirstContacts<'_, D> {
    fn abscissa(&self) -> Abscissa {
        self.thinned.timing.abscissa()
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        if z.value() <= 0.0 {
            return self.split_at(z);
        }
        let unit = self.thinned.timing.unit();
        let point = self.whole(z.value() * unit)?;
        Ok(point.stretched(unit).scaled(self.ln_mean))
    }

    fn method(&self) -> Method {
        Method::Quadrature
    }

    fn guess_positive_root(&self, multiplier: f64) -> Option<f64> {
        let Thinned { timing, total, .. } = self.thinned;
        let r0 = -multiplier * rough_exp_m1(total.ln_escape(1.0));
        if r0 < 1.0 + 1e-9 {
            return None;
        }
        // q = -ln M(r) lies between these bounds. It is the first for a sharp timing, and the
        // second for a very skewed one; the blend is right to first order in a small total.
        let sharp = r0.ln();
        let skewed = -total.share_for(1.0 / multiplier).ln();
        let shape = timing.typical_shape();
        let q = sharp + (skewed - sharp) / (1.0 + std::f64::consts::PI * shape).sqrt();
        Some(shape * rough_exp_m1(q / shape) / timing.mean()).filter(|&guess| guess > 0.0)
    }
}

/// e^x - 1 to ten digits, in half the time that all of them take.
#[inline]
fn rough_exp_m1(x: f64) -> f64 {
    if x.abs() < 1e-5 { x + 0.5 * x * x } else { x.exp() - 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quadrature::rule::{Effort, Integrand};
    use crate::quadrature::{Nodes, Window};
    use crate::{Gamma, LogNormal, Weibull};

    /// A thinned integrand with far more nodes than it needs.
    struct Reference<'a, D>(&'a Thinned<'a, D>);

    impl<D: Smooth> Integrand for Reference<'_, D> {
        fn window(&self, tilt: f64, depth: f64) -> Window {
            self.0.window(tilt, depth)
        }

        fn tabulate(&self, nodes: Nodes<'_>, factors: &mut [f64], exponents: &mut [f64]) {
            self.0.tabulate(nodes, factors, exponents);
        }

        fn effort(&self) -> Effort {
            Effort { depth: 45.0, step: self.0.step(0.08) }
        }
    }

    /// The worst error in K1 at z > 0, as a share of z that it would move a root by.
    fn worst_error<D: Smooth>(shapes: (f64, f64), timing: impl Fn(f64) -> D) -> f64 {
        let errors = (1..=5000).filter_map(|case| {
            // Multiples of square roots spread evenly over the box of parameters.
            let draw = |prime: f64, (low, high): (f64, f64)| {
                low * (high / low).powf((f64::from(case) * prime.sqrt()).fract())
            };
            let timing = timing(draw(2.0, shapes));
            let mean = draw(3.0, (1e-3, 200.0));
            let dispersion = draw(5.0, (0.05, 50.0));
            let total = Total { mean, dispersion: (case % 3 == 0).then_some(dispersion) };
            let cache = NodeCache::default();
            let mut transform = FirstContacts::new(&timing, total, &cache);
            let guess =
                transform.guess_positive_root(draw(7.0, (1.01, 30.0)) / total.contact_by(1.0))?;
            // The second evaluation may keep the nodes of the first.
            let factors = [1.0, draw(11.0, (0.7, 1.4))];
            let tilts = factors.map(|factor| guess * timing.unit() * factor);
            let errors = tilts.map(|tilt| {
                let usual = transform.whole(tilt).unwrap();
                let exact =
                    Rule::default().integrate(&Reference(&transform.thinned), tilt).unwrap();
                (usual.ln_value() - exact.ln_value()).abs() / (tilt * exact.mean()).max(1e-3)
            });
            errors.into_iter().reduce(f64::max)
        });
        errors.reduce(f64::max).unwrap()
    }

    #[test]
    fn kept_nodes_change_no_bit() {
        let timing = Weibull::from_shape_scale(2.826, 1.0).unwrap();
        let root = |total: f64, cache: &NodeCache| {
            let mut transform =
                FirstContacts::new(&timing, Total { mean: total, dispersion: None }, cache);
            epigrowth_lotka_euler::solve(&mut transform, 3.0).unwrap().rate().unwrap()
        };
        let cache = NodeCache::default();
        for total in (0..3000).map(|step| 0.3 * 1.002_f64.powi(step)) {
            assert_eq!(root(total, &cache), root(total, &NodeCache::default()), "{total}");
        }
    }

    #[test]
    fn the_usual_rule_fixes_a_root_to_ten_digits() {
        let errors = [
            worst_error((0.05, 5000.0), |shape| Gamma::from_shape_mean(shape, 1.0).unwrap()),
            worst_error((0.05, 5000.0), |shape| Weibull::from_shape_scale(shape, 1.0).unwrap()),
            worst_error((0.002, 4.0), |sdlog| LogNormal::from_meanlog_sdlog(0.0, sdlog).unwrap()),
        ];
        assert!(errors.iter().all(|&error| error < 5e-11), "{errors:?}");
    }
}

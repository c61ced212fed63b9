//! What one would conclude by ignoring the network, or only its effect on timing.

use epigrowth_lotka_euler::{self as lotka_euler, Argument, Outcome, Point, Scaled};
use epigrowth_system::Error;

use super::{NOISE, Solver, notes, sure_digits};
use crate::mixing::Mixing;

type Numerical<T> = Result<T, lotka_euler::Error>;

const NAIVE: &str = "R0 if the network is ignored";

impl Solver<'_> {
    /// The root of R0 K0(r) / K0(0) = 1.
    pub(crate) fn approximate_growth_rate(&mut self) -> Result<Option<f64>, Error> {
        let ln_contacts = self.origin(Mixing::Homogeneous)?.ln_value();
        if !ln_contacts.is_finite() {
            return Ok(None);
        } else if self.is_at_threshold(Mixing::Network)? {
            return Ok(Some(0.0));
        }
        let ln_factor = self.ln_r0(Mixing::Network)? - ln_contacts;
        let k0 = self.view.kernel(Mixing::Homogeneous).per_stub();
        let root = k0.and_then(|k0| lotka_euler::solve(&mut Scaled::new(k0, ln_factor), 1.0));
        self.note(match root {
            Ok(Outcome::NoRoot(why)) => notes::no_root("There is no approximate growth rate", why),
            Ok(root) => return Ok(root.rate()),
            Err(cause) => notes::out_of_reach("The approximate growth rate", cause),
        });
        Ok(None)
    }

    /// K0(0) / K0(r).
    pub(crate) fn apparent_r0(&mut self) -> Result<Option<f64>, Error> {
        if let Some(known) = self.apparent_r0 {
            return Ok(known);
        }
        let is_naive = self.view.observed_generation_time.is_none();
        let found = self.inferred_r0(if is_naive { NAIVE } else { "The apparent R0" }, 1.0)?;
        Ok(*self.apparent_r0.insert(found))
    }

    /// K0(0) / K0(r), with the times of all contacts stretched to have any observed generation time as their mean.
    pub(crate) fn naive_r0(&mut self) -> Result<Option<f64>, Error> {
        if self.view.observed_generation_time.is_none() {
            return self.apparent_r0();
        }
        let observed = self.generation_time(Mixing::Network)?;
        match observed.zip(self.generation_time(Mixing::Homogeneous)?) {
            Some((observed, of_contacts)) => self.inferred_r0(NAIVE, observed / of_contacts),
            None => Ok(None),
        }
    }

    /// The R0 at which all contacts, with their times multiplied by `stretch`, give the network's growth rate.
    ///
    /// `result` names it in any note.
    fn inferred_r0(&mut self, result: &str, stretch: f64) -> Result<Option<f64>, Error> {
        let ln_contacts = self.origin(Mixing::Homogeneous)?.ln_value();
        let Some(root) = self.root(Mixing::Network)?.filter(|_| ln_contacts.is_finite()) else {
            return Ok(None);
        };
        if root.rate() == Some(0.0) {
            return Ok(Some(1.0));
        }
        let to_error = |cause: &dyn std::fmt::Display| notes::out_of_reach(result, cause);
        let (value, note) = match self.all_contacts_at(root, stretch) {
            Ok(None) => (None, notes::decline_too_fast(result)),
            Ok(Some((point, error))) => {
                let value = (ln_contacts - point.ln_value()).exp();
                match sure_digits(error) {
                    _ if !value.is_normal() => (None, to_error(&lotka_euler::Error::OutOfRange)),
                    9.0.. => return Ok(Some(value)),
                    digits @ 6.0.. => (Some(value), notes::inferred_r0_digits(result, digits)),
                    _ => (
                        None,
                        to_error(&"it depends on digits of the growth rate that rounding has lost"),
                    ),
                }
            }
            Err(cause) => (None, to_error(&cause)),
        };
        self.note(note);
        Ok(value)
    }

    /// K0 at `stretch` times the network's root, with the error in its logarithm; `None` where it diverges.
    fn all_contacts_at(&self, root: Outcome, stretch: f64) -> Numerical<Option<(Point, f64)>> {
        let kernel = self.view.kernel(Mixing::Network);
        let mut all = self.view.kernel(Mixing::Homogeneous).per_stub()?;
        let mut first = kernel.per_stub()?;
        let r = match root {
            Outcome::Root(r) => r,
            _ => Argument::from(root.rate().unwrap_or_default()),
        };
        let z = if stretch == 1.0 { r } else { Argument::from(stretch * r.value()) };
        let mut rounding = 2.0 * f64::EPSILON * r.value().abs();
        if r.value() < 0.0 {
            let abscissa = all.abscissa();
            if stretch == 1.0 && abscissa == first.abscissa() {
                if matches!(root, Outcome::AtAbscissa(_)) {
                    return Ok(Some((Point::atom(0.0, 0.0), f64::INFINITY)));
                }
                // The root's gap from a shared abscissa is held exactly.
                rounding = rounding.min(2.0 * f64::EPSILON * r.above(abscissa.boundary()));
            }
            if !abscissa.admits(z) {
                return Ok(None);
            }
        }
        let at_all = all.at(z)?;
        let at_first = first.at(r)?;
        let residual = at_first.scaled(kernel.stubs().ln()).ln_value().abs();
        let error_in_root = rounding + (residual + NOISE) / at_first.mean();
        Ok(Some((at_all, at_all.mean() * stretch * error_in_root))
            .filter(|_| !at_all.is_infinite()))
    }
}

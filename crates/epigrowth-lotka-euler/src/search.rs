//! The iteration that closes in on a root once its interval is known.

use crate::{Abscissa, Argument, Error, Point, Transform};

/// Each step halves the residual or the bracket, and an `f64` has only so many bits of either.
const MAX_STEPS: usize = 400;
/// A bound on the error in ln K that the last, unchecked step may leave.
const RESIDUAL: f64 = 1e-12;
const MAX_ROOT: f64 = 1e300;

/// The equation ln(c K(z)) = 0. The logarithm of each point that it gives is the residual.
pub(crate) struct Equation<'a> {
    transform: &'a mut dyn Transform,
    ln_multiplier: f64,
}

impl<'a> Equation<'a> {
    pub(crate) fn new(transform: &'a mut dyn Transform, multiplier: f64) -> Self {
        Self { transform, ln_multiplier: multiplier.ln() }
    }

    #[inline]
    pub(crate) fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let point = self.transform.at(z)?;
        if point.ln_value().is_nan() || (point.ln_value().is_finite() && !point.mean().is_finite())
        {
            return Err(Error::OutOfRange);
        }
        Ok(point.scaled(self.ln_multiplier))
    }

    pub(crate) fn abscissa(&self) -> Abscissa {
        self.transform.abscissa()
    }

    /// The rounding error to expect in a residual.
    pub(crate) fn noise(&self) -> f64 {
        2.0 * f64::EPSILON * (2.0 + self.ln_multiplier.abs())
    }
}

/// A root, with the slope of -ln K there.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) root: Argument,
    pub(crate) mean: f64,
}

/// A bracketed search for z = `anchor` + x. The two ends of the bracket do not differ in sign.
pub(crate) struct Search {
    anchor: f64,
    low: f64,
    high: f64,
    /// The least x where the transform is known to be of moderate size.
    moderate_from: f64,
    min_residual: f64,
}

impl Search {
    pub(crate) fn between(anchor: f64, low: f64, high: f64) -> Self {
        Self { anchor, low, high, moderate_from: high, min_residual: f64::INFINITY }
    }

    pub(crate) fn positive() -> Self {
        Self { moderate_from: 0.0, ..Self::between(0.0, 0.0, f64::INFINITY) }
    }

    pub(crate) fn start(self, equation: &mut Equation<'_>, x: f64) -> Result<Found, Error> {
        let point = equation.at(Argument::anchored(self.anchor, x))?;
        self.resume(equation, x, point)
    }

    /// Searches from `x`, where the equation gave `point`.
    pub(crate) fn resume(
        mut self,
        equation: &mut Equation<'_>,
        mut x: f64,
        mut point: Point,
    ) -> Result<Found, Error> {
        for _ in 0..MAX_STEPS {
            self.narrow(x, point.ln_value());
            let step = fitted_step(point);
            if self.has_converged(x, point, step, equation.noise()) {
                return Ok(self.found((x + step).clamp(self.low, self.high), point));
            }
            if self.high - self.low <= 2.0 * f64::EPSILON * x.abs() {
                // A transform can leap to infinity at an abscissa, but only overflow drops it to 0.
                let shortfall = point.ln_value() / point.mean();
                let leaps_to_zero =
                    shortfall.is_finite() && shortfall > 1e-10 * (self.anchor + x).abs();
                return if leaps_to_zero {
                    Err(Error::OutOfRange)
                } else {
                    Ok(self.found(x, point))
                };
            }
            if self.low >= MAX_ROOT {
                return Err(Error::OutOfRange);
            }
            x = self.next(x, point, step).min(MAX_ROOT);
            point = equation.at(Argument::anchored(self.anchor, x))?;
        }
        Err(Error::NoConvergence)
    }

    fn found(&self, x: f64, point: Point) -> Found {
        // A transform that leaps to infinity fixes its root as sharply as can be.
        let mean = if point.is_infinite() { f64::INFINITY } else { point.mean() };
        Found { root: Argument::anchored(self.anchor, x), mean }
    }

    fn narrow(&mut self, x: f64, residual: f64) {
        if residual > 0.0 {
            self.low = x;
        } else {
            self.high = x;
        }
        if residual < 30.0 {
            self.moderate_from = self.moderate_from.min(x);
        }
    }

    /// Whether x + `step` is the root, with no need to evaluate the transform there.
    fn has_converged(&self, x: f64, point: Point, step: f64, noise: f64) -> bool {
        let residual = point.ln_value().abs();
        if !step.is_finite() {
            return false;
        }
        // To the right, the second-order term bounds a step's error. To the left, a little mass
        // far out in time can blow up; but the transform being moderate at a distance `reach` rules
        // out mass beyond some 30 / reach, and that bounds the third-order term as well.
        let reach = (x - self.moderate_from).max(0.0);
        let is_bounded = step > 0.0 || -step < 0.01 * reach;
        let error = if is_bounded && point.relative_variance().is_finite() {
            let second_order = residual * residual * (1.0 + point.relative_variance());
            second_order * (10.0 * step.abs() / reach).min(1.0)
        } else {
            residual
        };
        error <= RESIDUAL * (point.mean() * x.abs()).min(1.0) || residual <= noise
    }

    fn next(&mut self, x: f64, point: Point, step: f64) -> f64 {
        let residual = point.ln_value().abs();
        let progressing = residual <= 0.5 * self.min_residual || self.high.is_infinite();
        self.min_residual = self.min_residual.min(residual);
        let tangent = point.ln_value() / point.mean();
        let first_choice = if self.anchor != 0.0 && step.abs() > 0.5 * x {
            // By an abscissa K is near a power of the gap, so follow the tangent in ln(gap).
            x * (tangent / x).exp()
        } else {
            x + step
        };
        [first_choice, x + tangent]
            .into_iter()
            .find(|&next| progressing && self.low < next && next < self.high)
            .unwrap_or_else(|| self.bisect())
    }

    /// Halves the number of floating-point numbers in the bracket, whatever its scale.
    fn bisect(&self) -> f64 {
        if self.high.is_infinite() {
            return (self.low * 1e3).max(f64::MIN_POSITIVE);
        }
        let middle = self.low.abs().to_bits().midpoint(self.high.abs().to_bits());
        f64::from_bits(middle).copysign(self.low + self.high)
    }
}

/// The step to the root if the tilted measure were a gamma distribution with the same two moments.
///
/// It converges cubically, like Halley's method, and is exact for a gamma or a single atom.
#[inline]
fn fitted_step(point: Point) -> f64 {
    // A heavy tail makes the variance huge, and the full leap would land far beyond the root.
    const MAX_LEAP: f64 = 30.0;
    let leap = point.ln_value() * point.relative_variance();
    let stretch = if point.relative_variance().is_infinite() {
        1.0
    } else if leap.abs() < 0.02 {
        1.0 + leap * (0.5 + leap * (1.0 / 6.0 + leap * (1.0 / 24.0)))
    } else {
        let leap = leap.min(MAX_LEAP);
        leap.exp_m1() / leap
    };
    stretch * point.ln_value() / point.mean()
}

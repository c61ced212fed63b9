use std::sync::LazyLock;

use epigrowth_lotka_euler::{Abscissa, Error, Point, Transform, vector};

use super::kind::Dimension::{Plain, Time};
use super::kind::{DelayKind, Form};
use super::{Delay, Gamma, quantiles, smooth};
use crate::curve::Piece;
use crate::error::{in_range, positive};
use crate::family::Family;
use crate::quadrature::{self, Depth, Nodes, Smooth, Tailed, Window};
use crate::{Fineness, InvalidProfile};

/// A Weibull delay, with P(X > t) = exp(-(t / scale)^shape).
///
/// Its transform is finite everywhere for a shape above 1, and only for z ≥ 0 for a shape below 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weibull {
    shape: f64,
    scale: f64,
    mean: f64,
}

impl Weibull {
    /// The delay with this shape and scale.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive, and the mean fits in an `f64`.
    pub fn from_shape_scale(shape: f64, scale: f64) -> Result<Self, InvalidProfile> {
        let ratio = libm::tgamma(1.0 + 1.0 / positive("shape", shape)?);
        let scale = in_range("scale", positive("scale", scale)?)?;
        Ok(Self { shape, scale, mean: in_range("shape", scale * ratio)? })
    }

    /// The delay with this mean and standard deviation.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive, and the shape and scale fit in an `f64`.
    pub fn from_mean_sd(mean: f64, sd: f64) -> Result<Self, InvalidProfile> {
        let mean = positive("mean", mean)?;
        let target = in_range("sd", (positive("sd", sd)? / mean).powi(2).ln_1p())?;
        // The tail changes its kind at shape 1, so that case must not be missed by rounding.
        let shape = if sd == mean { 1.0 } else { in_range("sd", shape_for(target))? };
        let scale = in_range("sd", mean / libm::tgamma(1.0 + 1.0 / shape))?;
        Ok(Self { shape, scale, mean })
    }

    /// The mode in y = ln(t / scale) of t^power × t f(t) e^(-tilt t / scale), or a point near it.
    fn mode(&self, power: f64, tilt: f64) -> f64 {
        let k = self.shape;
        let rise = self.shape + power;
        let untilted = (rise / k).ln() / k;
        if tilt >= 0.0 {
            return untilted.min((rise / tilt.abs()).ln());
        }
        // It solves ln(rise - tilt e^y) = ln k + k y, which Newton's method nears from the left.
        let mut y = untilted.max((-tilt / k).ln() / (k - 1.0));
        for _ in 0..50 {
            let own = rise * (-y).exp();
            let pull = -tilt;
            let step = (((own + pull) / k).ln() - (k - 1.0) * y) / (k - pull / (own + pull));
            y += step;
            if step * k < 1e-6 {
                break;
            }
        }
        y
    }
}

/// ln(E\[X²\] / E\[X\]²) = ln Γ(1 + 2x) - 2 ln Γ(1 + x), for the shape 1 / x.
fn ln_moment_ratio(x: f64) -> f64 {
    static SERIES: LazyLock<[f64; 42]> = LazyLock::new(|| {
        std::array::from_fn(|i| {
            let n = i as f64 + 2.0;
            xsf::zeta(n, 1.0) * (n.exp2() - 2.0) / n
        })
    });
    if x < 0.2 {
        // The two logarithms cancel to first order.
        x * x * SERIES.iter().rev().fold(0.0, |sum, coefficient| coefficient - x * sum)
    } else {
        libm::lgamma(1.0 + 2.0 * x) - 2.0 * libm::lgamma(1.0 + x)
    }
}

/// The shape with this [`ln_moment_ratio`], or 0 if none is found.
fn shape_for(target: f64) -> f64 {
    // On log scales the ratio is nearly straight: its slope only eases from 2 to 1.
    let guess = target.sqrt().max(target) * 0.8;
    let residual = |ln_factor: f64| (ln_moment_ratio(guess * ln_factor.exp()) / target).ln();
    let ln_factor = epigrowth_numerics::secant(residual, 0.0, 0.3, 2e-14);
    ln_factor.map_or(0.0, |ln_factor| (-ln_factor).exp() / guess)
}

pub(super) const WEIBULL: DelayKind = DelayKind {
    name: "weibull",
    parameters: &[
        ("shape", Plain),
        ("scale", Time),
        ("mean", Time),
        ("sd", Time),
        ("quantiles", Time),
        ("probabilities", Plain),
    ],
    forms: &[
        Form::Two(["shape", "scale"], |shape, scale| {
            Ok(Weibull::from_shape_scale(shape, scale)?.into())
        }),
        Form::Two(["mean", "sd"], |mean, sd| Ok(Weibull::from_mean_sd(mean, sd)?.into())),
        Form::Lists(["quantiles", "probabilities"], from_quantiles),
    ],
};

fn from_quantiles(times: &[f64], probabilities: &[f64]) -> Result<Delay, InvalidProfile> {
    let [lower, upper] = quantiles::pair(times, probabilities)?;
    let hazard = |probability: f64| -(-probability).ln_1p();
    let ln_hazard_ratio = (hazard(upper.probability) / hazard(lower.probability)).ln();
    let shape = ln_hazard_ratio / (upper.time / lower.time).ln();
    let delay = Weibull::from_shape_scale(
        shape,
        lower.time / hazard(lower.probability).powf(shape.recip()),
    );
    delay.map(Delay::from).map_err(|_| quantiles::too_extreme())
}

impl From<Weibull> for Delay {
    fn from(delay: Weibull) -> Self {
        match Gamma::exponential_from_mean(delay.scale) {
            Ok(exponential) if delay.shape == 1.0 => exponential.into(),
            _ => Self::new(delay),
        }
    }
}

impl Family for Weibull {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn cdf(&self, t: f64) -> f64 {
        -(-(t / self.scale).powf(self.shape)).exp_m1()
    }

    fn ccdf(&self, t: f64) -> f64 {
        (-(t / self.scale).powf(self.shape)).exp()
    }

    fn quantile(&self, share: f64) -> f64 {
        self.scale * (-(-share).ln_1p()).powf(self.shape.recip())
    }

    fn pieces(&self, fineness: Fineness) -> Result<Vec<Piece>, Error> {
        smooth::pieces(self, fineness, |t| {
            let ln_power = self.shape * (t / self.scale).ln();
            self.shape * (ln_power - ln_power.exp()).exp() / t
        })
    }

    fn density(&self) -> Box<dyn Transform + '_> {
        Box::new(quadrature::density(self))
    }

    fn survival(&self) -> Box<dyn Transform + '_> {
        Box::new(quadrature::survival(self))
    }
}

impl Smooth for Weibull {
    fn unit(&self) -> f64 {
        self.scale
    }

    fn abscissa(&self) -> Abscissa {
        if self.shape > 1.0 { Abscissa::None } else { Abscissa::Finite(0.0) }
    }

    fn typical_shape(&self) -> f64 {
        // Near t = 0, where fast growth looks, a small shape is like a gamma of the same shape.
        // For a larger one, this is within 2% of the squared mean over the variance.
        let k = self.shape;
        if k < 1.0 { k } else { 0.608 * (k * k + 1.46 * k - 0.815) }
    }

    fn window(&self, tilt: f64, depth: Depth) -> Window {
        self.moment_window(0.0, tilt, depth)
    }

    fn tabulate(&self, nodes: Nodes<'_>, ln_density: &mut [f64], cdf: &mut [f64]) {
        let k = self.shape;
        let ln_k = self.shape.ln();
        for (hazard, y) in cdf.iter_mut().zip(nodes.logs) {
            *hazard = k * y;
        }
        vector::exp(cdf);
        for ((ln_density, hazard), y) in ln_density.iter_mut().zip(&mut *cdf).zip(nodes.logs) {
            *hazard = -*hazard;
            *ln_density = ln_k + k * y + *hazard;
        }
        vector::exp_m1(cdf);
        for cdf in cdf {
            *cdf = -*cdf;
        }
    }
}

impl Tailed for Weibull {
    fn relative_variance(&self) -> f64 {
        ln_moment_ratio(1.0 / self.shape).exp_m1()
    }

    fn ln_survival(&self, y: f64) -> f64 {
        -(self.shape * y).exp()
    }

    fn moment_window(&self, power: f64, tilt: f64, depth: Depth) -> Window {
        let k = self.shape;
        let centre = self.mode(power, tilt);
        let curvature = k * k * (k * centre).exp() + tilt * centre.exp();
        let scale = 1.0 / curvature.max(k * k).max(1.0).sqrt();
        Window::around(centre, scale, depth, |y| (k + power) * y - (k * y).exp() - tilt * y.exp())
    }

    fn beyond_quadrature(&self, tilt: f64) -> Option<Point> {
        let mode = self.mode(0.0, tilt);
        let hazard = (self.shape * mode).exp();
        // Rounding swamps the integrand here, but ln M is its peak to about ten digits.
        (hazard > 1e11).then(|| Point::new((self.shape - 1.0) * hazard, mode.exp(), 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mean_and_sd_give_back_the_shape() {
        for shape in [0.05, 0.3, 0.999, 1.0, 2.826, 4.9, 5.1, 300.0, 5000.0, 1e9] {
            let given = Weibull::from_shape_scale(shape, 5.0).unwrap();
            let sd = given.mean * given.relative_variance().sqrt();
            let found = Weibull::from_mean_sd(given.mean, sd).unwrap();
            assert!((found.shape / shape - 1.0).abs() < 1e-13, "{found:?}");
            assert!((found.scale / 5.0 - 1.0).abs() < 1e-11, "{found:?}");
        }
    }

    #[test]
    fn the_series_for_a_large_shape_matches_the_gamma_function() {
        let x = 0.199;
        let direct = libm::lgamma(1.0 + 2.0 * x) - 2.0 * libm::lgamma(1.0 + x);
        assert!((ln_moment_ratio(x) / direct - 1.0).abs() < 1e-14);
    }
}

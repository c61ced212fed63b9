use epigrowth_lotka_euler::{Abscissa, Argument, Error, Point, Transform};
use epigrowth_numerics::{Sample, Tolerance, Width, brent};

use super::kind::Dimension::{PerTime, Plain, Time};
use super::kind::{DelayKind, Form};
use super::{Delay, closed_form, incomplete_gamma, quantiles, smooth};
use crate::chance::standard_gamma_quantile;
use crate::curve::Piece;
use crate::error::{in_range, positive};
use crate::family::Family;
use crate::phase::Erlang;
use crate::quadrature::{Depth, Nodes, Smooth, Window};
use crate::{Chance, Fineness, InvalidProfile, survival};

/// A gamma-distributed delay. M(z) = (1 + z / rate)^-shape, which diverges at z = -rate.
///
/// ```
/// use epigrowth_profile::Gamma;
///
/// assert_eq!(Gamma::from_mean_sd(4.0, 2.0)?, Gamma::from_shape_rate(4.0, 1.0)?);
/// # Ok::<(), epigrowth_profile::InvalidProfile>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma {
    shape: f64,
    rate: f64,
}

impl Gamma {
    /// The delay with this shape (the paper's α) and rate (its γ).
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive. The same holds for every constructor.
    pub fn from_shape_rate(shape: f64, rate: f64) -> Result<Self, InvalidProfile> {
        Self::checked("rate", positive("shape", shape)?, positive("rate", rate)?)
    }

    /// The delay with this shape and scale, which is 1 / rate.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive.
    pub fn from_shape_scale(shape: f64, scale: f64) -> Result<Self, InvalidProfile> {
        Self::checked("scale", positive("shape", shape)?, 1.0 / positive("scale", scale)?)
    }

    /// The delay with this shape and mean.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive.
    pub fn from_shape_mean(shape: f64, mean: f64) -> Result<Self, InvalidProfile> {
        Self::checked("mean", positive("shape", shape)?, shape / positive("mean", mean)?)
    }

    /// As [`from_shape_mean`](Self::from_shape_mean), but an infinite shape gives its limit, the constant.
    ///
    /// # Errors
    ///
    /// Unless both are positive, and the mean is finite.
    pub fn or_constant(shape: f64, mean: f64) -> Result<Delay, InvalidProfile> {
        Ok(match shape {
            f64::INFINITY => super::Discrete::constant(positive("mean", mean)?)?.into(),
            _ => Self::from_shape_mean(shape, mean)?.into(),
        })
    }

    /// The delay with this mean and standard deviation.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive.
    pub fn from_mean_sd(mean: f64, sd: f64) -> Result<Self, InvalidProfile> {
        let shape = (positive("mean", mean)? / positive("sd", sd)?).powi(2);
        Self::checked("sd", shape, shape / mean)
    }

    /// The exponential delay with this mean: a shape of 1.
    ///
    /// # Errors
    ///
    /// Unless `mean` is finite and positive.
    pub fn exponential_from_mean(mean: f64) -> Result<Self, InvalidProfile> {
        Self::from_shape_mean(1.0, mean)
    }

    /// The exponential delay that ends at this rate.
    ///
    /// # Errors
    ///
    /// Unless `rate` is finite and positive.
    pub fn exponential_from_rate(rate: f64) -> Result<Self, InvalidProfile> {
        Self::from_shape_rate(1.0, rate)
    }

    #[inline]
    fn checked(blame: &'static str, shape: f64, rate: f64) -> Result<Self, InvalidProfile> {
        in_range(blame, in_range(blame, shape)? / in_range(blame, rate)?)?;
        Ok(Self { shape, rate })
    }

    /// ln(1 + z / rate), and rate + z.
    #[inline]
    fn ln_speed_up(&self, z: Argument) -> (f64, f64) {
        let gap = z.above(-self.rate);
        let ln = if (0.5 * self.rate..1.1 * self.rate).contains(&gap) {
            (z.value() / self.rate).ln_1p()
        } else {
            (gap / self.rate).ln()
        };
        (ln, gap)
    }

    fn density_at(&self, z: Argument) -> Point {
        let (ln_speed_up, gap) = self.ln_speed_up(z);
        Point::new(-self.shape * ln_speed_up, self.shape / gap, 1.0 / self.shape)
    }

    fn survival_at(&self, z: Argument) -> Point {
        let k = self.shape;
        if z.value() == 0.0 {
            let spread = 4.0 * (k + 2.0) / (3.0 * (k + 1.0)) - 1.0;
            return Point::new(self.mean().ln(), (k + 1.0) / (2.0 * self.rate), spread);
        }
        survival::from_density(self.density_at(z), z.value()).unwrap_or_else(|| {
            // With L = ln(1 + z / rate) and B(s) = ∫₀¹ e^(-st) dt, U is the mean × B(kL) / B(-L).
            let (ln_speed_up, gap) = self.ln_speed_up(z);
            let above = survival::box_shape(k * ln_speed_up).stretched(k);
            let below = survival::box_shape(-ln_speed_up);
            let slope = above.mean() + below.mean();
            let variance = |part: Point| part.relative_variance() * (part.mean() / slope).powi(2);
            Point::new(
                self.mean().ln() + above.ln_value() - below.ln_value(),
                slope / gap,
                variance(above) - variance(below) + 1.0 / slope,
            )
        })
    }
}

pub(super) const EXPONENTIAL: DelayKind = DelayKind {
    name: "exponential",
    parameters: &[("mean", Time), ("rate", PerTime)],
    forms: &[
        Form::One(["mean"], |mean| Ok(Gamma::exponential_from_mean(mean)?.into())),
        Form::One(["rate"], |rate| Ok(Gamma::exponential_from_rate(rate)?.into())),
    ],
};

pub(super) const GAMMA: DelayKind = DelayKind {
    name: "gamma",
    parameters: &[
        ("mean", Time),
        ("sd", Time),
        ("shape", Plain),
        ("rate", PerTime),
        ("scale", Time),
        ("quantiles", Time),
        ("probabilities", Plain),
    ],
    forms: &[
        Form::Two(["mean", "sd"], |mean, sd| match sd {
            0.0 => Gamma::or_constant(f64::INFINITY, mean),
            _ => Ok(Gamma::from_mean_sd(mean, sd)?.into()),
        }),
        Form::Two(["shape", "mean"], Gamma::or_constant),
        Form::Two(["shape", "rate"], |shape, rate| Ok(Gamma::from_shape_rate(shape, rate)?.into())),
        Form::Two(["shape", "scale"], |shape, scale| {
            Ok(Gamma::from_shape_scale(shape, scale)?.into())
        }),
        Form::Lists(["quantiles", "probabilities"], from_quantiles),
    ],
};

fn from_quantiles(times: &[f64], probabilities: &[f64]) -> Result<Delay, InvalidProfile> {
    let [lower, upper] = quantiles::pair(times, probabilities)?;
    // The ratio of two quantiles falls as the shape rises, whatever the scale.
    let ln_ratio = (upper.time / lower.time).ln();
    let excess = |ln_shape: f64| {
        let quantile = |probability| standard_gamma_quantile(ln_shape.exp(), probability);
        let own = (quantile(upper.probability) / quantile(lower.probability)).ln();
        Ok::<_, InvalidProfile>((own / ln_ratio).ln().min(100.0))
    };
    let end = |shape: f64| excess(shape.ln()).map(|residual| Sample { x: shape.ln(), residual });
    let tolerance = Tolerance { residual: 1e-15, width: Width::Absolute(1e-15), iterations: 200 };
    let root = brent(excess, end(0.01)?, end(1e7)?, tolerance)?.best;
    if root.residual.abs() > 1e-11 {
        return Err(quantiles::too_extreme());
    }
    let shape = root.x.exp();
    let delay = Gamma::from_shape_scale(
        shape,
        upper.time / standard_gamma_quantile(shape, upper.probability),
    );
    delay.map(Delay::from).map_err(|_| quantiles::too_extreme())
}

impl From<Gamma> for Delay {
    fn from(delay: Gamma) -> Self {
        Self::new(delay)
    }
}

impl Family for Gamma {
    fn as_erlang(&self) -> Option<Erlang> {
        Erlang::of_gamma(self.shape, self.rate)
    }

    fn mean(&self) -> f64 {
        self.shape / self.rate
    }

    fn cdf(&self, t: f64) -> f64 {
        incomplete_gamma::below(self.shape, t / self.mean())
    }

    fn ccdf(&self, t: f64) -> f64 {
        incomplete_gamma::above(self.shape, t / self.mean())
    }

    fn quantile(&self, share: f64) -> f64 {
        standard_gamma_quantile(self.shape, share) / self.rate
    }

    fn draw(&self, chance: &mut dyn Chance) -> f64 {
        chance.gamma(self.shape) / self.rate
    }

    fn pieces(&self, fineness: Fineness) -> Result<Vec<Piece>, Error> {
        smooth::pieces(self, fineness, |t| {
            incomplete_gamma::ln_density_in_ln_t(self.shape, t / self.mean()).exp() / t
        })
    }

    fn density(&self) -> Box<dyn Transform + '_> {
        closed_form(self.abscissa(), |z| self.density_at(z))
    }

    fn survival(&self) -> Box<dyn Transform + '_> {
        closed_form(self.abscissa(), |z| self.survival_at(z))
    }
}

impl Smooth for Gamma {
    fn unit(&self) -> f64 {
        self.mean()
    }

    fn abscissa(&self) -> Abscissa {
        Abscissa::Divergent(-self.rate)
    }

    fn typical_shape(&self) -> f64 {
        self.shape
    }

    fn window(&self, tilt: f64, depth: Depth) -> Window {
        // Tilted, it is a gamma of the same shape, and Chernoff's bound places its tails.
        let centre = -(tilt / self.shape).ln_1p();
        let tail = |depth: f64| depth / self.shape + (2.0 * depth / self.shape).sqrt();
        Window {
            left: centre - tail(depth.left),
            centre,
            right: centre + (1.0 + tail(depth.right)).ln(),
            scale: 1.0 / (self.shape + 1.0).sqrt(),
        }
    }

    fn tabulate(&self, nodes: Nodes<'_>, ln_density: &mut [f64], cdf: &mut [f64]) {
        incomplete_gamma::tabulate(self.shape, nodes, ln_density, cdf);
    }
}

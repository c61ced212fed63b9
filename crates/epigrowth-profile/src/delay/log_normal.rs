use std::f64::consts::TAU;

use epigrowth_lotka_euler::{Abscissa, Error, Transform};

use super::kind::Dimension::{LnTime, Plain, Time};
use super::kind::{DelayKind, Form};
use super::{Delay, normal, quantiles, smooth};
use crate::curve::Piece;
use crate::error::{in_range, positive};
use crate::family::Family;
use crate::quadrature::{self, Depth, Nodes, Smooth, Tailed, Window};
use crate::{Fineness, InvalidProfile};

/// A delay whose logarithm is normal. Its transform is finite only for z ≥ 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LogNormal {
    median: f64,
    sdlog: f64,
    mean: f64,
}

impl LogNormal {
    /// The delay whose logarithm has this mean and standard deviation.
    ///
    /// # Errors
    ///
    /// Unless both are finite, `sdlog` is positive, and the delay's mean fits in an `f64`.
    pub fn from_meanlog_sdlog(meanlog: f64, sdlog: f64) -> Result<Self, InvalidProfile> {
        if !meanlog.is_finite() {
            let problem = format!("must be a finite number, got {meanlog}");
            return Err(InvalidProfile::new("meanlog", problem));
        }
        let median = in_range("meanlog", meanlog.exp())?;
        let variance = in_range("sdlog", positive("sdlog", sdlog)?.powi(2))?;
        Ok(Self { median, sdlog, mean: in_range("sdlog", median * (variance / 2.0).exp())? })
    }

    /// The delay with this mean and standard deviation.
    ///
    /// # Errors
    ///
    /// Unless both are finite and positive, and their ratio squared fits in an `f64`.
    pub fn from_mean_sd(mean: f64, sd: f64) -> Result<Self, InvalidProfile> {
        let mean = positive("mean", mean)?;
        let spread = in_range("sd", (positive("sd", sd)? / mean).powi(2))?;
        let median = in_range("mean", mean / (1.0 + spread).sqrt())?;
        Ok(Self { median, sdlog: spread.ln_1p().sqrt(), mean })
    }
}

pub(super) const LOG_NORMAL: DelayKind = DelayKind {
    name: "lognormal",
    parameters: &[
        ("meanlog", LnTime),
        ("sdlog", Plain),
        ("mean", Time),
        ("sd", Time),
        ("quantiles", Time),
        ("probabilities", Plain),
    ],
    forms: &[
        Form::Two(["meanlog", "sdlog"], |meanlog, sdlog| {
            Ok(LogNormal::from_meanlog_sdlog(meanlog, sdlog)?.into())
        }),
        Form::Two(["mean", "sd"], |mean, sd| Ok(LogNormal::from_mean_sd(mean, sd)?.into())),
        Form::Lists(["quantiles", "probabilities"], from_quantiles),
    ],
};

fn from_quantiles(times: &[f64], probabilities: &[f64]) -> Result<Delay, InvalidProfile> {
    let [lower, upper] = quantiles::pair(times, probabilities)?;
    let lower_score = xsf::ndtri(lower.probability);
    let sdlog = (upper.time / lower.time).ln() / (xsf::ndtri(upper.probability) - lower_score);
    let delay = LogNormal::from_meanlog_sdlog(lower.time.ln() - sdlog * lower_score, sdlog);
    delay.map(Delay::from).map_err(|_| quantiles::too_extreme())
}

impl From<LogNormal> for Delay {
    fn from(delay: LogNormal) -> Self {
        Self::new(delay)
    }
}

impl Family for LogNormal {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn cdf(&self, t: f64) -> f64 {
        xsf::ndtr((t / self.median).ln() / self.sdlog)
    }

    fn ccdf(&self, t: f64) -> f64 {
        xsf::ndtr((self.median / t).ln() / self.sdlog)
    }

    fn quantile(&self, share: f64) -> f64 {
        self.median * (self.sdlog * xsf::ndtri(share)).exp()
    }

    fn pieces(&self, fineness: Fineness) -> Result<Vec<Piece>, Error> {
        smooth::pieces(self, fineness, |t| {
            let score = (t / self.median).ln() / self.sdlog;
            (-0.5 * score * score).exp() / (t * self.sdlog * std::f64::consts::TAU.sqrt())
        })
    }

    fn density(&self) -> Box<dyn Transform + '_> {
        Box::new(quadrature::density(self))
    }

    fn survival(&self) -> Box<dyn Transform + '_> {
        Box::new(quadrature::survival(self))
    }
}

impl Smooth for LogNormal {
    fn unit(&self) -> f64 {
        self.median
    }

    fn abscissa(&self) -> Abscissa {
        Abscissa::Finite(0.0)
    }

    fn typical_shape(&self) -> f64 {
        // The variance comes from the far tail, which has no bearing on growth.
        0.3 + self.sdlog.powi(-2)
    }

    fn window(&self, tilt: f64, depth: Depth) -> Window {
        self.moment_window(0.0, tilt, depth)
    }

    fn tabulate(&self, nodes: Nodes<'_>, ln_density: &mut [f64], cdf: &mut [f64]) {
        let ln_peak = -(self.sdlog * TAU.sqrt()).ln();
        let slope = 1.0 / self.sdlog;
        for ((y, ln_density), x) in nodes.logs.iter().zip(ln_density).zip(&mut *cdf) {
            *x = y * slope;
            *ln_density = ln_peak - 0.5 * *x * *x;
        }
        normal::cdf(cdf);
    }
}

impl Tailed for LogNormal {
    fn relative_variance(&self) -> f64 {
        self.sdlog.powi(2).exp_m1()
    }

    fn ln_survival(&self, y: f64) -> f64 {
        xsf::log_ndtr(-y / self.sdlog)
    }

    fn moment_window(&self, power: f64, tilt: f64, depth: Depth) -> Window {
        let variance = self.sdlog.powi(2);
        let untilted = power * variance;
        // The tilt moves the mode left by w, where w e^w = tilt × variance × e^untilted.
        let w = xsf::wrightomega(tilt.max(0.0).ln() + variance.ln() + untilted);
        // A normal's left tail falls so fast that it needs closer nodes than a gamma's.
        let scale = 0.82 / ((1.0 + w) / variance + 1.0).sqrt();
        let ln_integrand = |y: f64| y * (power - 0.5 * y / variance) - tilt * y.exp();
        Window::around(untilted - w, scale, depth, ln_integrand)
    }
}

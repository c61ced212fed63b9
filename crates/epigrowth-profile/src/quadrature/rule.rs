//! The trapezium rule in u, where y = centre + scale × (u - e^-u - 2).
//!
//! Its error falls exponentially with the number of nodes. The map makes a slow left tail die off
//! doubly exponentially, as the right tail does by itself. Nodes do not depend on z, so they are
//! laid once and kept for as long as each evaluation passes its own checks.

use epigrowth_lotka_euler::vector::{self, GROUP, LANES};
use epigrowth_lotka_euler::{Error, ExponentialSum, Point};

use super::Window;

/// How many nodes an integrand is asked for at a time, so that its workspace fits on the stack.
pub(crate) const BATCH: usize = 2 * GROUP;
/// Halving the step squares the error of the main peak, but does less for a faint, sharper part.
const ALIASING_MARGIN: f64 = 20.0;
const MAX_NODES: f64 = 200_000.0;
/// Beyond e^340 times the centre, the square of a time overflows.
const MAX_WIDTH: f64 = 340.0;

/// Up to [`BATCH`] rising nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nodes<'a> {
    /// y = ln(t / unit).
    pub(crate) logs: &'a [f64],
    /// e^y / `centre`.
    pub(crate) times: &'a [f64],
    pub(crate) centre: f64,
}

/// A function of y, to be integrated against e^(-tilt e^y).
pub(super) trait Integrand {
    fn window(&self, tilt: f64, depth: f64) -> Window;

    /// Writes the function as a factor times an exponential; `factors` is to be multiplied into.
    fn tabulate(&self, nodes: Nodes<'_>, factors: &mut [f64], exponents: &mut [f64]);

    /// The effort with which to begin.
    fn effort(&self) -> Effort {
        Effort::FULL
    }

    /// The relative errors allowed in the integral and in its first moment, were this its value.
    fn tolerance(&self, _tilt: f64, _estimate: Point) -> [f64; 2] {
        [ROUNDING; 2]
    }

    /// Whether the window's right end is known to be far enough, whatever the last term.
    fn is_bounded_on_the_right(&self) -> bool {
        false
    }
}

/// The tightest tolerance.
pub(super) const ROUNDING: f64 = 1e-15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    pub(super) depth: f64,
    pub(super) step: f64,
}

impl Effort {
    /// Usually enough for [`ROUNDING`].
    pub(super) const FULL: Self = Self { depth: 38.0, step: 0.18 };
}

enum Verdict {
    Sound(Point),
    Truncated,
    Coarse,
}

#[derive(Debug, Default)]
pub(super) struct Rule {
    /// The terms, with times as multiples of `centre` so that their squares stay in range.
    sum: ExponentialSum,
    centre: f64,
    nodes: usize,
    /// How often nodes have been laid.
    pub(super) layings: u64,
    laid_for: Option<f64>,
}

impl Rule {
    /// The integral and its moments, with times in the delay's unit.
    pub(super) fn integrate(
        &mut self,
        integrand: &impl Integrand,
        tilt: f64,
    ) -> Result<Point, Error> {
        if !tilt.is_finite() {
            return Err(Error::OutOfRange);
        }
        if self.is_laid_near(tilt)
            && let Verdict::Sound(point) = self.evaluate(integrand, tilt)
        {
            return Ok(point);
        }
        let Effort { mut depth, mut step } = integrand.effort();
        self.laid_for = None;
        while depth < 200.0 {
            self.lay(integrand.window(tilt, depth), step, |nodes, factors, exponents| {
                integrand.tabulate(nodes, factors, exponents);
            })?;
            match self.evaluate(integrand, tilt) {
                Verdict::Sound(point) => {
                    self.laid_for = Some(tilt);
                    return Ok(point);
                }
                Verdict::Truncated => depth += 8.0,
                Verdict::Coarse => step *= 0.7,
            }
        }
        Err(out_of_reach())
    }

    /// Further off, the cut that e^(-zt) makes could fall between sparse nodes unnoticed.
    #[inline]
    pub(super) fn is_laid_near(&self, tilt: f64) -> bool {
        self.laid_for.is_some_and(|laid| (1.0 / 3.0..3.0).contains(&(tilt / laid)))
    }

    /// The exponents, to be written afresh for another integrand that suits the same nodes near `tilt`.
    #[inline]
    pub(super) fn exponents_for(&mut self, tilt: f64) -> &mut [f64] {
        self.laid_for = Some(tilt);
        self.sum.resize(self.nodes).exponents
    }

    /// Places the nodes, and has `tabulate` write the integrand at them.
    pub(super) fn lay(
        &mut self,
        window: Window,
        step: f64,
        mut tabulate: impl FnMut(Nodes<'_>, &mut [f64], &mut [f64]),
    ) -> Result<(), Error> {
        self.layings += 1;
        let Window { left, centre, right, scale } = window;
        let first = -((centre - left) / scale - 2.0).max(2.0).ln();
        let span = (right - centre) / scale + 2.0 - first;
        if !(span / step < MAX_NODES && right - centre < MAX_WIDTH) {
            return Err(out_of_reach());
        }
        let columns = self.sum.resize((span / step) as usize + 1);
        self.nodes = columns.times.len();
        let step = span / (self.nodes - 1) as f64;
        let stride = step * LANES as f64;
        let decay = (-stride).exp();
        self.centre = centre.exp();

        let batches = (columns.times.chunks_mut(BATCH))
            .zip(columns.factors.chunks_mut(BATCH))
            .zip(columns.exponents.chunks_mut(BATCH));
        for (((times, factors), exponents), start) in batches.zip((0..).step_by(BATCH)) {
            let logs = &mut [0.0; BATCH][..times.len()];
            let u = |i: usize| first + step * (start + i) as f64;
            // e^-u is a geometric series, so one block of exponentials gives the rest.
            let mut bends: [f64; LANES] = std::array::from_fn(|i| -u(i));
            let mut points = bends.map(|minus_u| -minus_u - 2.0);
            vector::exp(&mut bends);
            for block in (0..times.len()).step_by(LANES).map(|i| i..i + LANES) {
                let y = &mut logs[block.clone()];
                let time = &mut times[block.clone()];
                let factor = &mut factors[block];
                for i in 0..LANES {
                    time[i] = scale * (points[i] - bends[i]);
                    y[i] = centre + time[i];
                    factor[i] = step * scale * (1.0 + bends[i]);
                    points[i] += stride;
                    bends[i] *= decay;
                }
            }
            vector::exp(times);
            tabulate(Nodes { logs, times, centre: self.centre }, factors, exponents);
        }
        Ok(())
    }

    fn evaluate(&self, integrand: &impl Integrand, tilt: f64) -> Verdict {
        let moments = self.sum.at(tilt * self.centre);
        let point = moments.point().stretched(self.centre);
        // Each term carries the rounding of its exponent, which no step size can smooth away.
        let floor = (1e-13 * tilt * point.mean()).powi(2);
        let tolerance = integrand.tolerance(tilt, point).map(|tolerance| tolerance.max(floor));
        let within = |errors: [f64; 2], margin: f64| {
            let allows = |order: usize| errors[order] * margin <= tolerance[order];
            tolerance[0] == f64::INFINITY || (allows(0) && allows(1))
        };
        if !(within(moments.first_share(), 1.0)
            && (integrand.is_bounded_on_the_right() || within(moments.last_share(), 3.0)))
        {
            Verdict::Truncated
        } else if !within(moments.aliasing(), ALIASING_MARGIN) {
            Verdict::Coarse
        } else {
            Verdict::Sound(point)
        }
    }
}

#[cold]
fn out_of_reach() -> Error {
    let reason = "a delay's shape is too extreme to integrate to ten digits; use a milder one";
    Error::Evaluation(reason.into())
}

use std::array::from_fn;

use epigrowth_lotka_euler::vector::multiply;

use super::series::{Lanes, RULE, Series};

/// A stretch of time over which a curve is one polynomial.
///
/// Its height is the rate times its width, as a function of the share x of it that has passed. A
/// point mass is then just a piece of no width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    start: f64,
    width: f64,
    mass: f64,
    /// The heights are those of `shape` times this.
    gain: f64,
    shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// The heights at both ends.
    Line([f64; 2]),
    /// The heights at the nodes.
    Smooth(Lanes),
    /// The rate of a piece that never ends, whose heights are infinite.
    Endless(f64),
}

/// A quadrature rule for one piece: ∫ Λ(t) g(t) dt over it is about the sum of each mass times g at its time.
#[derive(Clone, Copy, Debug)]
pub struct Nodes {
    /// The times, rising.
    pub times: Lanes,
    /// The mean number of contacts that each time stands for. The first and the last are 0.
    pub masses: Lanes,
    /// The mean number of contacts from the start of the piece to each time.
    pub hazards: Lanes,
}

impl Piece {
    /// `mass` contacts on average, all at `time`.
    pub fn atom(time: f64, mass: f64) -> Self {
        Self::line(time, 0.0, [mass; 2])
    }

    /// A constant `rate`, from `start` for `duration`.
    pub fn constant(start: f64, duration: f64, rate: f64) -> Self {
        let line = Self::line(start, duration, [rate * duration; 2]);
        if duration.is_finite() { line } else { Self { shape: Shape::Endless(rate), ..line } }
    }

    /// A rate that runs straight from one time and rate to another.
    pub fn linear([start, first]: [f64; 2], [end, last]: [f64; 2]) -> Self {
        Self::line(start, end - start, [first, last].map(|rate| rate * (end - start)))
    }

    fn line(start: f64, width: f64, heights: [f64; 2]) -> Self {
        Self {
            start,
            width,
            mass: heights[0].midpoint(heights[1]),
            gain: 1.0,
            shape: Shape::Line(heights),
        }
    }

    pub(super) fn smooth(start: f64, width: f64, heights: Lanes) -> Self {
        let mass = heights.iter().zip(&RULE.weights).map(|(height, weight)| height * weight).sum();
        Self { start, width, mass, gain: 1.0, shape: Shape::Smooth(heights) }
    }

    pub(super) fn moved(&self, delay: f64, time_scale: f64, gain: f64) -> Self {
        let start = delay + time_scale * self.start;
        let width = time_scale * self.width;
        let shape = match self.shape {
            Shape::Endless(rate) => Shape::Endless(rate / time_scale),
            shape => shape,
        };
        Self { start, width, mass: gain * self.mass, gain: gain * self.gain, shape }
    }

    /// When the piece begins.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// How long the piece lasts.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The mean number of contacts in the piece.
    #[inline]
    pub fn mass(&self) -> f64 {
        self.mass
    }

    /// The piece's mean number of contacts by `time`, which is not before its start.
    pub(crate) fn hazard_by(&self, time: f64) -> f64 {
        match self.shape {
            Shape::Endless(rate) => self.gain * rate * (time - self.start),
            _ if time >= self.start + self.width => self.mass,
            _ => self.height().integral_to((time - self.start) / self.width).max(0.0),
        }
    }

    /// The time by which the piece's mean number of contacts is `hazard`.
    #[inline(always)]
    pub(super) fn time_at(&self, hazard: f64) -> f64 {
        let share = match self.shape {
            Shape::Endless(rate) => return self.start + hazard.max(0.0) / (self.gain * rate),
            Shape::Line([first, last]) if first == last => hazard / self.mass,
            Shape::Line([first, last]) => {
                // This root of the quadratic does not cancel, and its terms cannot overflow.
                let first = first / first.midpoint(last);
                let share = hazard / self.mass;
                2.0 * share
                    / (first + (first * first + 4.0 * (1.0 - first) * share).max(0.0).sqrt())
            }
            Shape::Smooth(_) => self.height().inverse_integral(hazard),
        };
        self.start + self.width * if share > 0.0 { share.min(1.0) } else { 0.0 }
    }

    /// The piece's height as a polynomial in x.
    pub fn height(&self) -> Series {
        match self.shape {
            Shape::Line(heights) => Series::line(heights.map(|height| self.gain * height)),
            Shape::Smooth(heights) => Series::through(&heights.map(|height| self.gain * height)),
            Shape::Endless(_) => Series::line([f64::INFINITY; 2]),
        }
    }

    /// The part of the piece between two values of x.
    #[must_use]
    pub fn between(&self, from: f64, to: f64) -> Self {
        let start = self.start + from * self.width;
        let share = to - from;
        match self.shape {
            Shape::Line([first, last]) => {
                let height = |x: f64| self.gain * share * (first * (1.0 - x) + last * x);
                Self::line(start, share * self.width, [height(from), height(to)])
            }
            Shape::Endless(_) => *self,
            Shape::Smooth(_) => {
                let heights = self.height().at_each(RULE.points.map(|x| from + share * x));
                // A polynomial can dip below 0 by its own error, where the curve is next to nothing.
                Self::smooth(
                    start,
                    share * self.width,
                    heights.map(|height| (share * height).max(0.0)),
                )
            }
        }
    }

    /// The part of the piece before `time`, if there is any.
    pub(crate) fn before(self, time: f64) -> Option<Self> {
        let lasted = time - self.start;
        (lasted > 0.0).then(|| match self.shape {
            _ if lasted >= self.width => self,
            Shape::Endless(rate) => Self::constant(self.start, lasted, self.gain * rate),
            _ => self.between(0.0, lasted / self.width),
        })
    }

    /// The rule that integrates the piece's rate exactly against any polynomial of degree 14.
    pub fn nodes(&self) -> Nodes {
        let rule = &*RULE;
        let (heights, hazards) = match self.shape {
            Shape::Line([first, last]) => {
                let heights = rule.points.map(|x| first * (1.0 - x) + last * x);
                (heights, from_fn(|lane| 0.5 * rule.points[lane] * (first + heights[lane])))
            }
            Shape::Smooth(heights) => (heights, multiply(&rule.integral, &heights)),
            Shape::Endless(_) => ([f64::INFINITY; _], [f64::INFINITY; _]),
        };
        Nodes {
            times: rule.points.map(|x| self.start + self.width * x),
            masses: from_fn(|lane| self.gain * rule.weights[lane] * heights[lane]),
            hazards: hazards.map(|hazard| self.gain * hazard),
        }
    }
}

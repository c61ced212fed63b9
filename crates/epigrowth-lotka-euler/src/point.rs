/// A transform at one z: its value, and the first two moments of the tilted measure e^(-zt) dm(t).
///
/// The value is kept as a logarithm and the variance as a ratio, so that neither overflows next to
/// an abscissa or in an extreme unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    ln_value: f64,
    mean: f64,
    relative_variance: f64,
}

impl Point {
    /// The transform of no mass at all.
    pub const ZERO: Self = Self { ln_value: f64::NEG_INFINITY, mean: 0.0, relative_variance: 0.0 };
    /// A transform that diverges or overflows.
    pub const INFINITE: Self = Self { ln_value: f64::INFINITY, ..Self::ZERO };

    /// A point from ln K(z), the mean -K'(z) / K(z), and the variance over the squared mean.
    ///
    /// The last only steers the solver, so a few digits are enough.
    #[inline]
    pub fn new(ln_value: f64, mean: f64, relative_variance: f64) -> Self {
        // Cancellation can leave a variance below zero, and a mean of zero leaves it 0 / 0.
        let relative_variance =
            if relative_variance > 0.0 { relative_variance.min(1e300) } else { 0.0 };
        Self { ln_value, mean, relative_variance }
    }

    /// This point, marked as that of a function whose curvature is not known, or which may have a kink.
    ///
    /// Its relative variance is infinite. The solver then follows tangents, and checks its last step.
    #[must_use]
    pub fn with_unknown_variance(self) -> Self {
        Self { relative_variance: f64::INFINITY, ..self }
    }

    /// The transform at `z` of a unit mass at `time`.
    #[inline]
    pub fn atom(time: f64, z: f64) -> Self {
        Self::new(-z * time, time, 0.0)
    }

    /// ln K(z).
    #[inline]
    pub fn ln_value(self) -> f64 {
        self.ln_value
    }

    /// K(z).
    pub fn value(self) -> f64 {
        self.ln_value.exp()
    }

    /// The mean time of the tilted measure, -K'(z) / K(z).
    #[inline]
    pub fn mean(self) -> f64 {
        self.mean
    }

    /// The variance of the tilted measure over its squared mean.
    #[inline]
    pub fn relative_variance(self) -> f64 {
        self.relative_variance
    }

    /// Whether the measure has no mass.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.ln_value == f64::NEG_INFINITY
    }

    /// Whether the transform diverges or overflows.
    #[inline]
    pub fn is_infinite(self) -> bool {
        self.ln_value == f64::INFINITY
    }

    /// The point with its mass multiplied by e^`ln_factor`. No mass times anything is no mass.
    #[inline]
    #[must_use]
    pub fn scaled(self, ln_factor: f64) -> Self {
        if self.is_zero() || ln_factor == f64::NEG_INFINITY {
            return Self::ZERO;
        }
        Self { ln_value: self.ln_value + ln_factor, ..self }
    }

    /// The point with its times multiplied by `factor`.
    #[inline]
    #[must_use]
    pub fn stretched(self, factor: f64) -> Self {
        Self { mean: self.mean * factor, ..self }
    }

    /// The product of two transforms: one delay after another.
    #[must_use]
    pub fn times(self, other: Self) -> Self {
        let mean = self.mean + other.mean;
        let share = |part: Self| part.relative_variance * (part.mean / mean).powi(2);
        Self::new(self.ln_value, mean, share(self) + share(other)).scaled(other.ln_value)
    }

    /// The sum of two transforms: one measure beside another.
    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        let (large, small) =
            if self.ln_value < other.ln_value { (other, self) } else { (self, other) };
        if small.is_zero() || large.is_infinite() {
            return large;
        }
        let ratio = (small.ln_value - large.ln_value).exp();
        let large_share = 1.0 / (1.0 + ratio);
        let small_share = ratio / (1.0 + ratio);
        let mean = large_share * large.mean + small_share * small.mean;
        let second_moment = |share: f64, part: Self| {
            let relative_mean = part.mean / mean;
            share * relative_mean * relative_mean * (1.0 + part.relative_variance)
        };
        let spread = second_moment(large_share, large) + second_moment(small_share, small) - 1.0;
        Self::new(large.ln_value + ratio.ln_1p(), mean, spread)
    }

    /// What is left of a measure without a `part` of it. Digits are lost as that part nears the whole.
    #[must_use]
    pub fn minus(self, part: Self) -> Self {
        if part.is_zero() || self.is_infinite() {
            return self;
        }
        let left = -(part.ln_value - self.ln_value).exp_m1();
        let mean = (self.mean - (1.0 - left) * part.mean) / left;
        let second_moment = |own: Self| (own.mean / mean).powi(2) * (1.0 + own.relative_variance);
        let spread = (second_moment(self) - (1.0 - left) * second_moment(part)) / left - 1.0;
        if left > 0.0 {
            Self::new(self.ln_value + left.ln(), mean.max(0.0), spread)
        } else {
            Self::ZERO
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_atoms_side_by_side_have_the_moments_of_a_coin() {
        let coin = Point::atom(1.0, 0.0).plus(Point::atom(3.0, 0.0));
        assert_eq!(coin, Point::new(2.0_f64.ln(), 2.0, 0.25));
    }

    #[test]
    fn delays_in_series_add_their_means_and_variances() {
        let exponential = Point::new(-1.0, 2.0, 1.0);
        assert_eq!(exponential.times(exponential), Point::new(-2.0, 4.0, 0.5));
    }

    #[test]
    fn zero_and_infinity_combine_without_nan() {
        assert_eq!(Point::ZERO.times(Point::INFINITE), Point::ZERO);
        assert_eq!(Point::INFINITE.times(Point::ZERO), Point::ZERO);
        assert_eq!(Point::ZERO.plus(Point::ZERO), Point::ZERO);
        assert_eq!(Point::INFINITE.plus(Point::INFINITE), Point::INFINITE);
    }
}

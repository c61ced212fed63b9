use std::f64::consts::LN_2;

/// A number ≥ 0 with an exponent of its own, since along a long chain an `f64` would underflow.
///
/// The exponent changes only when the mantissa strays far from 1, so nearly every operation is one
/// plain multiplication or addition.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ExtendedFloat {
    mantissa: f64,
    exponent: i32,
}

impl ExtendedFloat {
    #[inline]
    pub(crate) fn new(value: f64) -> Self {
        Self { mantissa: value, exponent: 0 }
    }

    /// `self` × `factor`, brought back near 1 if it has strayed.
    #[inline]
    pub(crate) fn times(self, factor: f64) -> Self {
        let mantissa = self.mantissa * factor;
        if (1e-30..1e30).contains(&mantissa) {
            Self { mantissa, ..self }
        } else {
            self.times_carefully(factor)
        }
    }

    #[cold]
    fn times_carefully(self, factor: f64) -> Self {
        let (a, up) = libm::frexp(self.mantissa);
        let (b, further) = libm::frexp(factor);
        Self { mantissa: a * b, exponent: self.exponent + up + further }
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        if self.exponent == other.exponent {
            Self { mantissa: self.mantissa + other.mantissa, ..self }
        } else if self.is_zero() {
            other
        } else {
            self.plus_carefully(other)
        }
    }

    #[cold]
    fn plus_carefully(self, other: Self) -> Self {
        if other.is_zero() {
            return self;
        }
        let a = self.times_carefully(1.0);
        let b = other.times_carefully(1.0);
        let exponent = a.exponent.max(b.exponent);
        let sum = libm::scalbn(a.mantissa, a.exponent - exponent)
            + libm::scalbn(b.mantissa, b.exponent - exponent);
        // Go back to no exponent where possible, so that later sums take the fast path.
        if exponent.abs() < 90 {
            Self::new(libm::scalbn(sum, exponent))
        } else {
            Self { mantissa: sum, exponent }
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(crate) fn ln(self) -> f64 {
        self.mantissa.ln() + f64::from(self.exponent) * LN_2
    }

    /// `self` / `other`.
    pub(crate) fn over(self, other: Self) -> f64 {
        libm::scalbn(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

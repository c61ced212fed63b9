//! New transforms from old ones.

use crate::{Abscissa, Argument, Error, Method, Point, Transform};

/// c K(z): a measure with its mass multiplied.
#[derive(Debug)]
pub struct Scaled<T> {
    inner: T,
    ln_factor: f64,
}

impl<T: Transform> Scaled<T> {
    /// `inner` times e^`ln_factor`.
    pub fn new(inner: T, ln_factor: f64) -> Self {
        Self { inner, ln_factor }
    }
}

impl<T: Transform> Transform for Scaled<T> {
    fn abscissa(&self) -> Abscissa {
        self.inner.abscissa()
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        Ok(self.inner.at(z)?.scaled(self.ln_factor))
    }

    fn at_infinity(&self) -> f64 {
        match self.inner.at_infinity() {
            0.0 => 0.0,
            atom => atom * self.ln_factor.exp(),
        }
    }

    fn method(&self) -> Method {
        self.inner.method()
    }
}

/// K(s (z + λ)): a measure with its times multiplied by s > 0, and then thinned at the constant rate λ ≥ 0.
#[derive(Debug)]
pub struct Affine<T> {
    inner: T,
    factor: f64,
    rate: f64,
}

impl<T: Transform> Affine<T> {
    /// `inner` at z + `rate`.
    pub fn shifted(inner: T, rate: f64) -> Self {
        Self { inner, factor: 1.0, rate }
    }

    /// `inner` at `factor` × z.
    pub fn stretched(inner: T, factor: f64) -> Self {
        Self { inner, factor, rate: 0.0 }
    }

    fn inner_argument(&self, z: Argument) -> Argument {
        let moved = z.above(-self.rate) * self.factor;
        if z.value() >= 0.0 {
            return moved.into();
        }
        // Moving the abscissa back would not undo its rounding, so the gap from it is carried over.
        let boundary = self.inner.abscissa().boundary();
        if moved < boundary / 2.0 {
            Argument::anchored(boundary, z.above(boundary / self.factor - self.rate) * self.factor)
        } else {
            moved.into()
        }
    }
}

impl<T: Transform> Transform for Affine<T> {
    fn abscissa(&self) -> Abscissa {
        self.inner.abscissa().map(|boundary| boundary / self.factor - self.rate)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        Ok(self.inner.at(self.inner_argument(z))?.stretched(self.factor))
    }

    fn at_infinity(&self) -> f64 {
        self.inner.at_infinity()
    }

    fn method(&self) -> Method {
        self.inner.method()
    }

    fn guess_positive_root(&self, multiplier: f64) -> Option<f64> {
        // Thinning may take the root below 0.
        let guess = (self.rate == 0.0).then(|| self.inner.guess_positive_root(multiplier))??;
        Some(guess / self.factor)
    }
}

/// K(z) L(z): the convolution of two measures.
#[derive(Debug)]
pub struct Product<A, B>(pub A, pub B);

impl<A: Transform, B: Transform> Transform for Product<A, B> {
    fn abscissa(&self) -> Abscissa {
        self.0.abscissa().max(self.1.abscissa())
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        Ok(self.0.at(z)?.times(self.1.at(z)?))
    }

    fn at_infinity(&self) -> f64 {
        self.0.at_infinity() * self.1.at_infinity()
    }

    fn method(&self) -> Method {
        self.0.method().max(self.1.method())
    }
}

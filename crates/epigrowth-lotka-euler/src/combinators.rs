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

/// K(z + λ): a measure thinned at the constant rate λ ≥ 0.
#[derive(Debug)]
pub struct Shifted<T> {
    inner: T,
    rate: f64,
}

impl<T: Transform> Shifted<T> {
    /// `inner` at z + `rate`.
    pub fn new(inner: T, rate: f64) -> Self {
        Self { inner, rate }
    }

    fn inner_argument(&self, z: Argument) -> Argument {
        let shifted = z.above(-self.rate);
        if z.value() >= 0.0 {
            return shifted.into();
        }
        // Adding the rate back would not undo the rounding of the abscissa, so carry the gap over.
        let boundary = self.inner.abscissa().place();
        if shifted < boundary / 2.0 {
            Argument::anchored(boundary, z.above(boundary - self.rate))
        } else {
            shifted.into()
        }
    }
}

impl<T: Transform> Transform for Shifted<T> {
    fn abscissa(&self) -> Abscissa {
        self.inner.abscissa().map(|boundary| boundary - self.rate)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        self.inner.at(self.inner_argument(z))
    }

    fn at_infinity(&self) -> f64 {
        self.inner.at_infinity()
    }

    fn method(&self) -> Method {
        self.inner.method()
    }
}

/// K(s z): a measure with its times multiplied by s > 0.
#[derive(Debug)]
pub struct Stretched<T> {
    inner: T,
    factor: f64,
}

impl<T: Transform> Stretched<T> {
    /// `inner` at `factor` × z.
    pub fn new(inner: T, factor: f64) -> Self {
        Self { inner, factor }
    }

    fn inner_argument(&self, z: Argument) -> Argument {
        let stretched = z.value() * self.factor;
        if stretched >= 0.0 {
            return stretched.into();
        }
        // As for a shift, the gap from the abscissa is carried over.
        let boundary = self.inner.abscissa().place();
        if stretched < boundary / 2.0 {
            Argument::anchored(boundary, z.above(boundary / self.factor) * self.factor)
        } else {
            stretched.into()
        }
    }
}

impl<T: Transform> Transform for Stretched<T> {
    fn abscissa(&self) -> Abscissa {
        self.inner.abscissa().map(|boundary| boundary / self.factor)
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
        Some(self.inner.guess_positive_root(multiplier)? / self.factor)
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

use crate::{Abscissa, Argument, Error, Method, Point, Transform};

/// A transform whose values come from a closure.
#[derive(Debug)]
pub struct FromFn<F> {
    abscissa: Abscissa,
    method: Method,
    at_infinity: f64,
    at: F,
}

impl<F: FnMut(Argument) -> Result<Point, Error>> FromFn<F> {
    /// The transform that `at` evaluates by this `method`, of a measure with no atom at time 0.
    pub fn new(abscissa: Abscissa, method: Method, at: F) -> Self {
        Self { abscissa, method, at_infinity: 0.0, at }
    }

    /// Says that the measure has an atom of this `mass` at time 0.
    #[must_use]
    pub fn with_atom(self, mass: f64) -> Self {
        Self { at_infinity: mass, ..self }
    }
}

impl<F: FnMut(Argument) -> Result<Point, Error>> Transform for FromFn<F> {
    fn abscissa(&self) -> Abscissa {
        self.abscissa
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        (self.at)(z)
    }

    fn at_infinity(&self) -> f64 {
        self.at_infinity
    }

    fn method(&self) -> Method {
        self.method
    }
}

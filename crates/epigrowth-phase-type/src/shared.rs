use std::sync::Arc;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};
use epigrowth_profile::{Contacts, Profile};

use crate::Compartments;

/// A transform of [`Compartments`] that keeps them alive, for a chain that is made on the way to a result.
#[derive(Debug)]
pub struct SharedTransform {
    chain: Arc<Compartments>,
    of: Contacts,
    scale: f64,
}

impl SharedTransform {
    /// The [`transform`](Profile::transform) of `chain`.
    ///
    /// # Errors
    ///
    /// If its rates are out of range, or its loops too tangled.
    pub fn new(chain: Arc<Compartments>, of: Contacts, scale: f64) -> Result<Self, Error> {
        chain.transform(of, scale)?;
        Ok(Self { chain, of, scale })
    }
}

impl Transform for SharedTransform {
    fn abscissa(&self) -> Abscissa {
        self.chain.transform(self.of, self.scale).map_or(Abscissa::None, |own| own.abscissa())
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        self.chain.transform(self.of, self.scale)?.at(z)
    }

    fn method(&self) -> Method {
        Method::LinearSolve
    }
}

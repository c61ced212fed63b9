use epigrowth_lotka_euler::{Error, Product, Transform};

use crate::{Contacts, Cumulative, Delay, Profile};

/// Any profile, after a latent delay in which nothing is transmitted.
#[derive(Clone, Debug)]
pub struct Latent<P> {
    delay: Delay,
    profile: P,
}

impl<P: Profile> Latent<P> {
    /// `profile`, begun after `delay`. The two are independent.
    pub fn new(delay: impl Into<Delay>, profile: P) -> Self {
        Self { delay: delay.into(), profile }
    }
}

impl<P: Profile> Profile for Latent<P> {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(Box::new(Product(self.delay.family().density(), self.profile.transform(of, scale)?)))
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        self.delay.cumulative()?.followed_by(&self.profile.intervals(of, scale)?)
    }
}

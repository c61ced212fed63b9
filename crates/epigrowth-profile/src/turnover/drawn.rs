use std::sync::Arc;

use epigrowth_lotka_euler::Error;

use super::{Turnover, while_open};
use crate::sampler::{self, Keeps};
use crate::{Curve, Fineness, Profile, Sampler};

/// The contacts of any profile that reach a new partner in one stub, as a profile that can be sampled.
///
/// Each of its curves is the other's, times the chance that the stub is open. So *all* of its contacts infect.
#[derive(Debug)]
pub struct NewPartners {
    profile: Arc<dyn Profile>,
    scale: f64,
    turnover: Turnover,
}

impl NewPartners {
    /// The contacts with new partners that `scale` × `profile` makes.
    pub fn new(profile: Arc<dyn Profile>, scale: f64, turnover: Turnover) -> Self {
        Self { profile, scale, turnover }
    }
}

impl Profile for NewPartners {
    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let keeps = Keeps { smoothness: true, heavy_tail: false };
        Ok(sampler::map(self.profile.sampler(fineness)?, keeps, |curve, pieces, _| {
            while_open(curve.rescaled(self.scale, 1.0), self.turnover, pieces);
            Ok(Curve::new(pieces))
        }))
    }
}

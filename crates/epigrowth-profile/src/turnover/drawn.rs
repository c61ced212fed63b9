use std::sync::Arc;

use epigrowth_lotka_euler::Error;

use super::{Turnover, while_open};
use crate::curve::Piece;
use crate::{Chance, Curve, Fineness, Profile, Sampler};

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
        Ok(Box::new(WhileOpen {
            of: self,
            curves: self.profile.sampler(fineness)?,
            pieces: Vec::new(),
        }))
    }
}

struct WhileOpen<'a> {
    of: &'a NewPartners,
    curves: Box<dyn Sampler + 'a>,
    pieces: Vec<Piece>,
}

impl Sampler for WhileOpen<'_> {
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        let &NewPartners { scale, turnover, .. } = self.of;
        self.pieces.clear();
        while_open(self.curves.draw(chance)?.rescaled(scale, 1.0), turnover, &mut self.pieces);
        Ok(Curve::new(&self.pieces))
    }

    fn prepare_draws(
        &mut self,
        chances: &mut dyn Iterator<Item = Box<dyn Chance + '_>>,
    ) -> Result<(), Error> {
        self.curves.prepare_draws(chances)
    }

    fn is_smooth(&self) -> bool {
        self.curves.is_smooth()
    }
}

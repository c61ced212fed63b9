//! How the stubs of one layer add up, for one person.
//!
//! A stub is *live* if it brings infection in, or leads on to an outbreak. The pressure is the chance of
//! that for an edge or a clique, and the mean number of live contacts for a unit of casual activity.

use epigrowth_degree::DegreeDistribution;
use epigrowth_lotka_euler::Error;
use epigrowth_profile::Contacts;

use super::{Layer, Repeats, Stubs};

/// Why there is no final size, or no chance of an outbreak.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FinalSizeError {
    /// Some degrees are known only by their moments.
    #[error("it needs the whole degree distribution, not only its mean and variance")]
    OnlyMoments,
    /// The fixed point could not be found accurately.
    #[error(transparent)]
    Numerical(#[from] Error),
}

/// Minus the logarithm of the chance that none of a person's stubs is live. Those of layers add up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hazards {
    /// For a person chosen at random.
    pub(super) anyone: f64,
    /// For one who was reached on this layer, by their other stubs.
    pub(super) reached: f64,
}

/// Beyond this, an escape is below rounding.
const CERTAIN: f64 = 40.0;

impl Hazards {
    pub(super) fn given(self, is_reached_here: bool) -> f64 {
        if is_reached_here { self.reached } else { self.anyone }
    }
}

impl Layer {
    pub(super) fn hazards(
        &self,
        group: usize,
        pressure: f64,
        repeats: Repeats,
    ) -> Result<Hazards, FinalSizeError> {
        match &self.stubs[group] {
            Stubs::Varied(degrees) if repeats == Repeats::Wasted => {
                self.hazards_of(&**degrees, pressure)
            }
            stubs => Ok(Hazards {
                anyone: stubs.mean() * pressure,
                reached: self.onward(group, true, repeats) * pressure,
            }),
        }
    }

    fn hazards_of(
        &self,
        degrees: &dyn DegreeDistribution,
        pressure: f64,
    ) -> Result<Hazards, FinalSizeError> {
        let is_casual = self.contacts == Contacts::All;
        let chance = if is_casual { -(-pressure).exp_m1() } else { pressure.min(1.0) };
        let exposure = degrees.exposure(chance).ok_or(FinalSizeError::OnlyMoments)?;
        let hazard = |chance: f64| (-(-chance.min(1.0)).ln_1p()).min(CERTAIN);
        // The unit of activity that a person was reached by can be live too.
        let own = if is_casual { pressure } else { 0.0 };
        Ok(Hazards { anyone: hazard(exposure.person), reached: hazard(exposure.neighbour) + own })
    }
}

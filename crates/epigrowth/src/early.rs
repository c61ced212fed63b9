//! What `simulate` and `validate` both take from a model: its curves, and its early phase.

use epigrowth_lotka_euler::solve;
use epigrowth_profile::{Fineness, Sampler};
use epigrowth_simulation::{Depletion, Theory};

use crate::{Error, Model, Quantity, Sampling, Solution};

impl Model {
    /// The model with no wish to be sampled, unless it must be.
    pub(crate) fn as_exact_as_can_be(&self) -> Self {
        if self.profile.is_exact() {
            self.clone().with_sampling(Sampling::default())
        } else {
            self.clone()
        }
    }

    /// Draws curves to about 10⁻⁹, or 10⁻⁷ where each is fitted afresh.
    pub(crate) fn fine_sampler(&self) -> Result<Box<dyn Sampler + '_>, Error> {
        let levels = std::iter::successors(Some(Fineness::default()), |level| level.finer());
        let fineness = levels.take(if self.profile.is_exact() { 3 } else { 2 }).last();
        self.sampler(fineness.unwrap_or_default())
    }

    pub(crate) fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        self.profile.sampler(fineness).map_err(Error::of_sampling)
    }

    /// K(0) of the contacts that infect: the transmissibility, or R0 with no network.
    pub(crate) fn transmitted(&self) -> Result<f64, Error> {
        let ln_value = self.solvable()?.ln_transform_at(self.contacts(), 0.0);
        Ok(ln_value.map_err(|cause| Error::out_of_reach("R0", &cause))?.exp())
    }

    pub(crate) fn theory(&self, depletion: Depletion) -> Result<Theory, Error> {
        let generation = self.intervals()?.generation().clone();
        Ok(Theory { depletion, transmissibility: self.transmitted()?, generation })
    }

    /// The growth rate at which cases make `ratio` times the infections expected, and its error.
    ///
    /// That is 1 / (d* K(r)) in any exponential phase, so r comes out right even if the model is wrong.
    pub(crate) fn growth_at(&self, ratio: f64, error: f64) -> Option<[f64; 2]> {
        let model = self.solvable().ok()?;
        let mut transform = model.transform(self.contacts()).ok()?;
        let mut rate = |ratio: f64| solve(&mut *transform, ratio * self.edges()).ok()?.rate();
        let (estimate, spread) =
            ((ratio > 0.0).then(|| rate(ratio))??, (error / ratio).min(1.0).exp());
        Some([estimate, (rate(ratio * spread)? - rate(ratio / spread)?) / 2.0])
    }
}

impl Solution {
    /// The first of these on a network, and otherwise the second.
    pub(crate) fn own(&self, [network, homogeneous]: [Quantity; 2]) -> Option<f64> {
        self.value(if self.network.is_some() { network } else { homogeneous })
    }

    pub(crate) fn own_r0(&self) -> Option<f64> {
        self.own([Quantity::R0, Quantity::HomogeneousR0])
    }

    pub(crate) fn own_growth_rate(&self) -> Option<f64> {
        self.own([Quantity::GrowthRate, Quantity::HomogeneousGrowthRate])
    }

    pub(crate) fn own_generation_time(&self) -> Option<f64> {
        self.own([Quantity::GenerationTime, Quantity::HomogeneousGenerationTime])
    }
}

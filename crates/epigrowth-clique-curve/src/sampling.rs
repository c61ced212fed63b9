use std::num::NonZeroUsize;
use std::ops::Range;

use epigrowth_lotka_euler::Error;
use epigrowth_monte_carlo::{Chunk, Estimator, Grid, SamplingPlan};
use epigrowth_profile::{Chance, Curve, Fineness, Profile};

/// The independent parts of a sample, whose curves show the error of the whole.
pub const BATCHES: usize = 8;

/// How the cliques of a curve are drawn. The same settings give the same draws for any profile and any schedule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CliqueSampling {
    /// Decides every draw.
    pub seed: u64,
    /// What the usual number of draws is multiplied by. Without it, a curve may draw more until it has three digits.
    pub effort: Option<f64>,
    /// The number of threads, which changes no result. By default there is one for each core.
    pub threads: Option<NonZeroUsize>,
}

impl Default for CliqueSampling {
    fn default() -> Self {
        Self { seed: 1, effort: None, threads: None }
    }
}

impl CliqueSampling {
    pub(crate) fn effort(self) -> f64 {
        self.effort.unwrap_or(1.0)
    }

    /// Shows `visit` the curves of so many `people` in each of some batches, with the uniforms that they did not use.
    pub(crate) fn each_curve(
        self,
        profile: &dyn Profile,
        batches: Range<usize>,
        people: u64,
        mut visit: impl FnMut(usize, Curve<'_>, &mut dyn Chance),
    ) -> Result<(), Error> {
        let fineness = Fineness::default().finer().unwrap_or_default();
        let grid = Grid { fineness, ..Grid::default() };
        let plan =
            SamplingPlan { estimator: Estimator::Integration, seed: self.seed, scale: 1.0, grid };
        let mut sampler = profile.sampler(fineness)?;
        batches.into_iter().try_for_each(|batch| {
            plan.each_curve(
                &mut *sampler,
                &Chunk { replicate: batch, points: 0..people },
                |curve, chance| {
                    visit(batch, curve, chance);
                    Ok(())
                },
            )
        })
    }

    /// A seed that differs for each list of `parts`.
    pub(crate) fn seed_for(self, parts: [usize; 3]) -> u64 {
        let mixed = |seed: u64, part: usize| {
            seed.wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(31) ^ part as u64
        };
        parts.into_iter().fold(self.seed, mixed)
    }
}

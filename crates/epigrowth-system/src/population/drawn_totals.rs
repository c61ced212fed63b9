//! The totals of one fixed sample, which give the chance that an edge transmits at any scale.

use epigrowth_lotka_euler::Error;
use epigrowth_monte_carlo::{Chunk, Estimator, Grid, Measure, REPLICATES, SamplingPlan};
use epigrowth_profile::{Fineness, Profile, Sampler, Totals};

const POINTS: u64 = 2048;

#[derive(Debug)]
pub(super) struct DrawnTotals<'a> {
    profile: &'a dyn Profile,
    replicates: Vec<Totals>,
    pooled: Totals,
}

impl<'a> DrawnTotals<'a> {
    pub(super) fn of(profile: &'a dyn Profile) -> Result<Self, Error> {
        let plan = SamplingPlan {
            estimator: Estimator::Integration,
            seed: 1,
            scale: 1.0,
            grid: Grid::default(),
        };
        let mut sampler = profile.sampler(plan.grid.fineness)?;
        let mut pooled = Measure::new(plan.grid.fineness);
        let mut replicates = Vec::new();
        for replicate in 0..REPLICATES {
            let measure = plan.run(&mut *sampler, &Chunk { replicate, points: 0..POINTS })?;
            pooled.add(&measure, 1.0);
            replicates.push(measure.totals());
        }
        Ok(Self { profile, replicates, pooled: pooled.totals() })
    }

    /// The standard error of the chance that an edge transmits at this scale.
    pub(super) fn error(&self, scale: f64) -> f64 {
        let mean = chance(&self.pooled, scale);
        let misses = self.replicates.iter().map(|totals| chance(totals, scale) - mean);
        misses.fold(0.0, f64::hypot) / REPLICATES as f64
    }
}

impl Profile for DrawnTotals<'_> {
    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        self.profile.sampler(fineness)
    }

    fn totals(&self) -> Option<Totals> {
        Some(self.pooled.clone())
    }
}

fn chance(totals: &Totals, scale: f64) -> f64 {
    totals.mean_of(|total| -(-scale * total).exp_m1())
}

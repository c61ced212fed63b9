//! Draws a model's curves, on several threads or on a host's workers.

use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use epigrowth_lotka_euler::Error;
use epigrowth_monte_carlo::{Chunk, Measure, REPLICATES, SamplingPlan};
use epigrowth_profile::{Fineness, NewPartners, Profile, Sampler};

use super::by_scale::Scale;
use super::host;
use super::settings::Sampling;
use crate::problem::Problem;

impl Problem {
    /// For each of the other profiles, the problem that has it on every layer.
    pub(super) fn others(&self) -> impl Iterator<Item = Self> {
        self.system.other_profiles.iter().map(|profile| self.with_only(Arc::clone(profile)))
    }

    fn with_only(&self, profile: Arc<dyn Profile>) -> Self {
        let mut problem = self.clone();
        problem.system.profile = profile;
        problem.system.other_profiles.clear();
        problem.system.is_changed = true;
        problem
    }

    /// The problem and the plan that give its curves at `scale` times the plan's own.
    pub(super) fn at(&self, plan: SamplingPlan, scale: Scale) -> (Cow<'_, Self>, SamplingPlan) {
        let factor = plan.scale * scale.factor;
        let Some(turnover) = scale.turnover else {
            return (Cow::Borrowed(self), SamplingPlan { scale: factor, ..plan });
        };
        let profile =
            Arc::new(NewPartners::new(Arc::clone(&self.system.profile), factor, turnover));
        (Cow::Owned(self.with_only(profile)), SamplingPlan { scale: 1.0, ..plan })
    }

    pub(super) fn sampler(&self, plan: SamplingPlan) -> Result<Box<dyn Sampler + '_>, Error> {
        self.system.profile.sampler(plan.grid.fineness)
    }

    /// Whether the profile has a sampler that passes this test.
    pub(super) fn sampler_is(&self, test: impl FnOnce(&dyn Sampler) -> bool) -> bool {
        self.system.profile.sampler(Fineness::default()).is_ok_and(|sampler| test(&*sampler))
    }

    /// Adds the curves at these points to each replicate.
    pub(super) fn integrate(
        &self,
        plan: SamplingPlan,
        points: Range<u64>,
        replicates: &mut [Measure],
    ) -> Result<(), Error> {
        let add = |replicate: usize, measure| replicates[replicate].add(&measure, 1.0);
        // A small sample would take longer to send than to draw, and workers have only the described profile.
        let can_be_sent = points.end > 64 && !self.system.is_changed && self.system.steps.is_none();
        match self.sampling.host.as_deref().filter(|host| host.has_workers() && can_be_sent) {
            Some(host) => host::draw(host, self.system.calibration, plan, points, add),
            None => self.run(plan, points, |sampler, chunk| plan.run(sampler, chunk), add),
        }
    }

    /// Does `work` on the chunks that cover `points`, and gives `take` each result with its replicate.
    pub(super) fn run<T: Send>(
        &self,
        plan: SamplingPlan,
        points: Range<u64>,
        work: impl Fn(&mut dyn Sampler, &Chunk) -> Result<T, Error> + Sync,
        mut take: impl FnMut(usize, T),
    ) -> Result<(), Error> {
        let Sampling { threads, progress, host, .. } = &self.sampling;
        // Starting threads would cost more than a few curves do.
        let is_slight = points.end <= 16;
        let threads = if is_slight { NonZeroUsize::new(1) } else { *threads };
        let planned = points.end * REPLICATES as u64;
        let mut done = points.start * REPLICATES as u64;

        let work = &work;
        let new_worker = || {
            let mut sampler = self.sampler(plan);
            move |chunk: Chunk| {
                if host.as_ref().is_some_and(|host| host.has_left()) {
                    return Err(Error::Invalid("the work was stopped".into()));
                }
                let sampler = sampler.as_deref_mut().map_err(|error| error.clone())?;
                Ok((work(sampler, &chunk)?, chunk))
            }
        };
        let collect = |outcome: Result<(T, Chunk), Error>| {
            let (result, chunk) = outcome?;
            take(chunk.replicate, result);
            done += chunk.points.end - chunk.points.start;
            progress.iter().filter(|_| !is_slight).for_each(|report| report(done, planned));
            Ok(())
        };
        epigrowth_parallel::in_order(threads, Chunk::cover(points).map(Ok), new_worker, collect)
    }
}

//! Draws curves on several threads, and keeps their measure for each replicate.

use std::num::NonZeroUsize;
use std::ops::Range;

use epigrowth_lotka_euler::{self as lotka_euler, Error, Transform};
use epigrowth_monte_carlo::{Chunk, Empirical, Estimator, Grid, Measure, Plan, REPLICATES};
use epigrowth_profile::Sampler;

use super::{Sampling, host};
use crate::{Contacts, Model, Profile, parallel};

pub(super) struct Sample<'a> {
    model: &'a Model,
    plan: Plan,
    pub(super) replicates: Vec<Measure>,
    /// How many curves each replicate has.
    pub(super) points: u64,
}

impl<'a> Sample<'a> {
    pub(super) fn draw(model: &'a Model, plan: Plan, points: u64) -> Result<Self, Error> {
        let mut sample = Self {
            model,
            plan,
            replicates: vec![Measure::new(plan.grid.fineness); REPLICATES],
            points: 0,
        };
        sample.grow_to(points).map(|()| sample)
    }

    pub(super) fn grow_to(&mut self, points: u64) -> Result<(), Error> {
        let (model, plan, new) = (self.model, self.plan, self.points..points);
        let add = |replicate: usize, measure| self.replicates[replicate].add(&measure, 1.0);
        // A small sample would take longer to send than to draw.
        match model.sampling.host.as_deref().filter(|host| host.has_workers() && points > 64) {
            Some(host) => host::draw(host, model, plan, new, add)?,
            None => run(model, plan, new, |sampler, chunk| plan.run(sampler, chunk), add)?,
        }
        self.points = points;
        Ok(())
    }

    pub(super) fn pooled(&self) -> Measure {
        let mut pooled = Measure::new(self.plan.grid.fineness);
        self.replicates.iter().for_each(|replicate| pooled.add(replicate, 1.0));
        pooled
    }
}

/// Does `work` on the chunks that cover `points`, and gives `take` each result with its replicate.
pub(super) fn run<T: Send>(
    model: &Model,
    plan: Plan,
    points: Range<u64>,
    work: impl Fn(&mut dyn Sampler, &Chunk) -> Result<T, Error> + Sync,
    mut take: impl FnMut(usize, T),
) -> Result<(), Error> {
    let (Sampling { threads, progress, host, .. }, work) = (&model.sampling, &work);
    // Starting threads would cost more than a few curves do.
    let is_slight = points.end <= 16;
    let [mut done, planned] = [points.start, points.end].map(|points| points * REPLICATES as u64);
    let hire = || {
        let mut sampler = model.profile.sampler(plan.grid.fineness);
        move |chunk: Chunk| {
            if host.as_ref().is_some_and(|host| host.has_left()) {
                return Err(Error::Invalid("the work was stopped".into()));
            }
            Ok((work(&mut **sampler.as_mut().map_err(|error| error.clone())?, &chunk)?, chunk))
        }
    };
    let threads = if is_slight { NonZeroUsize::new(1) } else { *threads };
    parallel::in_order(threads, Chunk::cover(points).map(Ok), hire, |outcome: Result<_, Error>| {
        let (result, chunk) = outcome?;
        take(chunk.replicate, result);
        done += chunk.points.end - chunk.points.start;
        progress.iter().filter(|_| !is_slight).for_each(|report| report(done, planned));
        Ok(())
    })
}

/// A plan to integrate curves at this scale, on a grid that a few of them show to suit the growth rates.
pub(super) fn pilot(model: &Model, scale: f64) -> Result<Plan, Error> {
    let grid = Grid { fineness: model.sampling.fineness, ..Grid::default() };
    let mut plan =
        Plan { estimator: Estimator::Integration, seed: model.sampling.seed, scale, grid };
    loop {
        // Too coarse a grid understates a fast rate, so this may take several rounds.
        let rate = fastest_rate(model, &Sample::draw(model, plan, 2)?.pooled());
        let is_near = plan.grid.early_width * rate < 40.0;
        plan.grid = plan.grid.for_rate(rate);
        if is_near || rate == 0.0 {
            return Ok(plan);
        }
    }
}

/// The largest size of any growth rate that `measure` gives.
pub(super) fn fastest_rate(model: &Model, measure: &Measure) -> f64 {
    let root = |of| lotka_euler::solve(&mut measure.transform(of), model.edges()).ok()?.rate();
    [Contacts::All, model.contacts()].into_iter().filter_map(root).map(f64::abs).fold(0.0, f64::max)
}

/// A measure as a profile, so that the exact solver can read every result from it.
#[derive(Debug)]
pub(super) struct Frozen([Empirical; 2]);

impl Frozen {
    pub(super) fn new(measure: &Measure) -> Self {
        Self([Contacts::All, Contacts::First].map(|of| measure.transform(of)))
    }

    pub(super) fn of(&self, of: Contacts) -> Box<dyn Transform> {
        Box::new(self.0[of as usize].clone())
    }
}

impl Profile for Frozen {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        if scale == 1.0 {
            Ok(self.of(of))
        } else {
            Err(Error::Evaluation(
                "a sample holds only the infectivity that it was drawn at".into(),
            ))
        }
    }
}

//! Interval distributions from a sample of curves.

use std::iter::successors;

use epigrowth_monte_carlo::{Cdfs, Estimator, Measure, Plan, REPLICATES};
use epigrowth_profile::choose;

use super::{Goal, sample};
use crate::{Contacts, Cumulative, Error, Model, Note};

/// Each curve is looked at a thousand times, so there are no more than this unless asked for.
const USUAL_POINTS: u64 = 512;

/// The cdfs of all contacts and of those that infect, and a note on how good they are.
pub(crate) fn intervals(model: &Model) -> Result<([Cumulative; 2], Note), Error> {
    let estimate = model.estimate()?;
    let (times, plan) = (
        times(&estimate.pooled, model.contacts()),
        Plan { estimator: Estimator::Integration, ..estimate.plan },
    );
    let points = if let Goal::Default = model.sampling.goal {
        estimate.points.min(USUAL_POINTS)
    } else {
        estimate.points
    };
    let mut replicates = vec![Cdfs::new(times.len()); REPLICATES];
    let work =
        |sampler: &mut dyn epigrowth_profile::Sampler, chunk: &_| plan.cdfs(sampler, chunk, &times);
    sample::run(model, plan, 0..points, work, |replicate, cdfs| replicates[replicate].add(&cdfs))
        .map_err(Error::of_sampling)?;
    let mut pooled = Cdfs::new(times.len());
    replicates.iter().for_each(|replicate| pooled.add(replicate));

    let mut error = 0.0_f64;
    let [all, own] = [Contacts::All, model.contacts()].map(|of| {
        let (shares, each) = (
            pooled.shares(of),
            replicates.iter().map(|replicate| replicate.shares(of)).collect::<Vec<_>>(),
        );
        for i in 1..times.len() - 1 {
            let squares: f64 =
                each.iter().map(|replicate| (replicate[i] - shares[i]).powi(2)).sum();
            // A line between neighbours misses by at most half of what one that skips a time does.
            let skipping = shares[i - 1]
                + (shares[i + 1] - shares[i - 1]) * (times[i] - times[i - 1])
                    / (times[i + 1] - times[i - 1]);
            error = error
                .max((squares / (REPLICATES * (REPLICATES - 1)) as f64).sqrt())
                .max(0.5 * (skipping - shares[i]).abs());
        }
        Cumulative::through(&times, &shares).map_err(Error::of_sampling)
    });
    Ok(([all?, own?], Note::sampled_intervals(points * REPLICATES as u64, error)))
}

/// Even steps through the bulk of the contacts, and steps in proportion through both tails.
fn times(measure: &Measure, of: Contacts) -> Vec<f64> {
    const STEPS: u32 = 600;
    let quantile = |of, share: f64| {
        choose(measure.atoms(of), measure.mass(of), share).unwrap_or(measure.span()[1])
    };
    let (start, end) = (0.9 * quantile(Contacts::All, 1e-4), 1.1 * quantile(Contacts::All, 0.995));
    let even = (0..=STEPS).map(|step| start + (end - start) * f64::from(step) / f64::from(STEPS));
    let [earliest, latest] = [quantile(of, 1e-7).max(1e-30 * end) / 2.0, measure.span()[1]];
    let spread =
        successors(Some(latest), |time| Some(time / 1.05)).take_while(|&time| time > earliest);
    let mut times: Vec<f64> = even.chain(spread).chain([0.0, earliest]).collect();
    times.sort_by(f64::total_cmp);
    times.dedup_by(|later, earlier| *later - *earlier <= 1e-9 * *later);
    times
}

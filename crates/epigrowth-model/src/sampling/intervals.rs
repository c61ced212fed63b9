//! Interval distributions from a sample of curves.

use std::iter::successors;

use epigrowth_branching::TransformSpec;
use epigrowth_monte_carlo::{Cdfs, Chunk, Estimator, Measure, REPLICATES, SamplingPlan};
use epigrowth_numerics::choose;
use epigrowth_profile::{Contacts, Cumulative, Sampler};
use epigrowth_system::{Code, Error, Note};
use epigrowth_text::significant;

use super::by_scale::Scale;
use super::checked_sample::CheckedSample;
use super::sample::Sample;
use super::settings::Goal;

/// Each curve is looked at a thousand times, so there are no more than this unless asked for.
const USUAL_POINTS: u64 = 512;
/// Several scales share those, but each has this many.
const MIN_POINTS: u64 = 32;

pub(crate) struct SampledIntervals {
    pub(crate) contact: Cumulative,
    pub(crate) generation: Cumulative,
    /// A note on how accurate the sampled cdfs are.
    pub(crate) note: Note,
}

pub(crate) fn intervals(checked_sample: &CheckedSample) -> Result<SampledIntervals, Error> {
    let sample = &checked_sample.sample;
    let to_error = Error::of_sampling;
    let specs = sample.view().own_kernel().specs().map_err(to_error)?;
    let times = times(&sample.as_planned.pooled, sample.view().own().contacts());
    let points = points_for(sample, specs.len());
    let at_scale = |sample: &Sample, scale: Scale| Drawn::of(sample, scale, points, &times);

    let plain = at_scale(sample, 1.0.into())?;
    let mut error = largest_error(&times, &plain, Contacts::All);
    let mut generation = vec![0.0; times.len()];
    for (TransformSpec { contacts, scale, profile, turnover, .. }, weight) in specs {
        let contacts = if turnover.is_some() { Contacts::All } else { contacts };
        let scale = Scale { factor: scale, turnover };
        let own = sample.of_profile(profile);
        let scaled =
            (scale != 1.0.into() || profile > 0).then(|| at_scale(own, scale)).transpose()?;
        let drawn = scaled.as_ref().unwrap_or(&plain);
        generation
            .iter_mut()
            .zip(drawn.pooled.shares(contacts))
            .for_each(|(sum, share)| *sum += weight * share);
        error = error.max(largest_error(&times, drawn, contacts));
    }
    let message = format!(
        "These are from {} sampled curves. A cumulative probability is good to about {}.",
        points * REPLICATES as u64,
        significant(error, 1)
    );
    Ok(SampledIntervals {
        contact: Cumulative::through(&times, &plain.pooled.shares(Contacts::All))
            .map_err(to_error)?,
        generation: Cumulative::through(&times, &generation).map_err(to_error)?,
        note: Note::new(Code::Sampled, message),
    })
}

/// How many curves of each replicate are looked at, for each of so many scales.
pub(super) fn points_for(sample: &Sample, scales: usize) -> u64 {
    match sample.problem.sampling.goal {
        Goal::Default | Goal::Rough => {
            sample.points.min((USUAL_POINTS / scales as u64).max(MIN_POINTS))
        }
        _ => sample.points,
    }
}

/// The contacts of the sample's curves by each time, at one scale.
pub(super) struct Drawn {
    pooled: Cdfs,
    pub(super) replicates: Vec<Cdfs>,
}

impl Drawn {
    pub(super) fn of(
        sample: &Sample,
        scale: Scale,
        points: u64,
        times: &[f64],
    ) -> Result<Self, Error> {
        let (problem, plan) = sample
            .problem
            .at(SamplingPlan { estimator: Estimator::Integration, ..sample.plan }, scale);
        let mut replicates = vec![Cdfs::new(times.len()); REPLICATES];
        let work = |sampler: &mut dyn Sampler, chunk: &Chunk| plan.cdfs(sampler, chunk, times);
        let add = |replicate: usize, cdfs| replicates[replicate].add(&cdfs);
        problem.run(plan, 0..points, work, add).map_err(Error::of_sampling)?;
        let mut pooled = Cdfs::new(times.len());
        replicates.iter().for_each(|replicate| pooled.add(replicate));
        Ok(Self { pooled, replicates })
    }
}

/// The most that the cdf is off at any time, from sampling or from the lines between its points.
fn largest_error(times: &[f64], drawn: &Drawn, of: Contacts) -> f64 {
    let Drawn { pooled, replicates } = drawn;
    let shares = pooled.shares(of);
    let replicates: Vec<_> = replicates.iter().map(|replicate| replicate.shares(of)).collect();
    let error_at = |i: usize| {
        let squares: f64 =
            replicates.iter().map(|replicate| (replicate[i] - shares[i]).powi(2)).sum();
        let from_sampling = (squares / (REPLICATES * (REPLICATES - 1)) as f64).sqrt();
        // A line between neighbours misses by at most half of what one that skips a time does.
        let along = (times[i] - times[i - 1]) / (times[i + 1] - times[i - 1]);
        let skipping = shares[i - 1] + (shares[i + 1] - shares[i - 1]) * along;
        from_sampling.max(0.5 * (skipping - shares[i]).abs())
    };
    (1..times.len() - 1).map(error_at).fold(0.0, f64::max)
}

/// Even steps through the bulk of the contacts, and steps in proportion through both tails.
pub(super) fn times(measure: &Measure, of: Contacts) -> Vec<f64> {
    const STEPS: u32 = 600;
    let quantile = |of, share: f64| {
        choose(measure.atoms(of), measure.mass(of), share).unwrap_or(measure.span()[1])
    };
    let start = 0.9 * quantile(Contacts::All, 1e-4);
    let end = 1.1 * quantile(Contacts::All, 0.995);
    let even = (0..=STEPS).map(|step| start + (end - start) * f64::from(step) / f64::from(STEPS));
    let earliest = quantile(of, 1e-7).max(1e-30 * end) / 2.0;
    let latest = measure.span()[1];
    let tails =
        successors(Some(latest), |time| Some(time / 1.05)).take_while(|&time| time > earliest);
    let mut times: Vec<f64> = even.chain(tails).chain([0.0, earliest]).collect();
    times.sort_by(f64::total_cmp);
    times.dedup_by(|later, earlier| *later - *earlier <= 1e-9 * *later);
    times
}

//! What the curve of an epidemic takes from a sample.

use std::iter::once;

use epigrowth_branching::TransformSpec;
use epigrowth_curve::{BATCHES, SampledContacts};
use epigrowth_monte_carlo::{Cdfs, Chunk, Estimator, REPLICATES, SamplingPlan};
use epigrowth_profile::{Cumulative, Measure, Sampler};
use epigrowth_system::Error;

use super::checked_sample::CheckedSample;
use super::intervals::{Drawn, points_for, times};
use super::sample::Sample;

impl SampledContacts for CheckedSample {
    fn kernels(&self, specs: &[TransformSpec]) -> Result<Vec<Vec<Measure>>, Error> {
        kernels(&self.sample, specs)
    }

    fn unrounded_kernels(&self, specs: &[TransformSpec]) -> Result<Vec<Vec<Measure>>, Error> {
        let Sample { problem, plan, points, .. } = &self.sample;
        if problem.system.steps.is_none() {
            return self.kernels(specs);
        }
        let mut problem = problem.clone();
        problem.system = problem.system.in_continuous_time();
        kernels(&Sample::draw(&problem, *plan, *points).map_err(Error::of_sampling)?, specs)
    }

    fn hazards(&self, profile: usize, ages: &[f64], count: usize) -> Result<Vec<Vec<f64>>, Error> {
        let mut problem = self.sample.problem.clone();
        problem.system = problem.system.in_continuous_time();
        let other = profile.checked_sub(1).and_then(|index| problem.others().nth(index));
        let plan = SamplingPlan { estimator: Estimator::Integration, ..self.sample.plan };
        let work = |sampler: &mut dyn Sampler, chunk: &Chunk| {
            let mut curves: Vec<Vec<f64>> = Vec::new();
            plan.each_curve(sampler, chunk, |curve, _| {
                curves.push(ages.iter().map(|&age| curve.hazard_by(age)).collect());
                Ok(())
            })?;
            Ok(curves)
        };
        let mut replicates = vec![Vec::new(); REPLICATES];
        let points = 0..(count / REPLICATES).next_power_of_two() as u64;
        let add = |replicate: usize, curves| replicates[replicate].extend(curves);
        other.unwrap_or(problem).run(plan, points, work, add).map_err(Error::of_sampling)?;
        Ok(replicates.concat())
    }
}

/// The kernels of an epidemic's curve, from the whole sample, and then from each of [`BATCHES`] parts of it.
fn kernels(sample: &Sample, specs: &[TransformSpec]) -> Result<Vec<Vec<Measure>>, Error> {
    let to_error = Error::of_sampling;
    let times = times(&sample.as_planned.pooled, sample.view().own().contacts());
    let mut kernels = vec![Vec::new(); 1 + BATCHES];
    for &TransformSpec { contacts, scale, profile, .. } in specs {
        let sample = sample.of_profile(profile);
        let drawn = Drawn::of(sample, scale.into(), points_for(sample, specs.len()), &times)?;
        let integrals = sample.at(scale).map_err(to_error)?;
        let batches = (0..BATCHES)
            .map(|batch| batch * REPLICATES / BATCHES..(batch + 1) * REPLICATES / BATCHES);
        for (kernels, replicates) in kernels.iter_mut().zip(once(0..REPLICATES).chain(batches)) {
            let mut cdfs = Cdfs::new(times.len());
            drawn.replicates[replicates.clone()].iter().for_each(|replicate| cdfs.add(replicate));
            let masses =
                integrals.replicates[replicates.clone()].iter().map(|own| own.mass(contacts));
            let cdf = Cumulative::through(&times, &cdfs.shares(contacts)).map_err(to_error)?;
            kernels.push(Measure::new(&cdf, masses.sum::<f64>() / replicates.len() as f64));
        }
    }
    Ok(kernels)
}

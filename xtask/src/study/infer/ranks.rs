//! Simulation-based calibration (Talts and others 2018): a truth that is drawn from the priors has a uniform rank among the draws.

use anyhow::{Context, Result};
use epigrowth::description::Description;
use epigrowth::inference::{ErrorModel, Inference};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, LogNormal, Poisson, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{infer, model, series};
use crate::study::each_seed;

const DAYS: std::ops::Range<usize> = 15..90;
const MODEL: &[&str] = &[
    "population=5e6 profile.timing=gamma(shape=4,mean=5) outcomes.deaths.probability=0.02 outcomes.deaths.delay=gamma(shape=6,mean=14)",
    "priors.calibrate.r0=lognormal(mean=2.3,sd=0.4) priors.initial.people=log-uniform(min=20,max=2000)",
    "priors.schedule.lockdown.strength=uniform(min=0.1,max=0.7) priors.schedule.lockdown.from=normal(mean=30,sd=3)",
];
const BINS: usize = 10;
/// Uniform ranks give a chi-square above this once in a hundred times.
const CRITICAL: f64 = 21.67;

pub(super) fn run(trials: u64) -> Result<()> {
    println!(
        "| family | key | ranks in each tenth | chi-square (under {CRITICAL} in 99% of studies) | refused |"
    );
    println!("|---|---|---|---|---|");
    let model = model(MODEL)?;
    for (name, error_model) in ErrorModel::NAMES {
        let ranks: Vec<Vec<f64>> = each_seed(trials, |seed| trial(&model, error_model, seed))?
            .into_iter()
            .flatten()
            .collect();
        for (index, prior) in model.priors()?.0.iter().enumerate() {
            let (bins, chi_square) = binned(ranks.iter().map(|own| own[index]));
            println!(
                "| {name} | {} | {bins:?} | {chi_square:.1} | {} |",
                prior.key,
                trials as usize - ranks.len()
            );
        }
    }
    Ok(())
}

/// The share of the draws below each key's true value, unless there is no posterior.
fn trial(model: &Description, error_model: ErrorModel, seed: u64) -> Result<Option<Vec<f64>>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let priors = model.priors()?.0;
    let truth: Vec<f64> =
        priors.iter().map(|prior| prior.distribution.quantile(random.random())).collect();
    let curve = model.bind(priors.iter().map(|prior| prior.key.clone())).set(&truth)?.curve()?;
    let deaths = &curve.outcome("deaths").context("there are no deaths")?.everyone;
    let means =
        DAYS.map(|day| deaths.at(day as f64 + 1.0).cumulative - deaths.at(day as f64).cumulative);
    let counts = series(model, "deaths", DAYS.start, &reported(means, error_model, &mut random)?)?;
    let posterior = infer(Inference::new(model.clone()).plain(true), &[counts], error_model, seed)?;
    Ok(posterior.map(|posterior| {
        let shares = posterior
            .estimates
            .iter()
            .zip(truth)
            .map(|(own, truth)| own.draws().filter(|&draw| draw < truth).count());
        shares.map(|below| below as f64 / (posterior.diagnostics.draws + 1) as f64).collect()
    }))
}

/// Counts around some daily `means`, with misses whose sizes are drawn from the priors that the manual gives.
fn reported(
    means: impl Iterator<Item = f64>,
    error_model: ErrorModel,
    random: &mut Xoshiro256PlusPlus,
) -> Result<Vec<f64>> {
    let mut draw = |median: f64, spread: f64| {
        LogNormal::new(median.ln(), spread).map(|own| random.sample(own))
    };
    let (noise, sd, time_scale) =
        (draw(0.1, 1.2)?, draw(0.15, 0.8)?, draw(DAYS.len() as f64 / 4.0, 0.8)?);
    let (sd, carried) =
        (if error_model == ErrorModel::Wandering { sd } else { 0.0 }, (-time_scale.recip()).exp());
    let (gamma, mut wandering) =
        (Gamma::new(noise.powi(-2), noise.powi(2))?, sd * random.sample::<f64, _>(StandardNormal));
    let count = |mean: f64| {
        wandering = carried * wandering
            + sd * (1.0 - carried * carried).sqrt() * random.sample::<f64, _>(StandardNormal);
        let factor = if error_model == ErrorModel::Poisson { 1.0 } else { random.sample(gamma) };
        Ok(random.sample(Poisson::new((mean * wandering.exp() * factor).max(1e-12))?))
    };
    means.map(count).collect()
}

/// How many of some shares lie in each bin, and Pearson's statistic for their being uniform.
fn binned(shares: impl Iterator<Item = f64>) -> ([usize; BINS], f64) {
    let mut bins = [0; BINS];
    shares.for_each(|share| bins[(share * BINS as f64) as usize] += 1);
    let expected = bins.iter().sum::<usize>() as f64 / BINS as f64;
    (bins, bins.iter().map(|&count| (count as f64 - expected).powi(2) / expected).sum())
}

#[test]
fn the_ranks_of_a_short_study_are_uniform() {
    let model = model(MODEL).unwrap();
    let ranks: Vec<_> = each_seed(30, |seed| trial(&model, ErrorModel::Poisson, seed))
        .unwrap()
        .into_iter()
        .flatten()
        .collect();
    assert_eq!(ranks.len(), 30);
    assert!((0..4).all(|key| binned(ranks.iter().map(|own| own[key])).1 < CRITICAL));
}

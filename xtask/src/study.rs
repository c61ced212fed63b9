//! Long statistical studies, whose short versions are tests.

mod fit;
mod infer;
mod rt;
mod sampling;
mod validate;

use anyhow::Result;
use epigrowth::Model;
use epigrowth::description::Description;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Subject {
    /// How often `validate` blames a sound log, and how often it catches a wrong one
    Validate,
    /// How often `validate` is right about logs with households, groups or daily steps
    ValidatePopulations,
    /// How often the interval of `fit` covers the truth, and how far its estimate lies from it
    Fit,
    /// How near `rt` comes to a changing R and to later counts, and how often its intervals cover them
    Rt,
    /// Whether the ranks of `infer` are uniform, and how often it covers the truth of simulated epidemics
    Infer,
    /// How often the interval of a sampled result covers the exact value
    Sampling,
}

pub(crate) fn run(subject: Subject, trials: u64) -> Result<()> {
    match subject {
        Subject::Validate => validate::run(trials),
        Subject::ValidatePopulations => validate::run_populations(trials),
        Subject::Fit => fit::run(trials),
        Subject::Rt => rt::run(trials),
        Subject::Infer => infer::run(trials),
        Subject::Sampling => sampling::run(trials),
    }
}

/// The outcome of a trial with each seed, on all cores and in no order.
fn each_seed<T: Send>(trials: u64, trial: impl Fn(u64) -> Result<T> + Sync) -> Result<Vec<T>> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let share = &|first| (first..trials).step_by(threads).map(&trial).collect::<Result<Vec<_>>>();
    std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..threads as u64).map(|first| scope.spawn(move || share(first))).collect();
        let shares: Result<Vec<_>> =
            workers.into_iter().map(|worker| worker.join().expect("a trial panicked")).collect();
        Ok(shares?.into_iter().flatten().collect())
    })
}

/// Poisson degrees of mean 5, a rate of 0.6 and a gamma period of mean 1, with these overrides.
///
/// If the first is the word "homogeneous", there is no network.
fn model(overrides: &str) -> Result<Model> {
    Ok(description(overrides)?.build()?)
}

/// The description behind [`model`].
fn description(overrides: &str) -> Result<Description> {
    let network = if overrides.starts_with("homogeneous") { "" } else { "network=poisson(mean=5)" };
    let all = format!(
        "{network} profile=sir(rate=0.6,period=gamma(shape=4,mean=1)) {}",
        overrides.trim_start_matches("homogeneous")
    );
    let mut description = Description::default();
    all.split_whitespace().try_for_each(|assignment| {
        epigrowth_io::apply_override(&mut description, "--set", assignment)
    })?;
    Ok(description)
}

//! Whether the posteriors of `infer` are right under its own error model, and honest under another.

mod coverage;
mod ranks;

use std::num::NonZeroUsize;

use anyhow::Result;
use epigrowth::description::Description;
use epigrowth::fit::{Clock, Counted, Counts};
use epigrowth::inference::{ErrorModel, Inference, Observables, Posterior, Series};
use epigrowth::{ErrorKind, TimeUnit};

pub(super) fn run(trials: u64) -> Result<()> {
    ranks::run(trials)?;
    println!();
    coverage::run(trials)
}

/// The model that these lines of overrides make.
fn model(overrides: &[&str]) -> Result<Description> {
    let mut description = Description::default();
    for assignment in overrides.iter().flat_map(|line| line.split_whitespace()) {
        epigrowth_io::apply_override(&mut description, "--set", assignment)?;
    }
    Ok(description)
}

/// The counts of an observable on each day from the `first`.
fn series(model: &Description, name: &str, first: usize, cases: &[f64]) -> Result<Series> {
    let mut counts = Counts::new(Clock::Numbers(Some(TimeUnit::Day)), Some(Counted::New));
    (first..).zip(cases).try_for_each(|(day, &cases)| counts.add(day as f64, Some(cases)))?;
    Ok(Observables::of(model)?.series(name, counts)?)
}

/// The posterior, unless it cannot be vouched for.
fn infer(
    inference: Inference,
    series: &[Series],
    error_model: ErrorModel,
    seed: u64,
) -> Result<Option<Posterior>> {
    let inference = inference
        .error_model(error_model)
        .draw_count(400)
        .seed(seed)
        .threads(Some(NonZeroUsize::MIN));
    match inference.run(series) {
        Err(error) if error.kind() == ErrorKind::OutOfReach => Ok(None),
        posterior => Ok(Some(posterior?)),
    }
}

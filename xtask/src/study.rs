//! Long statistical studies, whose short versions are tests.

mod validate;

use anyhow::Result;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Subject {
    /// How often `validate` blames a sound log, and how often it catches a wrong one
    Validate,
}

pub(crate) fn run(subject: Subject, trials: u64) -> Result<()> {
    match subject {
        Subject::Validate => validate::run(trials),
    }
}

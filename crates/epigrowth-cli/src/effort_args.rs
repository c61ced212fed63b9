//! The arguments that say how a model is sampled.

use std::num::NonZeroUsize;

use clap::builder::PossibleValue;
use epigrowth::Sampling;
use epigrowth_commands::Effort;

use crate::count_arg::whole_number;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Sampling")]
pub(crate) struct EffortArgs {
    /// How to solve the model
    #[arg(long, value_parser = methods(), default_value_t = Effort::default().method)]
    method: String,

    /// Draw this many curves, such as 1e6
    #[arg(long, value_name = "N", value_parser = whole_number, conflicts_with = "precision")]
    samples: Option<u64>,

    /// Draw until R0 and the growth rate have this relative standard error [default: 1e-4, if a few
    /// seconds reach it]
    #[arg(long, value_name = "RELATIVE_ERROR", allow_negative_numbers = true)]
    precision: Option<f64>,

    /// Decides every random number
    #[arg(long, value_name = "N", default_value_t = Sampling::SEED)]
    seed: u64,
}

fn methods() -> [PossibleValue; 3] {
    [
        PossibleValue::new("auto").help("Exactly, unless the profile is a formula"),
        PossibleValue::new("monte-carlo").help("Integrate each drawn curve"),
        PossibleValue::new("thinning").help("The paper's estimator, which is far noisier"),
    ]
}

impl EffortArgs {
    pub(crate) fn on(&self, threads: Option<NonZeroUsize>) -> Effort {
        let Self { samples, precision, seed, .. } = *self;
        Effort { method: self.method.clone(), samples, precision, seed, threads }
    }
}

//! The arguments that say how a model is sampled.

use std::sync::{Mutex, PoisonError};

use epigrowth::{Error, Method, Sampling};

use crate::count_arg::whole_number;
use crate::progress::Progress;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Sampling")]
pub(crate) struct SamplingArgs {
    /// How to solve the model
    #[arg(long, value_enum, default_value_t)]
    method: MethodArg,

    /// Draw this many curves, such as 1e6
    #[arg(long, value_name = "N", value_parser = whole_number, conflicts_with = "precision")]
    samples: Option<u64>,

    /// Draw until R0 and the growth rate have this relative standard error [default: 1e-4, if a few seconds reach it]
    #[arg(long, value_name = "RELATIVE_ERROR", allow_negative_numbers = true)]
    precision: Option<f64>,

    /// Decides every random number
    #[arg(long, value_name = "N", default_value_t = Sampling::SEED)]
    pub(crate) seed: u64,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum MethodArg {
    /// Exactly, unless the profile is a formula
    #[default]
    Auto,
    /// Integrate each drawn curve
    MonteCarlo,
    /// The paper's estimator, which is far noisier
    Thinning,
}

impl SamplingArgs {
    /// It shows a bar during each long run of curves.
    pub(crate) fn sampling(&self) -> Result<Sampling, Error> {
        let method = match self.method {
            MethodArg::Auto => Method::Auto,
            MethodArg::MonteCarlo => Method::MonteCarlo,
            MethodArg::Thinning => Method::Thinning,
        };
        let progress = Mutex::new(None);
        let sampling = Sampling::new(method).seed(self.seed).on_progress(move |done, planned| {
            let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress
                .get_or_insert_with(|| Progress::new(Some(planned), "samples", false))
                .reach(done);
            progress.take_if(|_| done == planned);
        });
        match (self.samples, self.precision) {
            (Some(samples), _) => sampling.samples(samples),
            (_, Some(precision)) => sampling.precision(precision),
            _ => Ok(sampling),
        }
    }
}

use std::io::Write;

use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::Format;

/// Find the growth rate, R0 and generation time, on the network and under homogeneous mixing
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    model: ModelArgs,
}

const EXAMPLES: &str = "\
Examples:
  epigrowth solve model.toml --set network.mean=8
  epigrowth solve --network 'poisson(mean=6)' --period 'gamma(mean=5, sd=2)' --rate 0.08";

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let solution = self.model.description()?.build()?.solve()?;
        Ok(self.format.write(&solution, out)?)
    }
}

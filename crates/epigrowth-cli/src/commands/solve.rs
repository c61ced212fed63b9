use std::io::Write;
use std::path::PathBuf;

use epigrowth_commands::solve;
use epigrowth_io::{OutputFile, OutputKind};

use crate::drawing_args::{DrawingArgs, LevelArg};
use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::Format;
use crate::plot_arg::{self, PlotArg, PlotFile};
use crate::reading_args::inputs;

/// Find the growth rate, R0 and generation time, on the network and under homogeneous mixing
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Save the model as calibrated, with no targets, to ask "what if" of it (TOML, or .json)
    #[arg(long, value_name = "FILE")]
    write_model: Option<PathBuf>,

    /// Find the value of this key at which R0 is 1, such as intervention.vaccination.coverage
    #[arg(long, value_name = "KEY")]
    critical: Option<String>,
    /// Let that value hold another result at a limit instead, such as outcomes.admissions.peak_occupancy.people=20000
    #[arg(long, value_name = "RESULT=VALUE", requires = "critical")]
    limit: Option<String>,

    #[command(flatten)]
    level: LevelArg,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    drawing: DrawingArgs,

    #[command(flatten)]
    model: ModelArgs,
}

const EXAMPLES: &str = "\
Examples:
  epigrowth solve model.toml --set network.mean=8
  epigrowth solve model.toml --critical intervention.vaccination.coverage
  epigrowth solve --network 'poisson(mean=6)' --period 'gamma(mean=5, sd=2)' --rate 0.08
  epigrowth solve --generation-interval 'gamma(mean=5.2, sd=1.72)' --doubling-time 5";

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot = self.plot.file(inputs([self.model.file(), self.drawing.file()])?)?;
        let description = self.model.description()?;
        let inputs = self.model.inputs(&description);
        let output = |path| {
            let inputs = inputs.iter().map(PathBuf::as_path).chain(self.drawing.file());
            OutputFile::new(path, OutputKind::CalibratedModel, self.plot.force, inputs)
        };
        let saved = self.write_model.as_deref().map(output).transpose()?;
        OutputFile::require_distinct(plot.iter().map(PlotFile::output).chain(&saved))?;
        let shell = self.model.shell();
        let saved = saved.map(|file| (file, description.clone()));
        let request = solve::Request {
            critical: self.critical.clone(),
            limit: self.limit.clone(),
            drawing: self.drawing.at(Some(self.level)),
        };
        let answer = solve::run(&request, description, &shell)?;
        let drawn = plot_arg::draw(&answer, plot);
        if let Some((file, description)) = saved {
            epigrowth_io::write_model(file, &solve::calibrated(description, &shell)?)?;
        }
        self.format.write(&answer.value, out)?;
        Ok(drawn?)
    }
}

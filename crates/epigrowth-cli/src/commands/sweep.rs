mod rows;

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use epigrowth::Error;
use epigrowth::sweep::{Batch, Sweep, Values};
use epigrowth_commands::sweep;
use epigrowth_plot::SweepPlot;

use self::rows::Rows;

use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::{self, Format};
use crate::plot_arg::PlotArg;
use crate::progress::Progress;
use crate::shell::Shell;

/// Solve a model over a grid of values, or for each row of a table of draws
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("rows").required(true).multiple(true))]
pub(crate) struct Args {
    /// Give a key the values a,b,c or from:to:count, or the dates from:to; the last key changes fastest
    #[arg(long, value_name = "KEY=VALUES", group = "rows")]
    vary: Vec<String>,

    /// A table whose headers are keys, such as posterior draws; - reads standard input
    #[arg(long, value_name = "FILE", group = "rows")]
    draws: Option<PathBuf>,

    /// Compute just these results, such as network.growth_rate,network.r0
    #[arg(long, value_name = "RESULTS", value_delimiter = ',')]
    only: Vec<String>,

    /// The share of everyone who is infected at time 0, for results such as peak.time and outcomes.deaths.total
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    initial_share: Option<f64>,

    /// The time or the date at which those curves end, where imports never do
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    until: Option<String>,

    /// Print each column's mean and its 2.5%, 50% and 97.5% quantiles, in place of the rows
    #[arg(long)]
    summary: bool,

    /// How to print the answer [default: csv, or text for a summary]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Find the value of this key at which R0 is 1, such as intervention.vaccination.coverage
    #[arg(long, value_name = "KEY")]
    critical: Option<String>,
    /// Let that value hold another result at a limit instead, such as outcomes.admissions.peak_occupancy.people=20000
    #[arg(long, value_name = "RESULT=VALUE", requires = "critical")]
    limit: Option<String>,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    model: ModelArgs,
}

const EXAMPLES: &str = "\
Examples:
  epigrowth sweep model.toml --vary calibrate.doubling_time=2:10:17 --plot r0.png
  epigrowth sweep model.toml --vary 'network=regular(degree=6),poisson(mean=6)'
  epigrowth sweep model.toml --draws posterior.csv --only network.r0 --summary";

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot_file =
            self.plot.file(self.model.file().into_iter().chain(self.draws.as_deref()))?;
        let shell = self.model.shell();
        let sweep = self.sweep(&shell)?;
        let layout = sweep.layout()?;
        let plot =
            plot_file.map(|file| SweepPlot::new(&layout).map(|plot| (plot, file))).transpose();
        let is_plotted = matches!(plot, Ok(Some(_)));
        let format = self.format.unwrap_or(if self.summary { Format::Text } else { Format::Csv });

        let rows = (!self.summary).then(|| Rows::new(format, &layout));
        let mut values =
            (self.summary || is_plotted).then(|| Values::new(layout.clone())).transpose()?;
        let mut progress =
            Progress::new((!layout.has_draws()).then(|| layout.points()), "rows", !self.summary);
        let mut is_first = true;
        let prepare = |batch: &Batch| rows.as_ref().map(|rows| rows.format(batch));
        let tally = sweep.stream_part(prepare, |batch, text| -> Result<(), Failure> {
            progress.advance(batch.rows().len() as u64);
            values.as_mut().map_or(Ok(()), |values| values.extend(batch))?;
            let Some((rows, text)) = rows.as_ref().zip(text) else { return Ok(()) };
            match rows.write(&text, std::mem::take(&mut is_first), out) {
                // A reader that wants only the first rows still wants the plot.
                Err(error) if error.kind() == ErrorKind::BrokenPipe && is_plotted => Ok(()),
                written => Ok(written?),
            }
        })?;
        drop(progress);
        let notes = sweep::notes(&layout, vec![tally], &shell)?;

        let values = values.map(|values| values.with_notes(notes.clone()));
        let drawn = plot.and_then(|plot| match plot.zip(values.as_ref()) {
            Some(((plot, file), values)) => file.write(plot.draw(values)),
            None => Ok(()),
        });
        match (rows, values.filter(|_| self.summary).map(|values| values.summary())) {
            (_, Some(summary)) if format == Format::Csv => {
                output::write_csv_rows(&summary.columns, out)?;
                output::write_notes_aside(&summary.notes, out)?;
            }
            (_, Some(summary)) => format.write(&summary, out)?,
            (rows, None) => rows.map_or(Ok(()), |rows| rows.finish(&notes, out))?,
        }
        Ok(drawn?)
    }

    fn sweep(&self, shell: &Shell) -> Result<Sweep, Error> {
        let standard_input = Some(Path::new("-"));
        if self.model.file() == standard_input && self.draws.as_deref() == standard_input {
            return Err(Error::invalid(
                "the model and the draws cannot both be standard input; put one in a file",
            ));
        }
        let description = self.model.description_or_nothing()?;
        let axes = self.vary.iter().map(|axis| epigrowth_io::parse_axis("--vary", axis));
        let axes = axes.collect::<Result<_, _>>()?;
        let draws = self.draws.as_deref().map(epigrowth_io::read_draws).transpose()?;
        let request = sweep::Request {
            only: self.only.clone(),
            critical: self.critical.clone(),
            limit: self.limit.clone(),
            initial_share: self.initial_share,
            until: self.until.clone(),
        };
        sweep::prepare(&request, draws, axes, description, shell)
    }
}

use std::io::Write;
use std::path::PathBuf;

use clap::builder::PossibleValue;
use epigrowth::inference::{KeyEstimate, Posterior};
use epigrowth_commands::infer;
use epigrowth_io::{OutputFile, OutputKind};
use serde::Serialize;

use crate::count_arg::whole_number;
use crate::drawing_args::LevelArg;
use crate::failure::Failure;
use crate::model_args::{ModelArgs, Settings};
use crate::output::{Format, write_csv_rows, write_notes_aside};
use crate::plot_arg::{self, PlotArg, PlotFile};
use crate::reading_args::{ReadingArgs, inputs};

/// Fit a model's whole curve to counts, and turn its priors into a posterior
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A model file that has [priors], in TOML or JSON
    model: PathBuf,

    /// Tables of counts; - reads standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,

    /// Which column counts which outcome, such as deaths=ons_deaths; it can be given more than once. An outcome may be followed by .GROUP, and by .occupancy or .cumulative [default: columns are matched by name]
    #[arg(long, value_name = "OUTCOME=COLUMN")]
    observe: Vec<String>,

    /// The column that names the group of each row
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,

    /// The first time to use [default: the first]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    from: Option<String>,

    /// The last time to use [default: the last]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,

    /// Take the date of a weekly count as the last of its days [default: the first, unless its header says otherwise]
    #[arg(long)]
    ending: bool,

    /// How counts miss the curve [default: wandering]
    #[arg(long, value_parser = families())]
    family: Option<String>,

    /// Fit every count as it stands, with no allowance for weekdays, batches, backlogs or late reports
    #[arg(long)]
    plain: bool,

    /// Forecast this many more steps of each series
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    ahead: Option<f64>,

    /// Save the posterior as CSV, which --draws takes back
    #[arg(long, value_name = "FILE")]
    write_draws: Option<PathBuf>,

    /// How many draws to make [default: 1000]
    #[arg(long, value_name = "N", value_parser = whole_number)]
    draw_count: Option<u64>,

    #[command(flatten)]
    level: LevelArg,

    /// How to print the answer; CSV has a row for each key
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    reading: ReadingArgs,

    #[command(flatten)]
    settings: Settings,
}

fn families() -> [PossibleValue; 3] {
    [
        PossibleValue::new("wandering")
            .help("Negative binomial, about a mean that wanders around the curve"),
        PossibleValue::new("negative-binomial").help("Each independently of the others"),
        PossibleValue::new("poisson").help("Each independently, with a variance equal to the mean"),
    ]
}

const EXAMPLES: &str = "\
Examples:
  epigrowth example first-wave > model.toml
  epigrowth infer model.toml hospitals.csv --write-draws posterior.csv --plot fit.png
  epigrowth infer model.toml counts.csv --observe admissions.occupancy=beds --observe deaths=died --ahead 14
  epigrowth curve model.toml --draws posterior.csv --plot what-if.png";

impl Args {
    pub(crate) fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let model = ModelArgs::new(Some(self.model), self.settings);
        let read = inputs(self.files.iter().map(|file| Some(&**file)).chain([model.file()]))?;
        let plot = self.plot.file(read.iter().copied())?;
        let description = model.description()?;
        let named = model.inputs(&description);
        let output = |path| {
            OutputFile::new(
                path,
                OutputKind::Draws,
                self.plot.force,
                read.iter().copied().chain(named.iter().map(PathBuf::as_path)),
            )
        };
        let saved = self.write_draws.as_deref().map(output).transpose()?;
        OutputFile::require_distinct(plot.iter().map(PlotFile::output).chain(&saved))?;
        let request = infer::Request {
            counts: self.files.into_iter().map(Into::into).collect(),
            observe: self.observe,
            reading: self.reading.options(self.by)?,
            gaps: self.reading.gaps,
            from: self.from,
            to: self.to,
            family: self.family,
            ahead: self.ahead,
            plain: self.plain,
            ending: self.ending,
            draw_count: self.draw_count,
            level: self.level.level,
        };
        let answer = infer::run(&request, description, &model.shell())?;
        let written = saved.map_or(Ok(()), |file| file.write(&infer::draws_csv(&answer.value)));
        let drawn = plot_arg::draw(&answer, plot);
        if self.format == Format::Csv {
            write_csv_rows(&rows(&answer.value), out)?;
            write_notes_aside(&answer.value.notes, out)?;
        } else {
            self.format.write(&answer.value, out)?;
        }
        Ok(written.and(drawn)?)
    }
}

/// One row of CSV.
#[derive(Serialize)]
struct Row<'a> {
    key: String,
    #[serde(flatten)]
    estimate: &'a KeyEstimate,
}

fn rows(posterior: &Posterior) -> Vec<Row<'_>> {
    posterior
        .estimates
        .iter()
        .map(|estimate| Row { key: estimate.key().to_string(), estimate })
        .collect()
}

use std::io::Write;
use std::path::PathBuf;

use clap::builder::PossibleValue;
use epigrowth_commands::fit;

use crate::drawing_args::{DrawingArgs, LevelArg};
use crate::failure::Failure;
use crate::model_args::{ModelArgs, Settings};
use crate::output::{Format, write_csv_rows, write_notes_aside};
use crate::plot_arg::{self, PlotArg};
use crate::reading_args::{ReadingArgs, inputs};

/// Find the growth rate of case counts, and with a model, R0
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A table of counts, or a line list; - reads standard input
    file: PathBuf,

    /// The first time to fit [default: the first; with neither end, the first rise is found]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    from: Option<String>,

    /// The last time to fit [default: the last]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,

    /// Fit each value of this column by itself, such as each country
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,

    /// Sum the counts over this many units of time, such as 7 days, from the start of the window
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    sum_over: Option<f64>,

    /// The distribution of a count about its mean
    #[arg(long, value_parser = families(), default_value = fit::FAMILY)]
    family: String,

    /// Give each day of the week its own level [default: if the counts show a weekly rhythm]
    #[arg(long)]
    weekday: bool,

    /// Fit exactly the counts of the window, with no correction that was not asked for
    #[arg(long)]
    plain: bool,

    /// A model to calibrate to the growth, which gives R0; the short flags do so too
    #[arg(long, value_name = "MODEL")]
    model: Option<PathBuf>,

    /// Find the value of this key at which R0 is 1, with its interval, such as intervention.vaccination.coverage
    #[arg(long, value_name = "KEY")]
    critical: Option<String>,

    /// Let that value hold another result at a limit instead, such as outcomes.deaths.total=20000
    #[arg(long, value_name = "RESULT=VALUE", requires = "critical")]
    limit: Option<String>,

    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    level: LevelArg,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    drawing: DrawingArgs,

    #[command(flatten)]
    reading: ReadingArgs,

    #[command(flatten)]
    settings: Settings,
}

fn families() -> [PossibleValue; 2] {
    [
        PossibleValue::new("negative-binomial").help("With a dispersion that is fitted too"),
        PossibleValue::new("poisson")
            .help("With a variance equal to the mean, which real counts nearly always exceed"),
    ]
}

const EXAMPLES: &str = "\
Examples:
  epigrowth example counts | epigrowth fit - --plot fit.png
  epigrowth fit cases.csv --where country=France --from 2020-03-01 --to 2020-03-15
  epigrowth fit cases.csv --by country --timing 'gamma(mean=5, sd=2)' --format csv
  epigrowth fit linelist.csv --counts rows --time onset --model model.toml
  epigrowth fit cases.csv --timing 'discrete(file=serial_interval.csv)'
  epigrowth fit cases.csv --generation-interval 'gamma(mean=5, sd=2)' --network 'poisson(mean=6)'";

impl Args {
    pub(crate) fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot = self.plot.file(inputs([
            Some(&*self.file),
            self.model.as_deref(),
            self.drawing.file(),
        ])?)?;
        let request = fit::Request {
            counts: self.file.into(),
            drawing: self.drawing.at(Some(self.level)),
            reading: self.reading.options(self.by)?,
            gaps: self.reading.gaps,
            from: self.from,
            to: self.to,
            sum_over: self.sum_over,
            family: Some(self.family),
            weekday: self.weekday,
            plain: self.plain,
            critical: self.critical,
            limit: self.limit,

            has_model: self.model.is_some() || self.settings.describe_a_model(),
        };

        let model = ModelArgs::new(self.model, self.settings);
        let description = model.description_or_nothing()?;
        if request.reading.by.is_none() {
            let answer = fit::run(&request, description, &model.shell())?;
            let drawn = plot_arg::draw(&answer, plot);
            self.format.write(&answer.value, out)?;
            return Ok(drawn?);
        }
        let answer = fit::run_each(&request, description, &model.shell())?;
        let drawn = plot_arg::draw(&answer, plot);
        if self.format == Format::Csv {
            write_csv_rows(&answer.value.series, out)?;
            write_notes_aside(&answer.value.notes, out)?;
        } else {
            self.format.write(&answer.value, out)?;
        }
        Ok(drawn?)
    }
}

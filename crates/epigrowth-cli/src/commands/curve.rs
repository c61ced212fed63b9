use std::io::{self, Write};

use epigrowth::CurveTable;
use epigrowth_commands::{Compared, curve};

use crate::csv_line::CsvLine;
use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::{self, Format};
use crate::plot_arg::PlotArg;

/// Give the whole epidemic in a large population: its peak, its final size, and its incidence over time
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The share of everyone who is infected at time 0 [default: the model's own first cases, or else 1e-4]
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    initial_share: Option<f64>,

    /// The time between rows, which changes no result [default: a round one]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    step: Option<f64>,

    /// The time or the date of the last row [default: when the epidemic is over]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    until: Option<String>,

    /// Give the plot log scales
    #[arg(long, requires = "plot")]
    log_scale: bool,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    model: ModelArgs,
}

const EXAMPLES: &str = "\
Examples:
  epigrowth curve model.toml --plot curve.png
  epigrowth curve model.toml --initial-share 1e-6 --step 1 --format csv
  epigrowth curve --network 'poisson(mean=6)' --generation-interval 'weibull(mean=5, sd=2)' --r0 2";

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot = self.plot.file(self.model.file())?;
        let request = curve::Request {
            initial_share: self.initial_share,
            step: self.step,
            until: self.until.clone(),
        };
        let answer = curve::run(&request, self.model.description()?, &self.model.shell())?;
        let drawn =
            plot.map_or(Ok(()), |file| file.write(answer.figure()?.log_scale(self.log_scale)));
        match self.format {
            Format::Csv => write_csv(&answer.value, out)?,
            format => format.write(&answer.value, out)?,
        }
        Ok(drawn?)
    }
}

fn write_csv(tables: &Compared<CurveTable>, out: &mut dyn Write) -> io::Result<()> {
    let CurveTable { curve, times, .. } = &tables.own;
    // The date stands between these two, since new columns go last.
    let (shares, mut later) = (curve.columns_of_shares(), curve.columns_of_outcomes());
    for (name, CurveTable { curve, .. }) in &tables.scenarios {
        let columns = curve.columns_of_shares().into_iter().chain(curve.columns_of_outcomes());
        later
            .extend(columns.map(|(header, column)| (format!("scenarios.{name}.{header}"), column)));
    }
    let mut text = Vec::new();
    let mut line = CsvLine::new(&mut text);
    line.text("time");
    shares.iter().for_each(|(header, _)| line.text(header));
    curve.start.iter().for_each(|_| line.text("date"));
    later.iter().for_each(|(header, _)| line.text(header));
    line.end();
    for &time in times {
        let mut line = CsvLine::new(&mut text);
        line.number(Some(time));
        shares.iter().for_each(|(_, column)| line.number(column(time)));
        curve
            .start
            .iter()
            .for_each(|_| line.text(&curve.clock().date_at(time).unwrap_or_default()));
        later.iter().for_each(|(_, column)| line.number(column(time)));
        line.end();
    }
    out.write_all(&text)?;
    output::write_notes_aside(&tables.notes(), out)
}

use std::io::{self, Write};

use epigrowth::CurveTable;
use epigrowth_commands::curve::{self, Outlook};
use epigrowth_commands::{Quantiles, Uncertain};
use serde_json::{Map, Value};

use crate::csv_line::CsvLine;
use crate::drawing_args::{DrawingArgs, LevelArg};
use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::{self, Format};
use crate::plot_arg::PlotArg;
use crate::reading_args::inputs;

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
  epigrowth curve model.toml --plot curve.png
  epigrowth curve model.toml --initial-share 1e-6 --step 1 --format csv
  epigrowth curve --network 'poisson(mean=6)' --generation-interval 'weibull(mean=5, sd=2)' --r0 2";

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot = self.plot.file(inputs([self.model.file(), self.drawing.file()])?)?;
        let request = curve::Request {
            initial_share: self.initial_share,
            step: self.step,
            until: self.until.clone(),
            drawing: self.drawing.at(Some(self.level)),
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

fn write_csv(outlooks: &Uncertain<Outlook>, out: &mut dyn Write) -> io::Result<()> {
    let CurveTable { curve, times, .. } = &outlooks.answers.own.table;
    // The date stands between these two, since new columns go last.
    let (shares, mut later) = (curve.columns_of_shares(), curve.columns_of_outcomes());
    for (name, Outlook { table: CurveTable { curve, .. }, .. }) in &outlooks.answers.scenarios {
        let columns = curve.columns_of_shares().into_iter().chain(curve.columns_of_outcomes());
        later
            .extend(columns.map(|(header, column)| (format!("scenarios.{name}.{header}"), column)));
    }
    let drawn: Vec<_> = outlooks
        .quantiles
        .iter()
        .flat_map(Quantiles::sides)
        .flat_map(|(side, json)| columns_of_rows(side, json))
        .collect();
    let mut text = Vec::new();
    let mut line = CsvLine::new(&mut text);
    line.text("time");
    shares.iter().for_each(|(header, _)| line.text(header));
    curve.start.iter().for_each(|_| line.text("date"));
    later.iter().for_each(|(header, _)| line.text(header));
    drawn.iter().for_each(|(header, _)| line.text(header));
    line.end();
    for (row, &time) in times.iter().enumerate() {
        let mut line = CsvLine::new(&mut text);
        line.number(Some(time));
        shares.iter().for_each(|(_, column)| line.number(column(time)));
        curve
            .start
            .iter()
            .for_each(|_| line.text(&curve.clock().date_at(time).unwrap_or_default()));
        later.iter().for_each(|(_, column)| line.number(column(time)));
        drawn.iter().for_each(|(_, column)| line.number(column.get(row).copied().flatten()));
        line.end();
    }
    out.write_all(&text)?;
    output::write_notes_aside(&outlooks.notes(), out)
}

/// Each number in the rows of a curve's JSON as a column, whose header begins with a `prefix`; and the same for its baseline and its scenarios.
fn columns_of_rows(prefix: &str, json: &Value) -> Vec<(String, Vec<Option<f64>>)> {
    let flat = |row: &Value| {
        let mut cells = Map::new();
        output::flatten("", row.clone(), &mut cells);
        cells
    };
    let rows: Vec<_> = json["rows"].as_array().into_iter().flatten().map(flat).collect();
    let headers = rows
        .iter()
        .take(1)
        .flat_map(Map::keys)
        .filter(|header| !["time", "date"].contains(&header.as_str()));
    let column = |header: &String| {
        (format!("{prefix}.{header}"), rows.iter().map(|row| row.get(header)?.as_f64()).collect())
    };
    let baseline = json.get("baseline").map(|own| (format!("{prefix}.baseline"), own));
    let scenarios = json["scenarios"]
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, own)| (format!("{prefix}.scenarios.{name}"), own));
    headers
        .map(column)
        .chain(
            baseline
                .into_iter()
                .chain(scenarios)
                .flat_map(|(prefix, own)| columns_of_rows(&prefix, own)),
        )
        .collect()
}

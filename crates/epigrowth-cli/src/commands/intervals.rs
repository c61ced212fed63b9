use std::io::Write;

use epigrowth_commands::{Quantiles, intervals};

use crate::csv_line::CsvLine;
use crate::drawing_args::{DrawingArgs, LevelArg};
use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::{self, Format};
use crate::plot_arg::{self, PlotArg};
use crate::reading_args::inputs;

/// Give the distributions of the contact interval and the generation interval, in bins
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The width of each bin, in the model's unit of time
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    step: f64,

    /// Where the last bin ends [default: when next to nothing is left]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    until: Option<f64>,

    /// How to print the bins
    #[arg(long, value_enum, default_value_t = Format::Csv)]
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
Each row is the probability that an interval is at least `from`, and less than `to`.

Examples:
  epigrowth intervals model.toml --step 1 --until 21
  epigrowth intervals model.toml --step 0.25 --plot intervals.png";

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot = self.plot.file(inputs([self.model.file(), self.drawing.file()])?)?;
        let request = intervals::Request {
            step: self.step,
            until: self.until,
            drawing: self.drawing.at(Some(self.level)),
        };
        let answer = intervals::run(&request, self.model.description()?, &self.model.shell())?;
        let drawn = plot_arg::draw(&answer, plot);
        let bins = answer.value;
        if self.format != Format::Csv {
            self.format.write(&bins, out)?;
            return Ok(drawn?);
        }
        let sides: Vec<_> = bins.quantiles.iter().flat_map(Quantiles::sides).collect();
        let headers = sides.iter().map(|(side, _)| format!(",{side}.contact,{side}.generation"));
        let mut table =
            format!("from,to,contact,generation{}\n", headers.collect::<String>()).into_bytes();
        for (index, bin) in bins.answers.own.bins.iter().enumerate() {
            let mut line = CsvLine::new(&mut table);
            line.number(Some(bin.from));
            line.number(Some(bin.to));
            line.number(bin.contact);
            line.number(Some(bin.generation));
            for (_, json) in &sides {
                ["contact", "generation"]
                    .iter()
                    .for_each(|name| line.number(json["bins"][index][name].as_f64()));
            }
            line.end();
        }
        out.write_all(&table)?;
        output::write_notes_aside(&bins.notes(), out)?;
        Ok(drawn?)
    }
}

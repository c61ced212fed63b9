use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::PossibleValue;
use epigrowth::Note;
use epigrowth::fit::{Latest, NamedRt, RtTable, Time};
use epigrowth_commands::rt;
use epigrowth_io::CountsOptions;
use serde::Serialize;

use crate::csv_line::CsvLine;
use crate::drawing_args::{DrawingArgs, LevelArg};
use crate::failure::Failure;
use crate::model_args::{ModelArgs, Settings};
use crate::output::{Format, write_csv_rows, write_notes_aside};
use crate::plot_arg::{self, PlotArg};
use crate::reading_args::{ReadingArgs, inputs};

/// Follow the growth rate and R of case counts over time, and forecast them
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A table of counts, or a line list; - reads standard input
    file: PathBuf,

    /// The first time to use [default: the first]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    from: Option<String>,

    /// The last time to use [default: the last]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,

    /// The time from infection to the date of a count, such as 'gamma(mean=8, sd=4)'; R is then by date of infection
    #[arg(long, value_name = "DELAY")]
    delay: Option<String>,

    /// The column of those among the counts who infect others here, but were infected elsewhere
    #[arg(long, value_name = "COLUMN")]
    imported: Option<String>,

    /// Forecast the counts of this many more steps, up to 100
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    ahead: Option<f64>,

    /// Use the method of Cori and others (2013) instead, as EpiEstim does, on windows of this many steps
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    cori: Option<f64>,

    /// Report on each value of this column by itself, such as each country
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,

    /// The order of the places [default: file]
    #[arg(long, value_name = "ORDER", value_parser = orders(), requires = "by")]
    sort: Option<String>,

    /// Fit every count as it stands, with no allowance for weekdays, batches, backlogs or late reports
    #[arg(long)]
    plain: bool,

    /// The model whose R is wanted; the short flags give one too
    #[arg(long, value_name = "MODEL")]
    model: Option<PathBuf>,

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

fn orders() -> [PossibleValue; 5] {
    [
        PossibleValue::new("file").help("As the file has them"),
        PossibleValue::new("growth").help("By the latest growth rate or R, from the highest"),
        PossibleValue::new("probability").help("By the chance of growing, from the highest"),
        PossibleValue::new("cases").help("By the latest fitted count, from the highest"),
        PossibleValue::new("name").help("By name"),
    ]
}

const EXAMPLES: &str = "\
Examples:
  epigrowth example counts | epigrowth rt - --timing 'gamma(mean=5, sd=2)' --ahead 7 --plot rt.png
  epigrowth rt cases.csv --model model.toml --delay 'lognormal(mean=8, sd=4)'
  epigrowth rt cases.csv --by region --sort growth --timing 'gamma(mean=5, sd=2)'
  epigrowth rt cases.csv --timing 'discrete(file=serial_interval.csv)' --cori 7 --format csv";

impl Args {
    pub(crate) fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let plot = self.plot.file(inputs([
            Some(&*self.file),
            self.model.as_deref(),
            self.drawing.file(),
        ])?)?;
        let request = rt::Request {
            counts: self.file.into(),
            drawing: self.drawing.at(Some(self.level)),
            reading: CountsOptions { imported: self.imported, ..self.reading.options(self.by)? },
            gaps: self.reading.gaps,
            from: self.from,
            to: self.to,
            ahead: self.ahead,
            cori: self.cori,
            sort: self.sort,
            plain: self.plain,

            has_model: self.model.is_some() || self.settings.describe_a_model(),
        };
        let model = ModelArgs::new(self.model, self.settings);
        let mut description = model.description_or_nothing()?;
        if let Some(delay) = &self.delay {
            epigrowth_io::apply_value(&mut description, "--delay", &[rt::DELAY], delay)?;
        }
        if request.reading.by.is_none() {
            let answer = rt::run(&request, description, &model.shell())?;
            let drawn = plot_arg::draw(&answer, plot);
            if self.format == Format::Csv {
                write_table(&answer.value.table(), out)?;
                write_notes_aside(&answer.value.notes, out)?;
            } else {
                self.format.write(&answer.value, out)?;
            }
            return Ok(drawn?);
        }
        let answer = rt::run_each(&request, description, None, &model.shell())?;
        let drawn = plot_arg::draw(&answer, plot);
        if self.format == Format::Csv {
            write_csv_rows(
                &answer.value.series.iter().map(Situation::of).collect::<Vec<_>>(),
                out,
            )?;
            write_notes_aside(&answer.value.notes, out)?;
        } else {
            self.format.write(&answer.value, out)?;
        }
        Ok(drawn?)
    }
}

/// One place's line of a situation report.
#[derive(Serialize)]
struct Situation<'a> {
    name: &'a str,
    #[serde(flatten)]
    latest: Option<&'a Latest>,
    notes: &'a [Note],
    error: Option<String>,
}

impl<'a> Situation<'a> {
    fn of(NamedRt { name, rt, .. }: &'a NamedRt) -> Self {
        let error = rt.as_ref().err().map(ToString::to_string);
        let rt = rt.as_ref().ok();
        Self { name, latest: rt.map(|rt| &rt.latest), notes: rt.map_or(&[], |rt| &rt.notes), error }
    }
}

fn write_table(table: &RtTable, out: &mut dyn Write) -> io::Result<()> {
    let mut text = Vec::new();
    let mut line = CsvLine::new(&mut text);
    line.text("time");
    table.columns.iter().for_each(|(header, _)| line.text(header));
    line.end();
    for (index, time) in table.times.iter().enumerate() {
        let mut line = CsvLine::new(&mut text);
        match time {
            &Time::Number(number) => line.number(Some(number)),
            date => line.text(&date.to_string()),
        }
        table.columns.iter().for_each(|(_, values)| line.number(values[index]));
        line.end();
    }
    out.write_all(&text)
}

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use epigrowth::Error;
use epigrowth::validation::{Check, Report, Validation, Verdict};
use epigrowth_commands::validate;

use epigrowth_io::LogColumns;
use serde::Serialize;

use crate::count_arg::whole_number;
use crate::failure::Failure;
use crate::model_args::{ModelArgs, Settings};
use crate::output::{self, Format};
use crate::plot_arg::{self, PlotArg};

/// Check any simulator's log against the exact answer
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The model file, unless --timing or --period gives the model; then the logs, each at least one run
    #[arg(value_name = "MODEL LOG", required = true)]
    files: Vec<PathBuf>,

    /// How many people there are in each run [default: the model's population]
    #[arg(long, value_name = "N", value_parser = whole_number)]
    nodes: Option<u64>,

    /// The chance that a sound log fails any of the checks
    #[arg(long, visible_alias = "level", value_name = "CHANCE")]
    #[arg(default_value_t = Validation::FALSE_ALARM_RATE, allow_negative_numbers = true)]
    false_alarm_rate: f64,

    /// How to print the answer; CSV has a row for each check
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    columns: Columns,

    #[command(flatten)]
    settings: Settings,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Columns, by name or by number from 1")]
struct Columns {
    /// The time of each infection
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,

    /// What tells runs apart
    #[arg(long, value_name = "COLUMN")]
    run: Option<String>,

    /// Who infected; it is empty for a seed
    #[arg(long, value_name = "COLUMN")]
    infector: Option<String>,

    /// Who was infected
    #[arg(long, value_name = "COLUMN")]
    infectee: Option<String>,

    /// The group of whoever was infected, for a model with groups
    #[arg(long, value_name = "COLUMN")]
    group: Option<String>,

    /// The layer on which they were, for a model with layers
    #[arg(long, value_name = "COLUMN")]
    layer: Option<String>,

    /// Keep only the rows that meet this, such as event=infection; it can be given more than once
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<String>,
}

const EXAMPLES: &str = "\
Examples:
  epigrowth validate model.toml transmissions.csv --nodes 1e5 --plot check.png
  epigrowth validate model.toml run-*.tsv --nodes 1e5 --false-alarm-rate 0.001

Exit status: 0 consistent; 1 inconsistent; 2 bad input; 3 no verdict.";

#[derive(Serialize)]
struct Row<'a> {
    verdict: Verdict,
    #[serde(flatten)]
    check: Check,
    /// Each is blank in the other rows, and left out if the log has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'a str>,
}

fn rows(report: &Report) -> Vec<Row<'_>> {
    let row = |&check: &Check| Row {
        verdict: report.verdict,
        check,
        layer: (!report.layers.is_empty()).then_some(""),
        group: (!report.groups.is_empty()).then_some(""),
    };
    let mut rows: Vec<_> = report.checks.iter().map(row).collect();
    for layer in &report.layers {
        rows.extend(
            layer.checks.iter().map(|check| Row { layer: Some(&layer.name), ..row(check) }),
        );
    }
    for group in &report.groups {
        rows.extend(
            group.checks.iter().map(|check| Row { group: Some(&group.name), ..row(check) }),
        );
    }
    rows
}

impl Args {
    pub(crate) fn run(self, out: &mut dyn Write) -> Result<ExitCode, Failure> {
        let mut logs = self.files;
        let is_model = logs[0].extension().is_some_and(|end| end == "toml" || end == "json");
        let file = (is_model || !self.settings.give_a_profile()).then(|| logs.remove(0));
        if logs.is_empty() {
            return Err(Error::invalid(
                "a model and a log are both needed; name the model file, and then the logs",
            )
            .into());
        }
        let model = ModelArgs::new(file, self.settings);
        let description = model.description()?;
        let plot = self.plot.file(logs.iter().map(PathBuf::as_path))?;
        let Columns { time, run, infector, infectee, group, layer, conditions } = self.columns;
        let request = validate::Request {
            logs: logs.into_iter().map(Into::into).collect(),
            nodes: self.nodes,
            false_alarm_rate: self.false_alarm_rate,
            columns: LogColumns { time, run, infector, infectee, group, layer },
            conditions,
        };

        let answer = validate::run(&request, description, &model.shell())?;
        let drawn = plot_arg::draw(&answer, plot);
        let report = answer.value;
        let written = match self.format {
            Format::Csv => output::write_csv_rows(&rows(&report), out)
                .and_then(|()| output::write_notes_aside(&report.notes, out)),
            format => format.write(&report, out),
        };
        // A reader that has gone away must not turn a mismatch into a pass.
        match written.and_then(|()| out.flush()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                return Err(error.into());
            }
            _ => drawn?,
        }
        Ok(ExitCode::from(match report.verdict {
            Verdict::Consistent => 0,
            Verdict::Inconsistent => 1,
            _ => 3,
        }))
    }
}

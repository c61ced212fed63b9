mod files;

use std::io::Write;
use std::path::PathBuf;

use epigrowth::simulation::{Event, Run};
use epigrowth_commands::simulate::{self, Request};
use epigrowth_io::{OutputFile, OutputKind};

use serde::Serialize;

use self::files::Files;
use crate::count_arg::whole_number;
use crate::drawing_args::DrawingArgs;
use crate::failure::Failure;
use crate::model_args::ModelArgs;
use crate::output::{self, Format};
use crate::plot_arg::{self, PlotArg, PlotFile};
use crate::progress::Progress;
use crate::reading_args::inputs;

/// Run exact epidemics, and set their growth and size beside the theory's
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// How many people there are, such as 1e6; a graph has its own number [default: the model's population]
    #[arg(long, value_name = "N", value_parser = whole_number)]
    nodes: Option<u64>,

    /// How many of them, chosen at random, are infected at time 0 [default: the model's first cases; or else 1, or none with imports]
    #[arg(long, value_name = "K", value_parser = whole_number)]
    initial: Option<u64>,

    /// How many epidemics to run; each draws a new graph, unless the network is a graph
    #[arg(long, value_name = "R", value_parser = whole_number, default_value_t = Request::default().runs)]
    runs: u64,

    /// The number of the first run; a run depends only on its number and the seed
    #[arg(long, value_name = "I", value_parser = whole_number, default_value_t = Request::default().first_run)]
    first_run: u64,

    /// Stop each run after this time or date
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    until: Option<String>,

    /// Stop each run at this many infections, counting its seeds
    #[arg(long, value_name = "M", value_parser = whole_number)]
    max_infections: Option<u64>,

    /// Count a run as an outbreak from this many cases [default: from the model's own sizes]
    #[arg(long, value_name = "N", value_parser = whole_number)]
    outbreak_size: Option<u64>,

    /// Write each infection as CSV: run,time,infector,infectee, and with groups or layers, group,layer
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// Write the infections in each step of time as CSV: run,time,count, and then any date, imports, groups and outcomes
    #[arg(long, value_name = "FILE", requires = "step")]
    incidence: Option<PathBuf>,

    /// The length of those steps
    #[arg(long, value_name = "H", requires = "incidence", allow_negative_numbers = true)]
    step: Option<f64>,

    /// How to print the answer; CSV has a row for each run
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    plot: PlotArg,

    #[command(flatten)]
    drawing: DrawingArgs,

    #[command(flatten)]
    model: ModelArgs,
}

const EXAMPLES: &str = "\
Examples:
  epigrowth simulate model.toml --nodes 1e5 --initial 10 --runs 20 --plot runs.png
  epigrowth simulate model.toml --nodes 1e6 --max-infections 2e4 --initial 20 --log log.csv
  epigrowth simulate model.toml --network 'graph(file=edges.csv)' --runs 1000";

/// One row of CSV.
#[derive(Serialize)]
struct Row<'a> {
    #[serde(flatten)]
    run: &'a Run,
    #[serde(skip_serializing_if = "Option::is_none")]
    scenario: Option<&'a str>,
}

impl Args {
    fn request(&self) -> Request {
        Request {
            nodes: self.nodes,
            initial: self.initial,
            runs: self.runs,
            first_run: self.first_run,
            until: self.until.clone(),
            max_infections: self.max_infections,
            outbreak_size: self.outbreak_size,
            log: self.log.is_some(),
            step: self.step,
        }
    }

    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let description = self.model.description()?;
        let plot = self.plot.file(inputs([self.model.file(), self.drawing.file()])?)?;
        let inputs = self.model.inputs(&description);
        let output = |path: &Option<PathBuf>, kind| {
            let inputs = inputs.iter().map(PathBuf::as_path).chain(self.drawing.file());
            path.as_deref().map(|path| OutputFile::new(path, kind, self.plot.force, inputs))
        };
        let log = output(&self.log, OutputKind::Log).transpose()?;
        let incidence = output(&self.incidence, OutputKind::Incidence).transpose()?;
        let outputs = log.iter().chain(&incidence).chain(plot.iter().map(PlotFile::output));
        OutputFile::require_distinct(outputs)?;
        let shell = self.model.shell();
        let simulation =
            simulate::prepare(&self.request(), &self.drawing.at(None), description, &shell)?;

        let mut files = Files::create(log, incidence, &simulation)?;
        let runs = self.runs.saturating_mul(simulation.simulations());
        let is_alone = runs == 1;
        let mut progress = match is_alone {
            true => Progress::new(None, "infections", false),
            false => Progress::new(Some(runs), "runs", false),
        };
        let graph = simulation.graph();
        let answer = simulation.run(|event| {
            match event {
                Event::Infected { count, .. } if is_alone => progress.reach(count),
                Event::Ended { .. } => progress.advance(1),
                _ => progress.advance(0),
            }
            files.write(event, graph)
        })?;
        drop(progress);
        let drawn = plot_arg::draw(&answer, plot);
        files.finish()?;
        let ensembles = answer.value;
        match self.format {
            Format::Csv => {
                let is_compared = !ensembles.scenarios.is_empty();
                let rows = ensembles.all().flat_map(|(name, ensemble)| {
                    ensemble
                        .runs
                        .iter()
                        .map(move |run| Row { run, scenario: is_compared.then_some(name) })
                });
                output::write_csv_rows(&rows.collect::<Vec<_>>(), out)?;
                output::write_notes_aside(&ensembles.notes(), out)?;
            }
            format => format.write(&ensembles, out)?,
        }
        Ok(drawn?)
    }
}

use std::fmt::{self, Display};
use std::io::Write;

use clap::builder::PossibleValuesParser;
use epigrowth::Error;
use serde::Serialize;

use crate::failure::Failure;
use crate::output::{self, Format};

/// List the built-in models, or print one to start from
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  epigrowth example\n  epigrowth example covid-19 > model.toml")]
pub(crate) struct Args {
    /// The model to print, or `counts` for simulated daily cases
    #[arg(value_parser = PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.name).chain([COUNTS])))]
    name: Option<String>,

    /// How to print the list, or the model: text is TOML, and json is a model file too
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy)]
struct Example {
    name: &'static str,
    model: &'static str,
}

const COUNTS: &str = "counts";
const EXAMPLES: [Example; 14] = [
    Example { name: "covid-19", model: include_str!("../../models/covid-19.toml") },
    Example { name: "ages", model: include_str!("../../models/ages.toml") },
    Example { name: "households", model: include_str!("../../models/households.toml") },
    Example { name: "england", model: include_str!("../../models/england.toml") },
    Example { name: "first-wave", model: include_str!("../../models/first-wave.toml") },
    Example { name: "measles", model: include_str!("../../models/measles.toml") },
    Example { name: "influenza", model: include_str!("../../models/influenza.toml") },
    Example { name: "core-group", model: include_str!("../../models/core-group.toml") },
    Example { name: "presymptomatic", model: include_str!("../../models/presymptomatic.toml") },
    Example { name: "hiv", model: include_str!("../../models/hiv.toml") },
    Example { name: "hiv-partners", model: include_str!("../../models/hiv-partners.toml") },
    Example { name: "viral-load", model: include_str!("../../models/viral-load.toml") },
    Example { name: "seir", model: include_str!("../../models/seir.toml") },
    Example { name: "pellis-2015", model: include_str!("../../models/pellis-2015.toml") },
];

impl Args {
    pub(crate) fn run(&self, out: &mut dyn Write) -> Result<(), Failure> {
        if self.name.as_deref() == Some(COUNTS) {
            if self.format == Format::Json {
                return Err(Error::invalid(
                    "the counts have no JSON form; use --format text or csv",
                )
                .into());
            }
            return Ok(out.write_all(include_bytes!("../../models/counts.csv"))?);
        }
        let chosen = EXAMPLES.iter().find(|example| Some(example.name) == self.name.as_deref());
        match (chosen, self.format) {
            (None, Format::Csv) => output::write_csv_rows(&List::new().examples, out)?,
            (None, format) => format.write(&List::new(), out)?,
            (Some(example), Format::Text) => out.write_all(example.model.as_bytes())?,
            (Some(example), Format::Json) => {
                output::write_json(
                    &epigrowth_io::parse_model(example.name, example.model.as_bytes())?,
                    out,
                )?;
            }
            (Some(_), Format::Csv) => {
                return Err(
                    Error::invalid("a model has no CSV form; use --format text or json").into()
                );
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct List {
    examples: [Listed; EXAMPLES.len()],
}

#[derive(Serialize)]
struct Listed {
    name: &'static str,
    summary: &'static str,
}

impl List {
    fn new() -> Self {
        let examples = EXAMPLES.map(|Example { name, model }| {
            let first_comment = model.lines().next().unwrap_or_default();
            Listed { name, summary: first_comment.trim_start_matches("# ") }
        });
        Self { examples }
    }
}

impl Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.examples.iter().map(|example| example.name.len()).max().unwrap_or(0);
        for Listed { name, summary } in &self.examples {
            writeln!(f, "{name:width$}   {summary}")?;
        }
        writeln!(f, "\nSave one with: epigrowth example NAME > model.toml")?;
        writeln!(f, "For simulated cases to fit: epigrowth example {COUNTS} > counts.csv")
    }
}

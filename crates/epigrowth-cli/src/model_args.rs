//! The arguments with which any command is given a model.

use std::path::PathBuf;

use epigrowth::Error;
use epigrowth::description::Description;

#[derive(Debug, clap::Args)]
pub(crate) struct ModelArgs {
    /// A model file, in TOML or JSON; - reads standard input
    model: Option<PathBuf>,

    /// Override a key of the model, such as network.mean=8 or 'network=poisson(mean=6)'
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,

    #[command(flatten)]
    shorthands: Shorthands,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Short for --set")]
struct Shorthands {
    /// The degree distribution, such as 'poisson(mean=6)'
    #[arg(long, value_name = "DEGREES")]
    network: Option<String>,

    /// When contacts are made, such as 'gamma(mean=5, sd=2)'
    #[arg(long, value_name = "DELAY", conflicts_with = "period")]
    timing: Option<String>,

    /// With a timing: contacts in all, per edge (or per person with no network)
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    total: Option<String>,

    /// The infectious period, such as 'exponential(mean=3)'
    #[arg(long, value_name = "DELAY")]
    period: Option<String>,

    /// With a period: the rate of contacts, per edge (or per person with no network)
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    rate: Option<String>,

    /// A delay before the timing or the period begins
    #[arg(long, value_name = "DELAY")]
    latent: Option<String>,

    /// hour, day, week, month or year
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
}

impl ModelArgs {
    /// The file, if there is one, with the short flags applied and then each `--set` in turn.
    pub(crate) fn description(&self) -> Result<Description, Error> {
        let mut description = match &self.model {
            Some(path) => epigrowth_io::read_model(path)?,
            None if self.overrides.is_empty() && !self.shorthands.give_a_profile() => {
                return Err(Error::invalid(
                    "there is no model; name a model file, or give --timing or --period \
                     (`epigrowth example` lists models to start from)",
                ));
            }
            None => Description::default(),
        };
        for (flag, path, value) in self.shorthands.all() {
            if let Some(value) = value {
                epigrowth_io::apply_value(&mut description, flag, path, value)?;
            }
        }
        for assignment in &self.overrides {
            epigrowth_io::apply_override(&mut description, "--set", assignment)?;
        }
        Ok(description)
    }
}

impl Shorthands {
    fn give_a_profile(&self) -> bool {
        self.timing.is_some() || self.period.is_some()
    }

    /// Each flag, the key that it sets, and its value.
    fn all(&self) -> [(&str, &[&str], &Option<String>); 7] {
        [
            ("--network", &["network"], &self.network),
            ("--timing", &["profile", "timing"], &self.timing),
            ("--period", &["profile", "period"], &self.period),
            ("--total", &["profile", "total"], &self.total),
            ("--rate", &["profile", "rate"], &self.rate),
            ("--latent", &["profile", "latent"], &self.latent),
            ("--time-unit", &["time_unit"], &self.time_unit),
        ]
    }
}

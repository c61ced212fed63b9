//! The arguments with which any command is given a model.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use epigrowth::Error;
use epigrowth::description::Description;

use crate::effort_args::EffortArgs;
use crate::shell::Shell;

#[derive(Debug, clap::Args)]
pub(crate) struct ModelArgs {
    /// A model file, in TOML or JSON; - reads standard input
    model: Option<PathBuf>,

    #[command(flatten)]
    settings: Settings,
}

/// All but the file, for a command that takes that in another way.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct Settings {
    /// Override a key of the model, such as network.mean=8 or 'network=poisson(mean=6)'
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,

    /// How many threads long work may use; no result depends on it [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    #[command(flatten)]
    shorthands: Shorthands,

    #[command(flatten)]
    effort: EffortArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Short for --set")]
struct Shorthands {
    /// The degree distribution, such as 'poisson(mean=6)'
    #[arg(long, value_name = "DEGREES")]
    network: Option<String>,

    /// An observed generation or serial interval, such as 'gamma(mean=5, sd=2)'
    #[arg(long, value_name = "DELAY", conflicts_with_all = ["timing", "period", "generation_time"])]
    generation_interval: Option<String>,

    /// When contacts are made, repeated ones included; for an observed interval, use --generation-interval
    #[arg(long, value_name = "DELAY", conflicts_with = "period")]
    timing: Option<String>,

    /// With an interval or a timing: contacts in all, per edge (or per person with no network)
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

    /// Calibrate the infectivity to this R0
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    r0: Option<String>,

    /// Calibrate the infectivity to this growth rate, which is negative for a decline
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    growth_rate: Option<String>,

    /// Calibrate the infectivity to this doubling time, or minus a halving time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    doubling_time: Option<String>,

    /// Calibrate the time scale to this mean generation interval
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    generation_time: Option<String>,

    /// hour, day, week, month or year
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
}

impl ModelArgs {
    pub(crate) fn new(model: Option<PathBuf>, settings: Settings) -> Self {
        Self { model, settings }
    }

    pub(crate) fn shell(&self) -> Shell {
        Shell::new(self.settings.effort.on(self.settings.threads))
    }

    /// The model file, and the files that its `description` names.
    pub(crate) fn inputs(&self, description: &Description) -> Vec<PathBuf> {
        self.model
            .iter()
            .cloned()
            .chain(description.files().into_iter().map(PathBuf::from))
            .collect()
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        self.model.as_deref()
    }

    /// The file, if there is one, with the short flags applied and then each `--set` in turn.
    pub(crate) fn description(&self) -> Result<Description, Error> {
        if self.model.is_none()
            && self.settings.overrides.is_empty()
            && !self.settings.give_a_profile()
        {
            return Err(Error::invalid(
                "there is no model; name a model file, or give --generation-interval, --timing or --period \
                 (`epigrowth example` lists models to start from)",
            ));
        }
        self.description_or_nothing()
    }

    /// The description with its overrides, which may lack a profile, for a command that can supply one itself.
    pub(crate) fn description_or_nothing(&self) -> Result<Description, Error> {
        let mut description =
            self.file().map(epigrowth_io::read_model).transpose()?.unwrap_or_default();
        for (flag, path, value) in self.settings.shorthands.all() {
            if let Some(value) = value {
                epigrowth_io::apply_value(&mut description, flag, path, value)?;
            }
        }
        if self.settings.shorthands.generation_interval.is_some() {
            epigrowth_io::apply_value(
                &mut description,
                "--generation-interval",
                &["profile", "observed"],
                "true",
            )?;
        }
        for assignment in &self.settings.overrides {
            epigrowth_io::apply_override(&mut description, "--set", assignment)?;
        }
        Ok(description)
    }
}

impl Settings {
    /// Whether the arguments say anything of a model, beyond a unit of time.
    pub(crate) fn describe_a_model(&self) -> bool {
        let is_given = |(flag, _, value): &(&str, &[&str], &Option<String>)| {
            value.is_some() && *flag != "--time-unit"
        };
        !self.overrides.is_empty() || self.shorthands.all().iter().any(is_given)
    }

    pub(crate) fn give_a_profile(&self) -> bool {
        let Shorthands { generation_interval, timing, period, .. } = &self.shorthands;
        generation_interval.is_some() || timing.is_some() || period.is_some()
    }
}

impl Shorthands {
    /// Each flag, the key that it sets, and its value.
    fn all(&self) -> [(&str, &[&str], &Option<String>); 12] {
        [
            ("--network", &["network"], &self.network),
            ("--generation-interval", &["profile", "timing"], &self.generation_interval),
            ("--timing", &["profile", "timing"], &self.timing),
            ("--period", &["profile", "period"], &self.period),
            ("--total", &["profile", "total"], &self.total),
            ("--rate", &["profile", "rate"], &self.rate),
            ("--latent", &["profile", "latent"], &self.latent),
            ("--r0", &["calibrate", "r0"], &self.r0),
            ("--growth-rate", &["calibrate", "growth_rate"], &self.growth_rate),
            ("--doubling-time", &["calibrate", "doubling_time"], &self.doubling_time),
            ("--generation-time", &["calibrate", "generation_time"], &self.generation_time),
            ("--time-unit", &["time_unit"], &self.time_unit),
        ]
    }
}

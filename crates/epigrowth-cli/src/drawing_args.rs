//! The arguments with which a command allows for the uncertainty of its model.

use std::path::{Path, PathBuf};

use epigrowth_commands::Drawing;

use crate::count_arg::whole_number;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Uncertainty")]
pub(crate) struct DrawingArgs {
    /// A table of draws of the model's keys, such as a posterior [default: draws from the model's priors, if it has any]
    #[arg(long, value_name = "FILE")]
    draws: Option<PathBuf>,

    /// How many draws to use; 0 takes the model as exact [default: the whole table, or 1024 from priors, or 128 if the model is sampled]
    #[arg(long, value_name = "N", value_parser = whole_number)]
    draw_count: Option<u64>,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct LevelArg {
    /// The chance that an interval covers the truth
    #[arg(long, value_name = "CHANCE", default_value_t = Drawing::default().level, allow_negative_numbers = true)]
    pub(crate) level: f64,
}

impl DrawingArgs {
    pub(crate) fn file(&self) -> Option<&Path> {
        self.draws.as_deref()
    }

    /// The draws, for intervals at a `level`.
    pub(crate) fn at(&self, level: Option<LevelArg>) -> Drawing {
        let level = level.map_or(Drawing::default().level, |own| own.level);
        Drawing { draws: self.draws.clone().map(Into::into), draw_count: self.draw_count, level }
    }
}

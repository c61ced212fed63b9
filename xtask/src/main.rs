//! Tasks for developers, run as `cargo xtask TASK`.

mod bench;
mod figures;
mod table;
mod tables;

use std::path::{Path, PathBuf};

use clap::Parser;

/// Tasks for epigrowth's developers
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time epigrowth and its peers on the same jobs, and print the ratios
    Bench {
        /// Which to run [default: all]
        groups: Vec<bench::Group>,
    },
    /// Draw the paper's figures in docs/figures, as SVG and PNG, with their numbers as CSV
    Figures,
    /// Write the golden tables in fixtures/tables
    Tables {
        /// Change nothing, and fail if a table is out of date
        #[arg(long)]
        check: bool,
    },
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench { groups } => bench::run(&groups),
        Task::Figures => figures::run(),
        Task::Tables { check } => tables::run(check),
    }
}

//! Tasks for developers, run as `cargo xtask TASK`.

mod bench;

use clap::Parser;

/// Tasks for epigrowth's developers
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time epigrowth and SciPy on the same jobs, and print the ratios
    Bench {
        /// Which to run [default: all]
        groups: Vec<bench::Group>,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench { groups } => bench::run(&groups),
    }
}

//! Tasks for developers, run as `cargo xtask TASK`.

mod bench;
mod peer;

use clap::Parser;

/// Tasks for epigrowth's developers
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time epigrowth and SciPy on the same jobs, and print the ratios
    Bench,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench => bench::run(),
    }
}

//! The `epigrowth` command: arguments in, library calls, results out. No mathematics lives here.

mod commands;
mod count_arg;
mod csv_line;
mod drawing_args;
mod effort_args;
mod failure;
mod model_args;
mod output;
mod plot_arg;
mod progress;
mod reading_args;
mod shell;

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{
    completions, curve, example, fit, graph, infer, intervals, rt, simulate, solve, sweep, validate,
};
use crate::failure::Failure;

/// Exact growth rates, R0 and generation times of epidemics on contact networks.
#[derive(Debug, Parser)]
#[command(name = "epigrowth", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Start with:
  epigrowth example covid-19 > model.toml
  epigrowth solve model.toml
  epigrowth fit cases.csv --model model.toml

Exit status: 0 answered; 1 `validate` found a mismatch; 2 bad input; 3 valid input, but no answer
that can be vouched for.";

#[derive(Debug, Subcommand)]
enum Command {
    Solve(Box<solve::Args>),
    Sweep(Box<sweep::Args>),
    Curve(Box<curve::Args>),
    Intervals(Box<intervals::Args>),
    Fit(Box<fit::Args>),
    Rt(Box<rt::Args>),
    Infer(Box<infer::Args>),
    Graph(graph::Args),
    Simulate(Box<simulate::Args>),
    Validate(Box<validate::Args>),
    Example(example::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|failure| failure.report())
}

fn run(command: Command) -> Result<ExitCode, Failure> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    match command {
        Command::Solve(args) => args.run(&mut out)?,
        Command::Sweep(args) => args.run(&mut out)?,
        Command::Curve(args) => args.run(&mut out)?,
        Command::Intervals(args) => args.run(&mut out)?,
        Command::Fit(args) => args.run(&mut out)?,
        Command::Rt(args) => args.run(&mut out)?,
        Command::Infer(args) => args.run(&mut out)?,
        Command::Graph(args) => args.run(&mut out)?,
        Command::Simulate(args) => args.run(&mut out)?,
        Command::Validate(args) => return args.run(&mut out),
        Command::Example(args) => args.run(&mut out)?,
        Command::Completions(args) => args.run(Cli::command(), &mut out)?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

#[test]
fn every_setting_is_spelt_as_a_flag_that_exists() {
    let cli = Cli::command();
    let arguments = cli.get_subcommands().flat_map(clap::Command::get_arguments);
    let flags: Vec<&str> = arguments.filter_map(clap::Arg::get_long).collect();
    for &setting in epigrowth_text::Setting::ALL {
        let spelt = shell::flag(setting, None);
        assert!(flags.contains(&spelt.split_once("--").unwrap().1), "{spelt}");
    }
}

//! The `simulate` command on one core, against EoN and NEXT-Net.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use epigrowth::text::{number, significant};
use serde::Deserialize;
use serde_json::{Value, json};

use super::fastest;
use super::peer::Peer;
use super::program::Program;

const SEEDS: u32 = 20;
const ROUNDS: u32 = 5;

#[derive(Clone, Copy, Deserialize)]
struct Epidemics {
    seconds: f64,
    infections: f64,
}

pub(super) fn run(eon: &mut Peer, next_net: Option<&Path>) -> Result<()> {
    let program = Program::build()?;
    println!(
        "{:<42}{:>12}{:>12}{:>8}",
        "million infections a second", "epigrowth", "peer", "ratio"
    );
    let turn = |_| {
        let theirs = eon.ask(&json!({"nodes": 100_000, "seeds": SEEDS, "seed": 1}))?;
        Ok([simulate(&program, "--nodes 1e5 --runs 40")?.0, theirs])
    };
    let [ours, theirs] = best((0..ROUNDS).map(turn))?;
    compare("EoN, 1e5 nodes, with the graph", ours, 40.0, theirs)?;

    let Some(next_net) = next_net else {
        println!("For NEXT-Net, give the path of its program with --next-net.");
        return Ok(());
    };
    let infections = count_next_net(next_net)?;
    let turn = |_| {
        let theirs = |until| {
            Ok::<_, anyhow::Error>(Epidemics {
                seconds: time_next_net(next_net, until)?,
                infections,
            })
        };
        let ours =
            |limit| simulate(&program, &format!("--nodes 1e6 --runs 4 {limit}")).map(|run| run.0);
        Ok([ours("")?, theirs("1000")?, ours("--until 0")?, theirs("0")?])
    };
    let [ours, theirs, our_graph, their_graph] = best((0..ROUNDS).map(turn))?;
    compare("NEXT-Net, 1e6 nodes, with the graph", ours, 4.0, theirs)?;
    let without = |whole: Epidemics, graph: Epidemics| Epidemics {
        seconds: whole.seconds - graph.seconds,
        ..whole
    };
    compare(
        "NEXT-Net, 1e6 nodes, the epidemic alone",
        without(ours, our_graph),
        4.0,
        without(theirs, their_graph),
    )
}

/// One whole epidemic on 10⁸ nodes.
pub(super) fn run_huge() -> Result<()> {
    let (Epidemics { seconds, infections }, megabytes) =
        simulate(&Program::build()?, "--nodes 1e8")?;
    let bytes = number(megabytes.map(|megabytes| megabytes / 100.0));
    println!(
        "1e8 nodes: {infections} infections in {} s, and {bytes} bytes a node",
        significant(seconds, 3)
    );
    Ok(())
}

/// The fastest turn of each job.
fn best<const N: usize>(
    turns: impl Iterator<Item = Result<[Epidemics; N]>>,
) -> Result<[Epidemics; N]> {
    let turns: Vec<_> = turns.collect::<Result<_>>()?;
    let seconds =
        |job: usize| fastest(&turns.iter().map(|turn| turn[job].seconds).collect::<Vec<_>>());
    Ok(std::array::from_fn(|job| Epidemics { seconds: seconds(job), ..turns[0][job] }))
}

fn compare(job: &str, ours: Epidemics, runs: f64, theirs: Epidemics) -> Result<()> {
    ensure!(
        (ours.infections / runs / theirs.infections - 1.0).abs() < 0.01,
        "{job}: the final sizes differ"
    );
    let ours = 1e-6 * ours.infections / ours.seconds;
    let theirs = 1e-6 * theirs.infections / theirs.seconds;
    let ratio = significant(ours / theirs, 3);
    let ours = significant(ours, 3);
    let theirs = significant(theirs, 3);
    println!("{job:<42}{ours:>12}{theirs:>12}{ratio:>8}");
    Ok(())
}

fn simulate(program: &Program, size: &str) -> Result<(Epidemics, Option<f64>)> {
    let model = "--network poisson(mean=5) --period gamma(shape=4,mean=1) --rate 0.6";
    let line = format!("simulate {model} --initial {SEEDS} {size} --threads 1 --format json");
    let run = program.run(&line.split_whitespace().collect::<Vec<_>>())?;
    let answer: Value = serde_json::from_str(&run.output)?;
    let runs = answer["runs"].as_array().context("no runs")?;
    let infections = runs.iter().filter_map(|run| run["infections"].as_f64()).sum();
    Ok((Epidemics { seconds: run.seconds, infections }, run.megabytes))
}

fn next_net(path: &Path, until: &str, report: &str) -> Result<String> {
    let mut command = Command::new(path);
    command.args([
        "-p",
        "exponential(0.6)",
        "-r",
        "gamma(1, 0.25)",
        "-n",
        "erdos_renyi(1000000, 5)",
    ]);
    command.args(["-s", "SIR=1", "-z", "1", "-t", until, "-w", report]);
    command.args((1..=SEEDS).flat_map(|node| ["-i".into(), node.to_string()]));
    let output = command.output().with_context(|| format!("cannot run {}", path.display()))?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn count_next_net(path: &Path) -> Result<f64> {
    Ok(next_net(path, "1000", "e")?.matches("infection\t").count() as f64)
}

/// Times NEXT-Net. It reports only changes to the network, of which there are none, so no time goes to printing.
fn time_next_net(path: &Path, until: &str) -> Result<f64> {
    let start = Instant::now();
    next_net(path, until, "n").map(|_| start.elapsed().as_secs_f64())
}

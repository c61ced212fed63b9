//! Rows of a sweep among age groups, from the command, against SciPy on a sample of them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use epigrowth::text::significant;
use serde_json::{Value, json};

use super::peer::{Peer, Timing};
use super::program::Program;
use super::{AGREEMENT, fastest};

const ROUNDS: usize = 8;
/// How many of a sweep's rows SciPy solves.
const SAMPLE: usize = 8;

/// `surveyed` is a model whose groups and first layer are timed too.
pub(super) fn run(peer: &mut Peer, surveyed: Option<&Path>) -> Result<()> {
    let program = Program::build()?;
    let surveyed = surveyed.map(|path| read(&program, path)).transpose()?;
    println!("{:24}{:>16}{:>13}{:>9}", "groups", "epigrowth (µs)", "SciPy (µs)", "ratio");
    let populations = [("made up", by_age(15)), ("made up", by_age(100))];
    for (name, population) in
        surveyed.map(|population| ("surveyed", population)).into_iter().chain(populations)
    {
        let model = model(population)?;
        let count = model["groups"].as_array().map_or(0, Vec::len);
        let [ours, theirs] = compare(&program, peer, &model, 400_000 / count)?;
        let [ours, theirs, ratio] =
            [1e6 * ours, 1e6 * theirs, theirs / ours].map(|value| significant(value, 3));
        println!("{:24}{ours:>16}{theirs:>13}{ratio:>9}", format!("{count}, {name}"));
    }
    Ok(())
}

/// The model at `path`, with the numbers of its files written in.
fn read(program: &Program, path: &Path) -> Result<Value> {
    let path = std::path::absolute(path)?;
    program.run(&["solve", &path.to_string_lossy(), "--write-model", "surveyed.json"])?;
    Ok(serde_json::from_slice(&fs::read(program.folder().join("surveyed.json"))?)?)
}

/// Groups up to the age of 75, who mostly meet those of their own age, and those a generation away.
pub(super) fn by_age(count: u32) -> Value {
    let width = 75.0 / f64::from(count);
    let ages = || (0..count).map(|group| width * f64::from(group));
    let near = |gap: f64, spread: f64| (-(gap / spread).powi(2)).exp();
    let contacts = |own: f64, other: f64| {
        let gap = (own - other).abs();
        let per_person =
            0.07 + 0.8 * near(own, 40.0) * near(gap, 4.0) + 0.1 * near(gap - 28.0, 8.0);
        width * per_person * (1.0 - other / 200.0)
    };
    let groups: Vec<Value> =
        ages().map(|age| json!({"name": age.to_string(), "size": 100.0 - age / 2.0})).collect();
    let rows: Vec<Vec<f64>> =
        ages().map(|own| ages().map(|other| contacts(own, other)).collect()).collect();
    json!({"groups": groups, "layers": [{"contacts": rows}]})
}

/// A model with the contacts of `population` as edges, and a different susceptibility for each group.
fn model(mut population: Value) -> Result<Value> {
    let groups = population["groups"].as_array_mut().context("the model has no groups")?;
    let count = groups.len() as f64;
    for (index, group) in groups.iter_mut().enumerate() {
        group["susceptibility"] = (0.5 + index as f64 / count).into();
    }
    Ok(json!({
        "groups": population["groups"],
        "layers": [{"name": "all", "kind": "edges", "contacts": population["layers"][0]["contacts"]}],
        "profile": {"kind": "time-varying", "timing": {"kind": "weibull", "shape": 2.826, "scale": 5.665}},
    }))
}

/// The best time for a row on each side, in seconds. Ours includes starting the program.
fn compare(program: &Program, peer: &mut Peer, model: &Value, rows: usize) -> Result<[f64; 2]> {
    fs::write(program.folder().join("model.json"), model.to_string())?;
    let command = format!(
        "sweep model.json --only network.growth_rate --threads 1 --vary profile.total=0.15:0.4:{rows}"
    );
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    for _ in 0..ROUNDS {
        let run = program.run(&command.split(' ').collect::<Vec<_>>())?;
        let cells =
            |row: &str| row.split(',').take(2).map(str::parse).collect::<Result<Vec<f64>, _>>();
        let sample = run
            .output
            .lines()
            .skip(1)
            .step_by(rows / SAMPLE)
            .map(cells)
            .collect::<Result<Vec<_>, _>>()?;
        let totals: Vec<f64> = sample.iter().map(|row| row[0]).collect();
        let timing: Timing = peer.ask(&json!({"model": model, "totals": totals}))?;
        let agree = sample
            .iter()
            .zip(&timing.growth_rates)
            .all(|(row, theirs)| (row[1] / theirs - 1.0).abs() <= AGREEMENT);
        ensure!(agree, "SciPy's growth rates differ from the sweep's");
        ours.push(run.seconds / rows as f64);
        theirs.push(timing.seconds_per_solve);
    }
    Ok([fastest(&ours), fastest(&theirs)])
}

//! An effective draw of a posterior with three keys, against one of EoN's curves, and against emcee on a Markov model.

use std::fs;

use anyhow::{Context, Result, ensure};
use epigrowth::text::significant;
use rand::{RngExt, SeedableRng};
use rand_distr::Poisson;
use serde::Deserialize;
use serde_json::{Value, json};

use super::fastest;
use super::peer::Peer;
use super::program::Program;

const ROUNDS: usize = 6;
/// The days that have counts.
const DAYS: std::ops::Range<usize> = 20..100;
const STRENGTH: &str = "schedule.lockdown.strength";
const SEEDS: &str = "initial.people";

#[derive(Deserialize)]
struct Curves {
    seconds: f64,
}

#[derive(Deserialize)]
struct Chains {
    seconds: f64,
    effective_draws: f64,
    means: [f64; 3],
}

/// The whole command's seconds for each effective draw, and its answer.
fn infer(program: &Program) -> Result<(f64, Value)> {
    let run = program.run(&[
        "infer",
        "model.json",
        "deaths.csv",
        "--family",
        "poisson",
        "--threads",
        "1",
        "--format",
        "json",
    ])?;
    let answer: Value = serde_json::from_str(&run.output)?;
    Ok((
        run.seconds
            / answer["diagnostics"]["effective_draws"]
                .as_f64()
                .context("there are no diagnostics")?,
        answer,
    ))
}

pub(super) fn run(ebcm: &mut Peer, emcee: &mut Peer) -> Result<()> {
    let program = Program::build()?;
    let milliseconds = |seconds: f64| significant(1e3 * seconds, 3);
    lay_out(&program, &on_network())?;
    let (mut theirs, mut ours) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        theirs.push(ebcm.ask::<Curves>(&json!({"repeats": 200}))?.seconds);
        ours.push(infer(&program)?.0);
    }
    let [theirs, ours] = [fastest(&theirs), fastest(&ours)];
    println!("{:52}{:>10}{:>10}", "on one thread", "time (ms)", "ratio");
    println!("{:52}{:>10}", "one of EoN's curves", milliseconds(theirs));
    println!(
        "{:52}{:>10}{:>10}",
        "an effective draw on a network, in EoN's curves",
        milliseconds(ours),
        significant(ours / theirs, 3)
    );

    let deaths = lay_out(&program, &markov())?;
    let (before, answer) = infer(&program)?;
    let keys = ["calibrate.r0", STRENGTH, SEEDS];
    let [means, sds] = ["mean", "sd"]
        .map(|field| keys.map(|key| answer["estimates"][key][field].as_f64().unwrap_or(f64::NAN)));
    let chains: Chains =
        emcee.ask(&json!({"first_day": DAYS.start, "deaths": deaths, "start": means}))?;
    let gap = (0..keys.len())
        .map(|key| (chains.means[key] - means[key]).abs() / sds[key])
        .fold(0.0, f64::max);
    ensure!(gap < 0.2, "emcee's means are {:?}, and ours {means:?}", chains.means);
    let (theirs, ours) = (chains.seconds / chains.effective_draws, before.min(infer(&program)?.0));
    println!("{:52}{:>10}", "an effective draw of a Markov model, by emcee", milliseconds(theirs));
    println!(
        "{:52}{:>10}{:>10}",
        "the same by infer, and how many times as fast",
        milliseconds(ours),
        significant(theirs / ours, 3)
    );
    println!(
        "The two means of each key differ by at most {} standard deviations.",
        significant(gap, 2)
    );
    Ok(())
}

/// Writes a model, and Poisson deaths from its curve at its own values. Returns those.
fn lay_out(program: &Program, model: &Value) -> Result<Vec<f64>> {
    fs::write(program.folder().join("model.json"), model.to_string())?;
    let curve = program.run(&[
        "curve",
        "model.json",
        "--step",
        "1",
        "--until",
        "100",
        "--draw-count",
        "0",
        "--format",
        "json",
    ])?;
    let curve: Value = serde_json::from_str(&curve.output)?;
    let dead = |day: usize| {
        curve["rows"][day]["outcomes"]["deaths"]["cumulative"]
            .as_f64()
            .context("a row has no deaths")
    };
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let deaths: Vec<f64> = DAYS
        .map(|day| Ok(random.sample(Poisson::new(dead(day + 1)? - dead(day)?)?)))
        .collect::<Result<_>>()?;
    let rows: String = DAYS.zip(&deaths).map(|(day, deaths)| format!("{day},{deaths}\n")).collect();
    fs::write(program.folder().join("deaths.csv"), format!("day,deaths\n{rows}"))?;
    Ok(deaths)
}

/// A lockdown among two million people, with priors on its strength, on the first cases, and on one more key.
fn under_lockdown(delay: &Value, key: &str, prior: &Value) -> Value {
    json!({
        "population": 2e6,
        "initial": {"people": 80},
        "schedule": [{"name": "lockdown", "from": 38, "strength": 0.3}],
        "outcomes": [{"name": "deaths", "probability": 0.01, "delay": delay}],
        "priors": {key: prior, STRENGTH: {"kind": "uniform", "min": 0, "max": 1}, SEEDS: {"kind": "lognormal", "meanlog": 4, "sdlog": 1.5}},
    })
}

fn on_network() -> Value {
    let prior = json!({"kind": "lognormal", "meanlog": -1.2, "sdlog": 0.5});
    let mut model =
        under_lockdown(&json!({"kind": "gamma", "mean": 18, "sd": 7}), "profile.total", &prior);
    model["network"] = json!({"kind": "negative-binomial", "mean": 6, "dispersion": 2});
    model["profile"] = json!({"kind": "time-varying", "total": 0.31, "timing": {"kind": "weibull", "shape": 2.826, "scale": 5.665}});
    model
}

fn markov() -> Value {
    let prior = json!({"kind": "lognormal", "meanlog": 1, "sdlog": 0.5});
    let mut model =
        under_lockdown(&json!({"kind": "exponential", "mean": 18}), "calibrate.r0", &prior);
    model["profile"] = json!({"kind": "sir", "period": {"kind": "exponential", "mean": 5}});
    model["calibrate"] = json!({"r0": 2});
    model
}

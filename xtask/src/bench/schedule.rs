//! Rows of a sweep for the peak under a schedule, against one curve with none from EoN's edge-based model.

use std::fs;

use anyhow::{Result, ensure};
use epigrowth::text::significant;
use serde::Deserialize;
use serde_json::{Value, json};

use super::fastest;
use super::groups::by_age;
use super::peer::Peer;
use super::program::Program;

const ROUNDS: usize = 6;
/// The days that strengths change on: a quarter, a year and three years.
const DAYS: [u32; 3] = [91, 365, 1095];

#[derive(Deserialize)]
struct Reply {
    seconds: f64,
}

pub(super) fn run(peer: &mut Peer) -> Result<()> {
    let program = Program::build()?;
    let row = |model: &Value, totals: &str, rows: u32| -> Result<f64> {
        fs::write(program.folder().join("model.json"), model.to_string())?;
        let command = format!(
            "sweep model.json --only peak.time --threads 1 --vary profile.total={totals}:{rows}"
        );
        let run = program.run(&command.split(' ').collect::<Vec<_>>())?;
        let has_peak =
            |row: &str| row.split(',').nth(1).is_some_and(|time| time.parse::<f64>().is_ok());
        ensure!(run.output.lines().skip(1).all(has_peak), "a row has no peak");
        Ok(run.seconds / f64::from(rows))
    };
    let best = |model: &Value, totals: &str, rows: u32| -> Result<f64> {
        Ok(fastest(&(0..ROUNDS).map(|_| row(model, totals, rows)).collect::<Result<Vec<_>>>()?))
    };
    let milliseconds = |seconds: f64| significant(1e3 * seconds, 3);

    let lockdown =
        on_network(&json!({"name": "lockdown", "from": 30, "until": 60, "strength": 0.35}));
    let mut theirs = Vec::new();
    let mut ours = Vec::new();
    for _ in 0..ROUNDS {
        theirs.push(peer.ask::<Reply>(&json!({"repeats": 200}))?.seconds);
        ours.push(row(&lockdown, "0.3:0.6", 1000)?);
    }
    let [theirs, ours] = [fastest(&theirs), fastest(&ours)];
    println!("{:40}{:>10}{:>10}", "one curve", "time (ms)", "ratio");
    println!("{:40}{:>10}", "EoN, Markov profile, no schedule", milliseconds(theirs));
    println!(
        "{:40}{:>10}{:>10}",
        "Weibull timing, a lockdown",
        milliseconds(ours),
        significant(theirs / ours, 3)
    );
    println!(
        "{:40}{:>10}",
        "16 ages, four layers, five entries",
        milliseconds(best(&ages(), "0.12:0.2", 50)?)
    );

    println!("\n{:40}{:>10}{:>16}", "daily strengths on a network", "time (ms)", "for a day (ms)");
    for days in DAYS {
        let rows = (0..days).map(|day| format!("{day},{}\n", 0.5 + 0.15 * f64::from(day).sin()));
        fs::write(
            program.folder().join("daily.csv"),
            format!("time,strength\n{}", rows.collect::<String>()),
        )?;
        let time = best(
            &on_network(&json!({"name": "mobility", "strength": {"file": "daily.csv"}})),
            "0.43:0.47",
            4,
        )?;
        println!(
            "{:40}{:>10}{:>16}",
            format!("{days} days"),
            milliseconds(time),
            milliseconds(time / f64::from(days))
        );
    }
    Ok(())
}

fn profile() -> Value {
    json!({"kind": "time-varying", "timing": {"kind": "weibull", "shape": 2.826, "scale": 5.665}})
}

fn on_network(entry: &Value) -> Value {
    json!({"network": {"kind": "poisson", "mean": 6}, "profile": profile(), "schedule": [entry]})
}

/// Sixteen ages of one size, with edges at home and casual contacts elsewhere, under five measures.
fn ages() -> Value {
    let population = by_age(16);
    let layer = |name: &str, kind: &str| json!({"name": name, "kind": kind, "contacts": population["layers"][0]["contacts"], "strength": 0.25});
    let groups: Vec<Value> =
        (0..16).map(|band| json!({"name": format!("band {band}"), "size": 1})).collect();
    let delay = json!({"kind": "gamma", "shape": 3, "mean": 5});
    json!({
        "groups": groups,
        "layers": [layer("home", "edges"), layer("school", "casual"), layer("work", "casual"), layer("other", "casual")],
        "profile": profile(),
        "schedule": [
            {"name": "advice", "from": 20, "strength": {"other": 0.8}},
            {"name": "schools", "from": 25, "until": 90, "strength": {"school": 0}},
            {"name": "lockdown", "from": 30, "until": 70, "strength": {"home": 1.2, "work": 0.3, "other": 0.3}},
            {"name": "testing", "from": 50, "isolation": {"coverage": 0.3, "delay": delay, "except": ["home"]}},
            {"name": "rollout", "from": 80, "until": 160, "vaccination": {"coverage": 0.6, "efficacy": 0.9}},
        ],
    })
}

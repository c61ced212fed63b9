//! The curve with households, against one simulated run among a million people.

use std::fs;

use anyhow::Result;
use epigrowth::text::significant;
use serde_json::{Value, json};

use super::fastest;
use super::groups::by_age;
use super::program::Program;

const ROUNDS: usize = 7;

pub(super) fn run() -> Result<()> {
    let program = Program::build()?;
    let seconds = |model: &Value, command: &str| -> Result<f64> {
        fs::write(program.folder().join("model.json"), model.to_string())?;
        Ok(program.run(&command.split(' ').collect::<Vec<_>>())?.seconds)
    };
    let mut at_home = weibull();
    at_home["schedule"] = json!([{"name": "lockdown", "from": 20, "until": 45, "strength": {"other": 0.3, "home": 2}}]);
    let curve = "curve model.json --format json --threads 1";
    let cases = [
        (
            "one simulated run, Weibull timing",
            weibull(),
            "simulate model.json --nodes 1e6 --threads 1",
        ),
        ("households, Weibull timing", weibull(), curve),
        ("the same, with more contact at home for a time", at_home, curve),
        ("16 ages, a lockdown, admissions and a scenario", country(), curve),
        ("the same, on every core", country(), "curve model.json --format json"),
    ];
    let mut times = vec![Vec::new(); cases.len()];
    for _ in 0..ROUNDS {
        for ((_, model, command), times) in cases.iter().zip(&mut times) {
            times.push(seconds(model, command)?);
        }
    }
    println!(
        "{:50}{:>10}{:>16}",
        "the whole command, on one thread", "time (ms)", "simulated runs"
    );
    for ((name, ..), own) in cases.iter().zip(&times) {
        let [time, ratio] =
            [1e3, fastest(&times[0]).recip()].map(|scale| significant(scale * fastest(own), 3));
        println!("{name:50}{time:>10}{ratio:>16}");
    }
    Ok(())
}

fn weibull() -> Value {
    json!({
        "profile": {"kind": "time-varying", "timing": {"kind": "weibull", "shape": 2.826, "scale": 5.665}, "total": 0.3},
        "layers": [
            {"name": "home", "kind": "households", "sizes": [1, 2, 3, 4, 5], "weights": [29, 35, 16, 14, 6], "strength": 2},
            {"name": "other", "kind": "casual", "contacts": 4},
        ],
        "initial": {"share": 0.002},
    })
}

/// Sixteen ages in households, with a lockdown elsewhere, admissions by age, and that lockdown a week earlier.
fn country() -> Value {
    let ages = by_age(16);
    let name = |band: u32| format!("band {band}");
    let groups: Vec<Value> = (0..16)
        .map(|band| json!({"name": name(band), "size": ages["groups"][band as usize]["size"]}))
        .collect();
    let admitted: serde_json::Map<_, _> =
        (0..16).map(|band| (name(band), json!(0.002 * 1.3_f64.powi(band as i32)))).collect();
    json!({
        "population": 56e6,
        "start": "2020-02-01",
        "initial": {"people": 100},
        "groups": groups,
        "layers": [
            {"name": "home", "kind": "households", "sizes": [1, 2, 3, 4, 5, 6], "weights": [30, 34, 16, 13, 5, 2], "secondary_attack_rate": 0.2},
            {"name": "elsewhere", "kind": "casual", "contacts": ages["layers"][0]["contacts"]},
        ],
        "profile": {"kind": "time-varying", "timing": weibull()["profile"]["timing"]},
        "calibrate": {"r0": 3},
        "schedule": [{"name": "lockdown", "from": "2020-03-24", "until": "2020-06-01", "strength": {"elsewhere": 0.25}}],
        "outcomes": [{
            "name": "admissions",
            "probability": admitted,
            "delay": {"kind": "gamma", "mean": 10, "sd": 4},
            "stay": {"kind": "gamma", "mean": 9, "sd": 7},
        }],
        "scenarios": {"a week earlier": {"schedule": {"lockdown": {"from": "2020-03-17"}}}},
    })
}

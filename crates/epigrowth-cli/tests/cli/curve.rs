//! `curve`, and peaks in a sweep.

use serde_json::Value;

use crate::{codes, errors, sir};

const GROUPS: &str = "--set groups=[{name='=young'},{name='old',susceptibility=3}]";
const VACCINES: &str = "--set intervention.vaccination.coverage=0.2";

fn curve(flags: &str) -> Value {
    sir().line(&format!("curve sir.toml --format json {flags}")).json()
}

#[test]
fn the_step_and_the_end_change_only_which_rows_are_printed() {
    let fine = curve("--step 0.1");
    let coarse = curve("--step 7 --until 15");
    assert_eq!((&fine["peak"], &fine["final_size"]), (&coarse["peak"], &coarse["final_size"]));
    assert_eq!(coarse["rows"].as_array().unwrap().len(), 3);
    assert_eq!(fine["rows"][140], coarse["rows"][2]);
    assert_eq!(fine["rows"][3]["time"], 0.3);
    let last = fine["rows"].as_array().unwrap().last().unwrap()["cumulative"].as_f64().unwrap();
    assert!((last / fine["final_size"].as_f64().unwrap() - 1.0).abs() < 1e-4);
}

#[test]
fn the_baseline_is_the_curve_with_no_intervention() {
    let with = curve(&format!("{GROUPS} {VACCINES} --step 5 --until 40"));
    let without = curve(&format!("{GROUPS} --step 5 --until 40"));
    for key in ["peak", "final_size", "groups", "rows"] {
        assert_eq!(with["baseline"][key], without[key]);
    }
    assert_eq!(codes(&with), ["under-intervention"]);
    // First cases are drawn by susceptibility.
    assert!(
        (without["rows"][0]["groups"]["old"]["cumulative"].as_f64().unwrap() - 1.5e-4).abs()
            < 1e-15
    );

    let table = sir()
        .line(&format!("curve sir.toml {GROUPS} {VACCINES} --step 5 --until 40 --format csv"))
        .table();
    assert_eq!(table[0][..4], ["time", "incidence", "cumulative", "groups.=young.incidence"]);
    let index =
        table[0].iter().position(|header| header == "baseline.groups.old.cumulative").unwrap();
    assert_eq!(
        table[4][index].parse::<f64>().unwrap(),
        without["rows"][3]["groups"]["old"]["cumulative"]
    );
}

#[test]
fn a_sweep_has_the_peak_of_the_curve() {
    let flags = format!("{VACCINES} --initial-share 0.01");
    let table = sir()
        .line(&format!(
            "sweep sir.toml --vary network.mean=6,8 --only peak.time,peak.incidence {flags}"
        ))
        .table();
    let peak = &curve(&flags)["peak"];
    assert_eq!(table[1][1].parse::<f64>().unwrap(), peak["time"]);
    assert_eq!(table[1][2].parse::<f64>().unwrap(), peak["incidence"]);
}

#[test]
fn bad_input_names_the_remedy() {
    let commands = [
        "curve sir.toml --initial-share 0",
        "curve sir.toml --initial-share 1.5",
        "curve sir.toml --initial-share nan",
        &format!("curve sir.toml --initial-share 0.7 {GROUPS}"),
        "curve sir.toml --step 0",
        "curve sir.toml --until -1",
        "curve sir.toml --step 1e-6",
        "curve sir.toml --network moments(mean=4,variance=9)",
        "sweep sir.toml --vary network.mean=3,4 --only peak.height",
    ];
    insta::assert_snapshot!(errors(&sir(), &commands));
}

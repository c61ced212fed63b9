//! Scenarios, and critical values that hold a result at a limit.

use crate::codes;
use crate::outcomes::{LOCKDOWN, assert_near, at, town};

const SCENARIOS: &str = r#"
[scenarios."a week earlier"]
schedule.lockdown.from = 2020-02-18

[scenarios.immune]
immune = 0.2
"#;
const BEDS: &str = "outcomes.admissions.peak_occupancy.people";

#[test]
fn each_scenario_is_the_answer_with_its_overrides() {
    let (with, without) = (town(&(LOCKDOWN.to_owned() + SCENARIOS)), town(LOCKDOWN));
    for command in ["solve", "curve --until 50", "simulate --nodes 2e4 --initial 20 --runs 2"] {
        let line = format!("{command} model.toml --format json");
        let mut answer = with.line(&line).json();
        let scenarios = answer.as_object_mut().unwrap().remove("scenarios").unwrap();
        assert_eq!(answer, without.line(&line).json());
        for (name, set) in
            [("a week earlier", "schedule.lockdown.from=2020-02-18"), ("immune", "immune=0.2")]
        {
            let mut scenario = scenarios[name].clone();
            assert_eq!(
                scenario.as_object_mut().unwrap().shift_remove("difference").is_some(),
                command.starts_with("curve")
            );
            assert_eq!(scenario, without.line(&format!("{line} --set {set}")).json());
        }
    }
    let table = |command: &str| {
        let text = with.line(&format!("{command} model.toml")).text();
        text[text.find("\nscenario").unwrap()..].to_owned()
    };
    insta::assert_snapshot!(table("solve") + &table("curve"));
}

#[test]
fn the_critical_date_is_the_last_that_keeps_the_limit() {
    let folder = town(LOCKDOWN);
    let flags = format!("--critical schedule.lockdown.from --limit {BEDS}=2_000");
    let beds = |from: &str| {
        let line = format!("curve model.toml --format json --set schedule.lockdown.from={from}");
        at(&folder.line(&line).json(), BEDS)
    };
    for start in [5, 24, 200] {
        let answer = folder
            .line(&format!(
                "solve model.toml --format json {flags} --set schedule.lockdown.from={start}"
            ))
            .json();
        let time = at(&answer, "critical.value");
        assert_near(beds(&time.to_string()), 2000.0, 1e-5);
        assert_eq!(
            beds(answer["critical"]["date"].as_str().unwrap()),
            beds(&time.floor().to_string())
        );
        assert!(
            beds(&time.floor().to_string()) < 2000.0 && beds(&time.ceil().to_string()) > 2000.0
        );
    }
    let rows = folder
        .line(&format!("sweep model.toml --vary profile.rate=0.5,0.6 --only final_size {flags}"))
        .table();
    assert_eq!(rows[0][2..5], ["critical.value", "critical.nearest", "critical.trend"]);
    assert_near(beds(&rows[1][2]), 2000.0, 1e-5);
}

#[test]
fn a_limit_that_no_date_reaches_is_said_to_be_so() {
    let line = format!(
        "solve model.toml --format json --critical schedule.lockdown.from --limit {BEDS}=1e5"
    );
    let answer = town(LOCKDOWN).line(&line).json();
    assert!(answer["critical"]["value"].is_null() && codes(&answer).contains(&"always-below-one"));
    let unchecked = town("").line("curve model.toml --format json").json();
    assert_near(at(&answer, "critical.nearest"), at(&unchecked, BEDS), 1e-4);
}

#[test]
fn a_range_of_dates_has_whole_days() {
    let dates = |range: &str| {
        let rows = town(LOCKDOWN)
            .line(&format!("sweep model.toml --vary schedule.lockdown.from={range}"))
            .table();
        assert!(rows[0].iter().any(|header| header == BEDS));
        rows[1..].iter().map(|row| row[0].clone()).collect::<Vec<_>>()
    };
    assert_eq!(dates("2020-02-28:2020-03-01"), ["2020-02-28", "2020-02-29", "2020-03-01"]);
    assert_eq!(dates("2020-02-20:2020-03-05:3"), ["2020-02-20", "2020-02-27", "2020-03-05"]);
}

#[test]
fn a_critical_strength_holds_the_final_size() {
    let line = "solve model.toml --format json --critical schedule.lockdown.strength --limit final_size=0.4";
    let strength = at(&town(LOCKDOWN).line(line).json(), "critical.value");
    let line =
        format!("curve model.toml --format json --set schedule.lockdown.strength={strength}");
    assert_near(at(&town(LOCKDOWN).line(&line).json(), "final_size"), 0.4, 1e-5);
}

#[test]
fn an_epidemic_that_a_measure_ends_for_good_has_a_note() {
    for (until, has_died) in [(100, false), (1_000_000, true)] {
        let line = format!("curve model.toml --format json --set schedule.lockdown.until={until}");
        let answer = town(LOCKDOWN).line(&line).json();
        assert_eq!(codes(&answer).contains(&"died-out"), has_died);
        assert_eq!(at(&answer, "final_size") < 0.4, has_died);
    }
}

//! Observed generation intervals, and results that must say which question they answer.

use std::collections::HashMap;
use std::f64::consts::LN_2;

use serde_json::Value;

use crate::{Folder, codes, sir};

const INTERVAL: &str = "gamma(mean=5,sd=2)";
const TRIANGLES: &str = r#"[[layers]]
name = "teams"
kind = "cliques"
size = 3
memberships = { kind = "poisson", mean = 2 }
"#;
const HOMES: &str = r#"[[layers]]
name = "home"
kind = "households"
sizes = [2, 5]
weights = [1, 1]
secondary_attack_rate = 0.7

[[layers]]
name = "street"
kind = "casual"
contacts = 1
"#;

fn json(folder: &Folder, command: &str) -> Value {
    folder.line(&format!("{command} --format json")).json()
}

#[track_caller]
fn assert_near(actual: &Value, expected: f64, tolerance: f64) {
    assert!(
        (actual.as_f64().unwrap() / expected - 1.0).abs() < tolerance,
        "{actual} against {expected}"
    );
}

/// R0 under homogeneous mixing, with `INTERVAL` for the generation interval.
fn by_lotka_euler(rate: f64) -> f64 {
    (1.0 + 0.8 * rate).powf(6.25)
}

#[test]
fn ignoring_the_network_keeps_the_observations() {
    let folder = Folder::new().with("teams.toml", TRIANGLES).with("homes.toml", HOMES);
    for people in ["--network poisson(mean=3)", "teams.toml", "homes.toml"] {
        let answer = json(
            &folder,
            &format!("solve {people} --generation-interval {INTERVAL} --doubling-time 3"),
        );
        assert_near(&answer["network"]["generation_time"], 5.0, 1e-9);
        assert_near(&answer["network"]["naive_r0"], by_lotka_euler(LN_2 / 3.0), 1e-4);
        assert!(answer["network"]["apparent_r0"].as_f64() > answer["network"]["naive_r0"].as_f64());
    }
    let unobserved = json(&sir(), "solve sir.toml --doubling-time 3");
    assert_eq!(unobserved["network"]["naive_r0"], unobserved["network"]["apparent_r0"]);
}

#[test]
fn an_observed_interval_is_short_for_a_timing_and_a_generation_time() {
    let folder = Folder::new();
    let on_network = "--network poisson(mean=3) --r0 2";
    for command in ["solve", "intervals --step 1", "curve", "sweep --vary network.mean=4,5"] {
        let short =
            json(&folder, &format!("{command} {on_network} --generation-interval {INTERVAL}"));
        let long = json(
            &folder,
            &format!("{command} {on_network} --timing {INTERVAL} --generation-time 5"),
        );
        assert_eq!(
            short.get("rows").unwrap_or(&short),
            long.get("rows").unwrap_or(&long),
            "{command}"
        );
    }
    let vary = "--vary profile.timing.mean=4,6 --only network.generation_time";
    let rows = &json(
        &folder,
        &format!("sweep {on_network} --generation-interval {INTERVAL} {vary}"),
    )["rows"];
    assert_near(&rows[0]["network.generation_time"], 4.0, 1e-9);
    assert_near(&rows[1]["network.generation_time"], 6.0, 1e-9);

    folder
        .line(&format!(
            "solve {on_network} --generation-interval {INTERVAL} --write-model saved.toml"
        ))
        .text();
    assert_near(&json(&folder, "solve saved.toml")["network"]["generation_time"], 5.0, 1e-9);
}

#[test]
fn the_later_of_an_observed_interval_and_a_generation_time_stands() {
    let model = "network = { kind = 'poisson', mean = 4 }\n[profile]\nkind = 'time-varying'\ntotal = 0.5\n\
        timing = { kind = 'gamma', mean = 5, sd = 2 }\n";
    let target = "[calibrate]\ngeneration_time = 7\n";
    let folder = Folder::new()
        .with("observed.toml", format!("{model}observed = true\n"))
        .with("target.toml", format!("{model}{target}"))
        .with("both.toml", format!("{model}observed = true\n{target}"));
    let time =
        |args: &str| json(&folder, &format!("solve {args}"))["network"]["generation_time"].clone();
    assert_near(&time("observed.toml --generation-time 3"), 3.0, 1e-9);
    assert_near(&time(&format!("target.toml --generation-interval {INTERVAL}")), 5.0, 1e-9);
    assert!(folder.line("solve both.toml").error(2).contains("both set the time scale"));
}

#[test]
fn with_cliques_simulated_early_cases_have_the_observed_mean_interval() {
    for model in [TRIANGLES, HOMES] {
        let folder = Folder::new().with("model.toml", model);
        let model = "model.toml --generation-interval exponential(mean=5) --r0 1.8";
        let stretch =
            json(&folder, &format!("solve {model}"))["calibration"]["time_scale"].as_f64();
        assert!(stretch > Some(1.15), "{stretch:?}");
        json(&folder, &format!("simulate {model} --nodes 1e6 --initial 20 --runs 1 --log log.csv"));

        let log = folder.read("log.csv");
        let mut reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(&log[..]);
        let mut cases = HashMap::new();
        let mut intervals = Vec::new();
        for (order, row) in reader.records().map(Result::unwrap).enumerate() {
            let time: f64 = row[1].parse().unwrap();
            if let Some((500..8000, infected)) = cases.get(&row[2]) {
                intervals.push(time - infected);
            }
            cases.insert(row[3].to_owned(), (order, time));
        }
        // Its standard error is about 0.9%, and the depletion of susceptible people shortens it a little.
        assert_near(&(intervals.iter().sum::<f64>() / intervals.len() as f64).into(), 5.0, 0.05);
    }
}

#[test]
fn a_sweep_has_the_peak_with_and_without_the_intervention() {
    let folder = sir();
    let sweep = "sweep sir.toml --vary intervention.strength=0.7 --only network.r0,peak.time,baseline.peak.time";
    let row = &json(&folder, sweep)["rows"][0];
    let curve = json(&folder, "curve sir.toml --set intervention.strength=0.7");
    assert_near(&row["peak.time"], curve["peak"]["time"].as_f64().unwrap(), 1e-9);
    assert_near(
        &row["baseline.peak.time"],
        json(&folder, "curve sir.toml")["peak"]["time"].as_f64().unwrap(),
        1e-9,
    );
    let text = folder.line(&format!("{sweep} --format text")).text();
    assert!(
        text.contains(
            "Without the intervention: network.* and baseline.*. With the intervention: peak.*."
        ),
        "{text}"
    );
}

#[test]
fn the_naive_r0_comes_after_the_older_columns_of_csv() {
    let answer = json(&sir(), "solve sir.toml");
    for command in ["solve sir.toml --format csv", "sweep sir.toml --vary network.mean=6"] {
        let table = sir().line(command).table();
        let column = |name: &str| table[0].iter().position(|own| own == name);
        let naive = column("network.naive_r0").unwrap();
        assert!(column("error").or(column("notes")).unwrap() < naive);
        assert_near(&answer["network"]["naive_r0"], table[1][naive].parse().unwrap(), 1e-12);
    }
}

#[test]
fn groups_need_sizes_beside_a_matrix_that_is_not_reciprocal() {
    let folder =
        Folder::new().with("model.toml", "groups = [{ name = 'core' }, { name = 'rest' }]\n");
    let solve = |contacts: &str, sizes: &str| {
        let layers = format!("layers=[{{name='all',kind='casual',contacts={contacts}}}]");
        folder.line(&format!(
            "solve model.toml --timing {INTERVAL} --total 0.1 --set {layers} {sizes}"
        ))
    };
    let survey = "[[12,8],[0.2,1.5]]";
    assert!(solve(survey, "").error(2).contains("\"core\" has none"));
    assert!(solve(survey, "--set groups.core.size=1").error(2).contains("\"rest\" has none"));
    solve(survey, "--set groups.core.size=1 --set groups.rest.size=40").text();
    solve("[[0,3],[3,0]]", "").text();
}

/// The summary of the critical value of `key` at each of these values of R0, under homogeneous mixing.
fn critical_summary(key: &str, settings: &str, r0: &str) -> (Value, Value) {
    let sweep = format!(
        "sweep --timing {INTERVAL} {settings} --vary calibrate.r0={r0} --critical {key} --summary"
    );
    let summary = json(&Folder::new(), &sweep);
    (summary["columns"].as_array().unwrap().last().unwrap().clone(), summary)
}

#[test]
fn rows_with_no_critical_value_rank_beyond_those_with_one() {
    // The coverage that is needed is (1 - 1 / R0) / 0.8.
    let vaccine = "--set intervention.vaccination.efficacy=0.8";
    let (column, _) =
        critical_summary("intervention.vaccination.coverage", vaccine, "1.25,2,4,6,8");
    assert_near(&column["median"], 0.9375, 1e-9);
    assert_near(&column["lower"], 0.25 + 0.1 * (0.625 - 0.25), 1e-9);
    assert!(column["upper"].is_null() && column["mean"].is_null(), "{column}");

    let (column, summary) =
        critical_summary("intervention.vaccination.coverage", vaccine, "0.5,0.8,1.25,2,4");
    assert_near(&column["median"], 0.25, 1e-9);
    assert!(
        column["lower"].is_null() && codes(&summary).contains(&"some-need-nothing"),
        "{summary}"
    );

    // Here less is more: half of the cases are isolated, and R0 is halved at best.
    let isolation = "--set intervention.isolation={coverage=0.5,delay={kind='constant',value=3}}";
    let (column, _) = critical_summary(
        "intervention.isolation.delay.value",
        isolation,
        "1.1,1.2,1.3333333333333333,3,4",
    );
    // The median of the timing is 4.736.
    assert_near(&column["median"], 4.736, 1e-3);
    assert!(column["lower"].is_null() && column["upper"].is_number(), "{column}");
}

#[test]
fn a_decline_with_no_rate_ranks_below_every_growth_rate() {
    let model = "--timing lognormal(mean=5,sd=2)";
    let summary = json(
        &Folder::new(),
        &format!("sweep {model} --vary calibrate.r0=0.5,0.8,1.1,2,3 --summary"),
    );
    let is_rate = |column: &&Value| column["column"] == "homogeneous.growth_rate";
    let column = summary["columns"].as_array().unwrap().iter().find(is_rate).unwrap();
    let middle = json(&Folder::new(), &format!("solve {model} --r0 1.1"));
    assert_near(&column["median"], middle["homogeneous"]["growth_rate"].as_f64().unwrap(), 1e-9);
    assert!(column["lower"].is_null() && column["mean"].is_null(), "{column}");
}

#[test]
fn a_bound_from_drawn_cliques_is_the_growth_rate_that_they_alone_give() {
    let model = format!(
        "{TRIANGLES}secondary_attack_rate = 0.6\n[[layers]]\nname = 'street'\nkind = 'casual'\ncontacts = 1\n"
    );
    let folder = Folder::new().with("model.toml", model);
    let solve = format!("solve model.toml --timing {INTERVAL}");
    let alone =
        json(&folder, &format!("{solve} --total 1e-9"))["network"]["growth_rate"].as_f64().unwrap();
    let refusal = folder.line(&format!("{solve} --growth-rate 0.01")).error(2);
    assert!(refusal.contains(&format!("below about {alone:.3} per day")), "{alone}: {refusal}");
    assert_near(
        &json(&folder, &format!("{solve} --growth-rate {}", 1.001 * alone))["network"]["growth_rate"],
        1.001 * alone,
        1e-6,
    );
}

//! `[intervention]` and `--critical`.

use proptest::prelude::*;
use serde_json::Value;

use crate::{Folder, SIR, codes, errors, sir, solve_json};

const COVERAGE: &str = "intervention.vaccination.coverage";

const AGES: &str = r#"
groups = [{ name = "Child", size = 1 }, { name = "adult", size = 3 }]
layers = [
    { name = "home", kind = "households", sizes = [1, 2, 4], weights = [3, 4, 3], secondary_attack_rate = 0.3 },
    { name = "Out", kind = "casual", contacts = 4 },
]
profile = { kind = "sir", period = { kind = "exponential", mean = 4 }, latent = { kind = "exponential", mean = 2 } }
calibrate = { doubling_time = 4 }

[intervention]
strength = { Out = 0.9 }
vaccination = { coverage = { Child = 0.1, adult = 0.1 }, efficacy = 0.9 }
isolation = { coverage = 0.3, delay = { kind = "exponential", mean = 3 }, after = "latent", except = ["home"] }
"#;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn column(table: &[Vec<String>], header: &str) -> Vec<Option<f64>> {
    let index = table[0].iter().position(|own| own == header).unwrap();
    table[1..].iter().map(|row| row[index].parse().ok()).collect()
}

#[test]
fn a_key_of_the_model_overrides_it_as_it_would_be_saved() {
    let folder = Folder::new().with("ages.toml", AGES.split("[intervention]").next().unwrap());
    folder.line("solve ages.toml --write-model saved.toml").text();
    for change in [
        "layers.Out.contacts=2",
        "layers.home.secondary_attack_rate=0.1",
        "profile.period.mean=3",
        "profile.period=gamma(shape=2,mean=3)",
        "groups.Child.susceptibility=0.2",
    ] {
        let ours = folder
            .line(&format!("solve ages.toml --format json --set intervention.{change}"))
            .json();
        let saved = folder.line(&format!("solve saved.toml --format json --set {change}")).json();
        let miss =
            number(&ours["intervention"]["growth_rate"]) - number(&saved["network"]["growth_rate"]);
        assert!(miss.abs() < 1e-10, "{change}");
        assert!((number(&ours["network"]["doubling_time"]) - 4.0).abs() < 1e-9);
        assert!(!codes(&ours).contains(&"calibrated-after-override"));
    }
}

#[test]
fn a_saved_model_keeps_its_intervention() {
    let folder =
        Folder::new().with("in/ages.toml", AGES).with("in/delay.csv", "time,weight\n1,2\n3,1\n");
    let delay = "--set intervention.isolation.delay=discrete(file=in/delay.csv)";
    let first = folder
        .line(&format!("solve in/ages.toml {delay} --format json --write-model in/saved.toml"))
        .json();
    let again = folder.line("solve in/saved.toml --format json").json();
    assert!(
        (number(&first["intervention"]["r0"]) - number(&again["intervention"]["r0"])).abs() < 1e-9
    );
}

#[test]
fn where_no_value_is_enough_the_least_r0_is_given() {
    let answer = solve_json(
        SIR,
        &["--set", "intervention.vaccination.efficacy=0.3", "--critical", COVERAGE],
    );
    assert_eq!(answer["critical"]["value"], Value::Null);
    let min_r0 = 0.7 * number(&answer["network"]["r0"]);
    assert!((number(&answer["critical"]["nearest_r0"]) - min_r0).abs() < 1e-12);
    assert_eq!(codes(&answer), ["none-is-enough", "at-critical-value"]);

    let answer = solve_json(SIR, &["--set", "network.mean=1.5", "--critical", COVERAGE]);
    assert_eq!(codes(&answer), ["always-below-one"]);
}

#[test]
fn a_whole_number_has_the_last_value_at_which_the_epidemic_stops() {
    let answer =
        solve_json(SIR, &["--network", "regular(degree=9)", "--critical", "network.degree"]);
    assert_eq!(answer["critical"]["value"], 3.0);
    assert_eq!(codes(&answer), ["critical-jump"]);
}

#[test]
fn draws_give_an_interval_and_the_share_in_which_nothing_is_enough() {
    let draws = "calibrate.r0,Intervention.Vaccination.Efficacy,intervention\n2,1,a\n2,0.8,b\n4,1,c\n4,0.5,d\n";
    let folder = sir().with("draws.csv", draws);
    let summary = folder
        .line(&format!(
            "sweep sir.toml --draws draws.csv --critical {COVERAGE} --summary --format json"
        ))
        .json();
    let entry = summary["columns"].as_array().unwrap().last().unwrap();
    assert_eq!((&entry["column"], &entry["none_enough"]), (&"critical.value".into(), &0.25.into()));
    // The draws need 0.5, 0.625, 0.75 and more than all.
    assert!((number(&entry["median"]) - 0.6875).abs() < 1e-10 && entry["upper"].is_null());
    assert!(codes(&summary).contains(&"some-not-enough"));
}

#[test]
fn a_sweep_has_the_results_of_solve_and_keeps_the_case_of_names() {
    let draws =
        "intervention.strength.Out,intervention.vaccination.coverage.Child\n0.5,0.7\n0.9,0.1\n";
    let folder = Folder::new().with("ages.toml", AGES).with("draws.csv", draws);
    let table = folder.line("sweep ages.toml --draws draws.csv").table();
    let alone = &folder.line("solve ages.toml --format json").json()["intervention"];
    for (header, expected) in [
        ("intervention.r0", &alone["r0"]),
        ("intervention.groups.Child.final_size", &alone["groups"]["Child"]["final_size"]),
    ] {
        let [first, second] = column(&table, header)[..] else { panic!() };
        assert!((second.unwrap() - number(expected)).abs() < 1e-9 && first < second);
    }
}

#[test]
fn a_sampled_calibration_gives_the_critical_value_an_error_that_covers() {
    let exact = solve_json(AGES, &["--critical", "intervention.strength.Out"]);
    assert_eq!(exact["critical"]["standard_error"], Value::Null);
    // A shape that is not quite whole has no Markov chain.
    let latent = "profile.latent=gamma(shape=1.0000001,mean=2)";
    let drawn = solve_json(AGES, &["--set", latent, "--critical", "intervention.strength.Out"]);
    let error = number(&drawn["critical"]["standard_error"]["value"]);
    let miss = number(&drawn["critical"]["value"]) - number(&exact["critical"]["value"]);
    assert!(miss.abs() < 4.0 * error && error < 1e-3, "{miss} against {error}");
}

#[test]
fn fit_gives_r0_under_the_intervention() {
    let counts = Folder::new().line("example counts").text();
    let folder = sir().with("counts.csv", counts).with("draws.csv", "network.mean\n5\n6\n7\n");
    for draws in ["", "--draws draws.csv"] {
        let fit =
            format!("fit counts.csv --model sir.toml --set {COVERAGE}=0.25 --format json {draws}");
        let fit = folder.line(&fit).json();
        for end in ["estimate", "lower", "upper"] {
            let ratio =
                number(&fit["intervention"]["r0"][end]) / number(&fit["network"]["r0"][end]);
            assert!((ratio - 0.75).abs() < 1e-6);
        }
    }
}

#[test]
fn intervals_are_those_under_the_intervention() {
    let isolation = "intervention.isolation.delay=constant(value=2)";
    let answer =
        sir().line(&format!("intervals sir.toml --step 1 --format json --set {isolation}")).json();
    assert_eq!(answer["bins"].as_array().unwrap().len(), 2);
    assert_eq!(codes(&answer), ["under-intervention"]);
}

#[test]
fn bad_input_names_the_remedy() {
    let folder = sir().with("ages.toml", AGES);
    let commands = [
        "solve sir.toml --set intervention.vaccination.coverage=40",
        "solve ages.toml --set intervention.vaccination.efficacy=-0.1",
        "solve ages.toml --set intervention.isolation.coverage=nan",
        "solve ages.toml --set intervention.vaccination.coverage.child=0.5",
        "solve ages.toml --set intervention.strength.out=0.5",
        "solve ages.toml --set intervention.strength=-1",
        "solve ages.toml --set intervention.isolation.except=house",
        "solve ages.toml --set intervention.vaccination.priority=degree",
        "solve ages.toml --set intervention.vaccination.layer=home",
        "solve ages.toml --set intervention.vaccination.mode=leaki",
        "solve ages.toml --set intervention.calibrate.r0=1",
        "solve ages.toml --set intervention.layers.work.strength=1",
        "solve sir.toml --set intervention.network.mean=-1",
        "solve sir.toml --network moments(mean=4,variance=9) --set intervention.vaccination={coverage=0.1,priority='degree'}",
        "solve sir.toml --set intervention.isolation.delay=constant(value=1) --set intervention.isolation.after=latent",
        "solve ages.toml --critical intervention.vaccination.coverage",
        "solve sir.toml --critical network.kind",
        "solve sir.toml --critical intervention.vacination.coverage",
        "solve ages.toml --critical layers.Out.contacts",
        "sweep ages.toml --vary calibrate.doubling_time=3,4 --critical layers.Out.contacts",
        "sweep sir.toml --vary network.mean=3,4 --only intervention.r0",
    ];
    insta::assert_snapshot!(errors(&folder, &commands));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_perfect_vaccine_needs_one_minus_one_over_r0_in_every_draw(
        draws in prop::collection::vec((0.02..1.0, 4.0..30.0, 0.5..4.0), 30),
    ) {
        let rows: Vec<String> = draws.iter().map(|(rate, mean, sd): &(f64, f64, f64)| format!("{rate},{mean},{sd}\n")).collect();
        let draws = "calibrate.growth_rate,network.mean,profile.period.sd\n".to_owned() + &rows.concat();
        let table = sir().with("draws.csv", draws).line(&format!("sweep sir.toml --draws draws.csv --critical {COVERAGE}")).table();
        for (r0, coverage) in column(&table, "network.r0").into_iter().zip(column(&table, "critical.value")) {
            prop_assert!((coverage.unwrap() - (1.0 - 1.0 / r0.unwrap())).abs() < 1e-11);
        }
    }

    #[test]
    fn at_its_critical_value_a_model_neither_grows_nor_declines(
        doubling_time in 5.0..9.0_f64,
        key in prop::sample::select(&[
            "intervention.strength.Out",
            "intervention.vaccination.coverage.adult",
            "intervention.isolation.coverage",
            "intervention.profile.period.mean",
            "intervention.layers.Out.contacts",
            "calibrate.doubling_time",
        ]),
    ) {
        let folder = Folder::new().with("ages.toml", AGES);
        let solve = format!("solve ages.toml --format json --doubling-time {doubling_time}");
        let value = number(&folder.line(&format!("{solve} --critical {key}")).json()["critical"]["value"]);
        let solve = if key.starts_with("calibrate") { "solve ages.toml --format json" } else { &solve };
        let there = folder.line(&format!("{solve} --set {key}={value}")).json();
        prop_assert!(number(&there["intervention"]["growth_rate"]).abs() < 1e-10);
    }
}

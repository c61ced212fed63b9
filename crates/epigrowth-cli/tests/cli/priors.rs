//! Priors and draws in every command.

use serde_json::Value;

use crate::outcomes::{LOCKDOWN, assert_near, at, town};
use crate::{Folder, errors};

/// With an exponential timing of mean T, R0 = 1 + rT.
const GROWING: &str = r#"profile.kind = "time-varying"
profile.timing.kind = "exponential"
calibrate.growth_rate = 0.2

[priors]
profile.timing.mean = { kind = "uniform", min = 4, max = 6 }
"#;
/// The median and the bounds of that prior.
const SIDES: [(&str, f64); 3] = [("median", 5.0), ("lower", 4.05), ("upper", 5.95)];
const COVERAGE: &str = "--critical intervention.vaccination.coverage";

fn growing(line: &str) -> Value {
    let rows: String = (0..16)
        .map(|day| format!("{day},{}\n", (1e7 * (0.2 * f64::from(day)).exp()).round()))
        .collect();
    let folder =
        Folder::new().with("model.toml", GROWING).with("counts.csv", format!("day,cases\n{rows}"));
    folder.line(&format!("{line} --format json")).json()
}

#[test]
fn an_uncertain_generation_time_widens_every_result_as_its_formula_says() {
    let (solution, bins) = (
        growing(&format!("solve model.toml {COVERAGE}")),
        growing("intervals model.toml --step 1"),
    );
    let curve = growing("curve model.toml --initial-share 1e-12 --step 1 --until 10");
    assert_near(at(&solution, "homogeneous.r0"), 2.0, 1e-9);
    for (side, time) in SIDES {
        let r0 = 1.0 + 0.2 * time;
        assert_near(at(&solution[side], "homogeneous.r0"), r0, 5e-4);
        assert_near(at(&solution[side], "critical.value"), 1.0 - 1.0 / r0, 1e-3);
        assert_near(
            at(&bins[side], "bins.10.generation"),
            (-10.0 / time).exp() - (-11.0 / time).exp(),
            1e-3,
        );
        assert_near(at(&curve[side], "rows.5.reproduction_number"), r0, 1e-3);
        let size = at(&curve[side], "final_size");
        assert_near(size, 1.0 - (-r0 * size).exp(), 1e-3);
    }
    assert_near(at(&growing("solve model.toml --level 0.5")["upper"], "homogeneous.r0"), 2.1, 5e-4);
    assert!(growing("solve model.toml --draw-count 0").get("median").is_none());
}

#[test]
fn fit_and_rt_draw_from_the_priors_and_say_so_where_they_do_not() {
    let fit = growing(&format!(
        "fit counts.csv --counts new --plain --family poisson --model model.toml {COVERAGE}"
    ));
    let rt = growing("rt counts.csv --counts new --plain --model model.toml");
    for (side, time) in SIDES.map(|(side, time)| (side.replace("median", "estimate"), time)) {
        assert_near(at(&fit["homogeneous"]["r0"], &side), 1.0 + 0.2 * time, 2e-3);
        assert_near(at(&fit["critical"]["value"], &side), 1.0 - 1.0 / (1.0 + 0.2 * time), 2e-3);
        assert_near(at(&rt["rows"][8]["reproduction_number"], &side), 1.0 + 0.2 * time, 0.03);
    }
    let folder = Folder::new()
        .with("model.toml", GROWING)
        .with("counts.csv", Folder::new().line("example counts").text());
    for command in ["fit", "rt"] {
        let text = |flags: &str| {
            folder.line(&format!("{command} counts.csv --model model.toml {flags}")).text()
        };
        assert!(
            text("--draw-count 0").contains("‡ The model is taken as exact")
                && !text("").contains('‡')
        );
    }
    // A strength falls as growth rises, and the bounds still come in order.
    let fit = folder.line("fit counts.csv --model model.toml --draw-count 0 --critical intervention.strength --format json").json();
    assert_near(at(&fit, "critical.value.lower"), at(&fit, "homogeneous.r0.upper").recip(), 1e-9);
}

#[test]
fn a_draw_with_no_critical_value_ranks_beyond_the_rest_and_a_doubling_time_by_its_rate() {
    let prior = "--set priors.calibrate.growth_rate=uniform(min=-0.05,max=0.35) --set priors.profile.timing.mean=constant(value=5)";
    let solution = growing(&format!(
        "solve model.toml {prior} {COVERAGE} --set intervention.vaccination.efficacy=0.6"
    ));
    assert_near(at(&solution, "median.critical.value"), (1.0 - 1.0 / 1.75) / 0.6, 2e-3);
    assert!(
        solution["lower"]["critical"]["value"].is_null()
            && solution["upper"]["critical"]["value"].is_null()
    );
    assert_near(at(&solution, "lower.homogeneous.doubling_time"), 2_f64.ln() / 0.34, 2e-3);
    assert_near(at(&solution, "upper.homogeneous.doubling_time"), 2_f64.ln() / -0.04, 2e-2);
}

#[test]
fn a_scenario_outranks_a_draw_and_a_draw_an_override() {
    let more = "[scenarios.slow]\ncalibrate.growth_rate = 0.01\n[scenarios.same]\nschedule.lockdown.strength = 0.3";
    let folder = town(&(LOCKDOWN.to_owned() + more)).with("draws.csv", "calibrate.r0\n2\n3\n4\n");
    let solution =
        folder.line("solve model.toml --draws draws.csv --set calibrate.r0=9 --format json").json();
    assert_near(at(&solution, "homogeneous.r0"), 9.0, 1e-9);
    assert_near(at(&solution, "median.homogeneous.r0"), 3.0, 1e-9);
    assert_near(at(&solution, "upper.scenarios.slow.homogeneous.r0"), 1.04, 1e-9);
    let curve = folder.line("curve model.toml --draws draws.csv --format json").json();
    assert_eq!(at(&curve, "upper.scenarios.same.difference.final_size"), 0.0);
    // Only a scenario that changes no more than measures has the model's baseline.
    for (scenario, set) in [("same", "calibrate.r0=3"), ("slow", "calibrate.growth_rate=0.01")] {
        let own =
            town(LOCKDOWN).line(&format!("curve model.toml --set {set} --format json")).json();
        for path in [
            "baseline.outcomes.admissions.peak_occupancy.people",
            "averted.outcomes.admissions.total",
        ] {
            assert_near(at(&curve["median"]["scenarios"][scenario], path), at(&own, path), 1e-5);
        }
    }
}

#[test]
fn each_run_takes_the_next_draw() {
    let folder = town("").with("draws.csv", "profile.rate\n0.1\n0.75\n");
    let runs = |flags: &str| {
        folder
            .line(&format!(
                "simulate model.toml --nodes 5000 --initial 30 --runs 4 --format json {flags}"
            ))
            .json()
    };
    let drawn = runs("--draws draws.csv");
    for (run, rate) in [0.1, 0.75, 0.1, 0.75].into_iter().enumerate() {
        assert_eq!(drawn["runs"][run], runs(&format!("--set profile.rate={rate}"))["runs"][run]);
    }
    assert!(
        drawn["summary"]["final_size"]["exact"].is_null()
            && drawn["summary"]["growth_rate"]["estimate"].is_null()
    );
    let text = folder.line("simulate model.toml --nodes 5000 --runs 4 --set priors.initial.people=uniform(min=1,max=50)").text();
    assert!(text.contains("each from its own draw") && !text.contains("seeds."), "{text}");
}

#[test]
fn quantiles_are_the_last_columns_and_plots_have_bands() {
    let folder = Folder::new().with("model.toml", GROWING);
    for (command, last, drawn) in [
        ("solve", "draws.notes", "median and 95% interval"),
        ("curve", "upper.reproduction_number", "with its 95% band"),
        ("intervals --step 1", "upper.generation", "with its 95% band"),
    ] {
        let headers = |flags: &str| {
            folder.line(&format!("{command} model.toml --format csv {flags}")).table().remove(0)
        };
        let (exact, all) = (headers("--draw-count 0"), headers("--draw-count 64 --plot plot.svg"));
        assert!(all.starts_with(&exact) && all.ends_with(&[last.into()]), "{all:?}");
        assert!(String::from_utf8(folder.read("plot.svg")).unwrap().contains(drawn), "{command}");
    }
}

#[test]
fn a_calibrated_model_keeps_only_the_priors_that_still_mean_the_same() {
    let folder = Folder::new().with(
        "model.toml",
        format!("{GROWING}immune = {{ kind = \"beta\", mean = 0.2, sd = 0.05 }}"),
    );
    folder.line("solve model.toml --draw-count 0 --write-model saved.toml").text();
    assert_eq!(
        folder.line("solve saved.toml --format json").json()["draws"]["keys"],
        serde_json::json!(["immune"])
    );
}

#[test]
fn a_bad_prior_names_its_cause() {
    let lines = [
        "priors.profile.rate=0.5",
        "priors.profile.rate=normal(mean=0.5,sd=0.4)",
        "priors.profile.rate=cauchy(mean=1)",
        "priors.profile.rate=log-uniform(min=0,max=1)",
        "priors.profile.period=gamma(mean=4,sd=1)",
        "priors.profile.kind=gamma(mean=4,sd=1)",
        "priors.profile.rat=gamma(mean=4,sd=1)",
        "priors.r0=gamma(mean=4,sd=1)",
        "priors.immune=beta(mean=0.5,sd=0.6)",
        "priors.outcomes.admissions.probability=uniform(min=0,max=1.2)",
        "priors.schedule.lockdwn.strength=uniform(min=0,max=1)",
        "priors.schedule.lockdown.from=gamma(mean=2020-03-01,sd=2)",
        "priors.schedule.lockdown.from=uniform(min=2020-03-01,max=40)",
        "priors.start=uniform(min=0,max=10)",
    ]
    .map(|set| format!("solve model.toml --set {set}"));
    let folder = town(LOCKDOWN)
        .with("draws.csv", "profile.rate\n0.5\n-1\n")
        .with("starts.csv", "start\n2020-02-02\n");
    let others = [
        "curve model.toml --draws draws.csv",
        "curve model.toml --draws draws.csv --draw-count 0",
        "simulate model.toml --draws starts.csv",
    ];
    insta::assert_snapshot!(errors(
        &folder,
        &lines.iter().map(String::as_str).chain(others).collect::<Vec<_>>()
    ));
}

#[test]
fn a_draw_with_households_has_three_digits() {
    let folder = Folder::new()
        .with("model.toml", Folder::new().line("example households").text())
        .with("draws.csv", "calibrate.doubling_time\n5\n");
    let curve = folder.line("curve model.toml --draws draws.csv --format json").json();
    for path in ["final_size", "peak.time", "peak.incidence"] {
        assert_near(at(&curve["median"], path), at(&curve, path), 1e-3);
    }
}

//! Posteriors from counts.

use serde_json::Value;

use crate::outcomes::{LOCKDOWN, TOWN, assert_near, at, town};
use crate::{Folder, codes, errors};

const PRIORS: &str = r#"
[priors]
profile.rate = { kind = "lognormal", mean = 0.6, sd = 0.3 }
schedule.lockdown.strength = { kind = "uniform", min = 0, max = 1 }
"#;
const DAYS: usize = 70;

/// The rows of a model's curve at its own values, a day apart.
fn daily(folder: &Folder) -> Vec<Value> {
    let curve = folder
        .line(&format!("curve model.toml --format json --draw-count 0 --step 1 --until {DAYS}"))
        .json();
    curve["rows"].as_array().unwrap().clone()
}

/// A table with a row for each `step` days, whose date lies a `shift` after its first day.
fn table(
    rows: &[Value],
    header: &str,
    [step, shift]: [usize; 2],
    cells: impl Fn(&Value, &Value) -> String,
) -> String {
    let row = |day: usize| {
        format!(
            "{},{}\n",
            rows[day + shift]["date"].as_str().unwrap(),
            cells(&rows[day], &rows[day + step])
        )
    };
    format!("{header}\n") + &(0..=DAYS - step).step_by(step).map(row).collect::<String>()
}

fn rise(path: &str) -> impl Fn(&Value, &Value) -> String {
    move |from, to| (at(to, path).round() - at(from, path).round()).to_string()
}

const ADMITTED: &str = "outcomes.admissions.cumulative";

/// The town under its lockdown, with priors, and its expected admissions in `counts.csv`.
fn admitted(more: &str) -> Folder {
    let folder = town(&format!("{LOCKDOWN}{PRIORS}{more}"));
    let counts = table(&daily(&folder), "date,admissions", [1, 0], rise(ADMITTED));
    folder.with("counts.csv", counts)
}

fn infer(folder: &Folder, flags: &str) -> Value {
    folder.line(&format!("infer model.toml {flags} --format json --draw-count 400")).json()
}

/// Holds the median of each key to its true value, within half a standard deviation of a posterior that has learnt it.
#[track_caller]
fn assert_found(posterior: &Value, truth: &[(&str, f64)]) {
    for (key, truth) in truth {
        let [median, sd] = ["median", "sd"].map(|field| at(&posterior["estimates"][key], field));
        assert!(
            (median - truth).abs() < 0.5 * sd && sd < 0.2 * truth.abs(),
            "{key}: {median} ± {sd}"
        );
    }
}

const TRUTH: [(&str, f64); 2] = [("profile.rate", 0.5), ("schedule.lockdown.strength", 0.3)];

#[test]
fn the_posterior_is_that_of_a_sum_over_a_grid() {
    let model = r#"population = 1e13
profile.kind = "time-varying"
profile.timing = { kind = "exponential", mean = 5 }
[priors]
calibrate.r0 = { kind = "uniform", min = 1, max = 2 }
initial.people = { kind = "gamma", shape = 2, mean = 10 }
"#;
    let cases = [3.0, 1.0, 4.0, 6.0, 2.0, 7.0, 5.0, 9.0, 8.0, 14.0];
    let rows: String =
        cases.iter().enumerate().map(|(day, cases)| format!("{day},{cases}\n")).collect();
    let folder = Folder::new()
        .with("model.toml", model)
        .with("counts.csv", format!("day,infections\n{rows}"));
    let posterior = folder.line("infer model.toml counts.csv --counts new --family poisson --draw-count 4000 --format json").json();
    // The first cases infect R0 / 5 each a day, and that grows at (R0 - 1) / 5.
    let weight = |[r0, seeds]: [f64; 2]| {
        let rate = (r0 - 1.0) / 5.0;
        let mean = |day: usize| seeds * r0 / 5.0 * (rate * day as f64).exp() * rate.exp_m1() / rate;
        let ln_likelihood: f64 =
            cases.iter().enumerate().map(|(day, cases)| cases * mean(day).ln() - mean(day)).sum();
        seeds * (ln_likelihood - seeds / 5.0).exp()
    };
    let middles = |width: f64| (0..400).map(move |step| (f64::from(step) + 0.5) * width / 400.0);
    let grid: Vec<[f64; 2]> =
        middles(1.0).flat_map(|r0| middles(50.0).map(move |seeds| [1.0 + r0, seeds])).collect();
    for (index, key) in ["calibrate.r0", "initial.people"].into_iter().enumerate() {
        let [total, first, second] = [0, 1, 2].map(|power| {
            grid.iter().map(|&point| weight(point) * point[index].powi(power)).sum::<f64>()
        });
        let (mean, sd) = (first / total, (second / total - (first / total).powi(2)).sqrt());
        assert!((at(&posterior["estimates"][key], "mean") - mean).abs() < 0.06 * sd, "{key}");
        assert_near(at(&posterior["estimates"][key], "sd"), sd, 0.05);
    }
    assert!(codes(&posterior).contains(&"at-prior-bound"));
}

#[test]
fn totals_weekly_sums_and_beds_each_give_the_truth() {
    let folder = admitted("");
    let rows = daily(&folder);
    let beds =
        |from: &Value, _: &Value| at(from, "outcomes.admissions.occupancy").round().to_string();
    let folder = folder
        .with(
            "totals.csv",
            table(&rows, "date,so far", [1, 0], |_, to| at(to, ADMITTED).round().to_string()),
        )
        .with("weeks.csv", table(&rows, "date,admissions", [7, 0], rise(ADMITTED)))
        .with("ends.csv", table(&rows, "date,admissions", [7, 6], rise(ADMITTED)))
        .with("headed.csv", table(&rows, "week ending,admissions", [7, 6], rise(ADMITTED)))
        .with("beds.csv", table(&rows, "date,Admissions occupancy", [1, 0], beds));
    for flags in ["counts.csv", "weeks.csv", "beds.csv", "weeks.csv beds.csv"] {
        assert_found(&infer(&folder, &format!("{flags} --family poisson")), &TRUTH);
    }
    assert_found(&infer(&folder, "totals.csv --observe admissions.cumulative=2"), &TRUTH);
    let weekly = infer(&folder, "weeks.csv");
    assert!(codes(&weekly).contains(&"start-of-step"));
    for flags in ["ends.csv --ending", "headed.csv"] {
        assert_eq!(infer(&folder, flags)["estimates"], weekly["estimates"], "{flags}");
    }
}

#[test]
fn weeks_by_number_or_as_totals_cover_the_days_that_their_header_says() {
    let folder = admitted("");
    let rows = daily(&folder);
    let weeks = |header: &str, [first, step]: [usize; 2], is_total: bool| {
        let row = |week: usize| {
            let from = &rows[if is_total { 0 } else { 7 * week }];
            format!("{},{}\n", first + step * week, rise(ADMITTED)(from, &rows[7 * week + 7]))
        };
        format!("{header}\n") + &(0..DAYS / 7).map(row).collect::<String>()
    };
    let total = |_: &Value, to: &Value| at(to, ADMITTED).round().to_string();
    let folder = folder.with("dates.csv", table(&rows, "date,admissions", [7, 0], rise(ADMITTED)));
    let expected = at(&infer(&folder, "dates.csv")["estimates"]["profile.rate"], "median");
    let tables = [
        (weeks("day,admissions", [0, 7], false), ""),
        (weeks("day,admissions", [6, 7], false), "--ending"),
        (weeks("week,admissions", [0, 1], false), ""),
        (weeks("week ending,admissions", [1, 1], false), ""),
        (weeks("day,admissions cumulative", [6, 7], true), ""),
        (table(&rows, "week starting,admissions cumulative", [7, 0], total), ""),
    ];
    tables.into_iter().fold(folder, |folder, (table, flags)| {
        let folder = folder.with("own.csv", &table);
        let found =
            at(&infer(&folder, &format!("own.csv {flags}"))["estimates"]["profile.rate"], "median");
        assert!((found / expected - 1.0).abs() < 5e-3, "{found} against {expected} for {table}");
        folder
    });
}

#[test]
fn a_constant_prior_fixes_its_key_and_an_override_does_not() {
    let folder = admitted("");
    let fixed = infer(
        &folder,
        "counts.csv --set profile.rate=2 --set priors.profile.rate=constant(value=0.5)",
    );
    assert_found(&fixed, &TRUTH[1..]);
    assert!(fixed["estimates"].get("profile.rate").is_none());
    assert!(codes(&infer(&folder, "counts.csv --set profile.rate=2")).contains(&"override-unused"));
}

#[test]
fn counts_that_are_all_hidden_give_a_bound() {
    let folder = admitted("");
    let hidden = table(&daily(&folder), "date,admissions", [7, 0], |_, _| "<1000".into());
    let posterior = infer(
        &folder.with("hidden.csv", hidden),
        "hidden.csv --set priors.profile.rate=uniform(min=0.3,max=0.4)",
    );
    assert_near(at(&posterior["estimates"]["profile.rate"], "median"), 0.35, 0.05);
}

#[test]
fn counts_by_group_may_be_columns_or_rows() {
    let groups = r#"groups = [{ name = "young", size = 3 }, { name = "old", size = 1 }]
layers = [{ name = "all", kind = "casual", contacts = [[1, 0.1], [0.3, 0.6]] }]
"#;
    let priors = "\n[priors]\noutcomes.admissions.probability.old = { kind = \"beta\", a = 1, b = 4 }\nprofile.rate = { kind = \"uniform\", min = 0.2, max = 1 }";
    let model = groups.to_owned()
        + &TOWN.replace("0.03", "{ young = 0.01, old = 0.1 }")
        + LOCKDOWN
        + priors;
    let folder = Folder::new().with("model.toml", model);
    let (rows, paths) =
        (daily(&folder), ["young", "old"].map(|group| format!("groups.{group}.{ADMITTED}")));
    let wide = |from: &Value, to: &Value| {
        [&*paths[0], &paths[1], ADMITTED].map(|path| rise(path)(from, to)).join(",")
    };
    let long = |from: &Value, to: &Value| {
        format!(
            "young,{}\n{},old,{}",
            rise(&paths[0])(from, to),
            from["date"].as_str().unwrap(),
            rise(&paths[1])(from, to)
        )
    };
    let folder = folder
        .with(
            "wide.csv",
            table(&rows, "date,admissions_young,admissions_old,admissions", [1, 0], wide),
        )
        .with("long.csv", table(&rows, "date,age,admissions", [1, 0], long));
    let posterior = infer(&folder, "wide.csv");
    assert_found(&posterior, &[("outcomes.admissions.probability.old", 0.1), TRUTH[0]]);
    assert_eq!(posterior["series"].as_array().unwrap().len(), 2);
    assert_eq!(infer(&folder, "long.csv --by age")["estimates"], posterior["estimates"]);
}

#[test]
fn the_dates_of_a_measure_and_of_the_start_are_found() {
    let dated = r#"schedule.lockdown.from = { kind = "normal", mean = 2020-02-28, sd = 5 }
start = { kind = "uniform", min = 2020-01-20, max = 2020-02-08 }"#;
    let folder = admitted(dated);
    let posterior = infer(&folder, "counts.csv --family poisson --write-draws draws.csv");
    assert_found(&posterior, &[("schedule.lockdown.from", 24.0)]);
    let start = &posterior["estimates"]["start"];
    assert!(at(start, "median").abs() < 0.5 * at(start, "sd") && at(start, "sd") < 2.0, "{start}");
    assert!(start["dates"]["lower"].as_str() < Some("2020-02-01"));
    // The draws give the same curve again, on the model's own dates.
    let curve =
        folder.line("curve model.toml --draws draws.csv --step 1 --until 40 --format json").json();
    assert_eq!(curve["median"]["rows"][30]["date"], "2020-03-02");
    let beds = "rows.30.outcomes.admissions.occupancy";
    assert_near(at(&curve["median"], beds), at(&curve, beds), 0.01);
}

#[test]
fn draws_go_back_into_curves_sweeps_and_scenarios_and_no_thread_changes_them() {
    let folder = admitted("[scenarios.sooner]\nschedule.lockdown.from = 2020-02-18");
    let posterior =
        infer(&folder, "counts.csv --write-draws draws.csv --ahead 10 --threads 1 --plot fit.svg");
    let draws = folder.read("draws.csv");
    assert_eq!(
        infer(&folder, "counts.csv --write-draws draws.csv --ahead 10 --threads 3"),
        posterior
    );
    assert_eq!(folder.read("draws.csv"), draws);
    assert!(String::from_utf8(folder.read("fit.svg")).unwrap().contains("95% forecast"));
    let totals = |flags: &str| {
        let rows = folder
            .line(&format!(
                "sweep model.toml --draws draws.csv --only outcomes.infections.total {flags}"
            ))
            .table();
        rows[1..].iter().map(|row| row[3].parse().unwrap()).collect::<Vec<f64>>()
    };
    let mut changes: Vec<f64> = totals("--set schedule.lockdown.from=2020-02-18")
        .iter()
        .zip(totals(""))
        .map(|(sooner, own)| sooner - own)
        .collect();
    changes.sort_by(f64::total_cmp);
    let curve = folder.line("curve model.toml --draws draws.csv --format json").json();
    assert_near(
        at(&curve, "lower.scenarios.sooner.difference.outcomes.infections.total"),
        changes[9] + 0.975 * (changes[10] - changes[9]),
        1e-5,
    );

    let (forecast, rows) = (
        &posterior["forecast"],
        folder.line("curve model.toml --draw-count 0 --step 1 --until 80 --format json").json(),
    );
    assert_eq!(forecast[9]["time"], "2020-04-20");
    let truth = at(&rows["rows"][80], ADMITTED) - at(&rows["rows"][79], ADMITTED);
    assert_near(at(&forecast[9], "expected.estimate"), truth, 0.05);
    assert!(
        at(&forecast[9], "predicted.lower") < truth
            && truth + 1.5 * truth.sqrt() < at(&forecast[9], "predicted.upper")
    );
}

#[test]
fn the_notes_say_what_was_not_learnt_and_where_the_curve_misses() {
    let more = r#"outcomes.admissions.stay.mean = { kind = "gamma", mean = 10, sd = 2 }
initial.people = { kind = "log-uniform", min = 1, max = 1e4 }"#;
    let folder = admitted(more);
    let rows = daily(&folder);
    let doubled = |from: &Value, to: &Value| {
        let factor = if (40.0..48.0).contains(&at(from, "time")) { 1.8 } else { 1.0 };
        (factor * (at(to, ADMITTED) - at(from, ADMITTED))).round().to_string()
    };
    let folder = folder.with("bump.csv", table(&rows, "date,admissions", [1, 0], doubled));
    let posterior = infer(&folder, "bump.csv");
    let messages = posterior["notes"].to_string();
    assert!(messages.contains("say little of outcomes.admissions.stay.mean."), "{messages}");
    assert!(messages.contains("above the curve from 2020-03-12 to 2020-03-19"), "{messages}");
    let smooth = infer(&folder, "counts.csv --family poisson");
    assert!(smooth["notes"].to_string().contains("profile.rate with initial.people (-0.9"));
    assert!(!codes(&smooth).contains(&"independent-misses"));
    assert!(codes(&infer(&folder, "bump.csv --family poisson")).contains(&"independent-misses"));
}

#[test]
fn a_peak_in_the_last_counts_is_fitted_as_it_stands() {
    let model = r#"population = 1e6
profile = { kind = "time-varying", timing = { kind = "gamma", mean = 5, sd = 2 } }
outcomes = [{ name = "deaths", probability = 0.01, delay = { kind = "gamma", mean = 20, sd = 8 } }]
[priors]
calibrate.r0 = { kind = "lognormal", mean = 2, sd = 1 }
initial.people = { kind = "log-uniform", min = 1, max = 1e4 }"#;
    let deaths = [9, 21, 52, 118, 270, 561, 1010, 1440, 1552, 1280, 840];
    let rows: String =
        (5..).zip(deaths).map(|(week, deaths)| format!("{},{deaths}\n", 7 * week)).collect();
    let folder =
        Folder::new().with("model.toml", model).with("peak.csv", format!("day,deaths\n{rows}"));
    let posterior = infer(&folder, "peak.csv");
    assert_eq!(posterior["series"][0]["counts"], 11);
    assert!(posterior["notes"].to_string().contains("fitted as they stand"));
}

#[test]
fn a_model_that_cannot_come_near_its_counts_gives_no_posterior() {
    let folder = admitted("");
    let error = folder
        .line("infer model.toml counts.csv --set population=1e4 --write-draws draws.csv")
        .error(3);
    assert!(error.contains("no curve within the priors comes near admissions"), "{error}");
    assert!(!folder.0.path().join("draws.csv").exists());
}

#[test]
fn bad_input_names_its_cause() {
    let many: String = (0..51)
        .map(|entry| {
            format!("schedule.s{entry}.strength = {{ kind = \"uniform\", min = 0, max = 1 }}\n")
        })
        .collect();
    let folder = admitted("")
        .with("plain.toml", TOWN)
        .with("many.toml", format!("{TOWN}[priors]\n{many}"))
        .with("cases.csv", "date,cases\n2020-02-05,3\n2020-02-06,1\n")
        .with("typo.csv", "date,infections,admisions\n2020-02-05,3,1\n2020-02-06,1,0\n")
        .with("early.csv", "date,admissions\n2020-01-30,3\n2020-01-31,1\n2020-02-01,2\n")
        .with(
            "sparse.csv",
            "date,admissions\n2020-02-05,9\n2020-02-06,\n2020-02-07,4\n2020-02-08,\n2020-02-09,6\n",
        );
    insta::assert_snapshot!(errors(
        &folder,
        &[
            "infer plain.toml counts.csv",
            "infer many.toml counts.csv",
            "infer model.toml cases.csv",
            "infer model.toml typo.csv",
            "infer model.toml early.csv",
            "infer model.toml sparse.csv --plain",
            "infer model.toml counts.csv --observe deaths=admissions",
            "infer model.toml counts.csv --observe infections.occupancy=admissions",
            "infer model.toml counts.csv --observe admissions=beds",
            "infer model.toml counts.csv cases.csv --observe admissions=admissions",
            "infer model.toml counts.csv counts.csv",
            "infer model.toml counts.csv --set priors.profile.rate=discrete(times=[0.4,0.5],weights=[1,1])",
            "infer model.toml counts.csv --set network=moments(mean=5,variance=8)",
            "infer model.toml counts.csv --ahead 1e6",
            "infer model.toml counts.csv --draw-count 10",
            "infer model.toml counts.csv --write-draws cases.csv",
        ]
    ));
}

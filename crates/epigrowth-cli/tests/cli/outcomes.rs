//! Admissions, beds and R over time, in curves and sweeps.

use serde_json::Value;

use crate::{Folder, errors};

pub(crate) const TOWN: &str = r#"population = 1_000_000
start = 2020-02-01
initial.people = 100
profile = { kind = "sir", rate = 0.5, period = { kind = "exponential", mean = 4 } }

[[outcomes]]
name = "admissions"
probability = 0.03
delay = { kind = "exponential", mean = 7 }
stay = { kind = "exponential", mean = 10 }
"#;
pub(crate) const LOCKDOWN: &str = r#"
[[schedule]]
name = "lockdown"
from = 2020-02-25
strength = 0.3
"#;

pub(crate) fn town(more: &str) -> Folder {
    Folder::new().with("model.toml", TOWN.to_owned() + more)
}

fn curve(folder: &Folder, flags: &str) -> Value {
    folder.line(&format!("curve model.toml --format json {flags}")).json()
}

pub(crate) fn at(answer: &Value, path: &str) -> f64 {
    let found = answer.pointer(&format!("/{}", path.replace('.', "/")));
    found.and_then(Value::as_f64).unwrap_or_else(|| panic!("no number at {path}"))
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} for {expected}");
}

/// The susceptible, the infectious, those awaiting admission, those in bed and all admitted, every hundredth of a day.
fn by_differential_equations(strength: fn(f64) -> f64) -> Vec<[f64; 5]> {
    const STEP: f64 = 0.01;
    let advance = |state: &mut [f64; 5], step: i32| {
        let rate = 0.5e-6 * strength((f64::from(step) + 0.5) * STEP);
        let slopes = |[s, i, waiting, beds, _]: [f64; 5]| {
            let (new, admitted) = (rate * s * i, waiting / 7.0);
            [-new, new - i / 4.0, 0.03 * new - admitted, admitted - beds / 10.0, admitted]
        };
        let now = *state;
        let after = |by: [f64; 5], time: f64| std::array::from_fn(|own| now[own] + time * by[own]);
        let first = slopes(now);
        let second = slopes(after(first, STEP / 2.0));
        let third = slopes(after(second, STEP / 2.0));
        let last = slopes(after(third, STEP));
        let mean =
            std::array::from_fn(|own| first[own] + 2.0 * (second[own] + third[own]) + last[own]);
        *state = after(mean, STEP / 6.0);
        Some(now)
    };
    (0..40_000).scan([1e6 - 100.0, 100.0, 3.0, 0.0, 0.0], advance).collect()
}

#[test]
fn admissions_beds_and_r_follow_their_differential_equations() {
    let locked: fn(f64) -> f64 = |time| if time < 24.0 { 1.0 } else { 0.3 };
    for (more, strength) in [(LOCKDOWN, locked), ("", |_| 1.0)] {
        let (answer, exact) = (curve(&town(more), ""), by_differential_equations(strength));
        for day in [1, 10, 24, 30, 45, 70] {
            let [s, _, waiting, beds, admitted] = exact[100 * day];
            let found = |key: &str| at(&answer, &format!("rows.{day}.{key}"));
            assert_near(found("outcomes.admissions.incidence"), waiting / 7.0, 1e-4);
            assert_near(found("outcomes.admissions.cumulative"), admitted, 1e-5);
            assert_near(found("outcomes.admissions.occupancy"), beds, 1e-5);
            assert_near(found("outcomes.infections.cumulative"), 1e6 - s, 1e-5);
            assert_near(found("reproduction_number"), 2e-6 * s * strength(day as f64), 1e-4);
        }
        for (key, state, scale) in [("peak_occupancy.people", 3, 1.0), ("peak.incidence", 2, 7.0)] {
            let top = (0..exact.len())
                .max_by(|&a, &b| exact[a][state].total_cmp(&exact[b][state]))
                .unwrap();
            let time = format!("outcomes.admissions.{}.time", key.split('.').next().unwrap());
            assert_near(
                at(&answer, &format!("outcomes.admissions.{key}")),
                exact[top][state] / scale,
                1e-5,
            );
            assert!((at(&answer, &time) - top as f64 / 100.0).abs() < 0.011);
        }
        assert_near(at(&answer, "outcomes.admissions.total"), exact[39_999][4], 1e-5);
        assert_eq!(answer["rows"][29]["date"], "2020-03-01");
    }
}

#[test]
fn r_is_left_out_before_it_loses_its_digits() {
    let (answer, exact) = (curve(&town(""), "--until 300"), by_differential_equations(|_| 1.0));
    let rows = answer["rows"].as_array().unwrap();
    let given = rows
        .iter()
        .enumerate()
        .filter_map(|(day, row)| Some((day, row["reproduction_number"].as_f64()?)));
    assert!((80..300).contains(&given.clone().count()));
    given.for_each(|(day, r)| assert_near(r, 2e-6 * exact[100 * day][0], 5e-4));
}

#[test]
fn a_constant_delay_only_shifts_the_infections() {
    let fixed = "--set outcomes.admissions.delay=constant(value=6) --set outcomes.admissions.stay=constant(value=3)";
    for steps in ["", "--set time_step=1"] {
        let answer = curve(&town(""), &format!("{fixed} {steps}"));
        let value = |day: usize, key: &str| at(&answer, &format!("rows.{day}.outcomes.{key}"));
        assert_eq!(value(5, "admissions.cumulative"), 0.0);
        for day in [0, 1, 20, 40] {
            for key in ["cumulative", "incidence"].into_iter().take(1 + usize::from(day > 0)) {
                let infections = value(day, &format!("infections.{key}"));
                assert_near(value(day + 6, &format!("admissions.{key}")), 0.03 * infections, 1e-5);
            }
            let staying =
                value(day + 3, "infections.cumulative") - value(day, "infections.cumulative");
            assert_near(value(day + 9, "admissions.occupancy"), 0.03 * staying, 1e-5);
        }
        assert_near(
            at(&answer, "outcomes.admissions.peak.time"),
            at(&answer, "peak.time") + 6.0,
            1e-4,
        );
    }
}

#[test]
fn early_r_on_a_network_is_the_effective_r() {
    let flags = "--set network=negative-binomial(mean=6,dispersion=2) --set immune=0.2";
    for rate in [0.1, 0.03] {
        let flags = format!("{flags} --set profile.rate={rate}");
        let solved = town("").line(&format!("solve model.toml --format json {flags}")).json();
        let answer = curve(&town(""), &format!("{flags} --initial-share 1e-15 --until 60"));
        let late = if rate > 0.05 { 40 } else { 60 };
        assert_near(
            at(&answer, &format!("rows.{late}.reproduction_number")),
            at(&solved, "network.r_effective"),
            1e-4,
        );
    }
}

#[test]
fn groups_sum_to_everyone_and_a_sweep_agrees() {
    let groups = "groups = [{ name = 'young', size = 3 }, { name = 'old.er', size = 1, susceptibility = 1.4 }]\n";
    let model = groups.to_owned() + &TOWN.replace("0.03", "{ young = 0.01, 'old.er' = 0.1 }");
    let folder = Folder::new().with("model.toml", model);
    let answer = curve(&folder, "");
    let admissions = &answer["outcomes"]["admissions"];
    let old = &answer["groups"]["old.er"]["outcomes"]["admissions"];
    assert_near(at(old, "total"), 25_000.0 * at(&answer["groups"]["old.er"], "final_size"), 1e-5);
    assert_near(
        at(old, "total") + at(&answer, "groups.young.outcomes.admissions.total"),
        at(admissions, "total"),
        1e-9,
    );

    let only = "final_size,outcomes.admissions.peak_occupancy.people,groups.old.er.outcomes.admissions.peak.time";
    let rows =
        folder.line(&format!("sweep model.toml --vary profile.rate=0.5 --only {only}")).table();
    assert_eq!(rows[0][1..4].join(","), only);
    let expected =
        [at(&answer, "final_size"), at(admissions, "peak_occupancy.people"), at(old, "peak.time")];
    for (cell, expected) in rows[1][1..].iter().zip(expected) {
        assert_near(cell.parse().unwrap(), expected, 1e-6);
    }
}

#[test]
fn text_and_csv() {
    let text = town(LOCKDOWN).line("curve model.toml").text();
    insta::assert_snapshot!(
        text + &town("").line("curve model.toml --format csv").table()[0].join("\n")
    );
}

#[test]
fn bad_results_and_limits() {
    let sweep = |rest: &str| format!("sweep model.toml --vary profile.rate=0.5 --only {rest}");
    let commands = [
        sweep("outcomes.admission.total"),
        sweep("outcomes.admissions.beds"),
        sweep("outcomes.infections.peak_occupancy.people"),
        sweep("groups.old.outcomes.admissions.total"),
        "sweep model.toml --vary schedule.lockdown.from=2020-03-01:2020-03-11:4".into(),
        "sweep model.toml --vary schedule.lockdown.from=2020-03-01:40".into(),
        "solve model.toml --critical schedule.lockdown.from".into(),
        "solve model.toml --critical schedule.lockdown.from --limit outcomes.admissions.total"
            .into(),
        "curve model.toml --set schedule.lockdown.until=2020-02-20".into(),
        "curve model.toml --set schedule.lockdown.strength={school=0}".into(),
        "curve model.toml --set schedule.lockdown.vaccination={coverage=1.2}".into(),
        "curve model.toml --set outcomes.admissions.probability={old=0.1}".into(),
    ];
    insta::assert_snapshot!(errors(&town(LOCKDOWN), &commands.each_ref().map(String::as_str)));
}

#[test]
fn the_first_imports_do_not_blur_r() {
    let model = r#"population = 200_000
immune = 0.9
imports = { rate = 0.5, until = 50 }
profile = { kind = "time-varying", total = 15, timing = { kind = "gamma", mean = 12, sd = 2.5 } }
"#;
    let answer = curve(&Folder::new().with("model.toml", model), "--step 0.25 --until 40");
    let rows = answer["rows"].as_array().unwrap().iter();
    let given: Vec<_> = rows.filter(|row| !row["reproduction_number"].is_null()).collect();
    assert!(given.len() > 120);
    for row in given {
        assert_near(at(row, "reproduction_number"), 15.0 * (0.1 - at(row, "cumulative")), 5e-4);
    }
}

#[test]
fn a_sampled_profile_gives_r_only_where_it_shows() {
    let model = r#"[profile]
kind = "formula"
rate = "a * 4 * t * exp(-2 * t)"
until = 15
random.a = { kind = "exponential", mean = 2 }
"#;
    let answer = curve(&Folder::new().with("model.toml", model), "--step 0.25 --until 20");
    let rows = answer["rows"].as_array().unwrap().iter();
    let given: Vec<_> = rows.filter(|row| !row["reproduction_number"].is_null()).collect();
    assert!(given.len() > 40);
    for row in given {
        assert_near(at(row, "reproduction_number"), 2.0 * (1.0 - at(row, "cumulative")), 0.01);
    }
}

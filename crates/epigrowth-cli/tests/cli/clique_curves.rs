//! `curve` with households and other cliques, against their master equation, edges, and what `solve` finds.

use serde_json::{Value, json};

use crate::{Folder, codes};

/// The sizes of households, with their weights.
const SIZES: [(usize, f64); 3] = [(1, 3.0), (3, 2.0), (5, 1.0)];

fn homes(profile: &Value) -> Value {
    let (sizes, weights): (Vec<_>, Vec<_>) = SIZES.into_iter().unzip();
    json!({
        "profile": profile,
        "layers": [
            {"name": "home", "kind": "households", "sizes": sizes, "weights": weights},
            {"name": "other", "kind": "casual", "contacts": 2},
        ],
        "initial": {"share": 0.002},
    })
}

fn markov() -> Value {
    homes(&json!({"kind": "sir", "rate": 0.15, "period": {"kind": "exponential", "mean": 4}}))
}

fn timed(timing: &Value) -> Value {
    homes(&json!({"kind": "time-varying", "total": 0.6, "timing": timing}))
}

fn weibull() -> Value {
    timed(&json!({"kind": "weibull", "shape": 2.826, "scale": 5.665}))
}

fn with(mut model: Value, key: &str, value: Value) -> Value {
    model[key] = value;
    model
}

fn lockdown() -> Value {
    json!([{"name": "lockdown", "from": 12, "until": 30, "strength": {"home": 2, "other": 0.3}}])
}

/// A measure on the cliques that changes nothing, but has them followed forward.
fn followed_forward(model: Value) -> Value {
    with(
        model,
        "schedule",
        json!([{"name": "none", "from": 7, "strength": {"home": 1.000_000_001}}]),
    )
}

fn run(command: &str, model: &Value, flags: &str) -> Value {
    Folder::new()
        .with("model.json", model.to_string())
        .line(&format!("{command} model.json --format json {flags}"))
        .json()
}

fn curve(model: &Value, flags: &str) -> Value {
    run("curve", model, &format!("--step 6 --until 60 {flags}"))
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn is_forward(curve: &Value) -> bool {
    curve["notes"].to_string().contains("followed forward")
}

/// The cumulative share, the incidence and the share of that at home, every six days, from the master equation of
/// [`markov`] (House and Keeling, 2008). The strengths and the rate of vaccination of the susceptible depend on the time.
fn master_equation(strengths: fn(f64) -> [f64; 2], vaccinating: fn(f64) -> f64) -> Vec<[f64; 3]> {
    const STEP: f64 = 0.02;
    // The households for each person that have so many susceptible and infectious members, and last the share infected.
    let index = |susceptible: usize, infectious: usize| 6 * susceptible + infectious;
    let states = || {
        (0..6).flat_map(|susceptible| {
            (0..6 - susceptible).map(move |infectious| (susceptible, infectious))
        })
    };
    let people: f64 = SIZES.iter().map(|&(size, weight)| size as f64 * weight).sum();
    let mut now = vec![0.0; 37];
    for (size, weight) in SIZES {
        let mut chance = 0.998_f64.powi(size as i32);
        for seeds in 0..=size {
            now[index(size - seeds, seeds)] += weight / people * chance;
            chance *= 0.002 / 0.998 * (size - seeds) as f64 / (seeds + 1) as f64;
        }
    }
    now[36] = 0.002;
    let slopes = |x: &[f64], time: f64, middle: f64| {
        let [home, other] = strengths(middle);
        let outside = other * 0.3 * states().map(|(s, i)| i as f64 * x[index(s, i)]).sum::<f64>();
        let (mut slopes, mut at_home) = (vec![0.0; 37], 0.0);
        for (s, i) in states() {
            let own = x[index(s, i)];
            let within = own * home * 0.15 * (s * i) as f64;
            let infected = within + own * outside * s as f64;
            let protected =
                if vaccinating(middle) > 0.0 { own * s as f64 * vaccinating(time) } else { 0.0 };
            let moves = [
                (infected, s.wrapping_sub(1), i + 1),
                (own * i as f64 / 4.0, s, i.wrapping_sub(1)),
                (protected, s.wrapping_sub(1), i),
            ];
            for (flow, to_s, to_i) in moves.into_iter().filter(|&(flow, ..)| flow != 0.0) {
                slopes[index(s, i)] -= flow;
                slopes[index(to_s, to_i)] += flow;
            }
            slopes[36] += infected;
            at_home += within;
        }
        (slopes, at_home)
    };
    let mut rows = Vec::new();
    for step in 0..=3000 {
        let (time, middle) = (STEP * f64::from(step), STEP * (f64::from(step) + 0.5));
        let (first, at_home) = slopes(&now, time, middle);
        rows.extend((step % 300 == 0).then(|| [now[36], first[36], at_home / first[36]]));
        let moved = |by: &[f64], share: f64| {
            now.iter().zip(by).map(|(x, slope)| x + share * STEP * slope).collect::<Vec<_>>()
        };
        let second = slopes(&moved(&first, 0.5), middle, middle).0;
        let third = slopes(&moved(&second, 0.5), middle, middle).0;
        let fourth = slopes(&moved(&third, 1.0), time + STEP, middle).0;
        now = moved(
            &(0..37)
                .map(|k| (first[k] + 2.0 * (second[k] + third[k]) + fourth[k]) / 6.0)
                .collect::<Vec<_>>(),
            1.0,
        );
    }
    rows
}

fn in_lockdown(time: f64) -> [f64; 2] {
    if (12.0..30.0).contains(&time) { [2.0, 0.3] } else { [1.0; 2] }
}

#[test]
fn markov_households_follow_their_master_equation_by_either_route() {
    let elsewhere =
        json!([{"name": "lockdown", "from": 12, "until": 30, "strength": {"other": 0.3}}]);
    let rollout =
        json!([{"name": "rollout", "from": 0, "until": 100, "vaccination": {"coverage": 0.8}}]);
    let cases = [
        (json!([]), false, master_equation(|_| [1.0; 2], |_| 0.0)),
        (elsewhere, false, master_equation(|time| [1.0, in_lockdown(time)[1]], |_| 0.0)),
        (lockdown(), true, master_equation(in_lockdown, |_| 0.0)),
        (rollout, true, master_equation(|_| [1.0; 2], |time| 0.008 / (1.0 - 0.008 * time))),
    ];
    for (schedule, forward, exact) in cases {
        let found = curve(&with(markov(), "schedule", schedule.clone()), "");
        assert_eq!(is_forward(&found), forward);
        let peak = number(&found["peak"]["incidence"]);
        for (row, [cumulative, incidence, at_home]) in
            found["rows"].as_array().unwrap().iter().zip(exact)
        {
            assert!(
                (number(&row["cumulative"]) - cumulative).abs()
                    < 1e-3 * number(&found["final_size"]),
                "{schedule} {row} {cumulative}"
            );
            assert!(
                (number(&row["incidence"]) - incidence).abs() < 4e-3 * peak,
                "{schedule} {row} {incidence}"
            );
            assert!(
                (number(&row["layers"]["home"]["share"]) - at_home).abs() < 5e-3,
                "{schedule} {row} {at_home}"
            );
        }
    }
}

#[test]
fn the_standard_errors_cover() {
    for (schedule, exact) in [
        (json!([]), master_equation(|_| [1.0; 2], |_| 0.0)),
        (lockdown(), master_equation(in_lockdown, |_| 0.0)),
    ] {
        let model = with(markov(), "schedule", schedule);
        let mut scores = Vec::new();
        for seed in 1..=30 {
            let found = curve(&model, &format!("--samples 512 --seed {seed}"));
            for index in [3, 6, 9] {
                let row = &found["rows"][index];
                let score = |key: &str, exact: f64| {
                    (number(&row[key]) - exact) / number(&row["standard_error"][key])
                };
                scores.extend([
                    score("cumulative", exact[index][0]),
                    score("incidence", exact[index][1]),
                ]);
            }
        }
        let within = |bound: f64| {
            scores.iter().filter(|score| score.abs() < bound).count() as f64 / scores.len() as f64
        };
        assert!(within(1.96) >= 0.9 && within(0.5) < 0.7, "{} {}", within(1.96), within(0.5));
    }
}

#[test]
fn the_curve_starts_at_the_growth_rate_and_ends_at_the_final_size() {
    let groups = json!([{"name": "young", "size": 1, "susceptibility": 0.5}, {"name": "old", "size": 2, "infectivity": 0.8}]);
    let classes = |size: u32| {
        let layer = json!({"name": "home", "kind": "cliques", "size": size, "strength": 1.0 / f64::from(size), "memberships": {"kind": "poisson", "mean": 1}});
        with(weibull(), "layers", json!([layer, weibull()["layers"][1]]))
    };
    let at_once = timed(&json!({"kind": "discrete", "times": [0, 2, 3], "weights": [1, 3, 4]}));
    let constant = timed(&json!({"kind": "constant", "value": 4}));
    for model in [
        weibull(),
        markov(),
        with(weibull(), "groups", groups),
        with(weibull(), "time_step", json!(1)),
        classes(4),
        classes(20),
        at_once,
        constant,
    ] {
        let solved = &run("solve", &model, "")["network"];
        let rate = number(&solved["growth_rate"]);
        // Whole generations of 12 days, in which cases grow from far too few to matter to still too few.
        let step = 12.0 * (0.8 / rate).floor().max(1.0);
        let found =
            run("curve", &model, &format!("--initial-share 1e-18 --step {step} --samples 2048"));
        let [before, after] = [2, 3].map(|row| number(&found["rows"][row]["cumulative"]));
        assert!(
            after < 1e-4 && ((after / before).ln() / step / rate - 1.0).abs() < 2e-3,
            "{model}"
        );
        let miss = (number(&found["final_size"]) - number(&solved["final_size"])).abs();
        assert!(
            miss < 4.0 * number(&found["standard_error"]["final_size"]) && miss < 2e-3,
            "{model} {miss}"
        );
    }
}

#[test]
fn households_of_two_are_edges() {
    let mut pairs = with(weibull(), "schedule", lockdown());
    let mut edges = pairs.clone();
    pairs["layers"][0] =
        json!({"name": "home", "kind": "households", "sizes": [1, 2], "weights": [2, 3]});
    edges["layers"][0] = json!({"name": "home", "kind": "edges", "degrees": {"kind": "table", "degrees": [0, 1], "weights": [2, 6]}});
    let [pairs, edges] = [pairs, edges].map(|model| curve(&model, ""));
    assert!(pairs["standard_error"].is_null() && !codes(&pairs).contains(&"sampled"));
    for row in 1..=10 {
        for path in ["/cumulative", "/incidence", "/layers/home/share"] {
            let [one, other] =
                [&pairs, &edges].map(|own| number(own["rows"][row].pointer(path).unwrap()));
            assert!((one / other - 1.0).abs() < 1e-6, "{row}{path}");
        }
    }
}

#[test]
fn the_routes_agree_where_both_apply() {
    let mut families = with(
        weibull(),
        "groups",
        json!([{"name": "child", "susceptibility": 0.6, "infectivity": 1.3}, {"name": "adult"}]),
    );
    let compositions = json!([{"adult": 1, "weight": 3}, {"adult": 2, "child": 1, "weight": 2}, {"adult": 2, "child": 3, "weight": 2}]);
    families["layers"][0] =
        json!({"name": "home", "kind": "households", "compositions": compositions});
    let imported = with(
        with(weibull(), "population", json!(1e5)),
        "imports",
        json!({"rate": 50, "until": 20}),
    );
    let spiked = timed(&json!({"kind": "gamma", "shape": 0.6, "mean": 6}));
    for model in [
        families,
        with(imported, "immune", json!(0.1)),
        with(weibull(), "time_step", json!(1)),
        with(weibull(), "initial", json!({"share": 0.05})),
        spiked,
    ] {
        let (paths, forward) = (
            curve(&model, "--samples 2048"),
            curve(&followed_forward(model.clone()), "--samples 2048"),
        );
        assert!(!is_forward(&paths) && is_forward(&forward));
        for row in 1..=10 {
            let [one, other] = [&paths, &forward].map(|own| &own["rows"][row]);
            let error = number(&one["standard_error"]["cumulative"])
                .hypot(number(&other["standard_error"]["cumulative"]));
            let gap = (number(&one["cumulative"]) - number(&other["cumulative"])).abs();
            assert!(
                gap < 4.0 * error + 3e-4 * number(&paths["final_size"]) && gap < 3e-3,
                "{model} {one} {other}"
            );
        }
        assert!(
            (number(&forward["peak"]["incidence"]) / number(&paths["peak"]["incidence"]) - 1.0)
                .abs()
                < 5e-3,
            "{model}"
        );
    }
}

#[test]
fn isolation_for_good_is_the_same_on_a_schedule() {
    let isolation =
        json!({"isolation": {"coverage": 0.4, "delay": {"kind": "gamma", "mean": 5, "sd": 2}}});
    let standing = curve(&with(weibull(), "intervention", isolation.clone()), "");
    let scheduled =
        curve(&with(weibull(), "schedule", json!([with(isolation, "name", json!("testing"))])), "");
    assert!(is_forward(&scheduled) && !is_forward(&standing));
    for path in ["/final_size", "/peak/incidence", "/rows/7/cumulative"] {
        let [one, other] = [&standing, &scheduled].map(|own| number(own.pointer(path).unwrap()));
        assert!((one / other - 1.0).abs() < 3e-3, "{path} {one} {other}");
    }
}

#[test]
fn r_over_time_is_that_of_the_model_with_the_same_growth() {
    let scheduled = with(weibull(), "schedule", json!([{"name": "half", "strength": 0.4}]));
    let found = run("curve", &scheduled, "--initial-share 1e-12 --step 30 --until 60");
    let r0 = number(&run("solve", &weibull(), "--total 0.24")["network"]["r0"]);
    assert!((number(&found["rows"][1]["reproduction_number"]) / r0 - 1.0).abs() < 2e-3);
}

#[test]
fn a_sweep_is_smooth_and_threads_change_nothing() {
    for model in [weibull(), with(weibull(), "schedule", lockdown())] {
        assert_eq!(
            curve(&model, "--threads 1 --samples 512"),
            curve(&model, "--threads 3 --samples 512")
        );
        let sweep =
            "sweep model.json --only final_size --vary profile.total=0.6:0.604:5 --samples 512";
        let table = Folder::new().with("model.json", model.to_string()).line(sweep).table();
        let column = |index: usize| {
            table[1..].iter().map(|row| row[index].parse().unwrap()).collect::<Vec<f64>>()
        };
        assert_eq!(table[0][2], "standard_error.final_size");
        for [before, at, after] in column(1).array_windows() {
            assert!(
                before < at && (before + after - 2.0 * at).abs() < 0.5 * column(2)[0],
                "{table:?}"
            );
        }
    }
}

#[test]
fn outcomes_have_errors_and_layers_have_shares() {
    let beds = json!([{"name": "beds", "probability": 0.02, "delay": {"kind": "gamma", "mean": 9, "sd": 3}, "stay": {"kind": "exponential", "mean": 7}}]);
    let found = curve(&with(with(weibull(), "population", json!(1e6)), "outcomes", beds), "");
    let error = &found["outcomes"]["beds"]["standard_error"];
    assert!(
        (number(&error["total"]) / number(&found["standard_error"]["final_size"]) / 2e4 - 1.0)
            .abs()
            < 1e-3
    );
    assert!(number(&error["peak_occupancy"]["people"]) > 0.0);

    // Without cliques too, the early shares are those of `solve`.
    let mut on_edges = weibull();
    on_edges["layers"][0] = json!({"name": "home", "kind": "edges", "contacts": 2});
    for model in [weibull(), on_edges] {
        let early = &run("curve", &model, "--initial-share 1e-12 --step 40")["rows"][1]["layers"];
        let solved = &run("solve", &model, "")["layers"];
        for layer in ["home", "other"] {
            assert!(
                (number(&early[layer]["share"]) - number(&solved[layer]["share"])).abs() < 1e-4,
                "{early} {solved}"
            );
        }
    }
}

#[test]
fn a_date_to_stop_at_goes_by_each_scenarios_own_start() {
    let mut model = with(
        with(markov(), "start", json!("2020-01-01")),
        "scenarios",
        json!({"later": {"start": "2020-01-11"}}),
    );
    model["layers"][0] = json!({"name": "home", "kind": "casual", "contacts": 1});
    let found = run("curve", &model, "--until 2020-02-01");
    for own in [&found, &found["scenarios"]["later"]] {
        assert_eq!(own["rows"].as_array().unwrap().last().unwrap()["date"], "2020-02-01");
    }
}

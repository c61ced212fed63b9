use insta::assert_snapshot;
use serde_json::Value;

use crate::{Folder, Run, codes, errors};

pub(crate) const CASES: [u32; 16] = [3, 0, 9, 4, 7, 30, 11, 18, 80, 41, 66, 190, 75, 240, 410, 260];

/// A header, and then a line for each of [`CASES`], from its day of March 2020 and its count.
pub(crate) fn table(header: &str, line: impl Fn(u32, u32) -> String) -> String {
    format!("{header}\n")
        + &(2..).zip(CASES).map(|(day, cases)| line(day, cases) + "\n").collect::<String>()
}

pub(crate) fn clean() -> String {
    table("date,cases", |day, cases| format!("2020-03-{day:02},{cases}"))
}

pub(crate) fn run(counts: impl AsRef<[u8]>, flags: &str) -> Run {
    Folder::new().with("counts", counts).line(&format!("fit counts --format json {flags}"))
}

pub(crate) fn fit(counts: impl AsRef<[u8]>, flags: &str) -> Value {
    run(counts, &format!("--from 2020-03-02 {flags}")).json()
}

pub(crate) fn rate(answer: &Value) -> f64 {
    answer["growth_rate"]["estimate"].as_f64().unwrap()
}

#[track_caller]
pub(crate) fn assert_near(actual: &Value, expected: f64, tolerance: f64) {
    assert!(
        (actual.as_f64().unwrap() / expected - 1.0).abs() < tolerance,
        "{actual} against {expected}"
    );
}

/// The values are from a general minimiser on SciPy's negative binomial.
#[test]
fn the_fit_and_its_interval_are_those_of_an_independent_program() {
    let answer = fit(clean(), "");
    let expected = [
        ("estimate", 0.34150613),
        ("standard_error", 0.031435616),
        ("lower", 0.2697295),
        ("upper", 0.41910174),
    ];
    expected
        .into_iter()
        .for_each(|(key, value)| assert_near(&answer["growth_rate"][key], value, 1e-6));
    assert_near(&answer["overdispersion"], 1.0 / 4.2049409, 1e-6);
    assert_eq!(codes(&fit(clean(), "--family poisson")), ["overdispersed"]);
}

#[test]
fn each_bound_of_r_becomes_one_of_r0_or_is_explained() {
    // On degree d with an exponential period of mean 1, R0 = (d - 1) (r + 1) / (r + d - 1).
    let answer = fit(clean(), "--network regular(degree=4) --period exponential(mean=1)");
    for key in ["estimate", "lower", "upper"] {
        let rate = answer["growth_rate"][key].as_f64().unwrap();
        assert_near(&answer["network"]["r0"][key], 3.0 * (rate + 1.0) / (rate + 3.0), 1e-9);
        assert_near(&answer["network"]["apparent_r0"][key], rate + 1.0, 1e-9);
    }
    // With a fixed delay, r cannot pass ln(d - 1) over it.
    let answer = fit(clean(), "--network regular(degree=4) --timing constant(value=3)");
    assert!(
        answer["network"]["r0"]["upper"].is_null()
            && codes(&answer).contains(&"bound-out-of-reach")
    );
    assert!(
        run(clean(), "--network regular(degree=4) --timing constant(value=9)")
            .error(2)
            .contains("cannot follow the counts")
    );
}

#[test]
fn a_fault_in_the_draws_is_not_blamed_on_a_target_that_nobody_set() {
    let counts = Folder::new().line("example counts").stdout;
    for (draws, cause) in [
        ("calibrate.doubling_time\n3\n4", "a column calibrate.doubling_time"),
        ("network.mean\n0.1\n0.2", "cannot follow the counts"),
    ] {
        let folder = Folder::new().with("counts", &counts).with("draws", draws);
        let error = folder
            .line("fit counts --network poisson(mean=6) --timing gamma(mean=5,sd=2) --draws draws")
            .error(2);
        assert!(error.contains(cause) && !error.contains("growth_rate"), "{error}");
    }
}

#[test]
fn draws_widen_the_interval_and_one_draw_leaves_it() {
    let r0 = |draws: &str, flags: &str| {
        let folder = Folder::new()
            .with("counts", clean())
            .with("draws", format!("profile.timing.mean\n{draws}"));
        let answer = folder
            .line(&format!(
                "fit counts --from 2020-03-02 --timing exponential(mean=5) --format json {flags}"
            ))
            .json();
        ["lower", "estimate", "upper"].map(|key| answer["homogeneous"]["r0"][key].as_f64().unwrap())
    };
    let alone = r0("5", "");
    let one = r0("5", "--draws draws");
    let several = r0("3\n5\n7\n-1", "--draws draws");
    assert!(
        alone.iter().zip(one).all(|(alone, one)| (alone - one).abs() < 1e-9),
        "{alone:?} {one:?}"
    );
    assert!(
        several[0] < alone[0] - 0.3
            && (several[1] - alone[1]).abs() < 0.01
            && several[2] > alone[2] + 0.3,
        "{several:?}"
    );
}

#[test]
fn notes_say_where_counts_break_the_assumptions() {
    let series = |cases: fn(f64) -> f64| {
        format!(
            "day,cases\n{}",
            (0..28).map(|day| format!("{day},{}\n", cases(day.into()).round())).collect::<String>()
        )
    };
    let notes = |counts: &str, flags| {
        codes(&run(counts, &format!("--from 0 --counts new {flags}")).json()).join(" ")
    };
    let bent = series(|day| 900.0 / (1.0 + (5.0 - 0.4 * day).exp()));
    assert_eq!(notes(&bent, ""), "runs-of-misses not-exponential");
    let weekly = series(|day| (5.0 + 0.1 * day).exp() * if day % 7.0 > 4.0 { 0.4 } else { 1.0 });
    assert_eq!(
        [notes(&weekly, "--plain"), notes(&weekly, "--plain --weekday")],
        ["weekly-rhythm", ""]
    );
    let flat = Folder::new().with("counts", series(|day| 20.0 + 4.0 * (2.5 * day).sin()));
    assert_snapshot!(flat.line("fit counts").text());
}

#[test]
fn a_window_of_under_two_generations_is_noted() {
    let is_short = |mean| {
        codes(&fit(clean(), &format!("--timing exponential(mean={mean})")))
            .contains(&"short-window")
    };
    assert_eq!([is_short(7.9), is_short(8.1)], [false, true]);
}

#[test]
fn a_burst_of_a_few_days_is_not_taken_for_the_pace_of_the_wave() {
    // Cases double six times, fall back, and then rise at 0.08 for twenty days more.
    let cases = |day: f64| {
        let wave = 30.0 * (0.08 * day.min(78.0 - 2.0 * day)).exp();
        if day < 7.0 { 2.0_f64.powf(day) } else { wave.round() }
    };
    let rows: String = (0..50).map(|day| format!("{day},{}\n", cases(day.into()))).collect();
    let answer = run(format!("day,cases\n{rows}"), "--timing gamma(mean=5,sd=2)").json();
    let lower = answer["growth_rate"]["lower"].as_f64().unwrap();
    assert!(lower < 0.08 && rate(&answer) < 0.25, "{answer}");
}

#[test]
fn an_r0_that_the_counts_leave_wide_open_has_only_its_bounds() {
    let model = "--timing gamma(mean=7,sd=1)";
    let counts = table("day,cases", |day, cases| format!("{day},{}", cases * (1 + 3 * (day % 2))));
    let answer = run(&counts, model).json();
    let r0 = &answer["homogeneous"]["r0"];
    assert!(r0["estimate"].is_null() && r0["lower"].is_f64() && r0["upper"].is_f64(), "{answer}");
    assert!(codes(&answer).contains(&"too-unsure"));
    assert!(
        run(&counts, &format!("--from 2 {model}")).json()["homogeneous"]["r0"]["estimate"].is_f64()
    );
}

#[test]
fn only_the_start_of_an_epidemic_gives_r0() {
    let folder = Folder::new().with("counts", Folder::new().line("example counts").stdout);
    for (window, symbol) in [
        ("", "R0"),
        ("--from 20 --to 50", "R0"),
        ("--from 72 --to 82", "R"),
        ("--from 100 --to 130", "R"),
    ] {
        let text = folder
            .line(&format!("fit counts --timing gamma(mean=5,sd=2) --plot fit.svg {window}"))
            .text();
        assert!(text.contains(&format!("\n{symbol} ")), "{text}");
        assert_eq!(text.contains("effective"), symbol == "R", "{text}");
        let plot = String::from_utf8(folder.read("fit.svg")).unwrap();
        assert!(plot.contains(&format!(" {symbol} = ")), "{window}");
    }
}

#[test]
fn ignoring_the_network_gives_what_a_fit_with_none_does() {
    let interval = "--generation-interval gamma(mean=5,sd=2)";
    let with = fit(clean(), &format!("{interval} --network poisson(mean=30)"));
    let without = fit(clean(), interval);
    for key in ["estimate", "lower", "upper"] {
        let expected = without["homogeneous"]["r0"][key].as_f64().unwrap();
        assert_near(&with["network"]["naive_r0"][key], expected, 1e-8);
    }
}

#[test]
fn one_huge_count_does_not_hide_a_wave() {
    let cases =
        |day: f64| 100.0 * (0.35 * day).exp().min((5.0 - 0.12 * day).exp()) + 20.0 * (day % 3.0);
    let row =
        |day: u8| format!("{day},{}\n", if day == 85 { 1500.0 } else { cases(day.into()).round() });
    let answer = run(format!("day,cases\n{}", (0..106).map(row).collect::<String>()), "").json();
    assert_near(&answer["growth_rate"]["estimate"], 0.35, 0.1);
}

#[test]
fn the_example_grows_as_the_command_in_it_does() {
    let folder = Folder::new();
    let example = folder.line("example counts").text();
    let command = example.lines().find_map(|line| line.strip_prefix("# epigrowth ")).unwrap();
    folder.line(&command.replace(", ", ",").replace('\'', "")).text();
    let made = String::from_utf8(folder.read("counts.csv")).unwrap();
    for counts in [example, made] {
        let answer = run(counts, "").json();
        assert_near(&answer["doubling_time"], 5.0, 0.05);
        let [lower, upper] =
            ["lower", "upper"].map(|key| answer["growth_rate"][key].as_f64().unwrap());
        assert!((lower..upper).contains(&(2.0_f64.ln() / 5.0)), "{answer}");
    }
}

#[test]
fn what_is_ambiguous_or_too_little_is_refused_with_its_cause() {
    let files = [
        ("either", "date,cases\n1/2/2020,1\n2/2/2020,3\n3/2/2020,2\n", ""),
        ("mixed", "date,cases\n13/2/2020,1\n2/14/2020,3\n", ""),
        ("short", "date,cases\n20-03-01,1\n20-03-02,3\n20-03-03,2\n20-03-04,2\n", ""),
        ("yearless", "date,cases\n1-Mar,1\n", ""),
        ("wrapped", "week,cases\n51,1\n52,3\n1,2\n", ""),
        ("backward", "week,cases\n2,1\n1,3\n52,2\n", ""),
        ("days", "day,cases\n30,1\n31,3\n1,2\n", ""),
        ("dotted", "date,cases\n30.03,1\n31.03,3\n01.04,2\n", ""),
        ("wide", "place,1-Mar,2-Mar,3-Mar\nhere,1,3,2\n", ""),
        ("periods", "period,cases\n2020-01,1\n2020-02,3\n2020-03,2\n", ""),
        ("long", "week,cases\n2013-52,1\n2013-53,3\n2014-01,2\n", ""),
        ("numbered", "case_no,onset\n7,2020-03-01\n9,2020-03-01\n12,2020-03-02\n", ""),
        ("clean", &clean(), "--counts rows"),
        ("summed", &(clean() + "Total,1444\n"), ""),
        ("bounded", "date,cases\n2020-03-01,>5\n2020-03-02,7\n2020-03-03,9\n", ""),
        ("totals", "day,total\n1,1\n2,3\n3,9\n", ""),
        ("people", "onset,weight\n2020-03-01,70\n2020-03-01,81\n", ""),
        ("several", "day,cases,deaths\n1,1,0\n", ""),
        ("numbers", "t,cases\n1,1\n2,3\n3,2\n", "--timing constant(value=1)"),
        ("clean", &clean(), "--where date=Paris"),
        ("clean", &clean(), "--from 2021-01-01"),
        ("clean", &clean(), "--from 2020-03-09 --to 2020-03-03"),
        ("clean", &clean(), "--from 3"),
        ("clean", &clean(), "--level 95"),
    ];
    let folder =
        files.iter().fold(Folder::new(), |folder, (name, text, _)| folder.with(name, text));
    let lines = files.map(|(name, _, flags)| format!("fit {name} {flags}"));
    let zeros = table("day,cases", |day, _| format!("{day},0"));
    let too_little = [
        (&*zeros, ""),
        (&zeros, "--counts new"),
        ("day,cases\n1,0\n2,0\n3,4\n", ""),
        ("day,cases\n1,2\n", "--counts cumulative"),
    ];
    let too_little = too_little.map(|(counts, flags)| run(counts, flags).error(3)).concat();
    assert_snapshot!(errors(&folder, &lines.each_ref().map(String::as_str)) + &too_little);
}

//! Counts as agencies really publish them. Each series grows exactly, so its rate is known.

use serde_json::Value;

use crate::codes;
use crate::fit::{assert_near, rate, run};

const RATE: f64 = 0.1;

fn cases(day: u32) -> f64 {
    (200.0 * (RATE * f64::from(day)).exp()).round()
}

/// A row for each of 42 days that has a cell.
fn days(cell: impl Fn(u32) -> Option<String>) -> String {
    let row = |day| Some(format!("{day},{}\n", cell(day)?));
    format!("day,cases\n{}", (0..42).filter_map(row).collect::<String>())
}

/// Each report covers the days since the last, which have `silence` in their cells.
fn in_batches(is_reported: fn(u32) -> bool, silence: Option<&str>) -> String {
    days(|day| {
        let waiting = (0..day).rev().take_while(|&earlier| !is_reported(earlier));
        let batch: f64 = waiting.chain([day]).map(cases).sum();
        if is_reported(day) { Some(batch.to_string()) } else { silence.map(String::from) }
    })
}

fn with_count(changed: impl Fn(u32) -> Option<f64>) -> String {
    days(|day| Some(changed(day).unwrap_or(cases(day)).to_string()))
}

#[track_caller]
fn assert_exact(answer: &Value) {
    assert_near(&answer["growth_rate"]["estimate"], RATE, 1e-3);
}

fn message<'a>(answer: &'a Value, code: &str) -> &'a str {
    let notes = answer["notes"].as_array().unwrap();
    let note = notes.iter().find(|note| note["code"] == code);
    note.unwrap_or_else(|| panic!("no {code} in {answer}"))["message"].as_str().unwrap()
}

#[test]
fn a_count_after_a_silence_covers_it() {
    let patterns: [fn(u32) -> bool; 3] =
        [|day| day % 7 < 5, |day| day * day % 11 < 4, |day| day < 21 && day != 5 || day % 7 == 6];
    for is_reported in patterns {
        for silence in [Some("0"), Some("NA"), Some(""), None] {
            let counts = in_batches(is_reported, silence);
            assert_exact(&run(&counts, "--counts since-last").json());
            for flags in ["", "--from 3 --to 41"] {
                let answer = run(&counts, flags).json();
                assert_exact(&answer);
                assert!(codes(&answer).contains(&"batches"), "{counts}");
                let refusal = run(&counts, &format!("--counts new {flags}")).error(2);
                assert!(refusal.contains("--counts since-last"), "{counts}");
            }
        }
    }
}

#[test]
fn a_total_that_is_not_updated_is_no_report() {
    let total = |day: u32| (0..=day - day % 3).map(cases).sum::<f64>();
    let answer = run(days(|day| Some(total(day).to_string())), "--counts cumulative").json();
    assert_exact(&answer);
    assert!(codes(&answer).contains(&"batches"));
}

#[test]
fn lost_days_and_true_zeros_are_not_batches() {
    let lost = days(|day| (day % 7 < 5).then(|| cases(day).to_string()));
    let answer = run(lost, "--counts new").json();
    assert_exact(&answer);
    assert_eq!(codes(&answer), ["automatic-window", "gaps"]);

    let few = [1, 0, 0, 2, 0, 1, 0, 0, 3, 1, 0, 2, 4, 0, 3, 5, 2, 6, 9, 7];
    let few = days(|day| few.get(day as usize).map(i32::to_string));
    assert_eq!(run(few, "--from 0").json()["window"]["points"], 20);
}

#[test]
fn one_missed_report_is_kept_only_by_a_plain_fit() {
    let counts = in_batches(|day| day != 20, Some("0"));
    assert_exact(&run(&counts, "--from 0 --to 40").json());
    let plain = run(&counts, "--plain --to 40").json();
    assert_eq!(plain["window"]["points"], 41);
    assert!(message(&plain, "batches").contains("--plain"));
}

#[test]
fn a_negative_code_is_never_summed() {
    for code in [-99, -999, -1] {
        let row = |day| {
            let south = if day < 10 { code.into() } else { cases(day) };
            format!("{day},North,{}\n{day},South,{south}\n", cases(day))
        };
        let counts = format!("day,area,cases\n{}", (0..42).map(row).collect::<String>());
        let answer = run(counts, "--counts new --from 0").json();
        assert_exact(&answer);
        assert_eq!(answer["window"]["from"], 10.0);
        assert!(codes(&answer).contains(&"negative-codes"));
        assert!(message(&answer, "rows-summed").contains("differ in \"area\""));
    }
}

/// The rate is the maximum of the censored Poisson likelihood, by SciPy's general minimiser.
#[test]
fn a_hidden_count_is_fitted_as_its_range() {
    let cells = ["<5", "< 5", "≤4", "6", "<5", "<=4", "7", "5", "<5", "11", "9", "16"];
    let counts = days(|day| cells.get(day as usize).map(|cell| cell.to_string()));
    let answer = run(counts, "--from 0 --family poisson").json();
    assert_near(&answer["growth_rate"]["estimate"], 0.190613, 1e-4);
    assert_eq!(codes(&answer), ["hidden-counts"]);
    assert!(run("day,cases\n1,<5\n2,<5\n3,<5\n4,7", "--from 1").error(3).contains("hidden"));
}

#[test]
fn a_backlog_is_left_out_of_any_window_unless_the_fit_is_plain() {
    for late in [3..=3, 20..=20, 20..=21, 33..=35, 36..=36, 41..=41] {
        let counts = with_count(|day| late.contains(&day).then(|| 12.0 * cases(day)));
        for flags in ["--counts new", "--counts new --from 0"] {
            let answer = run(&counts, flags).json();
            assert_exact(&answer);
            assert!(message(&answer, "backlog").contains(&format!("at {}", late.start())));
        }
        let plain = run(&counts, "--counts new --plain").json();
        assert_eq!(plain["window"]["points"], 42);
        assert!(message(&plain, "backlog").contains("--plain"));
    }
    let slight = with_count(|day| (day == 41).then(|| 2.5 * cases(day)));
    assert_exact(&run(slight, "--counts new --from 0").json());
    // A dump may empty the days after it.
    let dump =
        with_count(|day| (20..23).contains(&day).then(|| f64::from(day == 20) * 40.0 * cases(day)));
    assert!(message(&run(dump, "--from 20").json(), "backlog").contains("at 20 "));
    let mondays = with_count(|day| (day % 7 == 0).then(|| 4.0 * cases(day)));
    assert!(!codes(&run(mondays, "--counts new").json()).contains(&"backlog"));
}

#[test]
fn incomplete_last_days_are_noted_and_left_out() {
    let counts =
        with_count(|day| (day > 37).then(|| (0.2 * f64::from(42 - day) * cases(day)).round()));
    let answer = run(&counts, "--counts new").json();
    assert_exact(&answer);
    assert_eq!(answer["window"]["to"], 37.0);
    assert!(message(&answer, "incomplete").contains("from 38 on"));
    assert_exact(&run(&counts, "--counts new --from 0").json());
    assert_eq!(run(&counts, "--counts new --plain").json()["window"]["to"], 41.0);
    assert!(codes(&run(&counts, "--counts new --from 0 --to 30").json()).is_empty());

    let peaked = with_count(|day| Some((1e4 / (0.15 * (f64::from(day) - 32.0)).cosh()).round()));
    assert!(!codes(&run(peaked, "--counts new").json()).contains(&"incomplete"));
}

#[test]
fn a_real_decline_is_not_taken_for_late_reports() {
    let unevenness = [1.2, 0.8, 1.1, 0.7, 1.3, 1.0, 0.9, 1.15, 0.75];
    for (peak, decline) in [(27, 0.1), (33, 0.08), (37, 0.1)] {
        let counts = with_count(|day| {
            let fall = (-decline * f64::from(day.saturating_sub(peak))).exp();
            Some((cases(day.min(peak)) * fall * unevenness[day as usize % 9]).round())
        });
        assert!(!codes(&run(counts, "").json()).contains(&"incomplete"), "{peak}");
    }
}

/// March 2021 starts on a Monday.
fn with_weekends(days: u32, growth: f64) -> String {
    let levels = [1.15, 1.1, 1.1, 1.05, 1.1, 0.62, 0.55];
    let row = |day: u32| {
        let cases = 3000.0 * (growth * f64::from(day)).exp() * levels[day as usize % 7];
        format!("2021-03-{:02},{}\n", day + 1, cases.round())
    };
    format!("date,cases\n{}", (0..days).map(row).collect::<String>())
}

#[test]
fn a_weekly_rhythm_is_allowed_for_without_being_asked() {
    for (days, flags) in [
        (14, ""),
        (14, "--from 2021-03-01"),
        (14, "--from 2021-03-01 --family poisson"),
        (31, "--from 2021-03-03 --to 2021-03-12"),
        (31, "--from 2021-03-22 --to 2021-03-28"),
    ] {
        let answer = run(with_weekends(days, RATE), flags).json();
        assert_near(&answer["growth_rate"]["estimate"], RATE, 0.02);
        assert!(codes(&answer).contains(&"weekly-rhythm"), "{answer}");
    }
    assert!(rate(&run(with_weekends(14, RATE), "--plain").json()) < 0.08);
}

#[test]
fn one_week_alone_gives_no_confident_decline_during_growth() {
    for flags in ["", "--from 2021-03-01"] {
        let answer = run(with_weekends(7, 0.02), flags).json();
        assert!(answer["growth_rate"]["upper"].as_f64().unwrap() > 0.02, "{answer}");
    }
}

#[test]
fn a_rhythm_that_falls_through_the_week_is_neither_a_trend_nor_late_reports() {
    let dated = |days: u32| {
        let cases = |day: u32| 400.0 * (0.05 * f64::from(day) - 0.05 * f64::from(day % 7)).exp();
        let rows = (0..days).map(|day| format!("2021-03-{:02},{}\n", day + 1, cases(day).round()));
        run(format!("date,cases\n{}", rows.collect::<String>()), "--counts new --from 2021-03-01")
            .json()
    };
    assert!(dated(7)["growth_rate"]["upper"].as_f64().unwrap() > 0.05);
    assert_near(&dated(14)["growth_rate"]["estimate"], 0.05, 0.1);
}

#[test]
fn totals_with_many_corrections_are_still_taken_for_totals() {
    let totals = with_count(|day| Some(f64::from(900 + 9 * day - 12 * u32::from(day % 8 == 7))));
    assert!(run(totals, "").error(2).contains("--counts cumulative"));
}

#[test]
fn sums_start_with_the_window_and_hide_a_weekly_rhythm() {
    let counts = with_count(|day| (day % 7 > 4).then(|| (0.4 * cases(day)).round()));
    for (flags, from, to, points) in
        [("--from 0", 0.0, 41.0, 6), ("--from 3 --to 35", 3.0, 30.0, 4)]
    {
        let answer = run(&counts, &format!("--counts new --sum-over 7 {flags}")).json();
        assert_exact(&answer);
        let window = &answer["window"];
        assert!(
            window["from"] == from && window["to"] == to && window["points"] == points,
            "{window}"
        );
    }
    assert_exact(&run(&counts, "--counts new --sum-over 7").json());
    for flags in ["--sum-over 0", "--sum-over -7", "--sum-over nan", "--sum-over 7 --weekday"] {
        assert!(run(&counts, flags).error(2).contains("--sum-over"), "{flags}");
    }
}

#[test]
fn months_have_their_true_lengths() {
    let lengths = [31, 29, 31, 30, 31, 30, 31, 31, 30];
    let total =
        |months: usize| 1e6 * (0.01 * f64::from(lengths[..months].iter().sum::<i32>())).exp();
    let table = |row: &dyn Fn(usize) -> String| {
        format!("month,cases\n{}", (1..=9).map(row).collect::<String>())
    };
    let new = |month: usize| (total(month) - total(month - 1)).round();
    let forms = [
        (table(&|month| format!("2020-{month:02},{}\n", new(month))), "--counts new"),
        (table(&|month| format!("2020-{month:02}-01,{}\n", new(month))), "--counts since-last"),
        (
            table(&|month| format!("2020-{month:02}-{},{}\n", lengths[month - 1], new(month))),
            "--counts new",
        ),
        (table(&|month| format!("2020-{month:02},{}\n", new(month))), "--counts new --sum-over 91"),
        (table(&|month| format!("2020-{month:02},{:.0}\n", total(month))), "--counts cumulative"),
        (
            table(&|month| format!("2020-{month:02}-01,{:.0}\n", total(month - 1))),
            "--counts cumulative",
        ),
    ];
    for (counts, flags) in forms {
        let answer = run(&counts, flags).json();
        assert!((rate(&answer) - 0.01).abs() < 1e-8, "{counts}{flags}: {answer}");
    }
}

#[test]
fn a_week_53_that_iso_lacks_shows_the_weeks_to_be_the_cdcs() {
    let counts =
        "YEAR,WEEK,cases\n2014,51,100\n2014,52,200\n2014,53,400\n2015,1,800\n2015,2,1600\n";
    let answer = run(counts, "--from 2014-W52 --to 2015-W01").json();
    assert_near(&answer["doubling_time"], 7.0, 1e-9);
    assert_eq!([&answer["window"]["from"], &answer["window"]["to"]], ["2014-12-21", "2015-01-04"]);
    assert!(codes(&answer).contains(&"cdc-weeks"));
    assert!(run(format!("{counts}2015,53,9\n"), "").error(2).contains("neither all ISO weeks"));
}

#[test]
fn a_rise_of_under_two_generations_gives_no_r0() {
    let cluster = with_count(|day| Some((300.0 / (0.8 * (f64::from(day) - 12.0)).cosh()).round()));
    let r0 = |flags: &str| {
        let answer = run(&cluster, &format!("--counts new {flags}")).json();
        let is_noted = codes(&answer).contains(&"no-growth-phase");
        (answer["homogeneous"]["r0"]["estimate"].is_f64(), is_noted)
    };
    assert_eq!(r0("--timing gamma(mean=2,sd=1)"), (true, false));
    assert_eq!(r0("--timing gamma(mean=12,sd=4)"), (false, true));
    assert_eq!(r0("--timing gamma(mean=12,sd=4) --from 4 --to 10"), (true, false));
}

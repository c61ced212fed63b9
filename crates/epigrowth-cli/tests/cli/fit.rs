use insta::assert_snapshot;
use serde_json::Value;

use crate::tables::as_people_save;
use crate::{Folder, Run, codes, errors};

const CASES: [u32; 16] = [3, 0, 9, 4, 7, 30, 11, 18, 80, 41, 66, 190, 75, 240, 410, 260];

/// A header, and then a line for each of [`CASES`], from its day of March 2020 and its count.
fn table(header: &str, line: impl Fn(u32, u32) -> String) -> String {
    format!("{header}\n")
        + &(2..).zip(CASES).map(|(day, cases)| line(day, cases) + "\n").collect::<String>()
}

fn clean() -> String {
    table("date,cases", |day, cases| format!("2020-03-{day:02},{cases}"))
}

fn run(counts: impl AsRef<[u8]>, flags: &str) -> Run {
    Folder::new().with("counts", counts).line(&format!("fit counts --format json {flags}"))
}

fn fit(counts: impl AsRef<[u8]>, flags: &str) -> Value {
    run(counts, &format!("--from 2020-03-02 {flags}")).json()
}

fn rate(answer: &Value) -> f64 {
    answer["growth_rate"]["estimate"].as_f64().unwrap()
}

#[track_caller]
fn assert_near(actual: &Value, expected: f64, tolerance: f64) {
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
fn a_series_gives_one_answer_however_it_is_saved() {
    let expected = fit(clean(), "");
    let dated = |date: fn(u32) -> String| {
        table("Date,Cases", move |day, cases| format!("{},{cases}", date(day)))
    };
    let forms = [
        dated(|day| format!("{day}/3/2020")),
        dated(|day| format!("3/{day}/20")),
        dated(|day| format!("{day:02}.03.2020 18:30")),
        dated(|day| format!("\"March {day}, 2020\"")),
        dated(|day| format!("{day}-Mar-20")),
        dated(|day| format!("202003{day:02}")),
        dated(|day| format!("2020-03-{day:02}T23:59:59-05:00")),
        dated(|day| format!("{}", 43_890 + day)),
        table("year,month,day,cases", |day, cases| format!("2020,3,{day},{cases}")),
        table(",Fälle,Meldetag", |day, cases| format!("{},{cases}.0,2020-03-{day:02}", day - 2)),
        clean()
            .lines()
            .skip(1)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .collect::<Vec<_>>()
            .join("\n"),
        format!(
            "place,{}\nhere,{}",
            (2..18).map(|day| format!("3/{day}/20,")).collect::<String>(),
            CASES.map(|cases| format!("{cases},")).concat()
        ),
    ];
    for counts in forms.map(String::into_bytes).into_iter().chain(as_people_save(&clean())) {
        assert_eq!(fit(&counts, ""), expected, "{}", String::from_utf8_lossy(&counts));
    }

    let total = |day: u32| 50 + CASES[..day as usize - 1].iter().sum::<u32>();
    let totals =
        table("date,total\n2020-03-01,50", |day, _| format!("2020-03-{day:02},{}", total(day)));
    assert_near(
        &fit(totals, "--counts cumulative")["growth_rate"]["lower"],
        expected["growth_rate"]["lower"].as_f64().unwrap(),
        1e-9,
    );
    let line_list =
        |header| table(header, |day, cases| format!("2020-03-{day:02}\n").repeat(cases as usize));
    assert_eq!(fit(line_list("onset"), "--counts rows"), expected);
    assert_eq!(fit(line_list(""), "--counts rows"), expected);
    let regions = table("date,region,cases", |day, cases| {
        format!("2020-03-{day:02},A,{cases}\n2020-03-{day:02},B,7")
    });
    assert_eq!(fit(&regions, "--where region=A"), expected);
    assert!(codes(&fit(&regions, "")).contains(&"rows-summed"));
}

#[test]
fn marks_between_thousands_change_no_count() {
    let scaled = |mark: &str, separator: &str| {
        let grouped = |cases: u32| {
            if cases < 100 {
                format!("{}", 10 * cases)
            } else {
                format!("\"{}{mark}{:03}\"", cases / 100, 10 * cases % 1000)
            }
        };
        fit(
            table(&format!("date{separator}cases"), |day, cases| {
                format!("2020-03-{day:02}{separator}{}", grouped(cases))
            }),
            "",
        )
    };
    for (mark, separator) in [(",", ","), (".", ";"), (".", ","), (" ", ";"), ("'", "\t")] {
        assert_eq!(scaled(mark, separator), scaled("", ","), "{mark}");
    }
}

#[test]
fn a_missing_day_is_neither_zero_nor_closed_up() {
    let doubling = |line: fn(u32) -> String| table("date,cases", move |day, _| line(day));
    let forms = [
        (
            doubling(|day| {
                if day % 4 == 1 { String::new() } else { format!("2020-03-{day:02},{}", 1 << day) }
            }),
            "gaps",
        ),
        (
            doubling(|day| {
                format!(
                    "2020-03-{day:02},{}",
                    if day == 9 { "NA".into() } else { format!("{}", 1 << day) }
                )
            }),
            "missing-counts",
        ),
        (
            doubling(|day| format!("2020-03-{day:02},{}", if day == 9 { -5 } else { 1 << day })),
            "negative-counts",
        ),
        (
            doubling(|day| {
                format!(
                    "2020-03-{day:02},{0}\n2020-03-{day:02},{1}",
                    1 << day,
                    if day == 9 { String::new() } else { format!("{}", 1 << day) }
                )
            }),
            "missing-counts",
        ),
    ];
    for (counts, code) in &forms {
        let answer = fit(counts, "--counts new");
        assert!(
            (rate(&answer) - 2.0_f64.ln()).abs() < 1e-10 && codes(&answer).contains(code),
            "{answer}"
        );
    }
    assert!((rate(&fit(&forms[0].0, "--counts cumulative")) - 2.0_f64.ln()).abs() < 1e-10);
}

#[test]
fn weeks_give_the_rate_in_the_unit_that_is_named() {
    let daily = rate(&fit(clean(), ""));
    let week = |day: u32| if day < 7 { (2020, day + 47) } else { (2021, day - 6) };
    let forms = [
        table("week,cases", |day, cases| format!("{}-W{:02},{cases}", week(day).0, week(day).1)),
        table("year_week,cases", |day, cases| format!("{}{:02},{cases}", week(day).0, week(day).1)),
        table("KW,cases", |day, cases| format!("{}.{:02},{cases}", week(day).0, week(day).1)),
        table("mmwr_week,cases", |day, cases| {
            format!("{}-{:02},{cases}", week(day).0, week(day).1)
        }),
        table("Year,Week,Cases", |day, cases| format!("{},{},{cases}", week(day).0, week(day).1)),
    ];
    for counts in forms {
        assert_near(&fit(&counts, "")["growth_rate"]["estimate"], daily / 7.0, 1e-9);
        assert_near(&fit(&counts, "--time-unit week")["growth_rate"]["estimate"], daily, 1e-9);
    }
    let numbered = run(
        table("week,cases", |day, cases| format!("{day},{cases}")),
        "--from 2 --timing exponential(mean=14)",
    )
    .json();
    assert_eq!((rate(&numbered), numbered["time_unit"].as_str()), (daily, Some("week")));
    assert_near(&numbered["homogeneous"]["r0"]["estimate"], 1.0 + 2.0 * daily, 1e-9);
}

#[test]
fn a_period_is_what_the_user_says_and_ends_a_window_whole() {
    let periods = "place,2020-01,2020-02,2020-03,2020-04\nhere,10,20,40,80";
    let weekly = run(periods, "--column-unit week --time-unit week").json();
    assert_near(&weekly["doubling_time"], 1.0, 1e-9);
    assert_eq!(run(periods, "--column-unit month").json()["window"]["to"], "2020-04-01");
    assert_eq!(fit(clean(), "--to 2020-W11")["window"]["to"], "2020-03-15");
    let named = run("when,cases\nWeek 1,10\nWeek 2,20\nWeek 3,40", "").json();
    assert_eq!(
        (&named["time_unit"], &named["doubling_time"]),
        (&weekly["time_unit"], &weekly["doubling_time"])
    );
}

#[test]
fn a_total_that_drops_out_for_a_day_is_not_counted_twice() {
    let lacks_a_region = table("date,region,total", |day, _| {
        let other = if day == 9 { String::new() } else { format!("\n2020-03-{day:02},B,100") };
        format!("2020-03-{day:02},A,{}{other}", 1 << day)
    });
    let has_a_zero =
        table("date,total", |day, _| format!("2020-03-{day:02},{}", u32::from(day != 9) << day));
    for totals in [lacks_a_region, has_a_zero] {
        let answer = fit(totals, "--counts cumulative");
        assert_near(&answer["doubling_time"], 1.0, 1e-9);
        assert!(codes(&answer).contains(&"missing-counts"));
    }
}

#[test]
fn notes_say_where_rows_may_be_misread() {
    let revised = table("date,confirmed", |day, _| {
        format!("2020-03-{day:02},{}", if day == 9 { 60 } else { day * day })
    });
    let swapping =
        table("date,cases", |day, cases| format!("2020-03-{day:02},{cases}\n2020-03-{day:02},NA"));
    for (counts, code) in [(revised, "read-as-new"), (swapping, "blank-rows")] {
        assert!(codes(&fit(counts, "")).contains(&code), "{code}");
    }
    for year in [2002, 2021] {
        let answer = run(format!("{}{year}-03-05,1", clean()), "").json();
        assert_eq!(answer["growth_rate"], run(clean(), "").json()["growth_rate"]);
        assert!(codes(&answer).contains(&"stray-times"));
    }
    let at_noon =
        table("onset", |day, cases| format!("2020-03-{day:02} 12:00\n").repeat(cases as usize));
    assert_eq!(fit(at_noon, "--counts rows --time-unit hour")["window"]["points"], 16);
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
    let [alone, one, several] =
        [r0("5", ""), r0("5", "--draws draws"), r0("3\n5\n7\n-1", "--draws draws")];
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
    assert_eq!(
        notes(&series(|day| 900.0 / (1.0 + (5.0 - 0.4 * day).exp())), ""),
        "not-exponential"
    );
    let weekly = series(|day| (5.0 + 0.1 * day).exp() * if day % 7.0 > 4.0 { 0.4 } else { 1.0 });
    assert_eq!([notes(&weekly, ""), notes(&weekly, "--weekday")], ["weekly-rhythm", ""]);
    let flat = Folder::new().with("counts", series(|day| 20.0 + 4.0 * (2.5 * day).sin()));
    assert_snapshot!(flat.line("fit counts").text());
}

#[test]
fn the_example_was_made_by_the_command_in_it() {
    let folder = Folder::new();
    let example = folder.line("example counts").text();
    let command = example.lines().find_map(|line| line.strip_prefix("# epigrowth ")).unwrap();
    folder.line(&command.replace(", ", ",").replace('\'', "")).text();
    let made = String::from_utf8(folder.read("counts.csv")).unwrap();
    assert!(made.lines().skip(1).map(|line| &line[2..]).eq(example.lines().skip(4)));
    assert_near(&run(example, "").json()["doubling_time"], 5.0, 0.1);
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
        ("cdc", "week,cases\n2014-52,1\n2014-53,3\n2015-01,2\n", ""),
        ("numbered", "case_no,onset\n7,2020-03-01\n9,2020-03-01\n12,2020-03-02\n", ""),
        ("clean", &clean(), "--counts rows"),
        ("summed", &(clean() + "Total,1444\n"), ""),
        ("hidden", "date,cases\n2020-03-01,<5\n2020-03-02,7\n2020-03-03,9\n", ""),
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

//! The ways that files of counts are written.

use crate::codes;
use crate::fit::{CASES, assert_near, clean, fit, rate, run, table};
use crate::tables::as_people_save;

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
    assert_eq!(named["time_unit"], weekly["time_unit"]);
    assert_near(&named["doubling_time"], 1.0, 1e-9);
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
fn a_few_totals_under_a_plain_header_are_not_taken_for_new_cases() {
    let totals = |header: &str, days: u32, total: fn(f64) -> f64| {
        let rows = (0..days).map(|day| format!("{day},{}\n", total(day.into()).round()));
        format!("day,{header}\n{}", rows.collect::<String>())
    };
    let shapes: [fn(f64) -> f64; 4] = [
        |day| 9000.0 - 5000.0 * (-0.15 * day).exp(),
        |day| 100.0 + 5.0 * day + day % 2.0,
        |day| 400.0 * (0.1 * day).exp_m1() + 10.0,
        |day| if day == 2.0 { 98.0 } else { 90.0 + 10.0 * day },
    ];
    for shape in shapes {
        for days in [7, 10, 13] {
            for counts in ["cases", "incidence", "New York"].map(|name| totals(name, days, shape)) {
                assert!(run(&counts, "").error(2).contains("--counts cumulative"), "{counts}");
            }
        }
    }
    // A header can say that they are new, and steady doubling gives one rate either way.
    assert!(rate(&run(totals("new_cases", 7, shapes[2]), "").json()) > 0.1);
    assert_near(&run(totals("cases", 7, f64::exp2), "").json()["doubling_time"], 1.0, 1e-9);
}

#[test]
fn counts_that_often_fall_are_not_totals() {
    assert!(run(clean(), "--counts cumulative").error(2).contains("--counts new"));
    let rare = (0..90).map(|day| format!("{day},{}\n", u8::from([3, 50, 89].contains(&day))));
    assert!(
        run(format!("day,cases\n{}", rare.collect::<String>()), "").json()["window"].is_object()
    );
}

#[test]
fn times_with_no_row_among_small_counts_are_asked_about() {
    let cases = [1, 0, 0, 1, 0, 0, 0, 2, 0, 1, 1, 0, 3, 1, 0, 4, 2, 5, 3, 8];
    let dates: [fn(usize) -> String; 3] = [
        |step| format!("2020-03-{:02}", step + 1),
        |step| format!("2020-W{:02}", step + 1),
        |step| format!("{}-{:02}-01", 2020 + step / 12, step % 12 + 1),
    ];
    for date in dates {
        let rows = |min_cases: u32| {
            let kept = cases.iter().enumerate().filter(|(_, cases)| **cases >= min_cases);
            let rows: String =
                kept.map(|(step, cases)| format!("{},{cases}\n", date(step))).collect();
            format!("date,cases\n{rows}")
        };
        for flags in ["", "--counts new", "--from 2019-12-01"] {
            assert!(run(rows(1), flags).error(2).contains("--gaps zero"), "{flags}");
            let whole = run(rows(0), flags).json();
            assert_eq!(run(rows(1), &format!("{flags} --gaps zero")).json(), whole);
        }
        assert_eq!(run(rows(1), "--from 2019-12-01 --gaps missing").json()["window"]["points"], 12);
    }
    assert!(run(clean(), "--counts cumulative --gaps zero").error(2).contains("for new cases"));
}

#[test]
fn notes_say_where_rows_may_be_misread() {
    let swapping =
        table("date,cases", |day, cases| format!("2020-03-{day:02},{cases}\n2020-03-{day:02},NA"));
    assert!(codes(&fit(swapping, "")).contains(&"blank-rows"));
    for year in [2002, 2021] {
        let answer = run(format!("{}{year}-03-05,1", clean()), "").json();
        assert_eq!(answer["growth_rate"], run(clean(), "").json()["growth_rate"]);
        assert!(codes(&answer).contains(&"stray-times"));
    }
    let at_noon =
        table("onset", |day, cases| format!("2020-03-{day:02} 12:00\n").repeat(cases as usize));
    assert_eq!(fit(at_noon, "--counts rows --time-unit hour")["window"]["points"], 16);
}

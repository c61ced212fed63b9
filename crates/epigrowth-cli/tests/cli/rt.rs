//! `rt`, on counts whose R is known.

use insta::assert_snapshot;
use serde_json::Value;

use crate::{Folder, codes, errors};

const TIMING: &str = "--timing gamma(mean=5,sd=2)";
const WEEK: [f64; 7] = [1.3, 1.2, 1.1, 1.0, 1.0, 0.75, 0.65];

/// R at a steady rate, for that timing.
fn steady(rate: f64) -> f64 {
    (1.0 + 0.8 * rate).powf(6.25)
}

/// A table with these `cells` on each of so many days, from the first of March 2021.
fn daily(header: &str, days: u32, cells: impl Fn(u32) -> String) -> String {
    let date = |day: u32| epigrowth::Clock::date_of(18_687 + day as i32).unwrap();
    (0..days)
        .fold(format!("date,{header}\n"), |text, day| text + &date(day) + "," + &cells(day) + "\n")
}

fn counts(days: u32, mean: impl Fn(u32) -> f64) -> Folder {
    Folder::new().with("c.csv", daily("new_cases", days, |day| mean(day).round().to_string()))
}

fn growing(day: u32) -> f64 {
    400.0 * (0.04 * f64::from(day)).exp()
}

#[track_caller]
fn rt(folder: &Folder, flags: &str) -> Value {
    folder.line(&format!("rt c.csv --counts new {flags} --format json")).json()
}

/// The estimate and the bounds of a row's R.
#[track_caller]
fn reproduction(row: &Value) -> [f64; 3] {
    ["estimate", "lower", "upper"].map(|key| row["reproduction_number"][key].as_f64().unwrap())
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{found} is not {expected}");
}

#[test]
fn steady_growth_gives_the_r0_of_solve_in_every_model() {
    let homes = r#"layers=[{name="home",kind="households",sizes=[2,4],weights=[1,1],strength=3},{name="out",kind="casual",contacts=2}]"#;
    let models = [
        "--timing gamma(mean=5,sd=2)",
        "--timing lognormal(mean=4,sd=2)",
        "--period exponential(mean=3) --latent exponential(mean=2)",
        "--period gamma(mean=6,sd=3) --network poisson(mean=2)",
        "--generation-interval gamma(mean=5,sd=2) --network regular(degree=4)",
        "--timing gamma(mean=5,sd=2) --model homes.toml",
    ];
    let folder = counts(50, |day| 1e4 * (0.1 * f64::from(day)).exp()).with("homes.toml", homes);
    for model in models {
        let solved = folder
            .line(&format!(
                "solve {} --growth-rate 0.1 --format json",
                model.replace("--model ", "")
            ))
            .json();
        let r0 = solved["network"]["r0"].as_f64().or(solved["homogeneous"]["r0"].as_f64()).unwrap();
        let answer = rt(&folder, model);
        assert_near(reproduction(&answer["rows"][30])[0], r0, 1e-3);
        assert_near(reproduction(&answer["latest"])[0], r0, 3e-3);
    }
}

#[test]
fn with_no_model_there_is_a_growth_rate_and_no_r() {
    let answer = rt(&counts(40, growing), "--time-unit week");
    assert_near(answer["latest"]["growth_rate"]["estimate"].as_f64().unwrap(), 0.28, 0.03);
    assert_near(answer["latest"]["doubling_time"].as_f64().unwrap(), 2.476, 0.03);
    assert!(
        answer["latest"]["reproduction_number"].is_null() && answer["latest"]["trend"] == "growing"
    );
}

#[test]
fn the_way_of_reporting_does_not_move_r() {
    let total = |day: u32| (0..=day).map(growing).sum::<f64>();
    let weekly = |day: u32| if day % 7 == 6 { (day - 6..=day).map(growing).sum() } else { 0.0 };
    let by_week: String = daily("cases", 70, |day| weekly(day).round().to_string())
        .lines()
        .filter(|line| !line.ends_with(",0"))
        .map(|line| line.to_owned() + "\n")
        .collect();
    let hidden = daily("new_cases", 70, |day| {
        if day % 9 == 4 { "NA".into() } else { growing(day).round().to_string() }
    });
    let cases = [
        (counts(70, |day| growing(day) * WEEK[day as usize % 7]), "", Some("weekly-rhythm")),
        (
            counts(70, |day| growing(day) * if day == 64 { 6.0 } else { 1.0 }),
            " --counts new",
            Some("backlog"),
        ),
        (
            counts(70, |day| growing(day) * [1.0, 0.9, 0.6, 0.2][day.saturating_sub(66) as usize]),
            " --counts new",
            Some("incomplete"),
        ),
        (
            Folder::new().with("c.csv", daily("cases", 70, |day| weekly(day).round().to_string())),
            "",
            Some("batches"),
        ),
        (
            Folder::new().with("c.csv", daily("total", 70, |day| total(day).round().to_string())),
            " --counts cumulative",
            None,
        ),
        (Folder::new().with("c.csv", by_week), " --counts new", None),
        (Folder::new().with("c.csv", hidden), " --counts new", Some("missing-counts")),
    ];
    for (folder, flags, code) in cases {
        let answer = folder.line(&format!("rt c.csv {TIMING}{flags} --format json")).json();
        assert_near(reproduction(&answer["latest"])[0], steady(0.04), 0.025);
        assert!(code.is_none_or(|code| codes(&answer).contains(&code)), "{code:?}");
        let lines = folder.read("c.csv").iter().filter(|&&byte| byte == b'\n').count();
        assert_eq!(answer["rows"].as_array().unwrap().len(), lines - 1, "{code:?}");
    }
}

#[test]
fn a_forecast_has_the_weekday_and_widens() {
    let mean = |day: u32| growing(day) * WEEK[day as usize % 7];
    let answer = rt(&counts(70, mean), &format!("{TIMING} --ahead 14"));
    let width = |(day, step): (u32, &Value)| {
        let [estimate, lower, upper] =
            ["estimate", "lower", "upper"].map(|key| step["count"][key].as_f64().unwrap());
        assert_near(estimate, mean(day), 0.04);
        upper / lower
    };
    let widths: Vec<f64> = (70..).zip(answer["forecast"].as_array().unwrap()).map(width).collect();
    assert!(widths.len() == 14 && widths[13] > widths[6] && widths[7] > widths[0]);
    assert_eq!(answer["forecast"][0]["time"], "2021-05-10");
}

/// The infections of each day, with generations of 3, 4 or 5 days, and these imports.
fn renewed(reproduction: impl Fn(usize) -> f64, imported: f64) -> Vec<f64> {
    let mut infections = vec![2000.0; 5];
    for day in 5..90 {
        infections.push(
            imported + reproduction(day) * infections[day - 5..day - 2].iter().sum::<f64>() / 3.0,
        );
    }
    infections
}

const GENERATIONS: &str = "--timing discrete(times=[3,4,5],weights=[1,1,1])";

#[test]
fn a_delay_puts_a_sudden_change_on_its_own_date_and_widens_the_last_days() {
    let infections = renewed(|day| if day < 45 { 1.3 } else { 0.8 }, 0.0);
    let folder = counts(70, |day| {
        infections[day as usize + 10..day as usize + 13].iter().sum::<f64>() / 3.0
    });
    let answer =
        rt(&folder, &format!("{GENERATIONS} --delay discrete(times=[8,9,10],weights=[1,1,1])"));
    // The file starts on the twentieth day.
    assert_near(reproduction(&answer["rows"][22])[0], 1.3, 0.02);
    assert_near(reproduction(&answer["rows"][27])[0], 0.8, 0.02);
    let width = |row: &Value| reproduction(row)[2] / reproduction(row)[1] - 1.0;
    assert!(width(&answer["latest"]) > 2.0 * width(&answer["rows"][50]));
}

#[test]
fn imported_cases_infect_but_were_not_infected_here() {
    let infections = renewed(|_| 0.6, 100.0);
    let folder = Folder::new().with(
        "c.csv",
        daily("abroad,cases", 60, |day| format!("100,{:.0}", infections[day as usize + 30])),
    );
    for method in ["", " --cori 7"] {
        let answer = rt(&folder, &format!("{GENERATIONS} --imported abroad{method}"));
        assert_near(reproduction(&answer["latest"])[0], 0.6, 0.02);
        assert_near(answer["latest"]["fitted"]["estimate"].as_f64().unwrap(), 250.0, 0.02);
        let apart = daily("abroad,local", 60, |day| {
            format!("100,{:.0}", infections[day as usize + 30] - 100.0)
        });
        assert_eq!(
            rt(
                &Folder::new().with("c.csv", apart),
                &format!("{GENERATIONS} --imported abroad{method}")
            ),
            answer
        );
    }
}

#[test]
fn cori_s_estimate_is_the_mean_of_a_gamma_posterior() {
    let cases = [3.0, 5.0, 4.0, 9.0, 7.0, 12.0, 11.0, 20.0];
    let answer = rt(
        &counts(8, |day| cases[day as usize]),
        "--timing discrete(times=[1,2],weights=[3,1]) --cori 3",
    );
    assert!(answer["rows"][2]["reproduction_number"].is_null());
    assert_near(
        reproduction(&answer["rows"][3])[0],
        (1.0 + 18.0) / (0.2 + 0.75 * 12.0 + 0.25 * 8.0),
        1e-12,
    );
    assert_near(
        reproduction(&answer["latest"])[0],
        (1.0 + 43.0) / (0.2 + 0.75 * 30.0 + 0.25 * 28.0),
        1e-12,
    );
}

#[test]
fn a_long_run_of_zeros_has_no_r_and_is_no_batch() {
    let mean = |day: u32| match day {
        ..30 => 25.0 + f64::from(day * 7 % 11),
        30..130 => 0.0,
        _ => (0.15 * f64::from(day - 130)).exp(),
    };
    let answer = rt(&counts(165, mean), TIMING);
    let rows = answer["rows"].as_array().unwrap();
    assert!(
        rows[50..130].iter().all(|row| row["reproduction_number"].is_null() && row["count"] == 0.0)
    );
    assert!(
        rows.iter()
            .all(|row| row["reproduction_number"]["estimate"].as_f64().is_none_or(|own| own < 4.0))
    );
    assert_near(reproduction(&answer["latest"])[0], steady(0.15), 0.1);
    let ended = rt(&counts(100, mean), &format!("{TIMING} --ahead 1"));
    assert!(codes(&ended).contains(&"too-few-cases") && ended["forecast"][0]["count"].is_null());
}

#[test]
fn draws_widen_r_by_their_spread() {
    let draws: String = (0..41).map(|draw| format!("{}\n", 4.0 + 0.05 * f64::from(draw))).collect();
    let folder = counts(50, |day| 1e4 * (0.1 * f64::from(day)).exp())
        .with("d.csv", format!("profile.timing.mean\n{draws}"));
    let [estimate, lower, upper] =
        reproduction(&rt(&folder, &format!("{TIMING} --draws d.csv"))["rows"][30]);
    assert_near(estimate, steady(0.1), 0.005);
    // The means have a standard deviation of 0.6 days, and ln R changes by about r for each day.
    assert_near((upper / lower).ln(), 2.0 * 1.96 * 0.6 * 0.1, 0.05);
}

fn places() -> Folder {
    let rows = |name: &str, rate: f64| {
        daily("", 35, |day| {
            format!("{name},{:.0}", (rate * f64::from(day)).exp() * f64::from(300 + day * 37 % 41))
        })
        .replace("date,\n", "")
    };
    let empty = daily("", 35, |_| "=Ely,0".into()).replace("date,\n", "");
    Folder::new().with(
        "c.csv",
        format!(
            "date,place,new_cases\n{}{empty}{}{}",
            rows("York", -0.05),
            rows("Bath", 0.06),
            rows("Hull", 0.0)
        ),
    )
}

#[test]
fn a_report_by_place_has_a_line_for_each_in_the_order_asked_for() {
    let folder = places();
    let command = format!("rt c.csv {TIMING} --counts new --by place --sort growth");
    assert_snapshot!(folder.line(&command).text());
    let table = folder.line(&format!("{command} --format csv")).table();
    assert_eq!(
        table.iter().map(|line| &*line[0]).collect::<Vec<_>>(),
        ["name", "Bath", "Hull", "York", "'=Ely"]
    );
    let each = rt(&folder, &format!("{TIMING} --by place --threads 1"));
    assert_eq!(each, rt(&folder, &format!("{TIMING} --by place --threads 3")));
    assert_eq!(
        each["series"][2]["rows"],
        rt(&folder, &format!("{TIMING} --where place=Bath"))["rows"]
    );
}

#[test]
fn the_csv_has_the_rows_and_then_the_forecast_and_the_plots_have_their_parts() {
    let folder = places();
    let table = folder
        .line(&format!(
            "rt c.csv {TIMING} --where place=York --ahead 2 --format csv --plot one.svg"
        ))
        .table();
    let column = |header: &str| table[0].iter().position(|own| own == header).unwrap();
    let filled =
        |header: &str| table[1..].iter().filter(|line| !line[column(header)].is_empty()).count();
    assert_eq!(
        [filled("time"), filled("reproduction_number.upper"), filled("forecast.lower")],
        [37, 35, 2]
    );
    folder.line("rt c.csv --counts new --by place --plot all.svg").text();
    let [one, all] =
        ["one.svg", "all.svg"].map(|name| String::from_utf8(folder.read(name)).unwrap());
    assert!(
        one.contains("forecast, with its 95% band")
            && one.contains("R if the model is exact, with its 95% band")
            && all.contains(", growing<")
    );
}

#[test]
fn bad_input_is_refused_with_a_remedy() {
    let folder = counts(30, |day| growing(day) * WEEK[day as usize % 7])
        .with("abroad.csv", daily("cases,abroad", 9, |day| format!("5,{day}")))
        .with("steps.csv", "time,new_cases\n1,4\n2,8\n3,7\n4,9\n5,12\n6,11\n7,15\n")
        .with(
            "long.csv",
            (0..20_100).fold("day,new_cases\n".to_owned(), |text, day| {
                text + &format!("{day},{}\n", 20 + day % 9)
            }),
        );
    let commands = [
        "rt c.csv --to 2021-03-04",
        "rt c.csv --ahead -1",
        "rt c.csv --ahead 2.5",
        "rt c.csv --ahead 101",
        "rt abroad.csv --imported abroad --counts new",
        "rt c.csv --imported new_cases --count new_cases",
        "rt c.csv --timing exponential(mean=0.1)",
        "rt c.csv --timing exponential(mean=500)",
        "rt c.csv --delay gamma(mean=-1,sd=1)",
        "rt c.csv --delay constant(value=400)",
        "rt steps.csv --delay constant(value=2)",
        "rt c.csv --cori 7",
        "rt c.csv --cori 0",
        "rt c.csv --cori 30 --timing gamma(mean=5,sd=2)",
        "rt c.csv --cori 7 --ahead 3 --timing gamma(mean=5,sd=2)",
        "rt long.csv",
    ];
    assert_snapshot!(errors(&folder, &commands));
}

//! `simulate` and `validate` with people, dates, imports and outcomes.

use crate::{Folder, codes, errors};

const TOWN: &str = r#"population = 20_000
start = 2020-02-01
groups = [{ name = "0-64", size = 0.8 }, { name = "65+", size = 0.2 }]
initial = { people = 60 }
profile = { kind = "sir", rate = 0.5, period = { kind = "exponential", mean = 4 } }

[[schedule]]
name = "lockdown"
from = 2020-02-16
until = 2020-03-01
strength = 0.4

[[outcomes]]
name = "admissions"
probability = { "0-64" = 0.02, "65+" = 0.2 }
delay = { kind = "gamma", mean = 8, sd = 3 }
stay = { kind = "gamma", mean = 9, sd = 6 }
"#;

const IMPORTS: &str = r#"population = 5000
imports = { rate = 0.05, from = 10 }
profile = { kind = "sir", rate = 0.1, period = { kind = "exponential", mean = 4 } }
"#;

fn folder() -> Folder {
    Folder::new().with("town.toml", TOWN).with("imports.toml", IMPORTS)
}

#[test]
fn the_model_gives_the_people_and_the_first_cases() {
    let simulated =
        |flags: &str| folder().line(&format!("simulate town.toml --format json {flags}")).json();
    let whole = simulated("");
    assert_eq!([&whole["nodes"], &whole["initial"]], [20_000, 60]);
    let admissions = &whole["outcomes"]["admissions"];
    let total =
        |group: &str| whole["groups"][group]["outcomes"]["admissions"]["total"].as_f64().unwrap();
    assert_eq!(admissions["total"], total("0-64") + total("65+"));
    assert!(admissions["peak_occupancy"]["date"].as_str().unwrap().starts_with("2020-"));
    assert_eq!(
        whole["outcomes"]["infections"]["total"].as_f64(),
        whole["runs"][0]["infections"].as_f64()
    );

    assert_eq!(simulated("--until 2020-02-11"), simulated("--until 10"));
    let fewer = simulated("--nodes 5000 --initial 3");
    assert!(
        codes(&fewer).contains(&"other-population") && codes(&fewer).contains(&"few-first-cases")
    );
    assert!(fewer["summary"]["final_size"]["exact"].is_null());
}

#[test]
fn counts_with_dates_groups_and_outcomes_can_be_fitted_and_written_again() {
    let folder = folder();
    for _ in 0..2 {
        folder.line("simulate town.toml --incidence counts.csv --step 1").text();
    }
    let counts = String::from_utf8(folder.read("counts.csv")).unwrap();
    let rows: Vec<Vec<&str>> = counts.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(
        rows[0][..8].join(","),
        "run,time,count,date,groups.0-64.count,groups.65+.count,outcomes.admissions.count,outcomes.admissions.occupancy"
    );
    assert_eq!((rows[30][3], rows[0].len()), ("2020-03-01", 12));
    for row in &rows[1..] {
        let cell = |column: usize| row[column].parse::<u32>().unwrap();
        assert_eq!(
            [cell(2), cell(6), cell(7)],
            [cell(4) + cell(5), cell(8) + cell(10), cell(9) + cell(11)]
        );
    }
    let plain: String = rows.iter().map(|row| row[..3].join(",") + "\n").collect();
    let folder = folder.with("plain.csv", plain);
    let fitted = |file: &str| {
        folder.line(&format!("fit {file} --from 1 --to 12 --format json")).json()["growth_rate"]
            .clone()
    };
    assert!(fitted("counts.csv").is_object() && fitted("counts.csv") == fitted("plain.csv"));
}

#[test]
fn runs_may_start_late_or_have_no_case() {
    let folder = folder();
    let command = "simulate imports.toml --until 30 --runs 20 --log log.csv --incidence counts.csv --step 1 --plot runs.svg --format json";
    let answer = folder.line(command).json();
    assert_eq!([&answer["initial"], &answer["summary"]["size"]["min"]], [0, 0]);
    assert!(
        answer["summary"]["final_size"]["estimate"].is_number()
            && codes(&answer).contains(&"up-to-the-end")
    );
    assert_eq!(folder.line(command).json(), answer);
    folder.line("simulate imports.toml --until 5 --plot none.svg").text();
}

#[test]
fn what_cannot_be_run_is_refused_with_its_remedy() {
    insta::assert_snapshot!(errors(
        &folder(),
        &[
            "simulate imports.toml",
            "simulate imports.toml --until 1e12",
            "simulate imports.toml --until 2020-03-01",
            "simulate town.toml --set population=56e6",
            "simulate town.toml --set population=8e9",
            "simulate town.toml --set initial.people=0",
            "simulate town.toml --nodes 50",
        ]
    ));
}

//! What `solve` and `example` print.

use std::process::{Command, Stdio};

use insta::assert_snapshot;

use crate::{Folder, PROGRAM, SIR, solve, solve_json};

#[test]
fn text_names_each_quantity_and_its_unit() {
    let show = |args: &[&str]| format!("$ {}\n{}", args.join(" "), solve(SIR, args).text());
    assert_snapshot!(
        [
            show(&["--time-unit", "week"]),
            show(&["--rate", "0.035"]),
            show(&["--rate", "0"]),
            show(&["--rate", "0.01", "--period", "lognormal(mean=5, sd=2)"]),
            show(&["--network", "regular(degree=3)", "--period", "exponential(rate=0.1)"]),
            show(&["--network", "regular(degree=1)"]),
        ]
        .join("\n")
    );
}

#[test]
fn with_no_network_there_is_one_column() {
    let args = ["solve", "--timing", "constant(value=3)", "--total", "2"];
    assert_snapshot!(Folder::new().run(&args).text());
    assert!(
        Folder::new()
            .run(&[&args[..], &["--format", "json"]].concat())
            .json()
            .get("network")
            .is_none()
    );
}

#[test]
fn csv_is_one_row_with_the_values_of_the_json() {
    let args = ["--network", "moments(mean=3, variance=4)"];
    let json = solve_json(SIR, &args);
    let csv = solve(SIR, &[&args[..], &["--format", "csv"]].concat()).text();
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let headers = reader.headers().unwrap().clone();
    let [row] = &reader.records().map(Result::unwrap).collect::<Vec<_>>()[..] else {
        panic!("{csv}")
    };
    assert_eq!(headers.len(), 23);
    for (header, cell) in headers.iter().zip(row) {
        if let Some((block, key)) = header.split_once('.') {
            assert_eq!(cell.parse().ok(), json[block][key].as_f64(), "{header}");
        }
    }
    assert!(row[17].starts_with("[no-final-size]"));
}

#[test]
fn a_name_stays_text() {
    let model = format!("name = \"=cmd|\\u001b[2J\"\n{SIR}");
    assert!(solve(&model, &[]).text().starts_with(r"=cmd|\u{1b}[2J"));
    assert!(solve(&model, &["--format", "csv"]).text().contains("\n'=cmd|\\u{1b}[2J,"));
    assert_eq!(solve_json(&model, &[])["name"], "=cmd|\u{1b}[2J");
}

#[test]
fn every_example_solves_alike_as_toml_and_as_json() {
    let folder = Folder::new();
    let list = folder.run(&["example", "--format", "json"]).json();
    let examples = list["examples"].as_array().unwrap();
    assert!(examples.len() >= 3);
    for name in examples.iter().map(|example| example["name"].as_str().unwrap()) {
        let example = |format: &str| folder.run(&["example", name, "--format", format]).text();
        let toml = example("text");
        let json = example("json");
        assert_eq!(solve_json(toml, &[]), solve_json(json, &[]), "{name}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(PROGRAM)
        .args(["example", "seir"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output();
    let output = output.unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

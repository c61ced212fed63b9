//! The `sweep` command.

use std::f64::consts::LN_2;

use insta::assert_snapshot;
use serde_json::json;

use crate::{Folder, errors, sir};

/// A sweep with no network, in which r = R0 - 1.
const SIMPLE: &str = "sweep --timing exponential(mean=1)";

#[test]
fn each_row_is_what_solve_gives_and_the_last_key_is_fastest() {
    let folder = sir();
    let table = folder
        .line(
            "sweep sir.toml --vary \
     network=regular(degree=6),moments(mean=4,variance=9) --vary \
     profile.period.shape=1:2:3 --r0 2",
        )
        .table();
    let settings: Vec<String> = table[1..].iter().map(|row| row[..2].join(" ")).collect();
    assert_eq!(
        settings[..4],
        [
            "regular(degree=6) 1",
            "regular(degree=6) 1.5",
            "regular(degree=6) 2",
            "moments(mean=4,variance=9) 1"
        ]
    );
    assert_eq!(
        [&table[0][2], &table[0][3], &table[0][table[0].len() - 2]],
        ["network.r0", "network.growth_rate", "error"]
    );
    for row in &table[1..] {
        let solved = folder
            .line(&format!(
                "solve sir.toml --network {} --set profile.period.shape={} --r0 2 --format json",
                row[0], row[1]
            ))
            .json();
        for (header, cell) in table[0].iter().zip(row).skip(2) {
            let expected = header.split('.').fold(&solved, |value, key| &value[key]);
            assert_eq!(cell.parse::<f64>().ok(), expected.as_f64(), "{header}");
        }
    }
}

#[test]
fn a_row_over_totals_has_the_bits_that_it_would_have_alone() {
    let folder = Folder::new();
    for timing in ["gamma(mean=5,sd=2)", "weibull(mean=5,sd=2)", "lognormal(mean=5,sd=2)"] {
        let sweep = |totals: &str| {
            let flags = format!(
                "--vary network.mean=3,4 --vary profile.total={totals} --only network.growth_rate"
            );
            folder
                .line(&format!("sweep --network poisson(mean=3) --timing {timing} {flags}"))
                .stdout
        };
        let together = sweep("0.8,0.801,0.802,0.803,-1,0.804,3,0.1");
        for total in ["0.803", "-1", "0.804", "3", "0.1"] {
            let alone = sweep(&format!("{total},1"));
            let rows = alone.lines().filter(|row| row.split(',').nth(1) == Some(total));
            assert_eq!(
                rows.filter(|row| together.lines().any(|own| own == *row)).count(),
                2,
                "{timing}, {total}"
            );
        }
    }
}

#[test]
fn threads_change_no_byte_and_a_failed_row_stops_no_other() {
    let folder = sir();
    let sweep_on = |threads: u32| {
        folder.line(&format!(
            "sweep sir.toml --vary profile.rate=0.01:1:40 --vary \
     network.mean=-1:8:100 --threads {threads}"
        ))
    };
    let one = sweep_on(1);
    let many = sweep_on(5);
    assert_eq!((&one.stdout, &one.stderr), (&many.stdout, &many.stderr));
    let table = one.table();
    let is_refused = |row: &Vec<String>| {
        row[2].is_empty() && row[row.len() - 2].contains("network.mean must be")
    };
    assert!(
        table[1..].iter().all(|row| is_refused(row) == row[1].starts_with('-') || row[1] == "0")
    );
    assert!(table.len() == 4001 && one.stderr.contains("of 4000 rows failed"), "{}", one.stderr);
}

#[test]
fn other_columns_pass_through_as_text() {
    let draws =
        "id,Calibrate.R0,lp__,remark,error\n007,3,-1.5,=1+1,x\n8,NA,-2,\"a,\"\"b\"\"\x1b\",\n";
    let folder = Folder::new().with("draws.csv", draws);
    let command = format!("{SIMPLE} --draws draws.csv --only homogeneous.mean");
    assert!(folder.line(&command).error(2).contains("no result is named"));
    let run = folder.line(&command.replace(".mean", ".generation_time"));
    assert_snapshot!(run.stdout + &run.stderr);
    let answer = folder.line(&format!("{SIMPLE} --draws draws.csv --format json")).json();
    assert_eq!(
        ["id", "lp__", "remark"].map(|key| answer["rows"][0][key].clone()),
        [json!("007"), json!(-1.5), json!("=1+1")]
    );
}

#[test]
fn a_summary_takes_doubling_times_from_growth_rates() {
    let only = "--only homogeneous.growth_rate,homogeneous.doubling_time --summary --format json";
    let answer = Folder::new()
        .line(&format!("{SIMPLE} --vary profile.total=0.5,1,1.5,2,4,-1 {only}"))
        .json();
    let numbers = |column: usize| {
        ["mean", "lower", "median", "upper", "missing"]
            .map(|key| answer["columns"][column][key].as_f64().unwrap())
    };
    let rates = [0.8, -0.45, 0.5, 2.8, 1.0];
    let times = [LN_2 / 0.8, LN_2 / 2.8, LN_2 / 0.5, LN_2 / -0.45, 2.0];
    for (actual, expected) in
        [numbers(1), numbers(2)].concat().into_iter().zip([rates, times].concat())
    {
        assert!((actual - expected).abs() < 1e-12, "{answer}");
    }
}

#[test]
fn draws_are_summarised_at_each_point_of_a_grid() {
    let folder = Folder::new().with("draws.csv", "profile.total\n2\n3\n7\n");
    let run = folder.line(&format!(
        "{SIMPLE} --draws draws.csv --vary \
     profile.timing.mean=1,2 --only homogeneous.growth_rate \
     --summary"
    ));
    assert_snapshot!(run.text());
}

#[test]
fn faults_in_a_sweep_come_before_any_row() {
    let folder = sir().with("none.csv", "mean,sd\n1,2\n").with("mean.csv", "network.mean\n3\n");
    let faults = [
        "--vary network.maen=1,2",
        "--vary r0=1,2",
        "--vary network.mean=1:2",
        "--vary network.mean=1:2:0.1",
        "--vary network.mean=1:2:1",
        "--vary network.mean=1,,2",
        "--vary network.mean=1,2 --draws mean.csv",
        "--vary network.mean=1,2 --only calibration.time_scale",
        "--vary network.mean=-1,-2 --summary",
        "--vary network.mean=1:2:1e9 --vary profile.rate=1:2:1e9",
        "--draws none.csv",
    ];
    let commands = faults.map(|fault| format!("sweep sir.toml {fault}"));
    assert_snapshot!(errors(&folder, &commands.each_ref().map(String::as_str)));
}

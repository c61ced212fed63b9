use serde_json::{Value as Json, json};

use crate::{assert_near, column, overridden, refusal, result, run};

const CASES: [u32; 8] = [3, 6, 12, 24, 48, 96, 192, 384];

fn counts(frame: &[Json]) -> Json {
    json!({ "counts": { "name": "<counts>", "frame": frame }, "reading": { "counted": "new" } })
}

fn network(kind: &str, frame: &[Json]) -> Json {
    overridden(&json!({ "network": { "kind": kind, "file": { "frame": frame } } }))
}

fn index(name: &str, cells: &[&str]) -> Json {
    json!({ "name": name, "cells": { "text": cells }, "is_index": true })
}

#[test]
fn a_frame_of_dates_has_the_fit_of_its_file() {
    let days: Vec<u32> = (18_322..18_330).map(|day| day * 86_400).collect();
    let request = counts(&[column("when", "dates", days), column("cases", "integers", CASES)]);
    let fit = result("fit", &request, &json!({}));
    assert_near(&fit["doubling_time"], 1.0);
    assert_eq!(fit["window"]["from"], "2020-03-01");
    let file = json!({ "name": "counts.csv", "bytes": run("csv", &request["counts"], &json!({})) });
    assert_eq!(
        result("fit", &json!({ "counts": file, "reading": request["reading"] }), &json!({})),
        fit
    );
}

#[test]
fn a_point_in_a_number_never_groups_thousands() {
    let totals = |cells: Json| {
        let mut request = counts(&[column("day", "integers", [0, 1, 2, 3]), cells]);
        request["family"] = "poisson".into();
        result("fit", &request, &json!({}))["growth_rate"]["standard_error"].as_f64().unwrap()
    };
    let decimals = totals(column("cases", "numbers", [10.125, 20.251, 40.502, 81.004]));
    let thousands = totals(column("cases", "integers", [10_125, 20_251, 40_502, 81_004]));
    assert!(decimals > 10.0 * thousands, "{decimals} {thousands}");
}

#[test]
fn names_are_never_a_row() {
    let edges = [column("V1", "text", ["a", "b", "c"]), column("V2", "text", ["b", "c", "a"])];
    assert_eq!(result("graph", &json!({}), &network("graph", &edges))["nodes"], 3);
    let file =
        json!({ "name": "saved", "bytes": run("csv", &json!({ "frame": edges }), &json!({})) });
    let saved =
        json!({ "tree": { "network": { "kind": "graph", "file": "saved" } }, "files": [file] });
    assert_eq!(result("graph", &json!({}), &saved)["nodes"], 3);
    let survey = network("survey", &[column("2019", "integers", [2, 4])]);
    assert_near(&result("solve", &json!({}), &survey)["network"]["mean_degree"], 3.0);
}

#[test]
fn numbers_are_labels_unless_only_positions_fit_them_all() {
    let days = column("1", "integers", [0, 1, 2, 3, 4, 5, 6, 7]);
    for (frame, time, count) in [
        ([column("2", "integers", CASES), days.clone()], 1, 2),
        ([column("0", "integers", CASES), days], 2, 1),
    ] {
        let mut request = counts(&frame);
        request["reading"] = json!({ "time": time, "count": count, "counted": "new" });
        assert_near(&result("fit", &request, &json!({}))["doubling_time"], 1.0);
    }
}

#[test]
fn a_duration_is_refused_only_where_it_is_read() {
    let times = |name, kind| column(name, kind, [0, 1, 2, 3, 4, 5, 6, 7]);
    let cases = || column("cases", "integers", CASES);
    let fault = refusal("fit", &counts(&[times("day", "durations"), cases()]), &json!({}));
    assert!(fault.starts_with("<counts>:2:1: give lengths of time as plain numbers"), "{fault}");
    let unused = counts(&[times("day", "numbers"), cases(), times("wait", "durations")]);
    assert_near(&result("fit", &unused, &json!({}))["doubling_time"], 1.0);
}

#[test]
fn an_index_that_may_hold_an_end_of_each_edge_is_refused() {
    let with = |index| {
        network("graph", &[column("a", "text", ["x", "y"]), column("b", "text", ["y", "z"]), index])
    };
    assert_eq!(result("graph", &json!({}), &with(index("edge_id", &["e", "f"])))["edges"], 2);
    let fault = refusal("graph", &json!({}), &with(index("left", &["e", "f"])));
    assert!(fault.contains("\"left\" may hold one end of each edge"), "{fault}");
}

#[test]
fn groups_and_a_matrix_are_read_as_files_are_and_written_out() {
    let groups = |last| json!({ "file": { "frame": [column("age", "text", ["young", last]), column("population", "numbers", [1, 3])] } });
    let contacts = [
        index("", &["old", "young"]),
        column("young", "numbers", [1, 6]),
        column("old", "numbers", [5, 3]),
    ];
    let layer =
        json!({ "name": "all", "kind": "casual", "contacts": { "file": { "frame": contacts } } });
    let model = |last| json!({ "tree": { "groups": groups(last), "layers": [layer] } });
    let tree = run("written_out", &json!({}), &model("old"));
    assert_eq!(tree["groups"][1], json!({ "name": "old", "size": 3 }));
    assert_eq!(tree["layers"][0]["contacts"]["young"], json!({ "young": 6, "old": 3 }));
    assert!(refusal("written_out", &json!({}), &model("Total")).contains("looks like a total"));
}

#[test]
fn columns_must_be_of_one_length() {
    let request = counts(&[column("day", "numbers", [0, 1]), column("cases", "integers", CASES)]);
    let expected = "the columns must be of one length, but day has 2, cases has 8";
    assert_eq!(refusal("fit", &request, &json!({})), expected);
}

//! The models of `fixtures/cases.jsonl`, whose answers were found by other means.

use serde_json::Value;

use crate::{Folder, workspace};

/// What an error in this value is measured against.
fn allowance(key: &str, expected: f64, block: &Value) -> f64 {
    let slowest = block["generation_time"].as_f64().map_or(0.0, f64::recip);
    match key {
        "growth_rate" | "approximate_growth_rate" => 1e-9 * expected.abs().max(slowest),
        "final_size" => 1e-9,
        "doubling_time" => 2e-8 * expected.abs(),
        _ => 1e-9 * expected.abs(),
    }
}

#[test]
fn every_reference_value_is_met() {
    let cases = std::fs::read_to_string(workspace().join("fixtures/cases.jsonl")).unwrap();
    assert!(!cases.is_empty());
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        // JSON has no infinity, so the cases write it as a word.
        let model = case["model"].to_string().replace("\"inf\"", "Infinity");
        let answer = Folder::new()
            .with("model.json", model)
            .run(&["solve", "model.json", "--format", "json"])
            .json();
        for (name, block) in case["expect"].as_object().unwrap() {
            for (key, expected) in block.as_object().unwrap() {
                let actual = &answer[name].as_object().unwrap()[key];
                let agrees = match (actual.as_f64(), expected.as_f64()) {
                    (Some(actual), Some(expected)) => {
                        (actual - expected).abs() <= allowance(key, expected, block)
                    }
                    _ => actual == expected && answer["notes"][0].is_object(),
                };
                assert!(agrees, "{}: {name}.{key} is {actual}, not {expected}", case["name"]);
            }
        }
    }
}

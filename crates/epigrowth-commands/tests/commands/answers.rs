use serde_json::json;

use crate::{assert_near, column, markov, overridden, refusal, result, run};

#[test]
fn a_markov_model_has_its_closed_forms() {
    let key = "intervention.vaccination.coverage";
    let solution = result("solve", &json!({ "critical": key }), &markov());
    assert_near(&solution["network"]["growth_rate"], 1.4);
    assert_near(&solution["critical"]["value"], 1.0 - 1.6 / 3.0);
    let bins = result("intervals", &json!({}), &markov());
    assert_near(&bins["bins"][0]["generation"], 1.0 - (-1.6_f64).exp());
    assert_near(&result("curve", &json!({}), &markov())["initial_share"], 1e-4);
}

#[test]
fn a_model_and_its_files_may_be_bytes() {
    let text = "network = { kind = 'survey', file = 'degrees.csv' }
        profile = { kind = 'sir', rate = 1, period = { kind = 'exponential', mean = 1 } }";
    let with = |text: &str| {
        let files = [json!({ "name": "degrees.csv", "bytes": b"degree\n1\n3\n" })];
        json!({ "file": { "name": "model.toml", "bytes": text.as_bytes() }, "files": files })
    };
    assert_near(&result("solve", &json!({}), &with(text))["network"]["r0"], 0.75);
    let fault = refusal("check", &json!({}), &with(&text.replace("rate = 1", "rate = -1")));
    assert!(fault.starts_with("model.toml:2:"), "{fault}");
}

#[test]
fn a_calibrated_model_meets_its_target_with_none() {
    let tree = run("calibrated", &json!({}), &overridden(&json!({ "calibrate.r0": 2.5 })));
    assert!(tree["calibrate"].is_null());
    assert_near(&tree["profile"]["rate"], 1.0);
}

#[test]
fn a_kept_figure_takes_new_labels() {
    let figure = &run("curve", &json!({}), &markov())["figure"];
    let svg = run("svg", &json!({ "figure": figure, "title": "A wave" }), &json!({}));
    assert!(svg.as_str().unwrap().contains(">A wave<"));
    assert!(run("solve", &json!({ "figure": false }), &markov())["figure"].is_null());
}

#[test]
fn a_sweep_has_a_row_for_each_draw_at_each_point_and_sums_them_up() {
    let frame =
        [column("chain", "text", ["a", "b"]), column("profile.rate", "numbers", [Some(0.5), None])];
    let regular = json!({ "label": "even", "value": { "kind": "regular", "degree": 4 } });
    let mut request = json!({
        "draws": { "name": "draws", "frame": frame },
        "vary": { "network": ["poisson(mean=7)", regular] },
        "only": "network.growth_rate",
    });
    let rows = run("sweep", &request, &markov());
    assert_eq!(rows["inputs"], json!(["chain", "profile.rate", "network"]));
    assert_near(&rows["results"]["network.growth_rate"][0], 2.0);
    assert_near(&rows["results"]["network.growth_rate"][1], 0.0);
    assert_eq!(rows["results"]["error"]["codes"], json!([-1, -1, 0, 1]));
    assert_eq!(rows["results"]["error"]["levels"][0], "profile.rate has no value in this row");

    request["columns"] = json!({
        "profile.rate": [0.5, 0.5, 0.6, 0.6],
        "network": ["even", "poisson(mean=7)", "poisson(mean=7)", "even"],
        "network.growth_rate": [0, 2, 4, 1],
    });
    let means = &result("summarise_sweep", &request, &markov())["columns"];
    assert_eq!([&means[1]["mean"], &means[3]["mean"]], [3.0, 0.5]);
}

#[test]
fn a_simulated_log_is_consistent_with_its_model_alone() {
    let request = json!({ "nodes": 2e4, "initial": 10, "runs": 2, "log": true });
    let log = &run("simulate", &request, &markov())["log"];
    let frame = [
        column("run", "integers", &log["run"]),
        column("time", "numbers", &log["time"]),
        column("infector", "integers", &log["infector"]["codes"]),
        column("infectee", "integers", &log["infectee"]["codes"]),
    ];
    let request = json!({ "nodes": 2e4, "logs": [{ "name": "log", "frame": frame }] });
    assert_eq!(result("validate", &request, &markov())["verdict"], "consistent");
    let faster = overridden(&json!({ "profile.rate": 0.9 }));
    assert_eq!(result("validate", &request, &faster)["verdict"], "inconsistent");
}

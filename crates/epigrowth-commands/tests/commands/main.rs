//! Every command, through the dispatcher and from JSON, as a web page calls it.

mod answers;
mod frames;
mod requests;
mod workers;

use std::sync::Arc;

use epigrowth::Error;
use epigrowth_commands::{Model, Session, Value, Workers, dispatch};
use serde_json::{Value as Json, json};

/// Its growth rate is 0.6 × (5 - 1) - 1, and its R0 is 5 × 0.6 / 1.6.
fn markov() -> Json {
    let period = json!({ "kind": "exponential", "mean": 1 });
    let profile = json!({ "kind": "sir", "rate": 0.6, "period": period });
    json!({ "tree": { "network": { "kind": "poisson", "mean": 5 }, "profile": profile } })
}

fn overridden(overrides: &Json) -> Json {
    json!({ "tree": markov()["tree"], "overrides": overrides })
}

fn run_on(
    workers: Option<Arc<dyn Workers>>,
    command: &str,
    request: Value,
    model: &Json,
) -> Result<Value, Error> {
    let model = Model::open(model.clone().into(), Default::default())?;
    dispatch(command, request, &model, Session::new(|own, _| format!("<{}>", own.name()), workers))
}

fn run(command: &str, request: &Json, model: &Json) -> Json {
    json!(run_on(None, command, request.clone().into(), model).unwrap())
}

/// The JSON that the command prints.
fn result(command: &str, request: &Json, model: &Json) -> Json {
    serde_json::from_str(run(command, request, model)["json"].as_str().unwrap()).unwrap()
}

fn refusal(command: &str, request: &Json, model: &Json) -> String {
    run_on(None, command, request.clone().into(), model).unwrap_err().to_string()
}

fn column(name: &str, kind: &str, cells: impl serde::Serialize) -> Json {
    json!({ "name": name, "cells": { kind: cells } })
}

#[track_caller]
fn assert_near(found: &Json, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-8, "{found} is not {expected}");
}

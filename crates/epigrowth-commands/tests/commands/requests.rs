use epigrowth_commands::{Model, Session, dispatch};
use serde_json::json;

use crate::{markov, refusal, result};

#[test]
fn a_mistake_names_its_field_and_what_that_takes() {
    for (request, expected) in [
        (json!({ "nodes": -5 }), "nodes must be a whole number, 0 or more, got -5"),
        (json!({ "runs": 1.5 }), "runs must be a whole number, 0 or more, got 1.5"),
        (json!({ "threads": 0 }), "threads must be a whole number, 1 or more, got 0"),
        (json!({ "until": [1, 2] }), "until must be one number or date, got a list"),
        (json!({ "first_run": null }), "first_run must be a whole number, 0 or more, got nothing"),
        (json!({ "log": "no" }), "log must be true or false, got \"no\""),
        (json!({ "method": true }), "method must be one text, got true"),
        (json!({ "node": 5 }), "there is no argument `node`; check its spelling"),
    ] {
        assert_eq!(refusal("simulate", &request, &markov()), expected);
    }
    assert_eq!(refusal("slove", &json!({}), &markov()), "there is no command \"slove\"");
}

#[test]
fn a_note_is_in_the_spelling_of_its_session() {
    let counts = json!({ "name": "counts", "bytes": b"day,cases\n0,3\n1,2\n2,5\n3,9\n4,8\n5,17\n6,25\n7,24\n8,50\n"[..] });
    let notes = result("fit", &json!({ "counts": counts }), &json!({}))["notes"].to_string();
    assert!(notes.contains("with <from> and <to>"), "{notes}");
}

#[test]
fn work_stops_once_its_session_is_left() {
    let model = Model::open(markov().into(), Default::default()).unwrap();
    let session = Session::new(|own, _| own.name().into(), None);
    session.leave();
    let request = json!({ "nodes": 1e4, "runs": 1e6 }).into();
    let error = dispatch("simulate", request, &model, session).unwrap_err();
    assert_eq!(error.message(), "the work was stopped");
}

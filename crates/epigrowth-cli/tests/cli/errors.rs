//! Each error gives the place, the rule, the value and the remedy.

use insta::assert_snapshot;

use crate::{Folder, SIR, solve};

const STATES: &str = r#"[profile]
kind = "compartments"

[[profile.states]]
name = "E"
to = { I = 0.5 }

[[profile.states]]
name = "I"
rate = 2
recovery = 1
"#;

/// The errors for `model` with each of these edits in turn.
fn after_edits(model: &str, edits: &[(&str, &str)]) -> String {
    edits
        .iter()
        .map(|(from, to)| solve(model.replacen(from, to, 1), &[]).error(2))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn faults_in_stages() {
    let model = Folder::new().line("example presymptomatic").text();
    assert_snapshot!(after_edits(
        &model,
        &[
            ("silent = 0.3", "silent = 0.4"),
            ("ill = 1", "latent = 1"),
            ("ill = 1", "sick = 1"),
            ("next = {}", ""),
            ("mean = 6", "mean = -6"),
        ]
    ));
}

#[test]
fn faults_in_keys() {
    assert_snapshot!(after_edits(
        SIR,
        &[
            ("[network]", "[netwrok]"),
            ("rate = 0.1", "latnet = 1"),
            ("rate = 0.1\n", ""),
            ("kind = \"poisson\"\n", ""),
            ("poisson", "Poison"),
            ("sd = 2", "sd = 2, scale = 1"),
            (", sd = 2", ""),
            ("{ kind = \"gamma\", mean = 5, sd = 2 }", "5"),
            ("[network]", "time_unit = \"days\"\n[network]"),
        ]
    ));
}

#[test]
fn faults_in_values() {
    assert_snapshot!(after_edits(
        SIR,
        &[
            ("0.1", "-0.1"),
            ("0.1", "inf"),
            ("mean = 5", "mean = nan"),
            ("0.1", "\"0.1\""),
            ("\"poisson\"", "\"negative-binomial\"\nvariance = 2"),
            ("\"poisson\"\nmean = 6", "\"regular\"\ndegree = 2.5"),
            ("\"poisson\"\nmean = 6", "\"power-law\"\nexponent = 2.5"),
            ("\"gamma\", mean = 5, sd = 2", "\"histogram\", edges = [0, 2, 1], weights = [1, 1]"),
            ("\"gamma\", mean = 5, sd = 2", "\"discrete\", times = [1, 2], weights = [1]"),
        ]
    ));
}

#[test]
fn faults_in_states() {
    assert_snapshot!(after_edits(
        STATES,
        &[
            ("I = 0.5", "R = 0.5"),
            ("I = 0.5", "E = 0.5"),
            ("0.5", "-1"),
            ("name = \"I\"", "name = \"E\""),
            ("rate = 2", "start = 0.4"),
            ("rate = 2", "gamma = 2"),
        ]
    ));
}

#[test]
fn faults_in_syntax() {
    assert_snapshot!(after_edits(
        SIR,
        &[
            ("0.1", "0,1"),
            ("\"sir\"", "“sir”"),
            ("\"sir\"", "sir"),
            ("mean = 6", "mean = 6\nmean = 7"),
            (SIR, "{\"profile\": {\"kind\": \"sir\" \"rate\": 1}}"),
            (SIR, "{\"name\": \"a\", \"name\": \"b\"}"),
            (SIR, "\n"),
            (SIR, "PK\u{3}\u{4}\0\0"),
        ]
    ));
}

#[test]
fn faults_in_arguments() {
    let errors = [
        solve(SIR, &["--rate", "-1e-3"]),
        solve(SIR, &["--set", "network.mean"]),
        solve(SIR, &["--set", "network.mean.value=1"]),
        solve(SIR, &["--set", "profile.period.rate=1"]),
        solve(SIR, &["--period", "gamma(5, 2)"]),
        solve(SIR, &["--period", "gamma(mean=5, sd=2"]),
        solve(SIR, &["--timing", "constant(value=1)"]),
        solve(STATES, &["--set", "profile.states.i.rate=1"]),
        Folder::new().run(&["solve"]),
        Folder::new().run(&["solve", "missing.toml"]),
    ];
    assert_snapshot!(errors.map(|run| run.error(2)).join("\n"));
}

#[test]
fn a_number_that_cannot_be_vouched_for_is_status_three() {
    let overflowing = ["solve", "--timing", "gamma(mean=1, shape=0.001)", "--total", "5"];
    assert_snapshot!(Folder::new().run(&overflowing).error(3));
}

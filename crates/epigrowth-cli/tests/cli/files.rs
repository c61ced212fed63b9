//! A file as people save it gives the clean file's result.

use crate::{SIR, codes, sir, solve_json};

#[test]
fn encodings_and_line_ends_change_nothing() {
    let clean = format!("name = \"Zürich\"\n{SIR}");
    let marked = format!("\u{feff}{clean}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 6] = [
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        clean.chars().map(|c| c as u8).collect(),
    ];
    for variant in variants {
        assert_eq!(solve_json(variant, &[]), solve_json(&clean, &[]));
    }
}

#[test]
fn every_command_says_that_a_new_unit_converts_nothing() {
    let counts = "date,cases\n2020-03-01,4\n2020-03-02,7\n2020-03-03,6\n2020-03-04,12\n";
    let folder = sir().with("counts.csv", counts).with("draws.csv", "network.mean\n60\n70\n");
    let commands = [
        "solve sir.toml",
        "sweep sir.toml --vary network.mean=5,6",
        "intervals sir.toml --step 1",
        "simulate sir.toml --nodes 100",
        "fit counts.csv --model sir.toml",
        "fit counts.csv --model sir.toml --draws draws.csv",
    ];
    for command in commands {
        let answer = folder.line(&format!("{command} --time-unit week --format json")).json();
        assert!(codes(&answer).contains(&"unit-relabelled"), "{command}");
    }
}

#[test]
fn a_delay_has_the_quantiles_that_it_was_given() {
    for kind in ["gamma", "weibull", "lognormal"] {
        let timing = format!("{kind}(quantiles=[2,7],probabilities=[0.25,0.9])");
        let line = format!("intervals --timing {timing} --total 1 --step 1 --format json");
        let answer = sir().line(&line).json();
        let bins = answer["bins"].as_array().unwrap();
        let below =
            |time| bins[..time].iter().map(|bin| bin["contact"].as_f64().unwrap()).sum::<f64>();
        assert!((below(2) - 0.25).abs() < 1e-9 && (below(7) - 0.9).abs() < 1e-9, "{kind}");
    }
}

//! Model files, overrides, and the values of a sweep.

use std::fs;

use epigrowth::description::Description;
use epigrowth::sweep::Sweep;
use epigrowth::{Error, Quantity};
use epigrowth_io::{
    OutputFile, OutputKind, apply_override, parse_axis, parse_model, read_draws, read_model,
    write_model,
};

use crate::{NAME, assert_refused, document};

/// Contacts at rate 3 and recovery at rate 1, so that r = 3 − 1.
const SIR: &str =
    "[profile]\nkind = 'sir'\nrate = 3\nperiod = { kind = 'exponential', mean = 1 }\n";

fn parse(text: &str) -> Result<Description, Error> {
    parse_model(NAME, text.as_bytes())
}

#[track_caller]
fn assert_growth_rate(description: &Description, expected: f64) {
    let found = description.build().unwrap().growth_rate().unwrap().unwrap();
    assert!((found - expected).abs() < 1e-9, "{found}");
}

#[test]
fn toml_and_json_give_the_same_model() {
    let json = r#"{
        // Comments and trailing commas are allowed.
        "profile": {"kind": "sir", "rate": 3, "period": {"kind": "exponential", "mean": 1},},
    }"#;
    let from_notepad = format!("\u{feff}{}", SIR.replace('\n', "\r\n"));
    for text in [SIR, json, &from_notepad] {
        assert_growth_rate(&parse(text).unwrap(), 2.0);
    }
}

#[test]
fn a_syntax_error_names_its_likely_cause() {
    assert_refused(parse("[profile]\nkind = “sir”\n"), "curly quotes", Some(2));
    assert_refused(parse("[profile]\nkind = 'sir'\nrate = 0,5\n"), "decimal point", Some(3));
    assert_refused(parse("```toml\n[profile]\n"), "Markdown fence", Some(1));
}

#[test]
fn an_override_is_a_number_a_call_or_a_table() {
    let overrides = [
        ("profile.rate = 1_000", 999.0),
        ("profile.period=exponential(mean=2)", 2.5),
        // On a regular network of degree 4, r = (4 − 2) × 3 − 1.
        ("network={kind='regular', degree=4}", 5.0),
    ];
    for (text, growth_rate) in overrides {
        let mut description = parse(SIR).unwrap();
        apply_override(&mut description, "override", text).unwrap();
        assert_growth_rate(&description, growth_rate);
    }
}

#[test]
fn a_model_is_read_back_as_it_was_written() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("model.toml", '['), ("model.JSON", '{')] {
        let path = folder.path().join(name);
        write_model(
            OutputFile::new(&path, OutputKind::Model, false, []).unwrap(),
            &parse(SIR).unwrap(),
        )
        .unwrap();
        assert!(fs::read_to_string(&path).unwrap().starts_with(start), "{name}");
        assert_growth_rate(&read_model(&path).unwrap(), 2.0);
    }
}

#[test]
fn a_model_s_files_are_looked_for_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.toml");
    fs::write(&path, format!("{SIR}[network]\nkind = 'survey'\nfile = 'degrees.csv'\n")).unwrap();
    fs::write(folder.path().join("degrees.csv"), "degree\n4\n4\n4\n").unwrap();
    assert_growth_rate(&read_model(&path).unwrap(), 5.0);
}

#[test]
fn an_axis_is_a_list_or_a_range() {
    let values = |text| -> Vec<String> {
        parse_axis("axis", text).unwrap().values().map(|value| value.to_string()).collect()
    };
    assert_eq!(values("profile.rate=1:2:3"), ["1", "1.5", "2"]);
    assert_eq!(
        values("profile.period=gamma(mean=5, sd=2), constant(value=5)"),
        ["gamma(mean=5, sd=2)", "constant(value=5)"]
    );
    assert_refused(parse_axis("axis", "profile.rate=0:1:0.1"), "not a step", None);
}

#[test]
fn each_row_of_draws_sets_its_keys_and_fails_alone() {
    let draws = read_draws(document("chain;Profile.Rate\na;1,5\na;NA\nb;4\n")).unwrap();
    let values = Sweep::new(parse(SIR).unwrap()).draws(draws).collect().unwrap();
    let to_nine_places = |rate: f64| (rate * 1e9).round() / 1e9;
    let rates = values.of(Quantity::HomogeneousGrowthRate).map(|rate| rate.map(to_nine_places));
    assert_eq!(rates.collect::<Vec<_>>(), [Some(0.5), None, Some(3.0)]);
    assert_refused(read_draws(document("rate\n1\n")), "headed by a key", Some(1));
}

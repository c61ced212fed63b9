//! Whatever is done to a good input, reading it gives a value or an error, and never a panic.

use epigrowth::Error;
use epigrowth::description::Description;
use epigrowth::fit::Fitting;
use epigrowth_io::{CountsOptions, LogColumns};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::document;

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "", "\"", "'", ",", ";", "\t", " ", "\n", "\r", "#", "%", "(", ")", "[", "]", "{", "}",
    "<", ">", "=", ":", "-", ".", "/", "*", "^", "&", "\\", "\0", "é", "年", "\u{feff}",
    "0", "53", "1e308", "4294967296", "18446744073709551616", "NA", "inf", "W",
];

/// One of `good`, with up to five stretches replaced.
fn damaged(good: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, select(FRAGMENTS)), 1..6);
    (select(good), edits).prop_map(|(good, edits)| {
        edits.into_iter().fold(
            good.as_bytes().to_vec(),
            |mut bytes, (position, length, fragment)| {
                let start = position.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + length), fragment.bytes());
                bytes
            },
        )
    })
}

fn model(bytes: &[u8]) -> Result<(), Error> {
    epigrowth_io::parse_model("input", bytes)?.check()
}

fn call(bytes: &[u8]) -> Result<(), Error> {
    let mut model = Description::default();
    epigrowth_io::apply_override(&mut model, "input", "profile.timing=constant(value=1)")?;
    epigrowth_io::apply_override(&mut model, "input", &String::from_utf8_lossy(bytes))?;
    model.check()
}

fn counts(bytes: &[u8]) -> Result<(), Error> {
    let file = epigrowth_io::read_counts(document(bytes), &CountsOptions::default())?;
    let rate = Fitting::new().run(file.counts())?.growth_rate;
    assert!(rate.lower <= rate.estimate && rate.estimate <= rate.upper, "{rate:?}");
    Ok(())
}

fn graph(bytes: &[u8]) -> Result<(), Error> {
    let graph = epigrowth_io::read_graph(document(bytes), &[], &[])?;
    assert!(graph.summary().excess_degree.is_finite());
    Ok(())
}

fn log(bytes: &[u8]) -> Result<(), Error> {
    epigrowth_io::read_logs([document(bytes)], &LogColumns::default(), &[]).map(drop)
}

const MODELS: &[&str] = &[
    "[profile]\nkind = 'formula'\nrate = 'if(t < a, 2 ^ -t, max(0, 1e-3 * ln(t)))'\nuntil = 'a + 5'\nrandom.a = 2",
    r#"{"profile": {"kind": "compartments", "states": [{"name": "E", "to": {"I": 1}}, {"name": "I", "rate": 2}]}}"#,
];
const CALLS: &[&str] = &[
    "network=table(degrees=[1, 4], weights=[3, 1])",
    "profile=sir(rate=0.5, period=gamma(mean=5, sd=2), latent={kind='constant', value=1})",
];
const COUNTS: &[&str] = &[
    "Title\n\ndate;cases\n30.03.2020;\"1.200\"\n31.03.2020;900\n01.04.2020;NA\n02.04.2020;2.000\n",
    "place,2020-W51,2020-W52,2020-W53,2021-W01\nhere,3,2,8,9\n",
    "when\tcases\nMarch 2, 2020 6:00 p.m.\t4\n3-Mar-20\t3\n2020-03-04T00:00:00Z\t9\n",
    "year,mmwr_week,cases\n2014,52,5\n2014,53,4\n2015,1,9\n",
];
const GRAPHS: &[&str] = &[
    "# Nodes: 3\nsource target weight\na b 1\nb c 2\nc a 3\n",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 1\n",
    "*Vertices 3\n1 \"a b\"\n*Edges\n1 2\n*Arcslist\n3 1 2\n",
    "graph [ node [ id 1 label \"a\" ] node [ id 2 ] edge [ source 1 target 2 ] ]",
    "<?xml version='1.0'?><graphml><graph>\
     <node id='a'/><node id='b&amp;'/><edge source='a' target='b&amp;'/></graph></graphml>",
];
const LOGS: &[&str] = &["run,time,infector,infectee\n0,0,,1\n0,0.5,1,2\n1,0,NA,x\n"];

type Reader = fn(&[u8]) -> Result<(), Error>;
const READERS: [(Reader, &[&str]); 5] =
    [(model, MODELS), (call, CALLS), (counts, COUNTS), (graph, GRAPHS), (log, LOGS)];

#[test]
fn the_good_inputs_are_read() {
    for (read, good) in READERS {
        for good in good {
            assert_eq!(read(good.as_bytes()), Ok(()), "{good}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damage_gives_a_value_or_an_error_that_can_be_shown(
        inputs in prop::collection::vec(READERS.map(|(_, good)| damaged(good)), 20)
    ) {
        for ((read, _), input) in inputs.iter().flat_map(|each| READERS.iter().zip(each)) {
            if let Err(error) = read(input) {
                prop_assert!(error.to_string().len() > 10);
            }
        }
    }
}

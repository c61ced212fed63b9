//! `solve` on a graph where the theory does not hold.

use serde_json::Value;

use crate::{Folder, codes};

/// A clique of 100 among 1,000 people, the rest of whom are in pairs. Every edge is all but sure to transmit.
fn clique_and_pairs() -> Folder {
    let clique = (0..100).flat_map(|one| (0..one).map(move |other| (one, other)));
    let pairs = (50..500).map(|pair| (2 * pair, 2 * pair + 1));
    let rows: String =
        clique.chain(pairs).map(|(one, other)| format!("{one},{other},2\n")).collect();
    let model = "network = { kind = 'graph', file = 'edges.csv' }
        profile = { kind = 'time-varying', total = 30, timing = { kind = 'gamma', mean = 5, sd = 2 } }";
    Folder::new().with("edges.csv", format!("from,to,w\n{rows}")).with("model.toml", model)
}

#[track_caller]
fn assert_near(block: &Value, key: &str, expected: f64) {
    let [value, error] =
        [&block[key], &block["standard_error"][key]].map(|own| own.as_f64().unwrap());
    assert!((value - expected).abs() < 4.0 * error && error < 0.1 * expected, "{key}: {block}");
}

#[test]
fn it_leads_with_epidemics_on_the_graph_itself() {
    let folder = clique_and_pairs();
    for weights in ["", "--set network.weight_column=w"] {
        let line =
            format!("solve model.toml {weights} --set intervention.vaccination.coverage=0.4");
        let answer = folder.line(&format!("{line} --format json --threads 1")).json();
        let simulated = &answer["simulated"];
        assert_near(simulated, "final_size", 0.1);
        assert_near(simulated, "outbreak_probability", 0.1);
        assert_near(&simulated["intervention"], "final_size", 0.06);
        assert_near(&simulated["intervention"], "outbreak_probability", 0.1);
        assert_eq!(answer, folder.line(&format!("{line} --format json --threads 3")).json());
        assert!(folder.line(&line).text().starts_with("simulated on this graph"));
    }
}

#[test]
fn the_theory_keeps_its_names_and_is_headed_as_that_of_a_random_graph() {
    let folder = clique_and_pairs();
    let by_degrees = "--network table(degrees=[1,99],weights=[9,1]) --format json";
    let size = |flags: &str| {
        folder.line(&format!("solve model.toml {flags}")).json()["network"]["final_size"].as_f64()
    };
    assert!((size("--format json").unwrap() - size(by_degrees).unwrap()).abs() < 1e-12);
    let headers = &folder.line("solve model.toml --format csv").table()[0];
    let after_notes = headers.iter().skip_while(|own| *own != "notes");
    assert_eq!(after_notes.filter(|own| own.starts_with("simulated.")).count(), 9);

    assert!(folder.line("solve model.toml").text().contains("random graph   no repeats"));
    let curve = folder.line("curve model.toml --set profile.total=0.03").text();
    assert!(curve.starts_with("On a random graph with the same degrees"), "{curve}");
    let sweep = folder.line("sweep model.toml --vary profile.total=1,2 --format json").json();
    assert!(codes(&sweep).contains(&"random-graph"));
}

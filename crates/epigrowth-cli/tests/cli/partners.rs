//! Partners that change, and graphs with weights.

use insta::assert_snapshot;
use serde_json::Value;

use crate::{Folder, codes, errors};

const PROFILE: &str =
    r#"profile = { kind = "sir", rate = 0.2, period = { kind = "gamma", shape = 2, mean = 4 } }"#;
const EDGES: [(u32, u32, f64); 7] =
    [(1, 2, 3.0), (1, 3, 1.0), (1, 4, 2.0), (2, 3, 1.0), (2, 4, 5.0), (3, 4, 2.0), (4, 5, 0.0)];

fn listed(row: impl Fn(u32, u32, f64) -> String) -> String {
    EDGES.iter().map(|&(from, to, weight)| row(from, to, weight) + "\n").collect()
}

fn solved(contents: &str, keys: &str) -> Value {
    let folder = Folder::new().with("model.toml", PROFILE).with("graph", contents);
    folder.line(&format!("solve model.toml --network graph(file=graph{keys}) --format json")).json()
}

#[test]
fn every_format_gives_the_same_weights() {
    let table = format!("from,to,Hours\n{}", listed(|a, b, w| format!("{a},{b},{w}")));
    let wanted = solved(&table, ",weight_column=Hours");
    assert!(wanted["network"]["final_size"].is_null() && codes(&wanted).contains(&"by-weights"));
    let xml = |a, b, w| match w {
        1.0 => format!(r#"<edge source="{a}" target="{b}"/>"#),
        _ => format!(
            r#"<edge source="{a}" target="{b}"><data key="d">x</data><data key="w">{w}</data></edge>"#
        ),
    };
    let key = r#"<key id="w" for="edge" attr.name="hours"><default>1</default></key>"#;
    let named = |node: u32| if node == 3 { "Cy".into() } else { node.to_string() };
    let by_name = [
        format!("from,to,hours\n{}", listed(|a, b, w| format!("{},{},{w}", named(a), named(b)))),
        format!("from,to,hours\n{}", listed(|a, b, w| format!("{a},{b},{w}\n{b},{a},{w}"))),
        format!(
            "from,to,hours\n{}",
            listed(|a, b, w| format!("{a},{b},{}\n{b},{a},{}", 0.25 * w, 0.75 * w))
        ),
        format!(
            "graph [\n{}]",
            listed(|a, b, w| format!("edge [ source {a} hours {w} target {b} ]"))
        ),
        format!("<graphml>{key}<graph>{}</graph></graphml>", listed(xml)),
        format!("*Vertices 5\n*Edges\n{}", listed(|a, b, w| format!("{a} {b} {w}"))),
        format!(
            "%%MatrixMarket matrix coordinate real symmetric\n5 5 7\n{}",
            listed(|a, b, w| format!("{b} {a} {w}"))
        ),
    ];
    let by_rows = listed(|a, b, w| vec![format!("{a} {b}"); w as usize].join("\n"));
    let all = by_name.iter().map(|file| solved(file, ",weight_column=hours"));
    for found in all.chain([solved(&by_rows, ",count_rows=true")]) {
        let rate = |answer: &Value| answer["network"]["growth_rate"].as_f64().unwrap();
        assert!((rate(&found) - rate(&wanted)).abs() < 1e-10, "{found}");
    }
}

#[test]
fn weights_that_are_not_used_get_a_note_with_their_key() {
    let answer =
        solved(&format!("from,to,weight\n{}", listed(|a, b, w| format!("{a},{b},{w}"))), "");
    assert!(answer["notes"].to_string().contains("key weight_column"));
}

#[test]
fn weighted_results_are_not_said_to_go_by_degrees() {
    let table = format!("from,to,hours\n{}", listed(|a, b, w| format!("{a},{b},{w}")));
    let folder = Folder::new().with("model.toml", PROFILE).with("graph", table);
    let text =
        |keys| folder.line(&format!("solve model.toml --network graph(file=graph{keys})")).text();
    assert!(text("").contains("by degrees"));
    assert!(!text(",weight_column=hours").contains("by degrees"));
}

#[test]
fn a_sweep_that_brings_in_sampling_gives_standard_errors() {
    let layers = r#"layers = [{ name = "a", kind = "edges", contacts = 2, turnover = 0.3 }]"#;
    let folder = Folder::new().with("model.toml", format!("{PROFILE}\n{layers}"));
    let table = folder.line("sweep model.toml --vary time_step=0.5,1 --only network.r0").table();
    let column = table[0].iter().position(|name| name.contains("standard_error")).unwrap();
    assert!(table[1][column].parse::<f64>().unwrap() > 0.0);
}

#[test]
fn a_log_with_the_wrong_turnover_fails() {
    let layers =
        r#"layers = [{ name = "partners", kind = "edges", contacts = 2, turnover = 0.3 }]"#;
    let folder = Folder::new().with("model.toml", format!("{PROFILE}\n{layers}"));
    folder.line("simulate model.toml --nodes 1e5 --initial 20 --runs 10 --max-infections 1500 --log log.csv").text();
    let status =
        |flags| folder.line(&format!("validate model.toml log.csv --nodes 1e5 {flags}")).status;
    assert_eq!([status(""), status("--set layers.partners.turnover=0.15")], [0, 1]);
}

#[test]
fn faults_in_turnover_and_in_weights() {
    let graph = r#"network = { kind = "graph", file = "good.csv", weight_column = "w" }"#;
    let layer = r#"layers = [{ name = "a", kind = "edges", contacts = 2, turnover = 1 }]"#;
    let folder = Folder::new()
        .with("graph.toml", format!("{PROFILE}\n{graph}"))
        .with("layer.toml", format!("{PROFILE}\n{layer}"))
        .with("both.toml", format!("{PROFILE}\n{graph}\n{layer}"))
        .with("good.csv", "from,to,w\n1,2,1\n2,3,1\n3,1,2\n")
        .with("negative.csv", "from,to,w\n1,2,1\n2,3,-1\n")
        .with("missing.csv", "from,to,w\n1,2,1\n2,3,\n")
        .with("word.csv", "from,to,w\n1,2,1\n2,3,long\n")
        .with("lacking.gml", "graph [\nedge [ source 1 target 2 ]\n]\n");
    assert_snapshot!(errors(
        &folder,
        &[
            "solve graph.toml --set network.file=negative.csv",
            "solve graph.toml --set network.file=missing.csv",
            "solve graph.toml --set network.file=word.csv",
            "solve graph.toml --set network.file=lacking.gml",
            "solve graph.toml --set network.count_rows=true",
            "solve both.toml",
            "curve graph.toml",
            "solve layer.toml --set layers.a.turnover=-1",
            "solve layer.toml --set layers.a.kind=casual",
            "solve layer.toml --set layers.a.secondary_attack_rate=0.2",
            "curve layer.toml",
            "simulate layer.toml --nodes 1e6 --set layers.a.turnover=1e4",
        ]
    ));
}

//! Groups and layers, with their files.

use serde_json::Value;

use crate::{Folder, codes, errors};

const MODEL: &str = r#"groups = { file = "ages.csv" }

[[layers]]
name = "Close"
kind = "edges"
contacts = 2
secondary_attack_rate = 0.3

[[layers]]
name = "street"
kind = "casual"
contacts = { file = "matrix.csv" }

[profile]
kind = "sir"
period = { kind = "gamma", mean = 4, sd = 2 }

[calibrate]
doubling_time = 4
"#;
const AGES: &str = "age,population\n0-19,20\n20-64,60\n65+,20\n";
const MATRIX: &str = "age,0-19,20-64,65+\n0-19,7.9,5.1,0.6\n20-64,1.9,8.2,1.1\n65+,0.5,3.4,2\n";

fn town() -> Folder {
    Folder::new().with("model.toml", MODEL).with("ages.csv", AGES).with("matrix.csv", MATRIX)
}

fn solve(folder: &Folder, args: &str) -> Value {
    folder.line(&format!("solve model.toml --format json {args}")).json()
}

#[track_caller]
fn assert_same(ours: &Value, theirs: &Value) {
    for path in [
        "/network/r0",
        "/network/growth_rate",
        "/groups/65+/final_size",
        "/layers/Close/secondary_attack_rate",
    ] {
        let [ours, theirs] =
            [ours, theirs].map(|answer| answer.pointer(path).unwrap().as_f64().unwrap());
        assert!((ours / theirs - 1.0).abs() < 1e-10, "{path}: {ours} against {theirs}");
    }
}

#[test]
fn a_matrix_is_read_however_it_is_labelled() {
    let clean = solve(&town(), "");
    assert!(codes(&clean).contains(&"made-reciprocal"));
    for matrix in [
        "7.9,5.1,0.6\n1.9,8.2,1.1\n0.5,3.4,2\n",
        "0-19,20-64,65+\n7.9,5.1,0.6\n1.9,8.2,1.1\n0.5,3.4,2\n",
        "0-19,7.9,5.1,0.6\n20-64,1.9,8.2,1.1\n65+,0.5,3.4,2\n",
        ";65+;0-19;20-64\n20-64;1,1;1,9;8,2\n65+;2;0,5;3,4\n0-19;0,6;7,9;5,1\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",7.9,5.1,0.6\n\"2\",1.9,8.2,1.1\n\"3\",0.5,3.4,2\n",
        "\"X0.19\" \"X20.64\" \"X65.\"\n\"0-19\" 7.9 5.1 0.6\n\"20-64\" 1.9 8.2 1.1\n\"65+\" 0.5 3.4 2\n",
        ",0,1,2\n0,7.9,5.1,0.6\n1,1.9,8.2,1.1\n2,0.5,3.4,2\n",
        "0,1,2\n7.9,5.1,0.6\n1.9,8.2,1.1\n0.5,3.4,2\n",
        "Mean daily contacts\n\n7.9e0\t5.1\t0.6\n1.9\t8.2\t1.1\n0.5\t3.4\t2\n",
    ] {
        assert_eq!(solve(&town().with("matrix.csv", matrix), ""), clean, "{matrix}");
    }
    let transposed = town().with("matrix.csv", "7.9,1.9,0.5\n5.1,8.2,3.4\n0.6,1.1,2\n");
    assert_same(&solve(&transposed, "--set layers.street.contacts.participants=columns"), &clean);
}

#[test]
fn groups_are_read_from_any_plain_table() {
    let clean = solve(&town(), "");
    for ages in [
        "0-19,20\n20-64,60\n65+,20\n",
        "n,band\n20,0-19\n60,20-64\n20,65+\n",
        ",country,year,age group,male,female,total\n1,UK,2019,0-19,9,11,20\n2,UK,2019,20-64,30,30,60\n3,UK,2019,65+,8,12,20\n",
        "name,size,infectivity\n0-19,\"2,000,000\",1\n20-64,\"6,000,000\",1\n65+,\"2,000,000\",1\n",
    ] {
        assert_same(&solve(&town().with("ages.csv", ages), ""), &clean);
    }
    let in_the_file =
        town().with("ages.csv", "age,size,Susceptibility\n0-19,20,0.5\n20-64,60,1\n65+,20,1\n");
    assert_same(&solve(&in_the_file, ""), &solve(&town(), "--set groups.0-19.susceptibility=0.5"));
}

#[test]
fn a_written_model_needs_no_file_and_has_strengths() {
    let folder = town();
    let first = solve(&folder, "--set groups.65+.infectivity=2 --write-model saved.toml");
    let saved = String::from_utf8(folder.read("saved.toml")).unwrap();
    assert!(saved.contains("strength") && !saved.contains("secondary_attack_rate"));
    assert_same(&solve(&Folder::new().with("model.toml", saved), ""), &first);
}

#[test]
fn sweeps_draws_and_fits_agree_with_solve() {
    let draws = "groups,Groups.65+.Infectivity,layers.Close.secondary_attack_rate\n7,2,0.1\n";
    let counts: String = (0..30)
        .map(|day| format!("{day},{}\n", (1e6 * (f64::from(day) / 4.0).exp2()).round()))
        .collect();
    let folder = town().with("draws.csv", draws).with("counts.csv", format!("day,cases\n{counts}"));
    let expected = solve(
        &folder,
        "--set groups.65+.infectivity=2 --set layers.Close.secondary_attack_rate=0.1",
    );
    let row = &folder.line("sweep model.toml --draws draws.csv --format json").json()["rows"][0];
    assert_eq!(row["groups"], 7);
    for header in ["network.outbreak_probability", "groups.0-19.share", "layers.street.share"] {
        let solved = expected.pointer(&format!("/{}", header.replace('.', "/"))).unwrap();
        assert!(
            (row[header].as_f64().unwrap() - solved.as_f64().unwrap()).abs() < 1e-10,
            "{header}"
        );
    }
    let fit = folder.line("fit counts.csv --model model.toml --counts new --format json").json();
    let r0 = solve(&folder, "")["network"]["r0"].as_f64().unwrap();
    assert!((fit["network"]["r0"]["estimate"].as_f64().unwrap() - r0).abs() < 1e-5);
}

#[test]
fn new_columns_of_csv_go_last() {
    let headers = town().line("solve model.toml --format csv").table().swap_remove(0);
    let notes = headers.iter().position(|header| header == "notes").unwrap();
    assert_eq!(headers[notes + 1], "network.outbreak_probability");
}

#[test]
fn text_for_groups_and_layers() {
    insta::assert_snapshot!(town().line("solve model.toml").text());
}

#[test]
fn bad_populations() {
    let folder = town()
        .with("small.csv", "1,2\n3,4\n")
        .with("stray.csv", MATRIX.replace("65+", "retired"))
        .with("gap.csv", MATRIX.replace("8.2", ""))
        .with("negative.csv", MATRIX.replace("8.2", "-8.2"))
        .with("short.csv", MATRIX.replace("65+,0.5,3.4,2\n", ""))
        .with("twice.csv", AGES.replace("65+", "0-19"))
        .with("total.csv", format!("{AGES}Total,170\n"))
        .with("misspelt.csv", "age,size,suceptibility\n0-19,20,0.5\n")
        .with("sexes.csv", "age,male,female\n0-19,10,\n20-64,30,\n65+,9,\n");
    let matrices = ["small", "stray", "gap", "negative", "short"]
        .map(|file| format!("layers.street.contacts.file={file}.csv"));
    let tables =
        ["twice", "total", "misspelt", "sexes"].map(|file| format!("groups.file={file}.csv"));
    let others = [
        "groups.0-18.size=3",
        "layers.close.strength=2",
        "layers.street.contacts.sheet=Peru",
        "layers.street.name=Close",
        "layers.street.secondary_attack_rate=0.1",
        "layers.Close.secondary_attack_rate=30",
        "groups.20-64.infectivity=0 --set layers.Close.secondary_attack_rate=0.5",
        "layers.Close.degrees=poisson(mean=2) --set layers.Close.mixing=[[1,0,0],[0,1,0],[0,0,0.9]]",
        "layers.Close.degrees=poisson(mean=2) --set layers.Close.mixing=[[0,1,0],[0.5,0,0.5],[0,1,0]]",
        "layers.Close.degrees.kids=poisson(mean=2)",
    ];
    let overrides = matrices.iter().chain(&tables).map(String::as_str).chain(others);
    let commands: Vec<String> =
        overrides.map(|set| format!("solve model.toml --set {set}")).collect();
    insta::assert_snapshot!(errors(
        &folder,
        &commands.iter().map(String::as_str).collect::<Vec<_>>()
    ));
}

#[test]
fn too_many_groups_are_refused() {
    let ages: String = (0..501).map(|age| format!("{age},1\n")).collect();
    assert!(town().with("ages.csv", ages).line("solve model.toml").error(2).contains("500 groups"));
}

//! Households and cliques, with their files.

use serde_json::Value;

use crate::{Folder, codes, errors};

const MODEL: &str = r#"[[layers]]
name = "home"
kind = "households"
file = "sizes.csv"
secondary_attack_rate = 0.25

[[layers]]
name = "street"
kind = "casual"
contacts = 3

[profile]
kind = "sir"
period = { kind = "exponential", mean = 4 }

[calibrate]
doubling_time = 4
"#;
const SIZES: &str = "size,households\n1,30\n2,35\n3,16\n4,19\n";
const FAMILIES: &str =
    "--set groups=[{name=\"child\"},{name=\"adult\"}] --set layers.home.compositions";

fn town() -> Folder {
    Folder::new().with("model.toml", MODEL).with("sizes.csv", SIZES)
}

fn solve(folder: &Folder, args: &str) -> Value {
    folder.line(&format!("solve model.toml --format json {args}")).json()
}

#[test]
fn a_census_is_read_as_it_comes() {
    let clean = solve(&town(), "");
    for census in [
        "size,n\n1e+00,3e+01\n2,35\n3,16\n4,19\n",
        "1,30\n2,35\n3,16\n4,19\n",
        "households;size\n19;4\n16;3\n35;2\n30;1\n",
        "Household size,Count\nAll households,100\n1 person,30\n2 people,35\n3 people,16\n4 people,19\n",
        "Table 3\n\nType,Number\nOne-person,30\nTwo-person,35\nThree-person,16\nFour-person,19\nTotal,100\n",
        "Area,Household size (9 categories) Code,Household size (9 categories),Observation\n\
         E,0,0 people in household,0\nE,1,1 person in household,30\nE,2,2 people in household,35\n\
         E,3,3 people in household,16\nE,4,4 people in household,19\n",
        ",size,people,households\n0,1,30,30\n1,2,70,35\n2,3,48,16\n3,4,76,19\n",
    ] {
        assert_eq!(solve(&town().with("sizes.csv", census), ""), clean, "{census}");
    }
    for last in ["4+", "4 or more people"] {
        let open =
            solve(&town().with("sizes.csv", SIZES.replace("\n4,", &format!("\n{last},"))), "");
        assert_eq!(open["network"], clean["network"]);
        assert!(codes(&open).contains(&"open-ended-size"));
    }
}

#[test]
fn a_spreadsheet_s_error_is_no_size() {
    let folder = town().with("sizes.csv", SIZES.replace("\n2,", "\n#DIV/0!,"));
    assert!(folder.line("solve model.toml").error(2).contains("one whole number"));
}

#[test]
fn a_written_model_stands_alone() {
    let folder = town();
    let calibrated = solve(&folder, "--write-model written.toml");
    let alone = Folder::new().with("model.toml", folder.read("written.toml"));
    let rate = |answer: &Value| answer["layers"]["home"]["household_r0"].as_f64().unwrap();
    assert!((rate(&solve(&alone, "")) / rate(&calibrated) - 1.0).abs() < 1e-12);
}

#[test]
fn compositions_set_the_sizes_of_groups() {
    let families = format!("{FAMILIES}=[{{adult=2,weight=1}},{{adult=2,child=2,weight=1}}]");
    let plain = solve(&town(), &families);
    let given = solve(&town(), &format!("{families} --set groups.child.size=1"));
    assert_eq!(given["groups"], plain["groups"]);
    assert!(codes(&given).contains(&"sizes-from-compositions"));
    assert!(!codes(&plain).contains(&"sizes-from-compositions"));
}

#[test]
fn a_sweep_has_errors_whichever_route_its_rows_take() {
    let command = "sweep model.toml --set profile.period=gamma(mean=4,shape=1) --vary profile.period.shape=2,2.5 \
        --only network.r0,layers.home.household_r0";
    let rows = town().line(command).table();
    assert_eq!(rows[0][3], "network.standard_error.r0");
    let errors = [1, 2].map(|row| rows[row][3].parse::<f64>().unwrap());
    assert!(errors[0] == 0.0 && errors[1] > 0.0, "{errors:?}");
}

#[test]
fn counts_become_the_r0_of_a_model_with_households() {
    let counts = town().line("example counts").text();
    let folder = town().with("counts.csv", counts);
    let fit = folder.line("fit counts.csv --model model.toml --format json").json();
    let solved =
        solve(&folder, &format!("--set calibrate.growth_rate={}", fit["growth_rate"]["estimate"]));
    assert_eq!(fit["network"]["r0"]["estimate"], solved["network"]["r0"]);
}

#[test]
fn the_layers_that_match_a_graph_have_its_degrees() {
    // Everyone on a ring is joined to the nearest `reach` on each side.
    for (reach, size) in [(2, "size = 4"), (5, "size = 8")] {
        let edges = (0..200).flat_map(|node| {
            (1..=reach).map(move |gap| format!("{node} {}\n", (node + gap) % 200))
        });
        let folder = Folder::new().with("ring.txt", edges.collect::<String>());
        let layers = folder.line("graph ring.txt --format json").json()["matching_layers"]
            .as_str()
            .unwrap()
            .to_owned();
        assert!(
            layers.contains(size) && folder.line("graph ring.txt").text().contains(&layers),
            "{layers}"
        );
        let folder = folder.with("model.toml", layers);
        let solved = solve(&folder, "--period exponential(mean=4) --r0 1.5");
        assert!(
            (solved["network"]["mean_degree"].as_f64().unwrap() - f64::from(2 * reach)).abs()
                < 1e-3
        );
    }
}

#[test]
fn text_for_households() {
    insta::assert_snapshot!(town().line("solve model.toml").text());
}

#[test]
fn bad_cliques() {
    let folder = town()
        .with("people.csv", SIZES.replace("households", "people"))
        .with("half.csv", SIZES.replace("\n3,", "\n2.5,"))
        .with("range.csv", SIZES.replace("\n4,", "\n4-5,"))
        .with("twice.csv", format!("{SIZES}1,12\n"))
        .with("years.csv", "size,2011,2021\n1,30,31\n2,35,34\n");
    let files = ["people", "half", "range", "twice", "years"]
        .map(|file| format!("--set layers.home.file={file}.csv"));
    let sizes = [
        ("[1,2.5]", "[1,1]"),
        ("[1,2]", "[1,-1]"),
        ("[1,2]", "[0,0]"),
        ("[1,2]", "[1]"),
        ("[0,2]", "[1,1]"),
        ("[101]", "[1]"),
        ("[1]", "[1]"),
    ]
    .map(|(sizes, weights)| {
        format!("--set layers.home.sizes={sizes} --set layers.home.weights={weights}")
    });
    let families = [
        "[{adult=1,kid=1,weight=1}]",
        "[{adult=2,weight=1}]",
        "[{adult=1,child=1}]",
        "[{weight=1}]",
    ]
    .map(|list| format!("{FAMILIES}={list}"));
    let others = ["--generation-time 0".to_owned()];
    let commands = files
        .iter()
        .chain(&sizes)
        .chain(&families)
        .chain(&others)
        .map(|args| format!("solve model.toml {args}"));
    let commands: Vec<String> = commands.chain(["intervals model.toml --step 1".into()]).collect();
    insta::assert_snapshot!(errors(
        &folder,
        &commands.iter().map(String::as_str).collect::<Vec<_>>()
    ));
}

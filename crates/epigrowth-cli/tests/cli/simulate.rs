use insta::assert_snapshot;

use crate::{Folder, codes, errors, sir};

fn rows(folder: &Folder, name: &str) -> Vec<csv::StringRecord> {
    csv::Reader::from_reader(&*folder.read(name)).into_records().map(Result::unwrap).collect()
}

#[test]
fn the_log_and_the_counts_have_every_infection() {
    let folder = sir();
    let line = "simulate sir.toml --nodes 2000 --initial 3 --runs 4 --first-run 2 --format json";
    let answer =
        folder.line(&format!("{line} --log log.csv --incidence counts.csv --step 0.1")).json();
    assert_eq!(answer, folder.line(line).json());
    assert!(folder.read("log.csv").starts_with(b"run,time,infector,infectee\n2,0,,"));
    assert!(folder.read("counts.csv").starts_with(b"run,time,count\n2,0,"));
    let log = rows(&folder, "log.csv");
    let counts = rows(&folder, "counts.csv");
    assert_eq!(&counts[3][1], "0.3");
    for run in answer["runs"].as_array().unwrap() {
        let is_own = |row: &&csv::StringRecord| row[0].parse().ok() == run["run"].as_u64();
        let counted: u64 =
            counts.iter().filter(is_own).map(|row| row[2].parse::<u64>().unwrap()).sum();
        let own: Vec<_> = log.iter().filter(is_own).collect();
        assert_eq!([own.len() as u64, counted].map(Some), [run["infections"].as_u64(); 2]);
        assert_eq!(own.iter().filter(|row| row[2].is_empty()).count(), 3);
        assert_eq!(own.last().unwrap()[1].parse().ok(), run["end_time"].as_f64());
    }
}

#[test]
fn a_missing_value_has_its_note() {
    let notes = |flags: &str| {
        let answer = sir().line(&format!("simulate sir.toml --format json {flags}")).json();
        codes(&answer).join(" ")
    };
    assert_eq!(notes("--nodes 1e5 --initial 20"), "one-outbreak");
    assert_eq!(notes("--nodes 1e5 --initial 20 --max-infections 500"), "stopped-early");
    let declining =
        sir().line("simulate sir.toml --nodes 1e5 --initial 200 --rate 0.02 --until 5").text();
    assert!(declining.starts_with("0 of 1 run took off"));
    assert_eq!(notes("--nodes 1e5 --rate 0"), "growth-not-measured no-outbreak no-transmission");
}

#[test]
fn people_keep_the_names_of_their_graph_as_text() {
    let folder = sir().with("edges.csv", "from,to\nAnn,=1+1\n=1+1,\"Lee, Jo\"\n900,Ann\n");
    let line = "simulate sir.toml --network graph(file=edges.csv) --rate 1e3";
    assert!(folder.line(&format!("{line} --log log.csv")).text().contains("among 4 people"));
    let mut names: Vec<String> = rows(&folder, "log.csv").iter().map(|row| row[3].into()).collect();
    names.sort();
    assert_eq!(names, ["'=1+1", "900", "Ann", "Lee, Jo"]);
    assert_snapshot!(errors(
        &folder,
        &[&format!("{line} --log edges.csv"), &format!("{line} --nodes 5")]
    ));
}

#[test]
fn validate_reads_the_log_whatever_its_groups_and_layers_are_named() {
    let verdict = |groups: [&str; 3], layers: [&str; 2]| {
        let model = serde_json::json!({
            "groups": groups.map(|name| serde_json::json!({ "name": name, "size": 1 })),
            "layers": layers.map(|name| serde_json::json!({ "name": name, "kind": "casual", "contacts": 3 })),
            "profile": { "kind": "time-varying", "total": 0.4, "timing": { "kind": "gamma", "mean": 5, "sd": 2 } },
        });
        let folder = Folder::new().with("model.json", model.to_string());
        folder.line("simulate model.json --nodes 5000 --initial 20 --runs 4 --log log.csv").text();
        let report = folder.line("validate model.json log.csv --nodes 5000 --format json").json();
        (
            groups.map(|name| report["groups"][name].clone()),
            layers.map(|name| report["layers"][name].clone()),
        )
    };
    let plain = verdict(["a", "b", "c"], ["d", "e"]);
    assert!(plain.0.iter().chain(&plain.1).all(|checks| !checks.is_null()));
    assert_eq!(verdict(["=1+1", "'=1+1", "'x"], ["-1", "@a"]), plain);
    assert_eq!(verdict(["say \"a\", b", " padded ", "NA"], ["two\nlines", "+ c;d"]), plain);
}

#[test]
fn validate_reads_the_log_whatever_its_nodes_are_named() {
    let report = |names: [&str; 6]| {
        let name = |node: usize| names.get(node).map_or(format!("n{node}"), |&own| own.into());
        let edge = |(node, ahead)| format!("{},{}\n", name(node), name((node + ahead) % 400));
        let pairs = (0..400).flat_map(|node| [1, 7, 61].map(|ahead| (node, ahead)));
        let folder =
            sir().with("edges.csv", format!("from,to\n{}", pairs.map(edge).collect::<String>()));
        let model = "sir.toml --network graph(file=edges.csv)";
        folder.line(&format!("simulate {model} --initial 3 --runs 300 --log log.csv")).text();
        folder.line(&format!("validate {model} log.csv --format json")).json()
    };
    let plain = report(["a", "b", "c", "d", "e", "f"]);
    assert_eq!(plain["verdict"], "consistent");
    assert_eq!(report(["-1", "seed", "=1+1", "'=1+1", "nil", "\"Lee, Jo\""]), plain);
}

#[test]
fn a_graph_among_layers_is_said_to_count_by_its_degrees() {
    let casual = "\n[[layers]]\nname = 'street'\nkind = 'casual'\ncontacts = 1\n";
    let folder =
        sir().with("two.toml", crate::SIR.to_owned() + casual).with("edges.csv", "a,b\nb,c\nc,a\n");
    let line = "simulate two.toml --network graph(file=edges.csv) --nodes 100 --format json";
    assert!(codes(&folder.line(line).json()).contains(&"graph-by-degrees"));
}

#[test]
fn bad_settings_are_refused_and_leave_no_file() {
    let flags = [
        "",
        "--nodes 1",
        "--nodes 1e12",
        "--nodes 8",
        "--nodes 100 --initial 101",
        "--nodes 100 --runs 0",
        "--nodes 100 --until -1",
        "--nodes 100 --initial 5 --max-infections 4",
        "--nodes 100 --outbreak-size 0",
        "--nodes 100 --network moments(mean=3,variance=5)",
        "--nodes 100 --incidence log.csv --step 1",
        "--nodes 100 --incidence counts.csv --step 0",
        "--nodes 100 --initial 9 --incidence counts.csv --step 1e-12",
    ];
    let folder = sir().with("log.csv", "earlier");
    let lines = flags.map(|flags| format!("simulate sir.toml --force --log log.csv {flags}"));
    assert_snapshot!(errors(&folder, &lines.each_ref().map(String::as_str)));
    let huge = folder.line("simulate sir.toml --nodes 4e9 --network poisson(mean=1e4)").error(2);
    assert!(huge.contains("needs about 480032 GB of memory"), "{huge}");
    assert_eq!(
        (folder.read("log.csv"), folder.0.path().read_dir().unwrap().count()),
        ("earlier".into(), 2)
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_no_file_behind() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    let folder = sir();
    let line = "simulate sir.toml --nodes 10000 --initial 10 --runs 10000 \
                --log log.csv --incidence /dev/stdout --step 0.01";
    let mut run = Command::new(crate::PROGRAM)
        .args(line.split_whitespace())
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // Once counts come, the log is open too. The run then waits for the pipe to be read.
    let has_begun = run.stdout.as_mut().unwrap().read_exact(&mut [0]);
    run.kill().and_then(|()| run.wait()).and(has_begun).unwrap();
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 1);
}

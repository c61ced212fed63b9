//! An output replaces an earlier one of its own kind, and anything else only with `--force`.

use crate::{Folder, SIR, sir};

const LOG: &str = "simulate sir.toml --nodes 300 --initial 3 --runs 3 --log";
const INCIDENCE: &str = "simulate sir.toml --nodes 300 --initial 3 --runs 3 --step 0.1 --incidence";
const MODEL: &str = "solve sir.toml --r0 2 --write-model";
const PLOT: &str = "solve sir.toml --plot";

/// The command is refused and the file stays whole, until it is forced.
#[track_caller]
fn assert_kept(command: &str, name: &str, contents: impl AsRef<[u8]>) {
    let folder = sir().with(name, &contents);
    let error = folder.line(&format!("{command} {name}")).error(2);
    assert!(error.contains(name) && error.contains("--force"), "{error}");
    assert_eq!(folder.read(name), contents.as_ref());
    folder.line(&format!("{command} {name} --force")).text();
    assert_ne!(folder.read(name), contents.as_ref());
}

fn written(command: &str, name: &str) -> String {
    let folder = sir();
    folder.line(&format!("{command} {name}")).text();
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn a_command_can_be_run_again_with_other_numbers() {
    let outputs = [
        (LOG, "a.csv a.csv.gz"),
        (INCIDENCE, "a.csv a.csv.gz"),
        (MODEL, "a.toml a.json a.toml.gz"),
        (PLOT, "a.svg a.png a.pdf"),
    ];
    for (command, names) in outputs {
        for name in names.split(' ') {
            let folder: Folder = sir().with(name, "");
            folder.line(&format!("{command} {name}")).text();
            let first = folder.read(name);
            folder.line(&format!("{command} {name} --set network.mean=7")).text();
            assert_ne!(folder.read(name), first, "{name}");
        }
    }
}

#[test]
fn a_users_table_is_kept_even_with_the_same_columns() {
    for counts in [
        "time,count\n0,1\n1,3\n",
        "run,time,count,place\n0,0,1,Leeds\n",
        "run,time,count\n1,2020-03-01,4\n",
        "run,time,count\n1,1,4\n1,2,9\n",
        "run,time,count\n1,0,4\n1,1,9\n1,4,30\n",
        &written(LOG, "a.csv"),
        &(written(INCIDENCE, "a.csv") + "checked by eye\n"),
    ] {
        assert_kept(INCIDENCE, "cases.csv", counts);
    }
    assert_kept(LOG, "log.csv", "run,time,infector,infectee\n0,0,-1,7\n0,0.5,7,2\n");
    assert_kept(LOG, "log.csv", written(INCIDENCE, "a.csv"));
    assert_kept(LOG, "log.csv.gz", "not zipped");
}

#[test]
fn a_model_that_was_written_or_edited_by_hand_is_kept() {
    assert_kept(MODEL, "mine.toml", SIR);
    let toml = written(MODEL, "a.toml");
    assert_kept(MODEL, "mine.toml", toml.replace("mean = 6", "mean = 7"));
    assert_kept(MODEL, "mine.toml", format!("# From the survey\n{toml}"));
    assert_kept(MODEL, "mine.json", written(MODEL, "a.json").replace(": 6", ": 7"));
}

#[test]
fn a_model_with_no_checksum_is_known_by_its_layout() {
    let toml = written(MODEL, "a.toml");
    let unmarked = toml.split("\n# Written").next().unwrap();
    let folder = sir().with("a.toml", unmarked);
    folder.line(&format!("{MODEL} a.toml")).text();
    assert_eq!(folder.read("a.toml"), toml.as_bytes());
    assert_kept(MODEL, "mine.toml", format!("{unmarked}\n[calibrate]\nr0 = 3\n"));
}

#[test]
fn another_programs_picture_is_kept() {
    assert_kept(PLOT, "map.svg", r#"<svg xmlns="http://www.w3.org/2000/svg"></svg>"#);
    assert_kept(PLOT, "paper.pdf", "%PDF-1.5\n/Producer (pdfTeX)\n");
}

#[test]
fn not_even_force_replaces_an_input() {
    let error = sir().line(&format!("{MODEL} sir.toml --force")).error(2);
    assert!(error.contains("is also an input"), "{error}");
}

use insta::assert_snapshot;
use serde_json::Value;

use crate::tables::as_people_save;
use crate::{Folder, codes, errors, sir};

/// The rows of a log of [`crate::SIR`] with these flags: run, time, infector and infectee.
fn simulated(flags: &str) -> Vec<[String; 4]> {
    let folder = sir();
    let seeds = if flags.contains("--initial") { "" } else { "--initial 20" };
    folder.line(&format!("simulate sir.toml --nodes 1e5 {seeds} --log log.csv {flags}")).text();
    csv::Reader::from_reader(&*folder.read("log.csv"))
        .into_deserialize()
        .map(Result::unwrap)
        .collect()
}

fn text(header: &str, rows: &[[String; 4]], line: impl Fn(&[String; 4]) -> String) -> String {
    header.to_owned() + &rows.iter().map(|row| line(row) + "\n").collect::<String>()
}

fn csv(rows: &[[String; 4]]) -> String {
    text("run,time,infector,infectee\n", rows, |row| row.join(","))
}

fn validate(log: impl AsRef<[u8]>, flags: &str) -> (i32, Value) {
    let run = sir()
        .with("log", log)
        .line(&format!("validate sir.toml log --nodes 1e5 --format json {flags}"));
    (run.status, serde_json::from_str(&run.stdout).expect(&run.stderr))
}

#[test]
fn a_log_gives_one_answer_however_it_is_written() {
    let rows = simulated("--max-infections 1000");
    let clean = validate(csv(&rows), "");
    assert_eq!((clean.0, codes(&clean.1)), (0, vec!["sensitivity"]));
    let spelt = |id: &str, spelling: String, nobody: &str| {
        if id.is_empty() { nobody.into() } else { spelling }
    };
    let or = |id: &str, nobody: &str| spelt(id, id.into(), nobody);
    let reversed: Vec<_> = rows.iter().rev().cloned().collect();
    let forms = [
        csv(&reversed),
        text("", &rows, |row| row[1..].join(",")),
        text("0,1,2\n", &rows, |[_, t, from, to]| {
            format!("{t},{},{to}", spelt(from, format!("{from}.0"), ""))
        }),
        text("t source target\n", &rows, |[_, t, from, to]| {
            format!("{t} {} {to}", or(from, "None"))
        }),
        text("ID,Infected by,Infection time\n", &rows, |[_, t, from, to]| {
            format!("p{to},{},{t}", spelt(from, format!("p{from}"), "-1"))
        }),
        text(
            "#nw N=100000, is_simple=1\ntime\tepidemic_step\tkind\tnode\tneighbour\n",
            &rows,
            |[_, t, from, to]| {
                format!(
                    "{t}\t1\t{}infection\t{to}\t{}\n{t}\t1\treset\t{to}\t-1",
                    if from.is_empty() { "outside_" } else { "" },
                    or(from, "-1")
                )
            },
        ),
    ];
    // The rows of the seeds have an empty cell, which spaces between cells would lose.
    let filled = text("run,time,infector,infectee\n", &rows, |[run, t, from, to]| {
        format!("{run},{t},{},{to}", or(from, "NA"))
    });
    for log in forms.map(String::into_bytes).into_iter().chain(as_people_save(&filled)) {
        let shown = String::from_utf8_lossy(&log[..100]).into_owned();
        assert_eq!(validate(log, ""), clean, "{shown}");
    }
    assert_eq!(codes(&validate(csv(&rows) + "0,NA,,x\n", "").1), ["sensitivity", "never-infected"]);
    let named =
        text("a,b,c,what\n9,9,9,recovery\n", &rows, |row| row[1..].join(",") + ",infection");
    assert_eq!(validate(named, "--time a --infector 2 --infectee C --where what=infection"), clean);
}

#[test]
fn each_kind_of_mistake_is_named() {
    let mistake = |flags: &str| {
        let (status, answer) =
            validate(csv(&simulated(&format!("--runs 8 --max-infections 5000 {flags}"))), "");
        assert_eq!((status, answer["verdict"].as_str()), (1, Some("inconsistent")));
        codes(&answer).join(" ")
    };
    assert_eq!(mistake("--rate 0.115"), "wrong-infectivity");
    assert!(mistake("--latent constant(value=0.3)").starts_with("wrong-timing"));
    let (_, answer) = validate(
        csv(&simulated("--runs 8 --max-infections 5000")),
        "--latent gamma(mean=3,shape=4)",
    );
    assert_eq!(codes(&answer)[..2], ["wrong-timing", "wrong-infectivity"]);
    assert!(answer["checks"][2]["observed"].as_f64().is_none_or(|variance| variance >= 0.0));
    // The same R0 and intervals, from degrees that are all alike.
    assert_eq!(mistake("--network regular(degree=7)"), "wrong-variance");
}

#[test]
fn steps_in_time_give_no_verdict_unless_the_model_has_them() {
    let rows = simulated("--runs 4 --max-infections 3000");
    let stepped = |step: f64| {
        let rounded = rows.iter().map(|row| {
            let time = (row[1].parse::<f64>().unwrap() / step).ceil() * step;
            [row[0].clone(), format!("{time:.4}"), row[2].clone(), row[3].clone()]
        });
        let (status, answer) = validate(csv(&rounded.collect::<Vec<_>>()), "");
        (status, codes(&answer).join(" "))
    };
    assert_eq!(stepped(1.0), (3, "steps-in-time".into()));
    assert_eq!(stepped(1.0 / 3.0), (3, "steps-in-time".into()));
    assert_eq!(stepped(0.001), (0, "sensitivity".into()));

    assert_eq!(stepped(0.05), (0, "sensitivity rounded-times".into()));

    let daily = "--set profile=time-varying(total=0.5,timing=discrete(times=[1,2],weights=[1,1]))";
    assert_eq!(validate(csv(&simulated(&format!("--max-infections 9000 {daily}"))), daily).0, 0);
}

#[test]
fn less_is_checked_where_less_is_known() {
    let rows = simulated("--max-infections 4000");
    let names = |(status, answer): (i32, Value)| {
        let checks = answer["checks"]
            .as_array()
            .unwrap()
            .iter()
            .map(|check| check["name"].as_str().unwrap());
        format!("{status} {}", checks.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(names(validate(text("", &rows, |row| row[1].clone()), "")), "0 growth");
    let moments = "--network moments(mean=6,variance=6)";
    assert_eq!(names(validate(csv(&rows), moments)), "0 growth offspring_mean generation_interval");
    assert_eq!(names(validate(csv(&rows[..40]), "")), "3 ");
    assert_eq!(names(validate(csv(&rows[..1]), "")), "3 ");
}

#[test]
fn a_log_that_cannot_be_an_epidemic_is_refused() {
    let logs = [
        ("twice", "time,infector,infectee\n0,,1\n1,1,2\n2,2,1\n"),
        ("backwards", "time,infector,infectee\n0,,1\n1,3,2\n2,1,3\n"),
        ("joined", "time\n0\n1\n2\n0\n1\n"),
        ("dated", "time,id\n2020-01-01,1\n"),
        ("nameless", "a,b\n1,2\n"),
        ("gap", "time,infector,infectee\n0,,1\n1,1,\n"),
        ("sized", "#nw N=500\ntime\n0\n"),
        ("many", &format!("time\n{}", "1\n".repeat(101))),
    ];
    let folder = logs.iter().fold(sir(), |folder: Folder, (name, log)| folder.with(name, log));
    let lines = logs.map(|(name, _)| name).into_iter().chain([
        "",
        "many many",
        "many --false-alarm-rate 0.95",
    ]);
    let lines: Vec<String> =
        lines.map(|logs| format!("validate sir.toml {logs} --nodes 100")).collect();
    assert_snapshot!(errors(&folder, &lines.iter().map(String::as_str).collect::<Vec<_>>()));
}

#[test]
fn a_log_that_leaves_out_seeds_or_short_runs_is_still_sound() {
    let mut seedless = simulated("--initial 200 --runs 10 --max-infections 9000");
    seedless.retain(|row| !row[2].is_empty());
    let (status, answer) = validate(text("run,time\n", &seedless, |row| row[..2].join(",")), "");
    assert!(status == 0 && codes(&answer).contains(&"seeds-left-out"), "{answer}");

    let chains = simulated("--rate 0.03 --runs 300 --initial 5");
    let long: Vec<_> = chains
        .chunk_by(|a, b| a[0] == b[0])
        .filter(|run| run.len() >= 30)
        .flatten()
        .cloned()
        .collect();
    assert_eq!(validate(csv(&long), "--rate 0.03").0, 0);
}

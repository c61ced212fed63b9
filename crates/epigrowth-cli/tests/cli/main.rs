//! The command, run as a user runs it.

mod calibrate;
mod censuses;
mod clique_curves;
mod cliques;
mod compatibility;
mod counts;
mod curve;
mod errors;
mod files;
mod fit;
mod graph;
mod help;
mod infer;
mod intervals;
mod interventions;
mod irregular_graphs;
mod limits;
mod manual;
mod observed;
mod outcomes;
#[cfg(unix)]
mod outputs;
mod overrides;
mod overwriting;
mod partners;
mod places;
mod plots;
mod populations;
mod priors;
mod reference;
mod reports;
mod round_trip;
mod rt;
mod sampling;
mod scenarios;
mod simulate;
mod simulated_calendar;
mod solve;
mod structured_logs;
mod sweep;
mod tables;
mod validate;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_epigrowth");

const SIR: &str = r#"[network]
kind = "poisson"
mean = 6

[profile]
kind = "sir"
rate = 0.1
period = { kind = "gamma", mean = 5, sd = 2 }
"#;

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An empty folder in which to write files and run the command.
struct Folder(TempDir);

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    /// Runs a command whose arguments have no spaces in them.
    fn line(&self, command: &str) -> Run {
        self.run(&command.split_whitespace().collect::<Vec<_>>())
    }

    fn run(&self, args: &[&str]) -> Run {
        let output = Command::new(PROGRAM).args(args).current_dir(&self.0).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

/// Runs `command` on a model file with these contents.
fn on_model(command: &str, model: impl AsRef<[u8]>, args: &[&str]) -> Run {
    Folder::new().with("model.toml", model).run(&[&[command, "model.toml"], args].concat())
}

fn solve(model: impl AsRef<[u8]>, args: &[&str]) -> Run {
    on_model("solve", model, args)
}

#[track_caller]
fn solve_json(model: impl AsRef<[u8]>, args: &[&str]) -> Value {
    solve(model, &[args, &["--format", "json"]].concat()).json()
}

/// A folder with [`SIR`] in `sir.toml`.
fn sir() -> Folder {
    Folder::new().with("sir.toml", SIR)
}

/// The errors of these commands, one after another.
#[track_caller]
fn errors(folder: &Folder, commands: &[&str]) -> String {
    commands.iter().map(|command| folder.line(command).error(2)).collect::<Vec<_>>().join("\n")
}

/// The code of each note on a JSON answer.
fn codes(answer: &Value) -> Vec<&str> {
    answer["notes"].as_array().unwrap().iter().map(|note| note["code"].as_str().unwrap()).collect()
}

impl Run {
    #[track_caller]
    fn text(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// The rows of a CSV answer, with its header first. There may be notes beside it.
    #[track_caller]
    fn table(&self) -> Vec<Vec<String>> {
        assert_eq!(self.status, 0, "{}", self.stderr);
        let reader =
            csv::ReaderBuilder::new().has_headers(false).from_reader(self.stdout.as_bytes());
        reader.into_records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
    }

    /// The message of a run that must have ended with `status`, and printed no answer.
    #[track_caller]
    fn error(self, status: i32) -> String {
        assert_eq!((self.status, self.stdout.as_str()), (status, ""), "{}", self.stderr);
        self.stderr
    }
}

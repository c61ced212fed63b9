//! A script from `benches/`, running with packages of its own.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::tools::{Environment, run};

pub(crate) struct Peer {
    process: Child,
    replies: BufReader<ChildStdout>,
}

/// What one side took, and what it found for each infectivity.
#[derive(Deserialize)]
pub(crate) struct Timing {
    pub(crate) seconds_per_solve: f64,
    pub(crate) growth_rates: Vec<f64>,
}

/// What one side took to sample a growth rate, and what it found.
#[derive(Deserialize)]
pub(crate) struct Trial {
    pub(crate) seconds: f64,
    pub(crate) growth_rate: f64,
}

impl Peer {
    pub(crate) fn start(script: &str) -> Result<Self> {
        Self::spawn(python()?.arg(crate::workspace().join("benches").join(script)))
    }

    /// An R script, once the R package is built afresh and installed under `target/`.
    pub(crate) fn in_r(script: &str) -> Result<Self> {
        let root = crate::workspace();
        let library = root.join("target/r/library");
        std::fs::create_dir_all(&library)?;
        run(Command::new("R")
            .args(["CMD", "INSTALL", "--preclean", "--clean", "-l"])
            .args([&library, &root.join("crates/epigrowth-r")])
            .env("CARGO_TARGET_DIR", root.join("target/r")))?;
        let script = root.join("benches").join(script);
        Self::spawn(Command::new("Rscript").arg(script).env("R_LIBS", library))
    }

    /// An R script that needs only what is installed already.
    pub(crate) fn in_plain_r(script: &str) -> Result<Self> {
        Self::spawn(Command::new("Rscript").arg(crate::workspace().join("benches").join(script)))
    }

    fn spawn(command: &mut Command) -> Result<Self> {
        let mut process = command
            .env("OMP_NUM_THREADS", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let replies = BufReader::new(process.stdout.take().context("the peer has no output")?);
        Ok(Self { process, replies })
    }

    /// A Python script, once the Python package is built afresh and installed beside the peers.
    pub(crate) fn with_package(script: &str) -> Result<Self> {
        let root = crate::workspace();
        run(python()?
            .args(["-m", "pip", "install", "--quiet", "--force-reinstall", "--no-deps"])
            .arg(root.join("crates/epigrowth-python")))?;
        Self::start(script)
    }

    /// Repeats a job over `infectivities` for at least `seconds`.
    pub(crate) fn time(
        &mut self,
        name: &str,
        shape: f64,
        infectivities: &[f64],
        seconds: f64,
    ) -> Result<Timing> {
        let request = json!({"name": name, "shape": shape, "infectivities": infectivities, "seconds": seconds});
        self.ask(&request)
    }

    /// Sends one line of JSON, and reads one back.
    pub(crate) fn ask<T: DeserializeOwned>(&mut self, request: &Value) -> Result<T> {
        writeln!(self.process.stdin.as_mut().context("the peer has no input")?, "{request}")?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        serde_json::from_str(&reply).context("the peer failed; its error is above")
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        let _ = self.process.wait();
    }
}

fn python() -> Result<Command> {
    Environment::with(
        &crate::workspace().join("target/peers"),
        &["emcee", "EoN", "igraph", "scipy"],
    )?
    .command("python")
}

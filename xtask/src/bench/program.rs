//! The `epigrowth` command, built for release and run as a user runs it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use tempfile::TempDir;

pub(super) struct Program {
    path: PathBuf,
    folder: TempDir,
}

pub(super) struct Run {
    pub(super) seconds: f64,
    /// The most memory that the program was seen to hold, where the system tells.
    pub(super) megabytes: Option<f64>,
    pub(super) output: String,
}

impl Program {
    pub(super) fn build() -> Result<Self> {
        let built = Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--release", "--package", "epigrowth-cli"])
            .status()?;
        ensure!(built.success(), "the command did not build");
        let path = std::env::current_exe()?
            .with_file_name(format!("epigrowth{}", std::env::consts::EXE_SUFFIX));
        Ok(Self { path, folder: TempDir::new()? })
    }

    /// The folder that the program runs in.
    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Runs the program. Its output goes to a file, so that no reader competes with it for a core.
    pub(super) fn run(&self, args: &[&str]) -> Result<Run> {
        let output = self.folder().join("output");
        let errors = self.folder().join("errors");
        let mut command = Command::new(&self.path);
        command
            .args(args)
            .current_dir(self.folder())
            .stdout(File::create(&output)?)
            .stderr(File::create(&errors)?);
        let start = Instant::now();
        let mut megabytes = None;
        let mut process = command.spawn()?;
        let status = loop {
            megabytes = peak_memory(process.id()).or(megabytes);
            match process.try_wait()? {
                Some(status) => break status,
                None => std::thread::sleep(Duration::from_micros(100) + start.elapsed() / 200),
            }
        };
        let seconds = start.elapsed().as_secs_f64();
        ensure!(status.success(), "{}", fs::read_to_string(errors)?);
        Ok(Run { seconds, megabytes, output: fs::read_to_string(output)? })
    }
}

fn peak_memory(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024e-6)
}

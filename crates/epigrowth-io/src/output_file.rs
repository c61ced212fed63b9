//! Files that appear whole or not at all, and never in place of somebody's own work.

mod destination;
mod kind;
mod model;
mod sink;

use std::fs;
use std::io::{self, BufWriter, IntoInnerError, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use epigrowth::{Error, ErrorKind};
use epigrowth_text::{Message, Setting};

use self::destination::Destination;
pub use self::kind::OutputKind;
pub use self::model::write_model;
use self::sink::Sink;

/// A file that is about to be written. Making one early finds a bad path before any long work.
///
/// If its name ends in `.gz`, it is compressed.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    destination: Destination,
}

impl OutputFile {
    /// Checks that `path` can be written, and is none of `inputs`. Nothing is changed yet.
    ///
    /// An input of `-` is whatever file standard input comes from. A file that is already there must be an earlier
    /// output of this `kind`, unless `force` is set.
    ///
    /// # Errors
    ///
    /// If it cannot be written, is an input, or would replace a file of another kind.
    pub fn new<'a>(
        path: &Path,
        kind: OutputKind,
        force: bool,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Err(Error::invalid(
                "an output cannot be -, since standard output has the answer; name a file",
            ));
        } else if inputs.into_iter().any(|input| destination::is_input(path, input)) {
            return Err(Error::invalid(format!(
                "{} is also an input, and would be lost; choose another name",
                path.display()
            )));
        }
        let destination =
            Destination::of(path).and_then(|destination| check(&destination).map(|()| destination));
        let destination = destination.map_err(|cause| refusal(path, &cause))?;
        if matches!(destination, Destination::File(_)) && !force && !kind.may_replace(path) {
            let cause = format!(
                "{} is not {} as epigrowth wrote it, and would be lost; choose another name, or replace it with ",
                path.display(),
                kind.name()
            );
            return Err(Error::new(ErrorKind::Invalid, Message::from(cause) + Setting::Force));
        }
        Ok(Self { path: path.into(), destination })
    }

    /// Checks that no two of `files` would replace each other.
    ///
    /// # Errors
    ///
    /// If two are one file, under any spelling.
    pub fn require_distinct<'a>(files: impl IntoIterator<Item = &'a Self>) -> Result<(), Error> {
        let mut earlier: Vec<&Self> = Vec::new();
        for file in
            files.into_iter().filter(|file| matches!(file.destination, Destination::File(_)))
        {
            if let Some(twin) = earlier.iter().find(|other| other.destination == file.destination) {
                return Err(Error::invalid(format!(
                    "the outputs {} and {} name the same file; choose another name for one",
                    twin.path.display(),
                    file.path.display()
                )));
            }
            earlier.push(file);
        }
        Ok(())
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the whole file.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. Any earlier file is then still in place.
    pub fn write(self, contents: &[u8]) -> Result<(), Error> {
        let mut draft = self.draft()?;
        draft.write(contents)?;
        draft.finish()
    }

    /// Begins to write the file bit by bit, for output that is too large to hold in memory.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn draft(self) -> Result<Draft, Error> {
        let sink = Sink::open(&self.path, &self.destination)
            .map_err(|cause| refusal(&self.path, &cause))?;
        Ok(Draft { path: self.path, sink: BufWriter::new(sink) })
    }
}

/// A file that is being written. Unless it is finished, it vanishes, and any earlier one stays.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    sink: BufWriter<Sink>,
}

impl Draft {
    /// Appends `bytes` to the draft.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        outcome(&self.path, self.sink.write_all(bytes))
    }

    /// Finishes the file, and moves it to its path.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn finish(self) -> Result<(), Error> {
        let sink = self.sink.into_inner().map_err(IntoInnerError::into_error);
        outcome(&self.path, sink.and_then(Sink::finish))
    }
}

fn is_zipped(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

fn check(destination: &Destination) -> io::Result<()> {
    let Destination::File(target) = destination else { return Ok(()) };
    match fs::metadata(target) {
        Ok(found) if found.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        _ => AtomicWriteFile::open(target).map(drop),
    }
}

/// A pipe whose reader has seen enough is no fault.
fn outcome(path: &Path, written: io::Result<()>) -> Result<(), Error> {
    let failure = written.err().filter(|cause| cause.kind() != io::ErrorKind::BrokenPipe);
    failure.map_or(Ok(()), |cause| Err(refusal(path, &cause)))
}

fn refusal(path: &Path, cause: &io::Error) -> Error {
    let why = match cause.kind() {
        io::ErrorKind::NotFound => "its folder does not exist; make it first".into(),
        io::ErrorKind::IsADirectory => "it is a folder; name a file in it".into(),
        io::ErrorKind::PermissionDenied => "it is protected; choose another place".into(),
        _ => cause.to_string(),
    };
    Error::invalid(format!("cannot write {}: {why}", path.display()))
}

//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use epigrowth::Error;
use tempfile::{Builder, NamedTempFile, TempPath};

/// A file that is about to be written. Making one early finds a bad path before any long work.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    /// Where the links in `path` lead, so that writing does not replace one.
    target: PathBuf,
}

impl OutputFile {
    /// Checks that `path` can be written, and is none of `inputs`. Nothing is changed yet.
    ///
    /// # Errors
    ///
    /// If it cannot be written, or is an input.
    pub fn new<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<Self, Error> {
        let file = Self {
            path: path.into(),
            target: fs::canonicalize(path).unwrap_or_else(|_| path.into()),
        };
        if inputs
            .into_iter()
            .any(|input| fs::canonicalize(input).is_ok_and(|input| input == file.target))
        {
            return Err(Error::invalid(format!(
                "{} is also an input, and would be lost; choose another name",
                path.display()
            )));
        }
        let checked = match fs::metadata(&file.target) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => Ok(()),
            Ok(found) if found.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
            _ => file.temporary().map(drop),
        };
        checked.map_err(|cause| file.refusal(&cause)).map(|()| file)
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the whole file.
    ///
    /// # Errors
    ///
    /// If that fails. Any earlier file is then still in place.
    pub fn write(self, contents: &[u8]) -> Result<(), Error> {
        let mut draft = self.draft()?;
        draft.write(contents)?;
        draft.finish()
    }

    /// Begins to write it bit by bit.
    ///
    /// # Errors
    ///
    /// If that fails.
    #[doc(hidden)]
    pub fn draft(self) -> Result<Draft, Error> {
        let open = || {
            let earlier = fs::metadata(&self.target).ok();
            if earlier.as_ref().is_some_and(|found| !found.is_file()) {
                // A pipe or a device cannot be replaced.
                return Ok((OpenOptions::new().write(true).open(&self.path)?, None));
            }
            let (file, path) = self.temporary()?.into_parts();
            earlier.map_or(Ok(()), |earlier| file.set_permissions(earlier.permissions()))?;
            Ok((file, Some(path)))
        };
        let (file, temporary) = open().map_err(|cause| self.refusal(&cause))?;
        Ok(Draft { output: self, file: BufWriter::new(file), temporary })
    }

    /// A file beside the target, with the permissions that any new file gets.
    fn temporary(&self) -> io::Result<NamedTempFile> {
        let folder = self.target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        Builder::new().prefix(".epigrowth").make_in(folder.unwrap_or(Path::new(".")), create)
    }

    /// A pipe whose reader has seen enough is no fault.
    fn outcome(&self, written: io::Result<()>) -> Result<(), Error> {
        let failure = written.err().filter(|cause| cause.kind() != ErrorKind::BrokenPipe);
        failure.map_or(Ok(()), |cause| Err(self.refusal(&cause)))
    }

    fn refusal(&self, cause: &io::Error) -> Error {
        let why = match cause.kind() {
            ErrorKind::NotFound => "its folder does not exist; make it first".into(),
            ErrorKind::IsADirectory => "it is a folder; name a file in it".into(),
            ErrorKind::PermissionDenied => "it is protected; choose another place".into(),
            _ => cause.to_string(),
        };
        Error::invalid(format!("cannot write {}: {why}", self.path.display()))
    }
}

/// A file that is being written. Unless it is finished, it vanishes, and any earlier one stays.
#[derive(Debug)]
pub struct Draft {
    output: OutputFile,
    file: BufWriter<File>,
    temporary: Option<TempPath>,
}

impl Draft {
    /// Adds to it.
    ///
    /// # Errors
    ///
    /// If that fails.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.output.outcome(self.file.write_all(bytes))
    }

    /// Puts it in its place.
    ///
    /// # Errors
    ///
    /// If that fails.
    pub fn finish(mut self) -> Result<(), Error> {
        let finished = self.file.flush().and_then(|()| {
            let Some(temporary) = self.temporary else { return Ok(()) };
            self.file.get_ref().sync_all()?;
            temporary.persist(&self.output.target).map_err(|failure| failure.error)
        });
        self.output.outcome(finished)
    }
}

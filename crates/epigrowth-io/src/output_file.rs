//! Files that appear whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use epigrowth::Error;
use tempfile::{Builder, NamedTempFile};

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
            _ => file.draft().map(drop),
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
        let write = || {
            let earlier = fs::metadata(&self.target).ok();
            if earlier.as_ref().is_some_and(|found| !found.is_file()) {
                // A pipe or a device cannot be replaced.
                return OpenOptions::new().write(true).open(&self.path)?.write_all(contents);
            }
            let mut draft = self.draft()?;
            earlier
                .map_or(Ok(()), |earlier| draft.as_file().set_permissions(earlier.permissions()))?;
            draft.write_all(contents)?;
            draft.as_file().sync_all()?;
            draft.persist(&self.target).map(drop).map_err(|failure| failure.error)
        };
        write().map_err(|cause| self.refusal(&cause))
    }

    /// A file beside the target, with the permissions that any new file gets.
    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self.target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        Builder::new().prefix(".epigrowth").make_in(folder.unwrap_or(Path::new(".")), create)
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

//! Where a path leads, and so whether what is there may be replaced.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf, absolute};

use same_file::Handle;

#[derive(Debug, PartialEq)]
pub(super) enum Destination {
    /// A file to make or replace, by its one path with no links in it.
    File(PathBuf),
    /// The file that standard output goes to.
    StandardOutput,
    /// The file that standard error goes to.
    StandardError,
    /// A pipe, a device, or a file that the shell has opened. It is only added to.
    Stream,
}

const MAX_LINKS: usize = 40;

impl Destination {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => Ok(Self::Stream),
            _ if is_file(path, Handle::stdout) => Ok(Self::StandardOutput),
            _ if is_file(path, Handle::stderr) => Ok(Self::StandardError),
            _ => Self::at_end_of_links(absolute(path)?),
        }
    }

    /// The last link may lead to a file that is yet to be made.
    fn at_end_of_links(mut path: PathBuf) -> io::Result<Self> {
        for _ in 0..MAX_LINKS {
            let (folder, name) =
                path.parent().zip(path.file_name()).ok_or(ErrorKind::IsADirectory)?;
            let folder = folder.canonicalize()?;
            if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
                return Ok(Self::Stream);
            }
            match fs::read_link(&path) {
                Ok(next) => path = folder.join(next),
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("its links lead round in a circle; choose another name"))
    }
}

/// Whether `path` is the file that `input` is read from.
pub(super) fn is_input(path: &Path, input: &Path) -> bool {
    if input == Path::new("-") {
        is_file(path, Handle::stdin)
    } else {
        input.is_file() && is_file(path, || Handle::from_path(input))
    }
}

/// Only plain files are opened to compare them, since opening a pipe would wait for its other end.
fn is_file(path: &Path, open: impl FnOnce() -> io::Result<Handle>) -> bool {
    path.is_file()
        && Handle::from_path(path).is_ok_and(|own| open().is_ok_and(|other| own == other))
}

//! What the bytes of an output go into.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use flate2::Compression;
use flate2::write::GzEncoder;
use same_file::Handle;

use super::destination::Destination;

#[derive(Debug)]
pub(super) enum Sink {
    /// A regular file. On Linux it has no name until it is finished, so even a killed program leaves nothing.
    File(AtomicWriteFile),
    Stream(File),
    Compressed(Box<GzEncoder<Self>>),
}

impl Sink {
    pub(super) fn open(path: &Path, destination: &Destination) -> io::Result<Self> {
        let sink = match destination {
            Destination::File(target) => Self::File(AtomicWriteFile::open(target)?),
            // Sharing the shell's own handle keeps what else goes there from writing over this.
            Destination::StandardOutput => Self::Stream(Handle::stdout()?.as_file().try_clone()?),
            Destination::StandardError => Self::Stream(Handle::stderr()?.as_file().try_clone()?),
            Destination::Stream => Self::Stream(OpenOptions::new().append(true).open(path)?),
        };
        if super::is_zipped(path) {
            return Ok(Self::Compressed(Box::new(GzEncoder::new(sink, Compression::fast()))));
        }
        Ok(sink)
    }

    pub(super) fn finish(self) -> io::Result<()> {
        match self {
            Self::File(file) => file.commit(),
            Self::Stream(_) => Ok(()),
            Self::Compressed(encoder) => encoder.finish()?.finish(),
        }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::File(file) => file,
            Self::Stream(stream) => stream,
            Self::Compressed(encoder) => encoder,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

//! Models, plots and draws, written to files that appear whole or not at all.

use std::path::{Path, PathBuf};

use epigrowth::Error;
use epigrowth::description::Description;
use epigrowth_io::{OutputFile, OutputKind};
use serde::Deserialize;

use crate::Value;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Request {
    file: PathBuf,
    force: bool,
    /// The bytes of a plot, or of a table of draws.
    contents: Vec<u8>,
}

impl Request {
    pub(crate) fn model(self, description: &Description) -> Result<Value, Error> {
        let inputs = description.files();
        let file = OutputFile::new(
            &self.file,
            OutputKind::Model,
            self.force,
            inputs.iter().map(Path::new),
        )?;
        epigrowth_io::write_model(file, description).map(|()| Value::Null)
    }

    pub(crate) fn write(self, kind: OutputKind) -> Result<Value, Error> {
        let file = OutputFile::new(&self.file, kind, self.force, [])?;
        file.write(&self.contents).map(|()| Value::Null)
    }
}

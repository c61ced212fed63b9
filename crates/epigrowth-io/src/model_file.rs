use std::path::Path;
use std::sync::Arc;

use epigrowth::Error;
use epigrowth::description::{Description, Files, Source};
use epigrowth_table::bytes;

use crate::folder::Folder;
use crate::{Document, json_tree, toml_tree};

/// Reads a model file, or standard input if `path` is `-`.
///
/// # Errors
///
/// If it cannot be read, or for what [`parse_model`] refuses.
pub fn read_model(path: &Path) -> Result<Description, Error> {
    read_model_among(&path.into(), Folder::of(path))
}

/// Reads a model, which finds whatever it names among `files`.
///
/// # Errors
///
/// If it cannot be read, or for what [`parse_model`] refuses.
pub fn read_model_among(document: &Document, files: Arc<dyn Files>) -> Result<Description, Error> {
    let (name, text) = bytes::read_text(document)?;
    if text.trim_start().is_empty() {
        return Err(Error::invalid(format!("{name} is empty; a model needs at least a [profile]")));
    }
    let is_json = is_json(&name) || text.trim_start().starts_with('{');
    let parse = if is_json { json_tree::parse } else { toml_tree::parse };
    parse(&Source::document(name, text).with_files(files)).map(Description::new)
}

/// Parses a model: as JSON if `name` ends in `.json` or the text opens with a brace, else as TOML.
///
/// # Errors
///
/// If it is empty, not text, or not well formed. Keys and values are checked by
/// [`Description::build`].
pub fn parse_model(name: &str, bytes: &[u8]) -> Result<Description, Error> {
    read_model_among(&Document::from_bytes(name, bytes), Folder::current())
}

pub(crate) fn is_json(name: &str) -> bool {
    name.to_lowercase().ends_with(".json")
}

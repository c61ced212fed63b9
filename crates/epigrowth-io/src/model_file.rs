use std::path::Path;

use epigrowth::Error;
use epigrowth::description::{Description, Source};

use crate::{bytes, json_tree, toml_tree};

/// Reads a model file, or standard input if `path` is `-`.
///
/// # Errors
///
/// If it cannot be read, or for what [`parse_model`] refuses.
pub fn read_model(path: &Path) -> Result<Description, Error> {
    let (name, bytes) = bytes::read(path)?;
    parse_model(&name, &bytes)
}

/// Parses a model: as JSON if `name` ends in `.json` or the text opens with a brace, else as TOML.
///
/// # Errors
///
/// If it is empty, not text, or not well formed. Keys and values are checked by
/// [`Description::build`].
pub fn parse_model(name: &str, bytes: &[u8]) -> Result<Description, Error> {
    let source = Source::document(name, bytes::decode(name, bytes)?);
    let text = source.contents().trim_start();
    if text.is_empty() {
        return Err(Error::invalid(format!("{name} is empty; a model needs at least a [profile]")));
    }
    let is_json = name.to_lowercase().ends_with(".json") || text.starts_with('{');
    Ok(Description::new(if is_json {
        json_tree::parse(&source)?
    } else {
        toml_tree::parse(&source)?
    }))
}

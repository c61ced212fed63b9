use std::path::Path;

use epigrowth::Error;
use epigrowth::description::{Description, Source};
use epigrowth_table::bytes;
use serde_json::Value;

use crate::folder::Folder;
use crate::{Document, OutputFile, json_tree, toml_tree};

/// Reads a model file, or standard input if `path` is `-`.
///
/// # Errors
///
/// If it cannot be read, or for what [`parse_model`] refuses.
pub fn read_model(path: &Path) -> Result<Description, Error> {
    let (name, text) = bytes::read_text(&path.into())?;
    let source = Source::document(&name, text);
    parse(&source.with_files(Folder::of(path)), &name)
}

/// Saves a model: as JSON if the file's name ends in `.json`, else as TOML.
///
/// Its last line is a checksum, by which a later output can tell that nobody has edited it.
///
/// # Errors
///
/// If the file cannot be written, or the description holds something that no model takes.
pub fn write_model(file: OutputFile, description: &Description) -> Result<(), Error> {
    let is_json = is_json(&file.path().to_string_lossy());
    let tree = serde_json::to_value(description).map_err(|error| error.to_string());
    let text = tree.and_then(|tree| text_of(&tree, is_json)).map_err(Error::invalid)?;
    file.write(format!("{text}{}", checksum(&text, is_json)).as_bytes())
}

/// The tree in a model file, if the file is just as [`write_model`] left it.
///
/// A file from release 0.2 has no checksum, and is known by its layout alone.
pub(crate) fn as_written(contents: &str) -> Option<Value> {
    let is_json = contents.starts_with('{');
    let tree: Value = if is_json {
        serde_json::from_str(contents).ok()?
    } else {
        toml::from_str(contents).ok()?
    };
    let text = text_of(&tree, is_json).ok()?;
    let rest = contents.strip_prefix(&text)?;
    let is_untouched = rest.is_empty() || rest == checksum(&text, is_json);
    (is_untouched && tree.get("profile").is_some()).then_some(tree)
}

fn text_of(tree: &Value, is_json: bool) -> Result<String, String> {
    if is_json {
        Ok(format!("{tree:#}\n"))
    } else {
        toml::to_string(tree).map_err(|e| e.to_string())
    }
}

/// The end of a written file. JSON has no comments, so there each bit is a space or a tab.
fn checksum(text: &str, is_json: bool) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    if is_json {
        format!("{:032b}\n", crc.sum()).replace('0', " ").replace('1', "\t")
    } else {
        format!("\n# Written by epigrowth, with checksum {:08x}.\n", crc.sum())
    }
}

/// Parses a model: as JSON if `name` ends in `.json` or the text opens with a brace, else as TOML.
///
/// # Errors
///
/// If it is empty, not text, or not well formed. Keys and values are checked by
/// [`Description::build`].
pub fn parse_model(name: &str, bytes: &[u8]) -> Result<Description, Error> {
    let (_, text) = bytes::read_text(&Document::from_bytes(name, bytes))?;
    let source = Source::document(name, text);
    parse(&source.with_files(Folder::current()), name)
}

fn is_json(name: &str) -> bool {
    name.to_lowercase().ends_with(".json")
}

fn parse(source: &Source, name: &str) -> Result<Description, Error> {
    let text = source.contents().trim_start();
    if text.is_empty() {
        return Err(Error::invalid(format!("{name} is empty; a model needs at least a [profile]")));
    }
    let parse =
        if is_json(name) || text.starts_with('{') { json_tree::parse } else { toml_tree::parse };
    parse(source).map(Description::new)
}

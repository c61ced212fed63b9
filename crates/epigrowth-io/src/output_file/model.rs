//! Model files that can tell whether anybody has edited them.

use epigrowth::Error;
use epigrowth::description::Description;
use serde_json::Value;

use super::OutputFile;
use crate::model_file::is_json;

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
pub(super) fn as_written(contents: &str) -> Option<Value> {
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

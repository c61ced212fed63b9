//! A key that takes a number, a table by group, or a file.

use epigrowth_model::{Error, PerGroup};

use super::Node;
use super::fields::Fields;
use super::node::Value;

pub(super) fn read(node: &Node, path: &str) -> Result<PerGroup, Error> {
    if !matches!(node.value, Value::Table(_)) {
        return node.number(path).map(PerGroup::Everywhere);
    }
    let fields = Fields::of(node, path)?;
    if node.get("file").is_some_and(|file| file.as_number().is_none()) {
        fields.allow(["file", "sheet", "column", "where"].into_iter())?;
        let selection = fields.selection()?;
        return fields.file(|files, path| files.shares(path, &selection)).map(PerGroup::Table);
    }
    let named = fields.entries().map(|(name, _)| Ok((name.to_owned(), fields.number(name)?)));
    named.collect::<Result<_, _>>().map(PerGroup::Named)
}

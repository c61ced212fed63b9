//! Writes tables of groups and matrices into a description, in place of their names.

use epigrowth_model::{Error, Group};

use super::node::Value;
use super::{Description, Node, groups, matrices, people};

impl Description {
    /// This description with the numbers of each census and each matrix whose `file` has a name that `is_inlined`.
    ///
    /// # Errors
    ///
    /// If it has such a file, and its groups and layers cannot be built.
    pub fn inlined(mut self, is_inlined: impl Fn(&str) -> bool) -> Result<Self, Error> {
        let mut tables = Vec::new();
        let root = self.root.clone();
        find(&mut self.root, &is_inlined, &mut tables);
        if !tables.is_empty() {
            let population = people::build(&root)?;
            for (key, node) in tables {
                *node = written_out(key, node, population.given_groups())?;
            }
        }
        Ok(self)
    }
}

fn written_out(key: &str, node: &Node, groups: &[Group]) -> Result<Node, Error> {
    match key {
        "groups" => Ok(groups::written_out(groups)),
        "contacts" => matrices::written_out(node, groups),
        _ => matrices::written_out(node, &[]),
    }
}

/// Adds each census and matrix under `node` that is to be written out, with its key.
fn find<'a>(
    node: &'a mut Node,
    is_inlined: &impl Fn(&str) -> bool,
    tables: &mut Vec<(&'a str, &'a mut Node)>,
) {
    match &mut node.value {
        Value::List(items) => items.iter_mut().for_each(|item| find(item, is_inlined, tables)),
        Value::Table(entries) => {
            for entry in entries {
                let file = entry.node.get("matrix").unwrap_or(&entry.node).get("file");
                if matches!(&*entry.key, "groups" | "contacts" | "mixing")
                    && file.and_then(Node::as_text).is_some_and(is_inlined)
                {
                    tables.push((&entry.key, &mut entry.node));
                } else {
                    find(&mut entry.node, is_inlined, tables);
                }
            }
        }
        _ => {}
    }
}

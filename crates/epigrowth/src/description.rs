//! A model as a plain tree of keys and values, which remembers where each was written.
//!
//! Files and overrides all become a [`Model`] through [`Description::build`]. Overrides act on the
//! tree because a built delay no longer knows whether its mean came with an sd or with a shape.
//!
//! ```
//! use epigrowth::description::{Description, Node};
//!
//! let mut description = Description::default();
//! description.set(&["profile", "timing", "kind"], Node::from("constant"))?;
//! description.set(&["profile", "timing", "value"], Node::from(1.0))?;
//! description.set(&["profile", "total"], Node::from(2.0))?;
//! assert_eq!(description.build()?.growth_rate()?, Some(2.0_f64.ln()));
//! # Ok::<(), epigrowth::Error>(())
//! ```

mod delays;
mod fields;
mod networks;
mod node;
mod origin;
mod profiles;

pub use node::Node;
pub use origin::{Origin, Place, Source};

use self::fields::Fields;
use crate::text::{list, suggestion};
use crate::{Error, Model, Note, TimeUnit};

/// The contents of a model file, not yet checked.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(transparent)]
pub struct Description {
    root: Node,
}

impl Default for Description {
    fn default() -> Self {
        Self::new(Node::table([]))
    }
}

impl Description {
    /// The description whose top level is the table `root`.
    pub fn new(root: Node) -> Self {
        Self { root }
    }

    /// Overrides the value at `path`, making any tables on the way.
    ///
    /// An entry of a list, such as a state, goes by its `name`. When the model is built, the new
    /// key replaces its one alternative: a gamma's `shape` replaces its `sd`. Setting a `timing`
    /// or a `period` in a profile with no `kind` implies the kind.
    ///
    /// # Errors
    ///
    /// If the path leads through something that is not a table, or to a name that no entry has.
    pub fn set(&mut self, path: &[&str], value: Node) -> Result<(), Error> {
        let origin = value.origin().clone();
        *self.root.slot(path, &origin)? = value;
        if let ["profile", key, ..] = path
            && let Some(kind) = profiles::implied_by(key)
            && self.root.get("profile").is_some_and(|profile| profile.get("kind").is_none())
        {
            *self.root.slot(&["profile", "kind"], &origin)? = Node::from(kind).at(origin.clone());
        }
        Ok(())
    }

    /// Checks everything, and makes the model.
    ///
    /// # Errors
    ///
    /// At the first key that is unknown, missing or in conflict, or value that is out of range.
    pub fn build(&self) -> Result<Model, Error> {
        let top = Fields::of(&self.root, "")?;
        top.allow(&["name", "time_unit", "network", "profile"])?;
        let network = top.optional("network", networks::build)?;
        let Some(profile) = top.optional("profile", profiles::build)? else {
            let advice = "add a [profile] table, or give a timing or a period";
            return Err(top.fault(format!("the model has no profile; {advice}")));
        };
        let mut model = Model::new(network, profile);
        model.name = top.optional("name", |name| name.text("name").map(str::to_owned))?;
        model.time_unit = top.optional("time_unit", time_unit)?.unwrap_or_default();
        if model.network.is_some()
            && self.root.get("profile").is_some_and(profiles::has_spread_timing)
        {
            model.notes.push(Note::contact_timing());
        }
        Ok(model)
    }
}

fn time_unit(node: &Node) -> Result<TimeUnit, Error> {
    let word = node.text("time_unit")?;
    TimeUnit::ALL.into_iter().find(|unit| unit.name() == word).ok_or_else(|| {
        let names = TimeUnit::ALL.map(TimeUnit::name);
        let (known, hint) = (list(names, "or"), suggestion(word, names));
        node.fault(format!("time_unit must be {known}, got {word:?}{hint}"))
    })
}

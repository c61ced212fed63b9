//! What a sweep or a draw sets a key to.

use std::fmt::{self, Display};
use std::sync::Arc;

use epigrowth_text::exact;
use serde::{Serialize, Serializer};

use super::Node;

/// What one row has for a key, or in a column that passes through.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A number.
    Number(f64),
    /// Anything else: how it was written, and what it means as the value of a key.
    Written(Arc<(String, Node)>),
    /// Nothing. A row that has this for a key fails.
    Missing,
}

impl Input {
    /// The value `node`, which was written as `text`.
    pub fn new(text: &str, node: Node) -> Self {
        node.as_number().map_or_else(|| Self::Written(Arc::new((text.into(), node))), Self::Number)
    }

    /// The number, if it is a finite one.
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number).filter(|n| n.is_finite()) } else { None }
    }

    /// The value as a node of a description, unless it is missing.
    pub(crate) fn node(&self) -> Option<Node> {
        match self {
            Self::Number(number) => Some(Node::from(*number)),
            Self::Written(written) => Some(written.1.clone()),
            Self::Missing => None,
        }
    }

    /// Whether a model that has been given one need not be given the other.
    pub(super) fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.to_bits() == b.to_bits(),
            (Self::Written(a), Self::Written(b)) => Arc::ptr_eq(a, b),
            (Self::Missing, Self::Missing) => true,
            _ => false,
        }
    }
}

impl From<f64> for Input {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&exact(*number)),
            Self::Written(written) => f.write_str(&written.0),
            Self::Missing => Ok(()),
        }
    }
}

impl Serialize for Input {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) if number.is_finite() => Node::from(*number).serialize(serializer),
            Self::Missing => serializer.serialize_none(),
            _ => serializer.collect_str(self),
        }
    }
}

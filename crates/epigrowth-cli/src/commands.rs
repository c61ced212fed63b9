//! One module for each command: its arguments, and how it runs.

pub(crate) mod completions;
pub(crate) mod curve;
pub(crate) mod example;
pub(crate) mod fit;
pub(crate) mod graph;
pub(crate) mod infer;
pub(crate) mod intervals;
pub(crate) mod rt;
pub(crate) mod simulate;
pub(crate) mod solve;
pub(crate) mod sweep;
pub(crate) mod validate;

//! A graph that another library holds in memory.

use std::collections::BTreeMap;

use epigrowth::description::Weights;
use epigrowth::{ContactGraph, Error, Remark};
use serde::Deserialize;

/// A graph whose nodes are numbered from 0, with every attribute that could weigh its edges.
#[derive(Debug, Deserialize)]
pub struct HeldGraph {
    /// What a model calls the graph, in place of a file.
    pub name: String,
    nodes: u32,
    /// The two ends of each edge in turn.
    ends: Vec<u32>,
    /// Each edge's number under each name, or NaN. The entries of a matrix have an empty name, which any other picks.
    attributes: BTreeMap<String, Vec<f64>>,
    is_directed: bool,
}

impl HeldGraph {
    pub(crate) fn build(&self, weights: &Weights) -> Result<ContactGraph, Error> {
        let pairs = self.ends.as_chunks().0;
        let graph = match weights {
            Weights::Column(name) => ContactGraph::weighted(self.nodes, pairs, self.weights(name)?),
            Weights::Rows => ContactGraph::weighted(self.nodes, pairs, &vec![1.0; pairs.len()]),
            _ => ContactGraph::new(self.nodes, pairs.to_vec()),
        };
        let are_weights_ignored = !matches!(weights, Weights::Column(_))
            && self.attribute("weight").is_some_and(|all| all.iter().any(|&own| own != 1.0));
        let remarks = [
            self.is_directed.then_some(Remark::Directed),
            are_weights_ignored.then_some(Remark::Weighted),
        ];
        Ok(graph?.with_remarks(remarks.into_iter().flatten().collect()))
    }

    fn attribute(&self, name: &str) -> Option<&[f64]> {
        self.attributes.get(name).or_else(|| self.attributes.get("")).map(Vec::as_slice)
    }

    fn weights(&self, name: &str) -> Result<&[f64], Error> {
        let is_whole = |all: &&[f64]| all.iter().all(|own| (0.0..f64::INFINITY).contains(own));
        self.attribute(name).filter(is_whole).ok_or_else(|| {
            Error::invalid(format!(
                "not every edge has a {name:?} that is a finite number, 0 or more; give each one, or check weight_column"
            ))
        })
    }
}

//! A real contact graph as a network, with a plain word on whether the theory applies to it.

mod doubts;
mod matching;
mod remark;
mod summary;

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use epigrowth_branching::WeightedGraph;
use epigrowth_graph::{Dropped, Eigenvalue, Graph};

pub use self::remark::Remark;
pub use self::summary::GraphSummary;
use crate::error::Error;
use crate::note::{Code, Note};
use crate::survey::Survey;

/// Who is in contact with whom. Edges have no direction, and may have weights.
///
/// ```
/// use epigrowth_system::ContactGraph;
///
/// let triangle = ContactGraph::new(3, vec![[0, 1], [1, 2], [2, 0]])?;
/// assert_eq!(triangle.summary().clustering, Some(1.0));
/// assert!(triangle.summary().notes.iter().any(|note| note.code() == "clustered"));
/// # Ok::<(), epigrowth_system::Error>(())
/// ```
#[derive(Debug)]
pub struct ContactGraph {
    graph: Graph,
    dropped: Dropped,
    degrees: Survey,
    names: Vec<NodeName>,
    remarks: Vec<Remark>,
    eigenvalue: OnceLock<Eigenvalue>,
    summary: OnceLock<GraphSummary>,
    quick_notes: OnceLock<Vec<Note>>,
    weighted: Option<Arc<WeightedGraph>>,
    /// Whether each weight was listed twice, once in either order.
    is_mirrored: bool,
}

/// What a node was called where its graph came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeName {
    /// A whole number.
    Number(u64),
    /// Anything else.
    Text(Box<str>),
}

impl ContactGraph {
    /// The graph with an edge for each of `pairs`. Its nodes run from 0, and are at least `nodes`.
    ///
    /// A pair that repeats another, or joins a node to itself, is dropped and counted.
    ///
    /// # Errors
    ///
    /// If that leaves no edge.
    pub fn new(nodes: u32, pairs: Vec<[u32; 2]>) -> Result<Self, Error> {
        Self::of(Graph::new(nodes, pairs))
    }

    /// The graph with an edge for each of `pairs`, whose hazard is multiplied by the sum of the `weights` of its pairs.
    ///
    /// If every pair is listed in both orders with one weight but for rounding, as in a symmetric matrix, each counts once.
    /// A pair of weight 0 is no edge. A model on it goes by this very graph, and not by its degrees.
    ///
    /// # Errors
    ///
    /// Unless each pair has a finite weight of 0 or more, an edge is left, and its eigenvalue can be found.
    pub fn weighted(nodes: u32, pairs: &[[u32; 2]], weights: &[f64]) -> Result<Self, Error> {
        let is_sound = |weight: &f64| *weight == 0.0 || (1e-100..1e100).contains(weight);
        if pairs.len() != weights.len() || !weights.iter().all(is_sound) {
            return Err(Error::invalid(
                "each edge needs one weight, which is 0 or lies between 1e-100 and 1e100",
            ));
        }
        let is_mirrored = is_mirrored(pairs, weights);
        let share = if is_mirrored { 0.5 } else { 1.0 };
        let weights: Vec<f64> = weights.iter().map(|weight| share * weight).collect();
        let plain = Self { is_mirrored, ..Self::of(Graph::weighted(nodes, pairs, &weights))? };
        let weighted = WeightedGraph::new(&plain.graph, plain.eigenvalue().value);
        let weighted =
            weighted.map_err(|cause| Error::out_of_reach("the effect of the weights", &cause))?;
        Ok(Self { weighted: Some(Arc::new(weighted)), ..plain })
    }

    fn of((graph, dropped): (Graph, Dropped)) -> Result<Self, Error> {
        if graph.edges() == 0 {
            return Err(Error::invalid(
                "the graph has no edge between two different nodes; check the file, its columns and any condition",
            ));
        }
        let degrees = Survey::new(
            graph.degree_counts().into_iter().map(|(degree, count)| (degree, count as f64)),
        )?;
        Ok(Self {
            graph,
            dropped,
            degrees,
            names: Vec::new(),
            remarks: Vec::new(),
            eigenvalue: OnceLock::new(),
            summary: OnceLock::new(),
            quick_notes: OnceLock::new(),
            weighted: None,
            is_mirrored: false,
        })
    }

    /// Gives the graph notes on how it was read.
    #[must_use]
    pub fn with_remarks(self, remarks: Vec<Remark>) -> Self {
        Self { remarks, summary: OnceLock::new(), quick_notes: OnceLock::new(), ..self }
    }

    /// Gives each node in turn a name.
    #[must_use]
    pub fn with_names(self, names: Vec<NodeName>) -> Self {
        Self { names, ..self }
    }

    /// The name of a node, if it has one.
    pub fn name(&self, node: u32) -> Option<&NodeName> {
        self.names.get(node as usize)
    }

    /// The degrees of the graph's nodes.
    pub fn degrees(&self) -> &Survey {
        &self.degrees
    }

    /// Transitivity alone, which takes less time than the whole summary.
    pub fn clustering(&self) -> Option<f64> {
        self.graph.clustering()
    }

    /// The graph's statistics, and what they mean for the theory. They are found once.
    pub fn summary(&self) -> &GraphSummary {
        self.summary.get_or_init(|| GraphSummary::of(self, self.eigenvalue()))
    }

    /// Whether the graph is large, and so like a random graph with its degrees, that the theory holds on it.
    pub fn fits_theory(&self) -> bool {
        !self.summary().notes.iter().any(doubts::is_doubt)
    }

    /// The graph's notes for results of the theory alone. If they go by its degrees and it fails the theory, the first
    /// says so.
    pub(crate) fn notes_on_theory(&self) -> Vec<Note> {
        let notes = self.quick_notes();
        let message = "These results are for a large random graph with this graph's degrees, and may be far from \
            those on the graph itself. For those, solve or simulate the model.";
        let fails = self.weighted.is_none() && notes.iter().any(doubts::is_doubt);
        fails
            .then(|| Note::new(Code::RandomGraph, message))
            .into_iter()
            .chain(notes.to_vec())
            .collect()
    }

    /// The graph's notes, found without waiting for a slow eigenvalue.
    fn quick_notes(&self) -> &[Note] {
        self.quick_notes.get_or_init(|| {
            let eigenvalue = self
                .eigenvalue
                .get()
                .copied()
                .unwrap_or_else(|| self.graph.quick_non_backtracking());
            if eigenvalue.has_converged {
                self.eigenvalue.get_or_init(|| eigenvalue);
                return self.summary().notes.clone();
            }
            let mut notes = GraphSummary::of(self, eigenvalue).notes;
            notes.retain(|note| note.kind() != Code::OutOfReach);
            notes
        })
    }

    fn eigenvalue(&self) -> Eigenvalue {
        *self.eigenvalue.get_or_init(|| self.graph.non_backtracking())
    }

    pub(crate) fn with_weights(&self) -> Option<&Arc<WeightedGraph>> {
        self.weighted.as_ref()
    }
}

/// The share by which two weights may differ on average, if each was rounded to two digits.
const ROUNDING: f64 = 0.05;

/// Whether the rows that go one way are those that go the other, with the same weights but for rounding.
fn is_mirrored(pairs: &[[u32; 2]], weights: &[f64]) -> bool {
    let rows = |order: Ordering| {
        let rows = pairs.iter().zip(weights);
        rows.filter(move |&([from, to], &weight)| from.cmp(to) == order && weight > 0.0)
    };
    let sorted = |order: Ordering| {
        let edge = |(&[a, b], &weight): (&[u32; 2], &f64)| ([a.min(b), a.max(b)], weight);
        let mut edges: Vec<_> = rows(order).map(edge).collect();
        edges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        edges
    };
    if rows(Ordering::Less).count() != rows(Ordering::Greater).count() {
        return false;
    }
    let (there, back) = (sorted(Ordering::Less), sorted(Ordering::Greater));
    let both = || there.iter().zip(&back);
    let gaps: f64 = both().map(|(one, other)| (one.1 - other.1).abs() / one.1.max(other.1)).sum();
    both().all(|(one, other)| one.0 == other.0) && gaps <= ROUNDING * there.len() as f64
}

impl AsRef<Graph> for ContactGraph {
    fn as_ref(&self) -> &Graph {
        &self.graph
    }
}

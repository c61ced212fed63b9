//! The ways in which a graph breaks the theory's assumptions, with the figures and what to do.

use epigrowth_graph::Eigenvalue;
use epigrowth_text::{percent, significant};

use crate::note::{Code, Note};

/// The codes of the notes by which a graph fails the theory.
const CODES: [Code; 8] = [
    Code::Clustered,
    Code::DegreeCorrelation,
    Code::DenseCore,
    Code::NotRandom,
    Code::FewCycles,
    Code::FewHubs,
    Code::SmallGraph,
    Code::OutOfReach,
];

pub(super) const CLUSTERED: f64 = 0.05;
const CORRELATED: f64 = 0.1;
/// With less spread than this, it hardly matters which degrees meet.
const VARIED: f64 = 0.15;
/// The share by which the eigenvalue may differ from the excess degree without a word.
const DIFFERENT: f64 = 0.1;
const SMALL: u64 = 1000;

/// What is judged of a graph.
pub(super) struct Shape {
    pub(super) nodes: u64,
    pub(super) excess_degree: f64,
    /// The standard deviation of the degrees, over their mean.
    pub(super) spread: f64,
    pub(super) clustering: Option<f64>,
    pub(super) assortativity: Option<f64>,
}

/// Whether a note says that a graph fails the theory.
pub(super) fn is_doubt(note: &Note) -> bool {
    CODES.contains(&note.kind())
}

pub(super) fn about(graph: &Shape, eigenvalue: Eigenvalue) -> impl Iterator<Item = Note> + use<> {
    let excess = significant(graph.excess_degree, 3);
    let rho = significant(eigenvalue.value, 3);
    let clustered = graph.clustering.filter(|&share| share >= CLUSTERED).map(|share| {
        let message = format!(
            "The graph is clustered: {} of pairs of a person's contacts are in contact too. The theory assumes \
             no triangles, and they slow spread. Take the eigenvalue's R0 and growth rate as upper bounds. \
             Values that are simulated on the graph allow for the triangles, as do the layers of edges and cliques \
             that its summary gives.",
            percent(share)
        );
        Note::new(Code::Clustered, message)
    });
    let ratio = eigenvalue.value / graph.excess_degree;
    let is_localised = ratio > 1.0 + DIFFERENT && eigenvalue.support < 0.05 * graph.nodes as f64;
    let is_preferred = eigenvalue.has_converged && !is_localised;
    let matters = |value: &f64| value.abs() >= CORRELATED && graph.spread >= VARIED;
    let correlated = graph.assortativity.filter(matters).map(|value| {
        let advice = if is_preferred {
            format!(", so prefer the eigenvalue ({rho}) to the excess degree ({excess})")
        } else {
            String::new()
        };
        let whom = if value > 0.0 { "each other" } else { "people with few" };
        let message = format!(
            "People with many contacts tend to meet {whom} (assortativity {}). The degrees alone miss that{advice}.",
            significant(value, 2)
        );
        Note::new(Code::DegreeCorrelation, message)
    });
    let differs = if !eigenvalue.has_converged {
        let message = format!(
            "The eigenvalue is left out: it is at least {rho}, but the \
             graph is so large, and so like a lattice, that it kept the search from converging."
        );
        Some(Note::new(Code::OutOfReach, message))
    } else if is_localised {
        let message = format!(
            "The eigenvalue ({rho}) comes from a dense core of about {:.0} of the {} nodes. It describes \
             spread within that core; the excess degree ({excess}) is a better guide to the rest.",
            eigenvalue.support, graph.nodes
        );
        Some(Note::new(Code::DenseCore, message))
    } else if eigenvalue.value <= 1.0 {
        let message = "The graph has too few cycles for any outbreak to keep growing, whatever its degrees \
            suggest. If the file is a diary of each participant's contacts, read it as a survey with \
            count_rows = true.";
        Some(Note::new(Code::FewCycles, message))
    } else {
        let message = format!(
            "The eigenvalue ({rho}) differs from the excess degree ({excess}), \
             so edges are not paired at random. Prefer the eigenvalue."
        );
        ((ratio - 1.0).abs() > DIFFERENT && correlated.is_none())
            .then(|| Note::new(Code::NotRandom, message))
    };
    let small = (graph.nodes < SMALL).then(|| {
        let message = format!(
            "With only {} nodes, susceptible people run short within a few generations, so exponential growth \
             is brief. Take the theory as a guide to its start, and simulated values for the rest.",
            graph.nodes
        );
        Note::new(Code::SmallGraph, message)
    });
    [clustered, correlated, differs, small].into_iter().flatten()
}

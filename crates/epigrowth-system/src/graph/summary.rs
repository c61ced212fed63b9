use std::fmt::{self, Display, Formatter};

use epigrowth_degree::DegreeDistribution;
use epigrowth_graph::Eigenvalue;
use epigrowth_text::{number, write_paragraph, write_table};
use serde::Serialize;

use super::doubts::{self, CLUSTERED, Shape};
use super::remark::Remark;
use super::{ContactGraph, matching};
use crate::note::{Code, Note, write_notes};

/// A graph's statistics. Displaying it gives a table; serialising it gives the command line's JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GraphSummary {
    /// How many nodes the graph has, with those that have no edge.
    pub nodes: u64,
    /// How many edges the graph has.
    pub edges: u64,
    /// How many pairs were dropped for joining a node to itself.
    pub self_loops: u64,
    /// How many pairs were dropped for repeating another, in either order.
    pub duplicates: u64,
    /// E\[D\].
    pub mean_degree: f64,
    /// The variance of the degrees, over all nodes.
    pub degree_variance: f64,
    /// d* = E\[D (D - 1)\] / E\[D\].
    pub excess_degree: f64,
    /// The highest degree.
    pub max_degree: u64,
    /// Transitivity: the share of paths of two edges that a third closes.
    pub clustering: Option<f64>,
    /// The correlation between the degrees at the two ends of an edge.
    pub assortativity: Option<f64>,
    /// How many connected components the graph has.
    pub components: u64,
    /// ρ, which takes the place of d* on this very graph.
    pub non_backtracking_eigenvalue: Option<f64>,
    /// If the graph is clustered, layers of edges and cliques with its degrees and clustering, as a model file has
    /// them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matching_layers: Option<String>,
    /// How the graph was read, and whether the theory applies to it.
    pub notes: Vec<Note>,
}

impl GraphSummary {
    pub(super) fn of(contacts: &ContactGraph, eigenvalue: Eigenvalue) -> Self {
        let ContactGraph { graph, dropped, degrees, remarks, weighted, is_mirrored, .. } = contacts;
        let mean_degree = degrees.table().mean();
        let nodes = graph.nodes() as u64;
        let squares = degrees
            .counts()
            .iter()
            .map(|&(degree, count)| count * (degree as f64 - mean_degree).powi(2));
        let mut summary = Self {
            nodes,
            edges: graph.edges() as u64,
            self_loops: dropped.self_loops,
            duplicates: dropped.duplicates,
            mean_degree,
            degree_variance: squares.sum::<f64>() / nodes as f64,
            excess_degree: degrees.table().excess_degree(),
            max_degree: degrees.counts().last().map_or(0, |&(degree, _)| degree),
            clustering: graph.clustering(),
            assortativity: graph.assortativity(),
            components: graph.components() as u64,
            non_backtracking_eigenvalue: eigenvalue.has_converged.then_some(eigenvalue.value),
            matching_layers: None,
            notes: Vec::new(),
        };
        let clustered = summary.clustering.filter(|&share| share >= CLUSTERED);
        summary.matching_layers = clustered
            .and_then(|share| matching::layers(mean_degree, summary.degree_variance, share));
        let reading = remarks.iter().map(Remark::note);
        let Self { excess_degree, clustering, assortativity, .. } = summary;
        let spread = summary.degree_variance.sqrt() / mean_degree;
        let shape = Shape { nodes, excess_degree, spread, clustering, assortativity };
        summary.notes = doubts::about(&shape, eigenvalue)
            .chain(degrees.hubs())
            .chain(summary.gaps(weighted.is_some(), *is_mirrored))
            .chain(reading)
            .collect();
        summary
    }

    /// Notes on what was dropped, and on what does not exist.
    fn gaps(&self, has_weights: bool, is_mirrored: bool) -> impl Iterator<Item = Note> + use<> {
        let duplicates = if has_weights { 0 } else { self.duplicates };
        let kinds = [
            (duplicates, "for repeating a pair, in either order"),
            (self.self_loops, "for joining a node to itself"),
        ];
        let kinds = kinds
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, why)| format!("{count} {why}"));
        let dropped = format!(
            "Rows dropped: {}. Each pair is one edge that lasts the whole infection{}.",
            kinds.collect::<Vec<_>>().join("; "),
            if has_weights { "" } else { ", however seldom it met" }
        );
        let repeats = match is_mirrored {
            true => "Every pair is listed in both orders with one weight, which counts once".into(),
            false => format!(
                "Rows that repeat a pair, in either order, and so add to its weight: {}",
                self.duplicates
            ),
        };
        let by_weights = format!(
            "Each edge's hazard is multiplied by its weight, and results go by the weighted eigenvalue of this very \
             graph. {repeats}."
        );
        let gaps = [
            (duplicates + self.self_loops > 0).then(|| Note::new(Code::DroppedRows, dropped)),
            has_weights.then(|| Note::new(Code::ByWeights, by_weights)),
            self.clustering.is_none().then(|| {
                Note::new(Code::Undefined, "No node has two edges, so there is no clustering.")
            }),
            self.assortativity.is_none().then(|| {
                Note::new(
                    Code::Undefined,
                    "Every end of an edge has the same degree, so there is no assortativity.",
                )
            }),
        ];
        gaps.into_iter().flatten()
    }
}

impl Display for GraphSummary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rows = [
            ("nodes", self.nodes.to_string()),
            ("edges", self.edges.to_string()),
            ("components", self.components.to_string()),
            ("mean degree", number(Some(self.mean_degree))),
            ("variance of degrees", number(Some(self.degree_variance))),
            ("highest degree", self.max_degree.to_string()),
            ("excess degree", number(Some(self.excess_degree))),
            ("non-backtracking eigenvalue", number(self.non_backtracking_eigenvalue)),
            ("clustering", number(self.clustering)),
            ("assortativity", number(self.assortativity)),
        ];
        write_table(f, &rows.map(|(label, value)| vec![label.into(), value]))?;
        if let Some(layers) = &self.matching_layers {
            let advice = "These layers match its mean degree, variance and clustering as nearly as whole \
                 numbers allow. Paste them into a model in place of its network.";
            write_paragraph(f, advice)?;
            write!(f, "\n{layers}")?;
        }
        write_notes(f, &self.notes)
    }
}

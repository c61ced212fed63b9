use std::sync::Arc;

use epigrowth_branching::WeightedGraph;
use epigrowth_degree::DegreeDistribution;
use epigrowth_text::significant;

use crate::graph::ContactGraph;
use crate::note::{Code, Note};
use crate::survey::Survey;

/// Who meets whom. A degree distribution, a [`Survey`] or a [`ContactGraph`] converts into one.
#[derive(Clone, Debug)]
pub struct Network(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Degrees(Arc<dyn DegreeDistribution>),
    Survey(Arc<Survey>),
    Graph(Arc<ContactGraph>),
}

impl Network {
    /// The distribution of a person's number of edges.
    pub fn degrees(&self) -> &dyn DegreeDistribution {
        match &self.0 {
            Kind::Degrees(degrees) => &**degrees,
            Kind::Survey(survey) => survey.table(),
            Kind::Graph(graph) => graph.degrees().table(),
        }
    }

    pub(crate) fn shared_degrees(&self) -> Arc<dyn DegreeDistribution> {
        match &self.0 {
            Kind::Degrees(degrees) => Arc::clone(degrees),
            Kind::Survey(survey) => Arc::new(survey.table().clone()),
            Kind::Graph(graph) => Arc::new(graph.degrees().table().clone()),
        }
    }

    /// The graph, if the network is a given one.
    pub fn graph(&self) -> Option<&ContactGraph> {
        if let Kind::Graph(graph) = &self.0 { Some(graph) } else { None }
    }

    /// Whether the network is a graph whose edges have weights.
    pub fn has_weights(&self) -> bool {
        self.with_weights().is_some()
    }

    #[inline]
    pub(crate) fn with_weights(&self) -> Option<&Arc<WeightedGraph>> {
        self.graph()?.with_weights()
    }

    /// The network's notes as one of several layers, where a graph counts by its degrees alone.
    pub(crate) fn notes_on_degrees(&self) -> Vec<Note> {
        let message = "Among groups or layers, a graph counts by its degrees alone. Its triangles, and who \
             meets whom in it, are left out.";
        if self.graph().is_some() {
            vec![Note::new(Code::GraphByDegrees, message)]
        } else {
            self.notes()
        }
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        match &self.0 {
            Kind::Degrees(degrees) => impossible_moments(&**degrees).into_iter().collect(),
            Kind::Survey(survey) => survey.notes().collect(),
            Kind::Graph(graph) => graph.notes_on_theory(),
        }
    }
}

/// A note if no whole numbers have this mean and variance.
fn impossible_moments(degrees: &dyn DegreeDistribution) -> Option<Note> {
    let mean = degrees.mean();
    let variance = mean * (degrees.excess_degree() + 1.0 - mean);
    let min = mean.fract() * (1.0 - mean.fract());
    (variance < min - 1e-9 * (1.0 + mean * mean)).then(|| {
        let message = format!(
            "No network has these moments: degrees are whole numbers, so with this mean their \
             variance is at least {}. Check that it is not a standard error.",
            significant(min, 3)
        );
        Note::new(Code::ImpossibleMoments, message)
    })
}

impl<D: DegreeDistribution + 'static> From<D> for Network {
    fn from(degrees: D) -> Self {
        Self(Kind::Degrees(Arc::new(degrees)))
    }
}

impl From<Survey> for Network {
    fn from(survey: Survey) -> Self {
        Self(Kind::Survey(Arc::new(survey)))
    }
}

impl From<ContactGraph> for Network {
    fn from(graph: ContactGraph) -> Self {
        Self(Kind::Graph(Arc::new(graph)))
    }
}

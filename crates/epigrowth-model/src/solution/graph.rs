use epigrowth_system::GraphSummary;
use serde::Serialize;

/// An epidemic on one graph, with its non-backtracking eigenvalue in place of the excess degree.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GraphSolution {
    /// The graph itself.
    #[serde(flatten)]
    pub summary: GraphSummary,
    /// ρ T.
    pub r0: Option<f64>,
    /// The root of ρ K1(r) = 1.
    pub growth_rate: Option<f64>,
    /// With weights, the model's own results are these, and none goes by the degrees.
    #[serde(skip)]
    pub(crate) has_weights: bool,
}

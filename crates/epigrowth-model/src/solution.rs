mod critical;

mod graph;
mod intervention;
mod json;
mod report;
mod rows;
mod simulated;
mod table;

pub use self::critical::{Critical, Limit};
pub use self::graph::GraphSolution;
pub use self::intervention::InterventionSolution;
pub use self::simulated::{SimulatedEpidemics, SimulatedSolution, SimulatedValues};
pub(crate) use self::table::Table;
use epigrowth_system::{Calibration, Note, TimeUnit};

use crate::estimate::Estimate;
use crate::mixing::Mixing;
use crate::output::Output;
use crate::quantity::{
    Find, GroupSolution, HomogeneousSolution, LayerSolution, NetworkSolution, Quantity,
};
use crate::sampling::Sampled;

/// Everything that [`Model::solve`](crate::Model::solve) finds.
///
/// A value that is infinite or does not exist is `None`, and one of the notes says why. Displaying
/// a solution gives a table for people; serialising it gives the command line's JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The model's name, if it has one.
    pub name: Option<String>,
    /// Epidemics on the graph itself, if the theory does not hold on it and they have been simulated.
    pub simulated: Option<SimulatedSolution>,
    /// The epidemic on the network or the layers, if there are any.
    pub network: Option<NetworkSolution>,
    /// The epidemic with the same infectivity (not the same growth) if no contact is repeated.
    pub homogeneous: HomogeneousSolution,
    /// The epidemic by the eigenvalue, if the network is a graph. Unless that has weights, `network` goes by its
    /// degrees alone.
    pub graph: Option<GraphSolution>,
    /// The results of each group, if the model has groups.
    pub groups: Vec<GroupSolution>,
    /// The results of each layer, if the model has layers.
    pub layers: Vec<LayerSolution>,
    /// How the profile was scaled, if the model was calibrated.
    pub calibration: Option<Calibration>,
    /// The epidemic under the model's intervention, if it has one.
    pub intervention: Option<InterventionSolution>,
    /// The value of a key at which R0 is 1, if that was asked for.
    pub critical: Option<Critical>,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// How the transforms were evaluated: `closed-form`, `linear-solve`, `quadrature`,
    /// `monte-carlo` or `thinning`.
    pub method: &'static str,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    /// The sample that the solution was found from, unless it is exact.
    pub sampled: Option<Sampled>,
    /// Every result, of which the fields above are views.
    pub(crate) table: Table,
    pub(crate) has_immunity: bool,
}

impl Solution {
    /// One result, with its standard error. Both are `None` for a result that the solution does not have.
    pub fn estimate(&self, output: impl Into<Output>) -> Estimate {
        let output = output.into();
        match output.quantity().finder() {
            Find::OfCritical(find) => self.critical.as_ref().map(find).unwrap_or_default(),
            _ => self.table.get(&output),
        }
    }

    /// The value of a result. Where it is infinite or does not exist, a note says so.
    pub fn value(&self, output: impl Into<Output>) -> Option<f64> {
        self.estimate(output).value
    }

    /// The standard error of a sampled value. Where a sample cannot vouch for one, a note says so.
    pub fn standard_error(&self, output: impl Into<Output>) -> Option<f64> {
        self.estimate(output).standard_error
    }

    /// Whether the model's network is a graph, of which the theory takes only the degrees.
    pub fn is_by_degrees(&self) -> bool {
        self.graph.as_ref().is_some_and(|graph| !graph.has_weights)
    }

    /// Whether the results with the intervention, or those without, come with standard errors.
    fn has_errors(&self, is_intervened: bool) -> bool {
        match &self.intervention {
            Some(own) if is_intervened => own.has_errors,
            _ => self.sampled.is_some(),
        }
    }

    /// The results of the group with this name.
    pub fn group(&self, name: &str) -> Option<&GroupSolution> {
        self.groups.iter().find(|group| group.name == name)
    }

    /// The results of the layer with this name.
    pub fn layer(&self, name: &str) -> Option<&LayerSolution> {
        self.layers.iter().find(|layer| layer.name == name)
    }

    /// The model's own version of a quantity of the network: with no network, the homogeneous one.
    pub fn own(&self, quantity: Quantity) -> Quantity {
        quantity.under(if self.network.is_some() { Mixing::Network } else { Mixing::Homogeneous })
    }
}

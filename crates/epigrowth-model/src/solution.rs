mod critical;
mod details;
mod graph;
mod intervention;
mod json;
mod report;
mod rows;
mod simulated;

pub use self::critical::Critical;
pub use self::graph::GraphSolution;
pub use self::intervention::InterventionSolution;
pub use self::simulated::{SimulatedEpidemics, SimulatedSolution, SimulatedValues};
use epigrowth_system::{Calibration, Note, TimeUnit};

use crate::detail::{Detail, GroupSolution, LayerSolution};
use crate::mixing::Mixing;
use crate::quantity::{Block, BlockValues, HomogeneousSolution, NetworkSolution, Quantity};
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
    /// One for each quantity, or none at all.
    pub(crate) standard_errors: Vec<Option<f64>>,
    /// The standard errors of the groups' and layers' results that a sample can vouch for.
    pub(crate) detail_errors: Vec<(Detail, f64)>,
}

impl Solution {
    /// The field that `quantity` names.
    pub fn value(&self, quantity: Quantity) -> Option<f64> {
        match quantity.block() {
            Block::Network => self.network?.value(quantity),
            Block::Homogeneous => self.homogeneous.value(quantity),
            Block::Calibration => self.calibration?.value(quantity),
        }
    }

    /// Whether the model's network is a graph, of which the theory takes only the degrees.
    pub fn is_by_degrees(&self) -> bool {
        self.graph.as_ref().is_some_and(|graph| !graph.has_weights)
    }

    /// The results of the group with this name.
    pub fn group(&self, name: &str) -> Option<&GroupSolution> {
        self.groups.iter().find(|group| group.name == name)
    }

    /// The results of the layer with this name.
    pub fn layer(&self, name: &str) -> Option<&LayerSolution> {
        self.layers.iter().find(|layer| layer.name == name)
    }

    /// The result of a group or a layer that `detail` names.
    pub fn detail(&self, detail: &Detail) -> Option<f64> {
        let of_group = self.group(detail.owner()).into_iter().flat_map(GroupSolution::values);
        let of_layer = self.layer(detail.owner()).into_iter().flat_map(LayerSolution::values);
        of_group.chain(of_layer).find(|&(kind, _)| kind == detail.kind)?.1
    }

    /// The standard error of a sampled result of a group or a layer.
    pub fn standard_error_of(&self, detail: &Detail) -> Option<f64> {
        self.detail_errors.iter().find(|(known, _)| known == detail).map(|&(_, error)| error)
    }

    /// The model's own version of a quantity of the network: with no network, the homogeneous one.
    pub fn own(&self, quantity: Quantity) -> Quantity {
        quantity.under(if self.network.is_some() { Mixing::Network } else { Mixing::Homogeneous })
    }

    /// The standard error of a sampled value. Where a sample cannot vouch for one, a note says so.
    pub fn standard_error(&self, quantity: Quantity) -> Option<f64> {
        *self.standard_errors.get(quantity as usize)?
    }
}

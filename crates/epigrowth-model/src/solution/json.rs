//! A [`Solution`] as the command line's JSON, with standard errors inside each block.

use epigrowth_system::{Calibration, Note, TimeUnit};
use serde::{Serialize, Serializer};

use super::details::{ByName, Details};
use super::{Critical, InterventionSolution, SimulatedSolution, Solution};
use crate::quantity::{Block, HomogeneousSolution, NetworkSolution, Quantity};
use crate::sampling::Sampled;
use crate::solution::GraphSolution;

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simulated: Option<SimulatedSolution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<WithErrors<'a, NetworkSolution>>,
    homogeneous: WithErrors<'a, HomogeneousSolution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<&'a GraphSolution>,
    #[serde(skip_serializing_if = "ByName::is_empty")]
    groups: ByName<'a>,
    #[serde(skip_serializing_if = "ByName::is_empty")]
    layers: ByName<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    calibration: Option<WithErrors<'a, Calibration>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    intervention: Option<&'a InterventionSolution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    critical: Option<&'a Critical>,
    time_unit: TimeUnit,
    method: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    sampled: Option<Sampled>,
    notes: &'a [Note],
}

#[derive(Serialize)]
struct WithErrors<'a, T> {
    #[serde(flatten)]
    values: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_error: Option<Errors<'a>>,
}

/// The standard errors in one block.
struct Errors<'a> {
    solution: &'a Solution,
    block: Block,
}

impl Solution {
    fn block<T>(&self, block: Block, values: T) -> WithErrors<'_, T> {
        WithErrors {
            values,
            standard_error: self.sampled.map(|_| Errors { solution: self, block }),
        }
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Details { groups, layers, .. } = Details::of(self);
        let whole = Whole {
            name: self.name.as_deref(),
            simulated: self.simulated,
            network: self.network.map(|values| self.block(Block::Network, values)),
            homogeneous: self.block(Block::Homogeneous, self.homogeneous),
            graph: self.graph.as_ref(),
            groups,
            layers,
            calibration: self.calibration.map(|values| self.block(Block::Calibration, values)),
            intervention: self.intervention.as_ref(),
            critical: self.critical.as_ref(),
            time_unit: self.time_unit,
            method: self.method,
            sampled: self.sampled,
            notes: &self.notes,
        };
        whole.serialize(serializer)
    }
}

impl Serialize for Errors<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let quantities = Quantity::all().filter(|quantity| quantity.block() == self.block);
        serializer.collect_map(
            quantities.map(|quantity| (quantity.key(), self.solution.standard_error(quantity))),
        )
    }
}

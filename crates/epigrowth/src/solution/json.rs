//! A [`Solution`] as the command line's JSON, with standard errors inside each block.

use serde::{Serialize, Serializer};

use crate::{
    Calibration, GraphSolution, HomogeneousSolution, NetworkSolution, Note, Quantity, Sampled,
    Solution, TimeUnit,
};

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<Block<'a, NetworkSolution>>,
    homogeneous: Block<'a, HomogeneousSolution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<&'a GraphSolution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    calibration: Option<Block<'a, Calibration>>,
    time_unit: TimeUnit,
    method: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    sampled: Option<Sampled>,
    notes: &'a [Note],
}

#[derive(Serialize)]
struct Block<'a, T> {
    #[serde(flatten)]
    values: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_error: Option<Errors<'a>>,
}

/// The standard errors in the block of this name.
struct Errors<'a>(&'a Solution, &'a str);

impl Solution {
    fn block<'a, T>(&'a self, name: &'a str, values: T) -> Block<'a, T> {
        Block { values, standard_error: self.sampled.map(|_| Errors(self, name)) }
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = Whole {
            name: self.name.as_deref(),
            network: self.network.map(|values| self.block("network", values)),
            homogeneous: self.block("homogeneous", self.homogeneous),
            graph: self.graph.as_ref(),
            calibration: self.calibration.map(|values| self.block("calibration", values)),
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
        let quantities = Quantity::all().filter(|quantity| quantity.block() == self.1);
        serializer.collect_map(
            quantities.map(|quantity| (quantity.key(), self.0.standard_error(quantity))),
        )
    }
}

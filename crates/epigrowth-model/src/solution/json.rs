//! A [`Solution`] as the command line's JSON, with standard errors inside each block.

use epigrowth_system::{Note, TimeUnit};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::table::Section;
use super::{Critical, GraphSolution, SimulatedSolution, Solution};
use crate::quantity::{Block, Quantity};
use crate::sampling::Sampled;

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simulated: Option<SimulatedSolution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<Fields<'a>>,
    homogeneous: Option<Fields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<&'a GraphSolution>,
    #[serde(flatten)]
    parts: Parts<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    calibration: Option<Fields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    intervention: Option<Intervened<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    critical: Option<&'a Critical>,
    time_unit: TimeUnit,
    method: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    sampled: Option<Sampled>,
    notes: &'a [Note],
}

#[derive(Serialize)]
struct Intervened<'a> {
    #[serde(flatten)]
    overall: Option<Fields<'a>>,
    #[serde(flatten)]
    parts: Parts<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sampled: Option<Sampled>,
}

#[derive(Serialize)]
struct Parts<'a> {
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_owner")]
    groups: Vec<Fields<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_owner")]
    layers: Vec<Fields<'a>>,
}

/// The values of one section, and then their standard errors if it has those.
struct Fields<'a> {
    section: Section<'a>,
    has_errors: bool,
}

struct Errors<'a>(Section<'a>);

impl Solution {
    fn fields(&self, is_intervened: bool, block: Block) -> impl Iterator<Item = Fields<'_>> {
        let has_errors = self.has_errors(is_intervened);
        self.table.sections(is_intervened, block).map(move |section| Fields { section, has_errors })
    }

    fn parts(&self, is_intervened: bool) -> Parts<'_> {
        let of = |block| self.fields(is_intervened, block).collect();
        Parts { groups: of(Block::Groups), layers: of(Block::Layers) }
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = Whole {
            name: self.name.as_deref(),
            simulated: self.simulated,
            network: self.fields(false, Block::Network).next(),
            homogeneous: self.fields(false, Block::Homogeneous).next(),
            graph: self.graph.as_ref(),
            parts: self.parts(false),
            calibration: self.fields(false, Block::Calibration).next(),
            intervention: self.intervention.as_ref().map(|own| Intervened {
                overall: self.fields(true, Block::Network).next(),
                parts: self.parts(true),
                sampled: own.sampled,
            }),
            critical: self.critical.as_ref(),
            time_unit: self.time_unit,
            method: self.method,
            sampled: self.sampled,
            notes: &self.notes,
        };
        whole.serialize(serializer)
    }
}

fn by_owner<S: Serializer>(all: &[Fields<'_>], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(all.iter().map(|fields| (fields.section.owner(), fields)))
}

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (output, estimate) in self.section.0 {
            map.serialize_entry(output.quantity().key(), &estimate.value)?;
        }
        if self.has_errors {
            map.serialize_entry("standard_error", &Errors(self.section))?;
        }
        map.end()
    }
}

impl Serialize for Errors<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry =
            |quantity: Quantity| Some((quantity.key(), self.0.get(quantity)?.standard_error));
        serializer.collect_map(Quantity::BY_COLUMN.into_iter().filter_map(entry))
    }
}

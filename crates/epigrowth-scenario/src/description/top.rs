//! The keys at the top of a description.

use epigrowth_model::{Error, TimeUnit};

use super::node::Node;

/// One of a description's tables, or a number at the top of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// `time_step`.
    TimeStep,
    /// `groups`.
    Groups,
    /// `[network]`.
    Network,
    /// `[[layers]]`.
    Layers,
    /// `[profile]`.
    Profile,
    /// `[calibrate]`.
    Calibrate,
    /// `[intervention]`.
    Intervention,
    /// `immune`.
    Immune,
    /// `population`.
    Population,
    /// `start`.
    Start,
    /// `[initial]`.
    Initial,
    /// `[imports]`.
    Imports,
    /// `[[schedule]]`.
    Schedule,
    /// `[[outcomes]]`.
    Outcomes,
}

impl Part {
    pub(crate) const ALL: [Self; 14] = [
        Self::Groups,
        Self::Network,
        Self::Layers,
        Self::Profile,
        Self::Calibrate,
        Self::Intervention,
        Self::TimeStep,
        Self::Immune,
        Self::Population,
        Self::Start,
        Self::Initial,
        Self::Imports,
        Self::Schedule,
        Self::Outcomes,
    ];

    /// The parts that say who meets whom.
    pub(crate) const PEOPLE: [Self; 3] = [Self::Groups, Self::Network, Self::Layers];

    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::TimeStep => "time_step",
            Self::Groups => "groups",
            Self::Network => "network",
            Self::Layers => "layers",
            Self::Profile => "profile",
            Self::Calibrate => "calibrate",
            Self::Intervention => "intervention",
            Self::Immune => "immune",
            Self::Population => "population",
            Self::Start => "start",
            Self::Initial => "initial",
            Self::Imports => "imports",
            Self::Schedule => "schedule",
            Self::Outcomes => "outcomes",
        }
    }

    /// Whether the part is of the model before calibration, which may then undo a change to it.
    pub(crate) fn precedes_calibration(self) -> bool {
        matches!(self, Self::TimeStep | Self::Groups | Self::Network | Self::Layers | Self::Profile)
    }

    /// Whether the part is of the calendar, which changes nothing at time 0.
    pub(crate) fn is_of_calendar(self) -> bool {
        matches!(
            self,
            Self::Population
                | Self::Start
                | Self::Initial
                | Self::Imports
                | Self::Schedule
                | Self::Outcomes
        )
    }

    /// Whether the part is one of the ways in which people meet.
    pub fn has_contacts(self) -> bool {
        matches!(self, Self::Network | Self::Layers)
    }

    pub(crate) fn with_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.key() == key)
    }
}

/// Every key that a description may have.
pub(super) fn keys() -> impl Iterator<Item = &'static str> + Clone {
    ["name", "time_unit"]
        .into_iter()
        .chain(Part::ALL.map(Part::key))
        .chain([super::priors::KEY, super::scenarios::KEY])
}

pub(super) fn name(root: &Node) -> Result<Option<&str>, Error> {
    root.get("name").map(|name| name.text("name")).transpose()
}

pub(super) fn time_step(root: &Node) -> Result<Option<f64>, Error> {
    let read = |node: &Node| match node.number("time_step")? {
        step if step > 0.0 && step.is_normal() => Ok(step),
        step => {
            Err(node
                .fault(format!("time_step must be a finite number above 0, such as 1; got {step}")))
        }
    };
    root.get("time_step").map(read).transpose()
}

pub(super) fn time_unit(root: &Node) -> Result<TimeUnit, Error> {
    let Some(node) = root.get("time_unit") else { return Ok(TimeUnit::default()) };
    node.text("time_unit")?.parse().map_err(|error: Error| error.at(node.origin()))
}

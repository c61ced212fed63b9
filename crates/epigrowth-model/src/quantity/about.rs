//! What an entry in the table of results can say.

use std::fmt::Display;

use epigrowth_system::{Population, TimeUnit};
use epigrowth_text::{people, significant};

use crate::mixing::Mixing;
use crate::view::SystemView;

/// A part of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// The epidemic on the network.
    Network,
    /// The epidemic under homogeneous mixing.
    Homogeneous,
    /// The scales that calibration found.
    Calibration,
    /// Each group.
    Groups,
    /// Each layer.
    Layers,
    /// The value of a key at which R0 is 1.
    Critical,
    /// The peak and the final size of the epidemic's curve.
    Curve,
    /// Each outcome of the epidemic's curve.
    Outcomes,
}

impl Block {
    /// The block's name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Network => "network",
            Self::Homogeneous => "homogeneous",
            Self::Calibration => "calibration",
            Self::Groups => "groups",
            Self::Layers => "layers",
            Self::Critical => "critical",
            Self::Curve => "curve",
            Self::Outcomes => "outcomes",
        }
    }

    /// Whether the block's results are of the whole population, and follow from the next-generation matrix.
    pub fn is_overall(self) -> bool {
        matches!(self, Self::Network | Self::Homogeneous | Self::Calibration)
    }

    /// Whether the block's results are of the whole curve, and so follow any schedule.
    pub fn is_of_curve(self) -> bool {
        matches!(self, Self::Curve | Self::Outcomes)
    }

    /// The names of those who each have the block's results, if it is that of the groups or the layers.
    pub(crate) fn owners(self, population: &Population) -> &[String] {
        match (self, population.named()) {
            (Self::Groups, Some(named)) => named.groups(),
            (Self::Layers, Some(named)) => named.layers(),
            _ => &[],
        }
    }

    /// Whether a model's solution has this block.
    pub(crate) fn is_in(self, view: &SystemView<'_>) -> bool {
        match self {
            Self::Network => view.own() == Mixing::Network,
            Self::Calibration => view.calibration.is_some(),
            _ => true,
        }
    }
}

/// What a result measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A pure number.
    Plain,
    /// A share of the people, which text gives as a percentage.
    Share,
    /// A number of people.
    People,
    /// A length of time.
    Time,
    /// A rate.
    PerTime,
    /// A factor by which times are multiplied.
    Stretch,
}

impl Unit {
    /// `name`, with this unit after it.
    pub fn label(self, name: impl Display, time_unit: TimeUnit) -> String {
        match self {
            Self::Time => format!("{name} ({time_unit}s)"),
            Self::PerTime => format!("{name} (per {time_unit})"),
            Self::Plain | Self::Share | Self::People | Self::Stretch => name.to_string(),
        }
    }

    /// A value in this unit, for a report.
    pub(crate) fn written(self, value: f64, digits: usize) -> String {
        match self {
            Self::Share => significant(100.0 * value, digits) + "%",
            Self::People => people(value),
            _ => significant(value, digits),
        }
    }

    /// The power of the time scale that it is in proportion to.
    pub(crate) fn power_of_time(self) -> f64 {
        match self {
            Self::Time | Self::Stretch => 1.0,
            Self::PerTime => -1.0,
            Self::Plain | Self::Share | Self::People => 0.0,
        }
    }
}

/// What there is to know of a result beside its value. `Q` names other results.
pub(crate) struct About<Q: 'static> {
    pub(crate) label: &'static str,
    pub(crate) unit: Unit,
    pub(crate) doubling_of: Option<Q>,
    pub(crate) discounts: &'static [(Mixing, Q)],
    pub(crate) is_further: bool,
    pub(crate) has_corner: bool,
    pub(crate) has_error: bool,
    pub(crate) is_intervened: bool,
    pub(crate) exists_where: Option<fn(&Population, usize) -> bool>,
}

impl<Q> About<Q> {
    pub(super) fn new(label: &'static str, unit: Unit) -> Self {
        Self {
            label,
            unit,
            doubling_of: None,
            discounts: &[],
            is_further: false,
            has_corner: false,
            has_error: true,
            is_intervened: false,
            exists_where: None,
        }
    }

    /// Says that the quantity costs far more than the others, so that it is found only when it is asked for.
    pub(super) fn further(self) -> Self {
        Self { is_further: true, ..self }
    }

    /// Says that the quantity is 0 up to the epidemic threshold, and has a corner there.
    pub(super) fn cornered(self) -> Self {
        Self { has_corner: true, ..self }
    }

    /// Says that the quantity never has a standard error.
    pub(super) fn without_error(self) -> Self {
        Self { has_error: false, ..self }
    }

    /// Says that the quantity is given under an intervention too, as those of groups and layers always are.
    pub(super) fn intervened(self) -> Self {
        Self { is_intervened: true, ..self }
    }

    /// Says that only a layer that passes this test has the quantity.
    pub(super) fn only_where(self, exists: fn(&Population, usize) -> bool) -> Self {
        Self { exists_where: Some(exists), ..self }
    }

    /// Says that the quantity is ln 2 over `rate`. Errors and summaries then go by way of the rate.
    pub(super) fn doubling_of(self, rate: Q) -> Self {
        Self { doubling_of: Some(rate), ..self }
    }

    /// Says which kernels the quantity evaluates at which rates. In a decline, a sample may not vouch for those.
    pub(super) fn discounting(self, discounts: &'static [(Mixing, Q)]) -> Self {
        Self { discounts, ..self }
    }
}

use std::fmt::{self, Display};
use std::str::FromStr;

use epigrowth_system::{Error, TimeUnit};
use epigrowth_text::{list, suggestion};

use crate::detail::Detail;
use crate::quantity::Quantity;
use crate::sampling::Item;

/// One result of a model under its intervention. It parses from its name, such as `intervention.r0`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect(pub(crate) Item);

const PREFIX: &str = "intervention.";

impl Effect {
    /// R0 under the intervention.
    pub const R0: Self = Self(Item::Quantity(Quantity::R0));

    /// The effects on the whole population, each as the network has it.
    pub(crate) const QUANTITIES: [Quantity; 6] = [
        Quantity::R0,
        Quantity::GrowthRate,
        Quantity::DoublingTime,
        Quantity::GenerationTime,
        Quantity::FinalSize,
        Quantity::OutbreakProbability,
    ];

    /// Each of the whole population, and then each of these results of groups and layers.
    pub fn all(details: impl IntoIterator<Item = Detail>) -> impl Iterator<Item = Self> {
        let quantities = Self::QUANTITIES.into_iter().map(Item::Quantity);
        quantities.chain(details.into_iter().map(Item::Detail)).map(Self)
    }

    /// The quantity that this effect is with no intervention, unless it is about a group or a layer.
    pub fn quantity(&self) -> Option<Quantity> {
        if let Item::Quantity(quantity) = self.0 { Some(quantity) } else { None }
    }

    /// For the doubling time, the growth rate that it comes from.
    pub fn rate(&self) -> Option<Self> {
        self.quantity()?.rate().map(|rate| Self(Item::Quantity(rate)))
    }

    /// What the effect is called on an axis, with its unit.
    pub fn label(&self, time_unit: TimeUnit) -> String {
        match &self.0 {
            Item::Quantity(quantity) => quantity.label(time_unit),
            Item::Detail(detail) => detail.label().into(),
        }
    }

    /// The name of the effect's standard error, such as `intervention.standard_error.r0`.
    pub fn error_name(&self) -> String {
        match &self.0 {
            Item::Quantity(quantity) => format!("{PREFIX}standard_error.{}", quantity.key()),
            Item::Detail(detail) => format!("{PREFIX}{}", detail.error_name()),
        }
    }
}

impl Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Item::Quantity(quantity) => write!(f, "{PREFIX}{}", quantity.key()),
            Item::Detail(detail) => write!(f, "{PREFIX}{detail}"),
        }
    }
}

impl FromStr for Effect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let key = name.strip_prefix(PREFIX).unwrap_or_default();
        if key.starts_with("groups.") || key.starts_with("layers.") {
            return key.parse().map(|detail| Self(Item::Detail(detail)));
        }
        Self::all([]).find(|effect| effect.to_string() == name).ok_or_else(|| {
            let hint = suggestion(key, Self::QUANTITIES.map(Quantity::key));
            let known = list(Self::all([]).map(|effect| effect.to_string()), "and");
            Error::invalid(format!(
                "no result is named {name:?}{hint}; an intervention has {known}"
            ))
        })
    }
}

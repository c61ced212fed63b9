use std::f64::consts::LN_2;
use std::fmt::{self, Display};

use crate::text::exact;
use crate::{Contacts, Error, Model, Quantity};

/// An observation for [`Model::calibrate`] to meet.
///
/// The last two set the time scale, and the others the infectivity. One that is not marked as
/// homogeneous means the network's value, if there is a network.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// R0.
    R0(f64),
    /// r, which is negative for a decline.
    GrowthRate(f64),
    /// ln 2 / r, which is minus the halving time for a decline.
    DoublingTime(f64),
    /// The chance that an edge ever transmits.
    Transmissibility(f64),
    /// R0 if no contact were repeated.
    HomogeneousR0(f64),
    /// r if no contact were repeated.
    HomogeneousGrowthRate(f64),
    /// The mean generation interval.
    GenerationTime(f64),
    /// The mean contact interval.
    HomogeneousGenerationTime(f64),
}

/// A kind of target, which wants only its value.
pub(crate) type Variant = fn(f64) -> Target;

/// What a target asks of the transform of some contacts.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// That K(0) be this.
    Mass(f64),
    /// That this, which is not 0, be the root.
    Root(f64),
    /// That the target's own value be the mean time.
    Mean,
}

impl Target {
    /// Every kind of target that sets the infectivity, and then every kind that sets the time scale.
    pub(crate) const GROUPS: [&[Variant]; 2] = [
        &[
            Self::R0,
            Self::GrowthRate,
            Self::DoublingTime,
            Self::Transmissibility,
            Self::HomogeneousR0,
            Self::HomogeneousGrowthRate,
        ],
        &[Self::GenerationTime, Self::HomogeneousGenerationTime],
    ];

    /// Its key in a model file, and its value.
    pub(crate) fn entry(self) -> (&'static str, f64) {
        match self {
            Self::R0(value) => ("r0", value),
            Self::GrowthRate(value) => ("growth_rate", value),
            Self::DoublingTime(value) => ("doubling_time", value),
            Self::Transmissibility(value) => ("transmissibility", value),
            Self::HomogeneousR0(value) => ("homogeneous_r0", value),
            Self::HomogeneousGrowthRate(value) => ("homogeneous_growth_rate", value),
            Self::GenerationTime(value) => ("generation_time", value),
            Self::HomogeneousGenerationTime(value) => ("homogeneous_generation_time", value),
        }
    }

    pub(crate) fn sets_time(self) -> bool {
        matches!(self, Self::GenerationTime(_) | Self::HomogeneousGenerationTime(_))
    }

    pub(super) fn contacts(self, model: &Model) -> Contacts {
        match self {
            Self::HomogeneousR0(_)
            | Self::HomogeneousGrowthRate(_)
            | Self::HomogeneousGenerationTime(_) => Contacts::All,
            _ => model.contacts(),
        }
    }

    /// The result that it fixes, and at what value.
    pub(super) fn quantity(self, model: &Model) -> (Quantity, f64) {
        let (value, side) = (self.entry().1, self.contacts(model) as usize);
        let rate = [Quantity::HomogeneousGrowthRate, Quantity::GrowthRate][side];
        match self {
            Self::R0(_) | Self::HomogeneousR0(_) => {
                ([Quantity::HomogeneousR0, Quantity::R0][side], value)
            }
            Self::GrowthRate(_) | Self::HomogeneousGrowthRate(_) => (rate, value),
            Self::DoublingTime(_) => (rate, LN_2 / value),
            Self::Transmissibility(_) => (Quantity::Transmissibility, value),
            Self::GenerationTime(_) | Self::HomogeneousGenerationTime(_) => {
                ([Quantity::HomogeneousGenerationTime, Quantity::GenerationTime][side], value)
            }
        }
    }

    /// Checks the target against what can be told without the profile.
    pub(super) fn demand(self, model: &Model) -> Result<Demand, Error> {
        let ((key, value), edges) = (self.entry(), model.edges());
        let must_be = |rule: &str| {
            Err(Error::invalid(format!("calibrate.{key} must be {rule}, got {value}")))
        };
        let growth =
            |rate| if rate == 0.0 { Demand::Mass(1.0 / edges) } else { Demand::Root(rate) };
        match self {
            Self::Transmissibility(_) if model.network.is_none() => {
                Err(self.impossible("transmissibility is per edge, and there is no network; add one, or give r0"))
            }
            Self::Transmissibility(0.0..1.0) => Ok(Demand::Mass(value)),
            Self::Transmissibility(_) => must_be("0 or more, and below 1"),
            Self::GenerationTime(_) | Self::HomogeneousGenerationTime(_) => {
                if value > 0.0 && value.is_finite() { Ok(Demand::Mean) } else { must_be("positive and finite") }
            }
            _ if edges == 0.0 => Err(self.impossible(
                "the excess degree is 0, so R0 is 0; use a network in which some people have two edges",
            )),
            Self::R0(0.0..f64::INFINITY) | Self::HomogeneousR0(0.0..f64::INFINITY) => Ok(Demand::Mass(value / edges)),
            Self::R0(_) | Self::HomogeneousR0(_) => must_be("a finite number, 0 or more"),
            Self::DoublingTime(_) if (LN_2 / value).is_finite() => Ok(growth(LN_2 / value)),
            Self::DoublingTime(_) => must_be("a time other than 0 (negative for a halving time)"),
            _ if value.is_finite() => Ok(growth(value)),
            _ => must_be("a finite number"),
        }
    }

    pub(super) fn impossible(self, why: impl Display) -> Error {
        Error::invalid(format!("{self} cannot be met: {why}"))
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (key, value) = self.entry();
        write!(f, "calibrate.{key} = {}", exact(value))
    }
}

use std::f64::consts::LN_2;
use std::fmt::{self, Display};

use epigrowth_system::Error;
use epigrowth_text::{DIGITS, exact, significant};

use crate::calibrate::PerScale;
use crate::mixing::Mixing;
use crate::problem::Aim;
use crate::quantity::{Quantity, Unit};
use crate::view::SystemView;

/// An observation for [`Model::calibrate`](crate::Model::calibrate) to meet.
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
    /// The mean generation interval. With cliques, it is the mean from infector to infectee in early spread.
    GenerationTime(f64),
    /// The mean contact interval.
    HomogeneousGenerationTime(f64),
}

/// A kind of target, which wants only its value.
#[derive(Clone, Copy, Debug)]
pub struct TargetKind(fn(f64) -> Target);

/// What a target asks of a kernel.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// The kernel's radius at 0 must be this for each stub.
    Mass(f64),
    /// The kernel's root must be this, which is not 0.
    Root(f64),
    /// The kernel's mean time must be the target's own value.
    Mean,
}

impl TargetKind {
    /// Every kind that sets the infectivity.
    pub const INFECTIVITY: &[Self] = &[
        Self(Target::R0),
        Self(Target::GrowthRate),
        Self(Target::DoublingTime),
        Self(Target::Transmissibility),
        Self(Target::HomogeneousR0),
        Self(Target::HomogeneousGrowthRate),
    ];

    /// Every kind that sets the time scale.
    pub const TIME_SCALE: &[Self] =
        &[Self(Target::GenerationTime), Self(Target::HomogeneousGenerationTime)];

    /// Every kind of target, whether it sets the infectivity or the time scale.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::INFECTIVITY.iter().chain(Self::TIME_SCALE).copied()
    }

    /// The target of this kind that asks for `value`.
    pub fn with_value(self, value: f64) -> Target {
        self.0(value)
    }

    /// The target's key in a model file.
    pub fn key(self) -> &'static str {
        self.with_value(0.0).key()
    }

    /// What the target's value measures.
    pub fn unit(self) -> Unit {
        self.with_value(0.0).quantity().unit()
    }
}

impl Target {
    fn key(self) -> &'static str {
        match self {
            Self::R0(_) => "r0",
            Self::GrowthRate(_) => "growth_rate",
            Self::DoublingTime(_) => "doubling_time",
            Self::Transmissibility(_) => "transmissibility",
            Self::HomogeneousR0(_) => "homogeneous_r0",
            Self::HomogeneousGrowthRate(_) => "homogeneous_growth_rate",
            Self::GenerationTime(_) => "generation_time",
            Self::HomogeneousGenerationTime(_) => "homogeneous_generation_time",
        }
    }

    /// The result that the target names, in a model with a network.
    fn quantity(self) -> Quantity {
        match self {
            Self::R0(_) => Quantity::R0,
            Self::GrowthRate(_) => Quantity::GrowthRate,
            Self::DoublingTime(_) => Quantity::DoublingTime,
            Self::Transmissibility(_) => Quantity::Transmissibility,
            Self::HomogeneousR0(_) => Quantity::HomogeneousR0,
            Self::HomogeneousGrowthRate(_) => Quantity::HomogeneousGrowthRate,
            Self::GenerationTime(_) => Quantity::GenerationTime,
            Self::HomogeneousGenerationTime(_) => Quantity::HomogeneousGenerationTime,
        }
    }

    pub(super) fn value(self) -> f64 {
        match self {
            Self::R0(value)
            | Self::GrowthRate(value)
            | Self::DoublingTime(value)
            | Self::Transmissibility(value)
            | Self::HomogeneousR0(value)
            | Self::HomogeneousGrowthRate(value)
            | Self::GenerationTime(value)
            | Self::HomogeneousGenerationTime(value) => value,
        }
    }

    /// The mean time from infector to infectee, if that is what it asks for.
    pub(crate) fn generation_time(self) -> Option<f64> {
        if let Self::GenerationTime(time) = self { Some(time) } else { None }
    }

    pub(crate) fn sets_infectivity(self) -> bool {
        !matches!(self, Self::GenerationTime(_) | Self::HomogeneousGenerationTime(_))
    }

    /// Whether the target depends on when the members of a clique infect each other.
    pub(super) fn needs_times(self) -> bool {
        match self {
            Self::GrowthRate(rate) => rate != 0.0,
            Self::DoublingTime(time) => time.is_finite(),
            _ => false,
        }
    }

    /// Whichever of `scales` the target sets.
    pub(super) fn scale_in<T>(self, scales: &mut PerScale<T>) -> &mut T {
        if self.sets_infectivity() { &mut scales.infectivity } else { &mut scales.time }
    }

    /// The people whom the target is about. An R0 is among those with no immunity.
    pub(super) fn among(self, view: SystemView<'_>) -> SystemView<'_> {
        if self.is_r0() { view.without_immunity() } else { view }
    }

    pub(crate) fn is_r0(self) -> bool {
        matches!(self, Self::R0(_) | Self::HomogeneousR0(_))
    }

    /// The epidemic that the target is about.
    pub(super) fn mixing(self, view: SystemView<'_>) -> Mixing {
        self.quantity().mixing(view.own())
    }

    /// The result that the target fixes, and at what value. A doubling time goes by its rate, which is smooth.
    pub(super) fn aim(self, view: SystemView<'_>) -> Aim {
        let quantity = self.quantity().under(view.own());
        match quantity.rate() {
            Some(rate) => Aim { quantity: rate, value: LN_2 / self.value() },
            None => Aim { quantity, value: self.value() },
        }
    }

    /// Checks the target against what can be told without the profile.
    pub(super) fn demand(self, view: SystemView<'_>) -> Result<Demand, Error> {
        let value = self.value();
        let stubs = view.kernel(self.mixing(view)).stubs();
        let must_be = |rule: &str| {
            Err(Error::invalid(format!("calibrate.{} must be {rule}, got {value}", self.key())))
        };
        let growth =
            |rate| if rate == 0.0 { Demand::Mass(1.0 / stubs) } else { Demand::Root(rate) };
        match self {
            Self::Transmissibility(_) if view.own() == Mixing::Homogeneous => Err(self.impossible(
                "transmissibility is per edge, and there is no network; add one, or give r0",
            )),
            Self::Transmissibility(0.0..1.0) => Ok(Demand::Mass(value)),
            Self::Transmissibility(_) => must_be("0 or more, and below 1"),
            Self::GenerationTime(_) | Self::HomogeneousGenerationTime(_) => {
                if value > 0.0 && value.is_finite() {
                    Ok(Demand::Mean)
                } else {
                    must_be("positive and finite")
                }
            }
            _ if view.population.is_all_pinned() => Err(self.impossible(
                "an attack rate pins every layer, so none is left to scale; give one a strength, or leave the target out",
            )),
            _ if stubs == 0.0 && view.population.has_weights() => Err(self.impossible(
                "the graph has no loop, so R0 is 0; without its weights, it would count by its degrees",
            )),
            _ if stubs == 0.0 => Err(self.impossible(
                "the excess degree is 0, so R0 is 0; use a network in which some people have \
                 two edges",
            )),
            Self::R0(0.0..f64::INFINITY) | Self::HomogeneousR0(0.0..f64::INFINITY) => {
                Ok(Demand::Mass(value / stubs))
            }
            Self::R0(_) | Self::HomogeneousR0(_) => must_be("a finite number, 0 or more"),
            Self::DoublingTime(_) if (LN_2 / value).is_finite() => Ok(growth(LN_2 / value)),
            Self::DoublingTime(_) => must_be("a time other than 0 (negative for a halving time)"),
            _ if value.is_finite() => Ok(growth(value)),
            _ => must_be("a finite number"),
        }
    }

    /// Blames `error` on this target.
    pub(super) fn refused(self, error: Error) -> Error {
        error.about(["calibrate", self.key()])
    }

    pub(super) fn impossible(self, why: impl Display) -> Error {
        Error::invalid(format!("{self} cannot be met: {why}"))
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "calibrate.{} = {}", self.key(), exact(self.value()))
    }
}

/// A number in a refusal, to a digit more than a report has, without trailing zeros.
pub(super) fn short(value: f64) -> String {
    let text = significant(value, DIGITS + 1);
    if text.contains('.') && !text.contains('e') {
        text.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        text
    }
}

/// A bound in a refusal, with no more digits than a sample can give if it rests on one.
pub(super) fn stated(bound: f64, is_sampled: bool) -> String {
    if is_sampled { format!("about {}", significant(bound, 3)) } else { short(bound) }
}

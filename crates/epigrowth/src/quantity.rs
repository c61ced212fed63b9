use std::str::FromStr;

use crate::text::{list, suggestion};
use crate::{Error, TimeUnit};

/// One of the numbers in a [`Solution`](crate::Solution), whose fields say what each means.
///
/// Those that are not marked as homogeneous, or as a scale, are on the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is documented as a field of the solution")]
pub enum Quantity {
    R0,
    GrowthRate,
    DoublingTime,
    GenerationTime,
    FinalSize,
    Transmissibility,
    ApparentR0,
    ApproximateGrowthRate,
    MeanDegree,
    ExcessDegree,
    HomogeneousR0,
    HomogeneousGrowthRate,
    HomogeneousDoublingTime,
    HomogeneousGenerationTime,
    HomogeneousFinalSize,
    InfectivityScale,
    TimeScale,
}

/// Each quantity in the order of its variant, with its name and its label.
const TABLE: [(Quantity, &str, &str); 17] = [
    (Quantity::R0, "network.r0", "R0"),
    (Quantity::GrowthRate, "network.growth_rate", "growth rate (per #)"),
    (Quantity::DoublingTime, "network.doubling_time", "doubling time (#s)"),
    (Quantity::GenerationTime, "network.generation_time", "generation time (#s)"),
    (Quantity::FinalSize, "network.final_size", "final size"),
    (Quantity::Transmissibility, "network.transmissibility", "transmissibility"),
    (Quantity::ApparentR0, "network.apparent_r0", "apparent R0"),
    (
        Quantity::ApproximateGrowthRate,
        "network.approximate_growth_rate",
        "approximate growth (per #)",
    ),
    (Quantity::MeanDegree, "network.mean_degree", "mean degree"),
    (Quantity::ExcessDegree, "network.excess_degree", "excess degree"),
    (Quantity::HomogeneousR0, "homogeneous.r0", "R0"),
    (Quantity::HomogeneousGrowthRate, "homogeneous.growth_rate", "growth rate (per #)"),
    (Quantity::HomogeneousDoublingTime, "homogeneous.doubling_time", "doubling time (#s)"),
    (Quantity::HomogeneousGenerationTime, "homogeneous.generation_time", "generation time (#s)"),
    (Quantity::HomogeneousFinalSize, "homogeneous.final_size", "final size"),
    (Quantity::InfectivityScale, "calibration.infectivity_scale", "infectivity scale"),
    (Quantity::TimeScale, "calibration.time_scale", "time scale"),
];

impl Quantity {
    pub(crate) const COUNT: usize = TABLE.len();

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|&(quantity, ..)| quantity)
    }

    /// Its path in the JSON of a solution, such as `network.r0`.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// The first part of its name: `network`, `homogeneous` or `calibration`.
    #[doc(hidden)]
    pub fn block(self) -> &'static str {
        self.name().split('.').next().unwrap_or_default()
    }

    /// The last part of its name.
    pub(crate) fn key(self) -> &'static str {
        &self.name()[self.block().len() + 1..]
    }

    /// The name of its standard error, such as `network.standard_error.r0`.
    #[doc(hidden)]
    pub fn error_name(self) -> String {
        format!("{}.standard_error.{}", self.block(), self.key())
    }

    /// The power of the time scale that it is in proportion to.
    pub(crate) fn power_of_time(self) -> f64 {
        match self.key() {
            key if key.ends_with("_rate") => -1.0,
            key => f64::from(key.contains("time")),
        }
    }

    /// For a doubling time, the growth rate that it comes from.
    pub(crate) fn rate(self) -> Option<Self> {
        match self {
            Self::DoublingTime => Some(Self::GrowthRate),
            Self::HomogeneousDoublingTime => Some(Self::HomogeneousGrowthRate),
            _ => None,
        }
    }

    /// What it is called in a table or on an axis, with its unit but without its block.
    #[doc(hidden)]
    pub fn label(self, time_unit: TimeUnit) -> String {
        TABLE[self as usize].2.replace('#', time_unit.name())
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|quantity| quantity.name() == name).ok_or_else(|| {
            let names = || Self::all().map(Self::name);
            let (hint, known) = (suggestion(name, names()), list(names(), "and"));
            Error::invalid(format!("no result is named {name:?}{hint}; there are {known}"))
        })
    }
}

#[test]
fn the_table_is_in_the_order_of_the_variants() {
    assert!(Quantity::all().enumerate().all(|(place, quantity)| quantity as usize == place));
}

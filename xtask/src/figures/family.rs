//! The two families of model that the figures compare.

use anyhow::{Context, Result};
use epigrowth::{Gamma, Model, Network, Quantity, Regular, Sir, Solution, Target, TimeVarying};

/// The shapes α of the gamma distribution. The last is a constant.
pub(super) const SHAPES: [f64; 5] = [0.5, 1.0, 2.0, 10.0, f64::INFINITY];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    /// A fixed total, spread over a gamma timing with mean 1.
    Timing,
    /// A constant rate, for a gamma period with mean 1.
    Period,
}

impl Family {
    /// The model with this many contacts along each edge.
    pub(super) fn model(
        self,
        network: Option<&Network>,
        shape: f64,
        infectivity: f64,
    ) -> Result<Model> {
        let delay = Gamma::or_constant(shape, 1.0)?;
        Ok(match self {
            Self::Timing => Model::new(network.cloned(), TimeVarying::new(infectivity, delay)?),
            Self::Period => Model::new(network.cloned(), Sir::new(infectivity, delay)?),
        })
    }

    pub(super) fn solve(
        self,
        network: Option<&Network>,
        shape: f64,
        targets: impl IntoIterator<Item = Target>,
    ) -> Result<Solution> {
        Ok(self.model(network, shape, 1.0)?.calibrate(targets)?.solve()?)
    }

    /// Solutions on degree 3, from this R0 to where nearly every edge transmits.
    ///
    /// They are traced along the infectivity, since at a fixed generation time r turns back.
    pub(super) fn saturating(
        self,
        shape: f64,
        lowest_r0: f64,
        time: Option<Target>,
        shares: &[f64],
    ) -> Result<Vec<Solution>> {
        let network = Regular::new(3)?.into();
        let lowest = value(
            &self.solve(Some(&network), shape, [Target::R0(lowest_r0)])?,
            Quantity::InfectivityScale,
        )?;
        let highest = if self == Self::Timing { 300.0 } else { 3000.0 };
        let solve = |share: &f64| {
            let infectivity = lowest * (highest / lowest).powf(share.powf(1.5));
            Ok(self.model(Some(&network), shape, infectivity)?.calibrate(time)?.solve()?)
        };
        shares.iter().map(solve).collect()
    }
}

/// A missing value is an error, so that no curve has a gap.
pub(super) fn value(solution: &Solution, quantity: Quantity) -> Result<f64> {
    solution
        .value(quantity)
        .with_context(|| format!("there is no {}:\n{solution}", quantity.name()))
}

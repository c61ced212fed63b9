//! The results of a sample, and their errors: from its replicates, and from its grid.

use epigrowth_monte_carlo::{Estimator, Measure, Plan, REPLICATES};

use super::numbers::Numbers;
use super::sample::Sample;
use super::slopes::{Slopes, calibrated};
use crate::{Error, Model, Quantity};

pub(super) struct Assessment {
    pub(super) pooled: Measure,
    pub(super) values: Numbers,
    /// The standard errors at the model's own scales, and then with any calibration allowed for.
    pub(super) raw_errors: Numbers,
    pub(super) errors: Numbers,
}

/// The results from which all the others follow.
pub(super) const BASIC: [Quantity; 6] = [
    Quantity::R0,
    Quantity::GenerationTime,
    Quantity::GrowthRate,
    Quantity::HomogeneousR0,
    Quantity::HomogeneousGenerationTime,
    Quantity::HomogeneousGrowthRate,
];

/// Student's 97.5% point over the normal one, for 32 replicates. With it, ± 1.96 errors cover 95%.
const WIDENING: f64 = 2.0395 / 1.96;

impl Assessment {
    /// Counts each replicate twice in turn, and sees how far every result moves.
    ///
    /// This is the jackknife with its sign reversed, which keeps every measure positive. For a growth
    /// rate it comes to the error in K(r) over |K'(r)|.
    pub(super) fn of(
        model: &Model,
        sample: &Sample<'_>,
        mut slopes: Option<&mut Slopes>,
    ) -> Result<Self, Error> {
        let pooled = sample.pooled();
        let values = Numbers::of(model, &pooled)?;
        slopes.iter_mut().for_each(|slopes| slopes.move_to(values));
        let deviation = |replicate| {
            let mut leaning = pooled.clone();
            leaning.add(replicate, 1.0);
            Ok(Numbers::of(model, &leaning)?.minus(values))
        };
        let deviations =
            sample.replicates.iter().map(deviation).collect::<Result<Vec<_>, Error>>()?;
        let count = REPLICATES as f64;
        let spread = |slopes| {
            let deviations: Vec<Numbers> =
                deviations.iter().map(|&deviation| calibrated(slopes, deviation)).collect();
            let length = |quantity| {
                deviations
                    .iter()
                    .fold(0.0, |length: f64, deviation| length.hypot(deviation[quantity]))
            };
            Numbers::from_fn(|quantity| {
                WIDENING * (count + 1.0) * length(quantity) / (count * (count - 1.0)).sqrt()
            })
        };
        Ok(Self { pooled, values, raw_errors: spread(None), errors: spread(slopes.as_deref()) })
    }
}

/// How each result changes when some of the same curves are integrated on the next finer grid.
pub(super) fn grid_errors(model: &Model, plan: Plan, points: u64) -> Result<Numbers, Error> {
    let on = |grid| {
        let plan = Plan { estimator: Estimator::Integration, grid, ..plan };
        Numbers::of(
            model,
            &Sample::draw(model, plan, (points / 64).clamp(4, 4096))
                .map_err(Error::of_sampling)?
                .pooled(),
        )
    };
    Ok(on(plan.grid)?.minus(on(plan.grid.finer().unwrap_or(plan.grid))?))
}

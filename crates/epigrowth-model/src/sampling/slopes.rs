//! Carries the error of a calibration into the results.
//!
//! Another sample would have been calibrated to other scales. To first order, that cancels its
//! deviation in the targets, and moves every other result along with them.

use epigrowth_monte_carlo::{Estimator, SamplingPlan};
use epigrowth_system::{Calibration, Error};

use super::numbers::Numbers;
use super::sample::Sample;
use crate::calibrate::PerScale;
use crate::problem::{Aim, Aims, Problem};
use crate::quantity::{Quantity, Unit};

#[derive(Debug)]
pub(super) struct Slopes {
    aims: Aims,
    /// How each result moves with the logarithm of each scale.
    slopes: PerScale<Numbers>,
    /// The results at which the slopes are taken.
    values: Numbers,
}

/// The changes in the two scales, weighted so, must come to `total`.
struct Equation {
    infectivity: f64,
    time: f64,
    total: f64,
}

/// The step in the logarithm of the infectivity over which slopes are taken.
pub(super) const NUDGE: f64 = 1e-4;

/// A small sample of the model, with its infectivity multiplied as calibration would.
pub(super) fn nudged(
    problem: &Problem,
    plan: SamplingPlan,
    infectivity_scale: f64,
) -> Result<Sample, Error> {
    let nudged = problem.rescaled(Calibration::new(infectivity_scale, 1.0))?;
    let plan = SamplingPlan { estimator: Estimator::Integration, ..plan };
    Sample::draw(&nudged, plan, 32).map_err(Error::of_sampling)
}

impl Slopes {
    /// None, unless the model was calibrated by sampling.
    pub(super) fn of(problem: &Problem, plan: SamplingPlan) -> Result<Option<Self>, Error> {
        if !problem.has_aims() {
            return Ok(None);
        }
        let at = |scale| Numbers::of(nudged(problem, plan, scale)?.view());
        let values = at(1.0)?;
        let above = at(NUDGE.exp())?;
        let infectivity = Numbers::from_fn(|quantity| match quantity {
            Quantity::InfectivityScale => values[quantity],
            _ => (above[quantity] - values[quantity]) / NUDGE,
        });
        let time = Numbers::from_fn(|quantity| quantity.unit().power_of_time() * values[quantity]);
        Ok(Some(Self { aims: problem.aims, slopes: PerScale { infectivity, time }, values }))
    }

    /// Carries the slopes over to a larger sample's results. What cannot be negative moves in proportion.
    pub(super) fn move_to(&mut self, values: Numbers) {
        let has_sign =
            |quantity: &Quantity| quantity.unit() == Unit::PerTime || quantity.rate().is_some();
        for quantity in Quantity::overall().filter(|quantity| !has_sign(quantity)) {
            let ratio = values[quantity] / self.values[quantity];
            if ratio.is_normal() {
                self.slopes.infectivity[quantity] *= ratio;
                self.slopes.time[quantity] *= ratio;
                self.values[quantity] = values[quantity];
            }
        }
    }

    /// How far each target is overshot. Every other entry is 0.
    pub(super) fn misses(&self, values: Numbers) -> Numbers {
        let mut misses = Numbers::from_fn(|_| 0.0);
        for Aim { quantity, value } in [self.aims.infectivity, self.aims.time].into_iter().flatten()
        {
            misses[quantity] = values[quantity] - value;
        }
        misses
    }

    /// The changes in the logarithms of the two scales that cancel `deviation` in the targets.
    pub(super) fn correction(&self, deviation: Numbers) -> PerScale<f64> {
        let cancel = |Aim { quantity, .. }| Equation {
            infectivity: self.slopes.infectivity[quantity],
            time: self.slopes.time[quantity],
            total: -deviation[quantity],
        };
        // A scale with no target stays as it is.
        let keep = |infectivity, time| Equation { infectivity, time, total: 0.0 };
        let first = self.aims.infectivity.map_or(keep(1.0, 0.0), cancel);
        let second = self.aims.time.map_or(keep(0.0, 1.0), cancel);
        let determinant = first.infectivity * second.time - first.time * second.infectivity;
        PerScale {
            infectivity: (first.total * second.time - first.time * second.total) / determinant,
            time: (first.infectivity * second.total - first.total * second.infectivity)
                / determinant,
        }
    }

    /// How that correction moves each result.
    pub(super) fn response(&self, deviation: Numbers) -> Numbers {
        let changes = self.correction(deviation);
        // What does not depend on a scale stays exact, even if that scale's error is unknown.
        let moved = |aim: Option<Aim>, slope: f64, change: f64| {
            if aim.is_some() && slope != 0.0 { slope * change } else { 0.0 }
        };
        Numbers::from_fn(|quantity| {
            moved(self.aims.infectivity, self.slopes.infectivity[quantity], changes.infectivity)
                + moved(self.aims.time, self.slopes.time[quantity], changes.time)
        })
    }
}

/// What is left of `deviation` once any calibration has responded to it.
pub(super) fn calibrated(slopes: Option<&Slopes>, deviation: Numbers) -> Numbers {
    let Some(response) = slopes.map(|slopes| slopes.response(deviation)) else { return deviation };
    Numbers::from_fn(|quantity| deviation[quantity] + response[quantity])
}

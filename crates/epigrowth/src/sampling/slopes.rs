//! Carries the error of a calibration into the results.
//!
//! Another sample would have been calibrated to other scales. To first order, that cancels its
//! deviation in the targets, and moves every other result along with them.

use epigrowth_monte_carlo::{Estimator, Plan};

use super::numbers::Numbers;
use super::sample::Sample;
use crate::{Error, Model, Quantity};

pub(super) struct Slopes {
    /// The quantity that sets each scale, with its target.
    targets: [Option<(Quantity, f64)>; 2],
    /// How each result moves with the logarithm of each scale.
    slopes: [Numbers; 2],
    /// The results that those are the slopes at.
    values: Numbers,
}

impl Slopes {
    /// None, unless the model was calibrated by sampling.
    pub(super) fn of(model: &Model, plan: Plan) -> Result<Option<Self>, Error> {
        const NUDGE: f64 = 1e-4;
        if model.sampled_targets == [None; 2] {
            return Ok(None);
        }
        let at = |scale| {
            let sample =
                Sample::draw(model, Plan { estimator: Estimator::Integration, scale, ..plan }, 32)
                    .map_err(Error::of_sampling)?;
            Numbers::of(model, &sample.pooled())
        };
        let (values, nudged) = (at(1.0)?, at(NUDGE.exp())?);
        let by_infectivity = Numbers::from_fn(|quantity| match quantity {
            Quantity::InfectivityScale => values[quantity],
            _ => (nudged[quantity] - values[quantity]) / NUDGE,
        });
        let by_time = Numbers::from_fn(|quantity| quantity.power_of_time() * values[quantity]);
        Ok(Some(Self { targets: model.sampled_targets, slopes: [by_infectivity, by_time], values }))
    }

    /// Carries the slopes over to a larger sample's results. What cannot be negative moves in proportion.
    pub(super) fn move_to(&mut self, values: Numbers) {
        for quantity in Quantity::all()
            .filter(|quantity| quantity.power_of_time() >= 0.0 && quantity.rate().is_none())
        {
            let ratio = values[quantity] / self.values[quantity];
            if ratio.is_normal() {
                self.slopes.iter_mut().for_each(|slopes| slopes[quantity] *= ratio);
                self.values[quantity] = values[quantity];
            }
        }
    }

    /// How far each target is overshot. Every other entry is 0.
    pub(super) fn misses(&self, values: Numbers) -> Numbers {
        let mut misses = Numbers::from_fn(|_| 0.0);
        for (quantity, target) in self.targets.into_iter().flatten() {
            misses[quantity] = values[quantity] - target;
        }
        misses
    }

    /// The changes in the logarithms of the two scales that cancel `deviation` in the targets.
    pub(super) fn correction(&self, deviation: Numbers) -> [f64; 2] {
        let equation = |scale: usize| match self.targets[scale] {
            Some((quantity, _)) => {
                [self.slopes[0][quantity], self.slopes[1][quantity], -deviation[quantity]]
            }
            None => [f64::from(scale == 0), f64::from(scale == 1), 0.0],
        };
        let ([a, b, x], [c, d, y]) = (equation(0), equation(1));
        [x * d - b * y, a * y - x * c].map(|numerator| numerator / (a * d - b * c))
    }

    /// How that correction moves each result.
    pub(super) fn response(&self, deviation: Numbers) -> Numbers {
        let changes = self.correction(deviation);
        Numbers::from_fn(|quantity| {
            // What does not depend on a scale stays exact, even if that scale's error is unknown.
            let moving = [0, 1].into_iter().filter(|&scale| {
                self.slopes[scale][quantity] != 0.0 && self.targets[scale].is_some()
            });
            moving.map(|scale| self.slopes[scale][quantity] * changes[scale]).sum()
        })
    }
}

/// What is left of `deviation` once any calibration has responded to it.
pub(super) fn calibrated(slopes: Option<&Slopes>, deviation: Numbers) -> Numbers {
    let Some(response) = slopes.map(|slopes| slopes.response(deviation)) else { return deviation };
    Numbers::from_fn(|quantity| deviation[quantity] + response[quantity])
}

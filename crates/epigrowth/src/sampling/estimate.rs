use std::sync::Arc;

use epigrowth_monte_carlo::{Measure, Plan, REPLICATES};

use super::assessment::{Assessment, BASIC, grid_errors};
use super::numbers::Numbers;
use super::sample::{Frozen, Sample, fastest_rate, pilot};
use super::slopes::{Slopes, calibrated};
use super::{Sampled, stopping, tails};
use crate::{Error, Model, Note, Quantity};

/// A sample that is large enough, on a grid that is fine enough.
#[derive(Debug)]
pub(crate) struct Estimate {
    pub(super) plan: Plan,
    pub(super) points: u64,
    pub(super) pooled: Measure,
    errors: Numbers,
    grid_error: f64,
    notes: Vec<Note>,
    /// The changes in the logarithms of a calibration's scales that would meet its targets better.
    pub(crate) correction: [f64; 2],
}

/// The grid's error must be under this share of the sampling error, or of the result itself.
const SHARE_OF_ERROR: f64 = 0.1;
const SHARE_OF_VALUE: f64 = 1e-9;

impl Estimate {
    pub(crate) fn of(model: &Model) -> Result<Self, Error> {
        let mut plan = Plan {
            estimator: model.sampling.estimator(),
            ..pilot(model, 1.0).map_err(Error::of_sampling)?
        };
        let mut slopes = Slopes::of(model, plan)?;
        loop {
            let mut points = stopping::first_size(model);
            let mut sample = Sample::draw(model, plan, points).map_err(Error::of_sampling)?;
            let mut found = Assessment::of(model, &sample, slopes.as_mut())?;
            while let Some(more) = stopping::next_size(model, plan.grid.fineness, points, &found)? {
                points = more;
                sample.grow_to(points).map_err(Error::of_sampling)?;
                found = Assessment::of(model, &sample, slopes.as_mut())?;
            }

            // Rare fierce curves can make growth far faster than the pilot saw.
            let rate = fastest_rate(model, &found.pooled);
            if rate * plan.grid.early_width > 20.0 {
                plan.grid = plan.grid.for_rate(rate);
                continue;
            }
            let shifts = grid_errors(model, plan, points)?;
            let allowed = |quantity| {
                (SHARE_OF_ERROR * found.raw_errors[quantity])
                    .max(SHARE_OF_VALUE * found.values.size(quantity))
            };
            let is_coarse =
                BASIC.into_iter().any(|quantity| shifts[quantity].abs() > allowed(quantity));
            // The finest grid of all is kept for checking.
            match plan.grid.finer().filter(|finer| is_coarse && finer.finer().is_some()) {
                Some(finer) => plan.grid = finer,
                None => {
                    let mut estimate = Self::new(plan, points, &found, shifts, slopes.as_ref());
                    estimate
                        .notes
                        .extend(is_coarse.then(|| Note::coarse_grid(estimate.grid_error)));
                    let is_missed = estimate
                        .correction
                        .iter()
                        .any(|change| change.abs() > 1e-6 || change.is_nan());
                    estimate.notes.extend(is_missed.then(Note::target_missed));
                    estimate.withhold(tails::doubts(model, &sample, &found), found.values);
                    return Ok(estimate);
                }
            }
        }
    }

    fn new(
        plan: Plan,
        points: u64,
        found: &Assessment,
        shifts: Numbers,
        slopes: Option<&Slopes>,
    ) -> Self {
        let shifts =
            Numbers::from_fn(
                |quantity| if shifts[quantity].is_nan() { 0.0 } else { shifts[quantity] },
            );
        let misses = slopes.map(|slopes| (slopes, slopes.misses(found.values)));
        let (from_grid, from_misses) =
            (calibrated(slopes, shifts), misses.map(|(slopes, misses)| slopes.response(misses)));
        let total = |quantity| {
            found.errors[quantity]
                .hypot(from_grid[quantity])
                .hypot(from_misses.map_or(0.0, |errors| errors[quantity]))
        };
        let relative = BASIC.map(|quantity| shifts[quantity].abs() / found.values.size(quantity));
        Self {
            plan,
            points,
            pooled: found.pooled.clone(),
            errors: Numbers::from_fn(total),
            grid_error: relative.into_iter().fold(0.0, f64::max),
            notes: Vec::new(),
            correction: misses.map_or([0.0; 2], |(slopes, misses)| slopes.correction(misses)),
        }
    }

    /// Takes away the errors that cannot be vouched for, and sees that a note says why.
    fn withhold(&mut self, doubts: Vec<(Vec<Quantity>, Note)>, values: Numbers) {
        let is_unexplained = |quantity: Quantity| {
            quantity.rate().is_none()
                && values[quantity].is_finite()
                && !self.errors[quantity].is_finite()
        };
        self.notes.extend(Quantity::all().any(is_unexplained).then(Note::no_standard_error));
        for (quantities, note) in doubts {
            quantities.into_iter().for_each(|quantity| self.errors[quantity] = f64::NAN);
            self.notes.push(note);
        }
        for (time, rate) in
            Quantity::all().filter_map(|quantity| Some((quantity, quantity.rate()?)))
        {
            self.errors[time] = (values[time] * self.errors[rate] / values[rate]).abs();
        }
        let spans_zero =
            |rate: Quantity| values[rate].abs() < 2.0 * self.errors[rate] && values[rate] != 0.0;
        self.notes.extend(
            Quantity::all().filter_map(Quantity::rate).any(spans_zero).then(Note::sign_unsure),
        );
    }

    /// `model`, with this sample for its profile.
    pub(crate) fn stand_in(&self, model: &Model) -> Model {
        let mut stand_in = model.with_exact_profile(Arc::new(Frozen::new(&self.pooled)));
        stand_in.notes.extend(self.notes.iter().cloned());
        stand_in
    }

    pub(crate) fn standard_error(&self, quantity: Quantity) -> Option<f64> {
        Some(self.errors[quantity]).filter(|error| error.is_finite())
    }

    pub(crate) fn summary(&self) -> Sampled {
        Sampled {
            samples: self.points * REPLICATES as u64,
            seed: self.plan.seed,
            grid_error: self.grid_error,
        }
    }
}

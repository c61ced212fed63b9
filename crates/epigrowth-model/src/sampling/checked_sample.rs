use std::sync::OnceLock;

use epigrowth_monte_carlo::{Estimator, SamplingPlan};
use epigrowth_system::{Code, Error, Note};
use epigrowth_text::significant;
use serde::Serialize;

use super::assessment::{Assessment, BASIC, grid_errors};
use super::further::{Basis, FurtherErrors};
use super::numbers::Numbers;
use super::sample::Sample;
use super::settings::Sampling;
use super::slopes::{Slopes, calibrated};
use super::tails::Doubt;
use super::{pilot, stopping, tails};
use crate::calibrate::PerScale;
use crate::output::Output;
use crate::problem::Problem;
use crate::quantity::{Quantity, Unit};
use crate::view::SystemView;

/// A sample that is large enough, on a grid that is fine enough.
#[derive(Debug)]
pub(crate) struct CheckedSample {
    pub(super) sample: Sample,
    errors: Numbers,
    /// The standard errors at the model's own scales, before any is withheld.
    raw_errors: Numbers,
    slopes: Option<Slopes>,
    further: OnceLock<FurtherErrors>,
    grid_error: f64,
    pub(crate) notes: Vec<Note>,
    /// The changes in the logarithms of a calibration's scales that would meet its targets better.
    pub(crate) correction: PerScale<f64>,
}

/// The sample behind a [`Solution`](crate::Solution).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sampled {
    /// How many curves were drawn.
    pub samples: u64,
    /// The seed that the curves were drawn from.
    pub seed: u64,
    /// The largest relative change in an R0, a generation time or a growth rate on a finer grid in
    /// time. The standard errors include it.
    pub grid_error: f64,
}

impl Sampled {
    /// Among whose curves outbreaks in cliques were drawn. Their grid is far finer than their error.
    pub(crate) fn of_outbreaks(samples: u64, sampling: &Sampling) -> Self {
        Self { samples, seed: sampling.seed, grid_error: 0.0 }
    }
}

/// The grid's error must be under this share of the sampling error, or of the result itself.
const SHARE_OF_ERROR: f64 = 0.1;
const SHARE_OF_VALUE: f64 = 1e-9;

impl CheckedSample {
    pub(crate) fn of(problem: &Problem) -> Result<Self, Error> {
        let piloted = pilot::plan(problem, 1.0).map_err(Error::of_sampling)?;
        let mut plan = SamplingPlan { estimator: problem.sampling.estimator(), ..piloted };
        let mut slopes = Slopes::of(problem, plan)?;
        loop {
            let (sample, found) = large_enough(problem, plan, slopes.as_mut())?;
            // Rare fierce curves can make growth far faster than the pilot saw.
            let rate = pilot::fastest_rate(&sample);
            if rate * plan.grid.early_width > 20.0 {
                plan.grid = plan.grid.for_rate(rate);
                continue;
            }
            let shifts = grid_errors(&sample)?;
            let is_coarse = is_coarse(shifts, &found);
            // The finest grid of all is kept for checking.
            if let Some(finer) =
                plan.grid.finer().filter(|finer| is_coarse && finer.finer().is_some())
            {
                plan.grid = finer;
                continue;
            }
            let doubts = tails::doubts(&sample, found.values)?;
            let mut checked_sample = Self::new(sample, &found, shifts, slopes);
            if is_coarse {
                checked_sample.notes.push(coarse_grid(checked_sample.grid_error));
            }
            checked_sample.note_missed_targets();
            checked_sample.widen_near_everyone(found.values);
            checked_sample.withhold(doubts, found.values);
            checked_sample.withhold_at_threshold(found.values);
            return Ok(checked_sample);
        }
    }

    fn new(
        sample: Sample,
        found: &Assessment,
        shifts: Numbers,
        own_slopes: Option<Slopes>,
    ) -> Self {
        let slopes = own_slopes.as_ref();
        let known = |shift: f64| if shift.is_nan() { 0.0 } else { shift };
        let shifts = Numbers::from_fn(|quantity| known(shifts[quantity]));
        let from_grid = calibrated(slopes, shifts);
        let from_misses = slopes.map(|slopes| slopes.response(slopes.misses(found.values)));
        let correction = slopes.map(|slopes| slopes.correction(slopes.misses(found.values)));
        let total = |quantity| {
            found.errors[quantity]
                .hypot(from_grid[quantity])
                .hypot(from_misses.map_or(0.0, |errors| errors[quantity]))
        };
        let relative = BASIC.map(|quantity| shifts[quantity].abs() / found.values.size(quantity));
        Self {
            sample,
            errors: Numbers::from_fn(total),
            raw_errors: found.raw_errors,
            slopes: own_slopes,
            further: OnceLock::new(),
            grid_error: relative.into_iter().fold(0.0, f64::max),
            notes: Vec::new(),
            correction: correction.unwrap_or_default(),
        }
    }

    fn note_missed_targets(&mut self) {
        let is_met = |change: f64| change.abs() <= 1e-6;
        if !(is_met(self.correction.infectivity) && is_met(self.correction.time)) {
            self.notes.push(Note::new(Code::TargetMissed,
                "This sample meets the targets only roughly. The standard errors include what is left.",
            ));
        }
    }

    /// The share that escapes a large epidemic falls as e^(-R0), so it may be far more than a slope says.
    fn widen_near_everyone(&mut self, values: Numbers) {
        for share in Quantity::overall().filter(|each| each.unit() == Unit::Share) {
            let reach = 2.0 * self.errors[share] / (1.0 - values[share]);
            if reach > 0.0 && reach.is_finite() {
                self.errors[share] = (self.errors[share] * reach.exp_m1() / reach).min(0.5);
            }
        }
    }

    /// Takes away the errors that cannot be vouched for, and sees that a note says why.
    fn withhold(&mut self, doubts: Vec<Doubt>, values: Numbers) {
        let is_unexplained = |quantity: Quantity| {
            quantity.rate().is_none()
                && values[quantity].is_finite()
                && !self.errors[quantity].is_finite()
        };
        if Quantity::overall().any(is_unexplained) {
            self.notes.push(Note::new(Code::NoStandardError,
                "Some values have no standard error, since a slightly different sample would not have \
                 them at all.",
            ));
        }
        for Doubt { quantities, note } in doubts {
            quantities.into_iter().for_each(|quantity| self.errors[quantity] = f64::NAN);
            self.notes.push(note);
        }
        for time in Quantity::overall() {
            if let Some(rate) = time.rate() {
                self.errors[time] = (values[time] * self.errors[rate] / values[rate]).abs();
            }
        }
    }

    /// Near the threshold, a doubling time has a pole and a final size has a corner.
    fn withhold_at_threshold(&mut self, values: Numbers) {
        let spans_zero =
            |rate: Quantity| values[rate].abs() < 2.0 * self.errors[rate] && values[rate] != 0.0;
        let unsure: Vec<Quantity> =
            Quantity::overall().filter(|time| time.rate().is_some_and(spans_zero)).collect();
        for &time in &unsure {
            self.errors[time] = f64::NAN;
            let shares = Quantity::overall().filter(|each| each.unit() == Unit::Share);
            for share in
                shares.filter(|&share| share.block() == time.block() && values[share] == 0.0)
            {
                self.errors[share] = f64::NAN;
            }
        }
        if !unsure.is_empty() {
            self.notes.push(Note::new(Code::SignUnsure,
                "A growth rate is within two standard errors of 0, so its doubling time could be any \
                 long time, or a halving time. That time has no standard error, nor has a final size of 0.",
            ));
        }
    }

    /// The model, with the sample for its profile.
    pub(crate) fn view(&self) -> SystemView<'_> {
        self.sample.view()
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.sample.problem
    }

    /// The settings that draw exactly these curves again.
    pub(crate) fn same_curves(&self) -> Sampling {
        self.problem().sampling.clone().fixed_at(self.sample.points, self.sample.plan.grid.fineness)
    }

    pub(crate) fn standard_error(&self, output: &Output) -> Option<f64> {
        let quantity = output.quantity();
        if quantity.is_further() {
            return self.further().get(output);
        }
        Some(self.errors[quantity]).filter(|error| error.is_finite())
    }

    /// There are none, if some replicate puts a result out of reach.
    fn further(&self) -> &FurtherErrors {
        let Self { sample, errors, raw_errors, .. } = self;
        let basis = Basis {
            sample,
            slopes: self.slopes.as_ref(),
            errors: *errors,
            raw_errors: *raw_errors,
        };
        self.further.get_or_init(|| FurtherErrors::of(&basis).unwrap_or_default())
    }

    /// The name that results carry.
    pub(crate) fn method(&self) -> &'static str {
        match self.sample.plan.estimator {
            Estimator::Integration => "monte-carlo",
            Estimator::Thinning => "thinning",
        }
    }

    pub(crate) fn summary(&self) -> Sampled {
        Sampled {
            samples: self.sample.curves(),
            seed: self.sample.plan.seed,
            grid_error: self.grid_error,
        }
    }
}

fn large_enough(
    problem: &Problem,
    plan: SamplingPlan,
    mut slopes: Option<&mut Slopes>,
) -> Result<(Sample, Assessment), Error> {
    let first = Sample::draw(problem, plan, stopping::first_size(problem));
    let mut sample = first.map_err(Error::of_sampling)?;
    loop {
        let found = Assessment::of(&sample, slopes.as_deref_mut())?;
        match stopping::next_size(&sample, &found)? {
            Some(points) => sample = sample.grown_to(points).map_err(Error::of_sampling)?,
            None => return Ok((sample, found)),
        }
    }
}

/// Whether the `shifts` from a finer grid matter beside the errors.
fn is_coarse(shifts: Numbers, found: &Assessment) -> bool {
    BASIC.into_iter().any(|quantity| {
        let by_error = SHARE_OF_ERROR * found.raw_errors[quantity];
        let by_value = SHARE_OF_VALUE * found.values.size(quantity);
        shifts[quantity].abs() > by_error.max(by_value)
    })
}

fn coarse_grid(relative_error: f64) -> Note {
    let message = format!(
        "Even the finest grid in time leaves a relative error of about {}, which more samples \
         would not reduce. The standard errors include it.",
        significant(relative_error, 1)
    );
    Note::new(Code::CoarseGrid, message)
}

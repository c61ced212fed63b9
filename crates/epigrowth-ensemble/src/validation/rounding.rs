//! What it means for a check that a log's times lie on a lattice.

use epigrowth_simulation::{Case, time_step};

use super::history::History;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rounding {
    /// The step of the lattice that the log's times lie on, or 0 if there is none.
    pub(super) step: f64,
    /// Whether the model's own intervals lie on the lattice.
    pub(super) is_own: bool,
    /// |r| + 1 / the generation time: the share of infections that one unit of time is worth.
    pub(super) pace: f64,
}

/// A lattice rules out a verdict once a step is worth this share of the infections.
const COARSE: f64 = 0.05;

impl Rounding {
    /// That of times which lie on no lattice.
    pub(super) const NONE: Self = Self { step: 0.0, is_own: false, pace: 1.0 };

    /// `lies_on` says whether the model's intervals are all whole numbers of a step.
    pub(super) fn of(runs: &[Vec<Case>], pace: f64, lies_on: impl Fn(f64) -> bool) -> Self {
        let step = time_step(runs).unwrap_or(0.0);
        Self { step, is_own: step > 0.0 && lies_on(step), pace }
    }

    /// The rounding of a log's times, where the model is known by some `pilot` runs.
    pub(super) fn among(log: &[History], pilot: &[History], growth_rate: Option<f64>) -> Self {
        let intervals: Vec<f64> = pilot.iter().flat_map(History::intervals).take(10_000).collect();
        let per_interval = intervals.len() as f64 / intervals.iter().sum::<f64>();
        let pace = growth_rate.map_or(0.0, f64::abs) + per_interval.min(1e300);
        let lies_on = |step: f64| {
            intervals
                .iter()
                .all(|interval| (interval / step - (interval / step).round()).abs() <= 0.02)
        };
        Self::of(&log.iter().map(|run| run.cases.clone()).collect::<Vec<_>>(), pace, lies_on)
    }

    /// Waiting for the next step delays an infection by half of one, and a case's last one is lost.
    fn effect(self) -> f64 {
        if self.is_own { 0.0 } else { self.step * self.pace }
    }

    pub(super) fn is_too_coarse(self) -> bool {
        self.effect() > COARSE
    }

    /// Whether the rounding adds to the errors, or looks like a simulator's own daily step.
    pub(super) fn is_worth_a_note(self) -> bool {
        self.effect() > COARSE / 10.0 || !self.is_own && self.step > 0.99
    }

    /// The relative error in the expected infections.
    pub(super) fn doubt(self) -> f64 {
        self.effect().min(COARSE) / 2.0
    }

    /// How far a logged interval may be from the true one.
    pub(super) fn resolution(self) -> f64 {
        if self.is_own { 0.05 * self.step } else { (1.01 * self.step).max(1e-5 / self.pace) }
    }
}

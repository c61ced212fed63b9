//! What all the batches of one layer share.

use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Measure, Profile};
use epigrowth_schedule::{IsolationProgramme, Strength, Timeline};

use super::cells::Cells;
use crate::layer::Inputs;
use crate::rooms::Rooms;
use crate::sampling::CliqueSampling;

#[derive(Debug)]
pub(crate) struct Setting<'a> {
    pub(super) profile: &'a dyn Profile,
    pub(super) timeline: &'a Timeline,
    /// The isolation that acts on the layer.
    pub(super) programmes: Vec<&'a IsolationProgramme>,
    pub(super) sampling: CliqueSampling,
    /// The time after which the schedule changes nothing.
    pub(super) last_change: f64,
    /// About the time of one generation. So many cliques are drawn in each.
    pub(super) generation: f64,
    strength: Strength,
    /// The usual width of a cell.
    pub(crate) width: f64,
    /// The time at which the curve stops, which is infinite if it goes on until it is over.
    until: f64,
}

/// The cells within which most of a case's first contacts come.
const CELLS_IN_A_SPREAD: f64 = 8.0;
/// The most cells before the median of those contacts, and before a case has made nearly all of its own.
const MAX_CELLS: f64 = 48.0;

impl<'a> Setting<'a> {
    /// `pace` has the times of a case's first contact with anyone.
    pub(crate) fn new(
        rooms: &Rooms<'_>,
        profile: &'a dyn Profile,
        strength: Strength,
        pace: &Measure,
        inputs: Inputs<'a, '_>,
    ) -> Result<Self, Error> {
        let Inputs { timeline, sampling, until, .. } = inputs;
        let (mut lengths, mut count) = (0.0, 0.0_f64);
        sampling.each_curve(profile, 0..1, 64, |_, curve, _| {
            if curve.total().is_normal() {
                lengths += curve.time_at(0.9 * curve.total());
                count += 1.0;
            }
        })?;
        let length = lengths / count.max(1.0);
        let spread = pace.cdf().quantile(0.9) - pace.cdf().quantile(0.1);
        let generation = Some(spread.max(pace.median()).max(length / 2.0))
            .filter(|&time| time > 0.0)
            .unwrap_or(1.0);
        Ok(Self {
            profile,
            timeline,
            programmes: timeline
                .isolations
                .iter()
                .filter(|own| !own.is_excepted[rooms.layer])
                .collect(),
            sampling,
            last_change: timeline.changes().last().copied().unwrap_or(0.0),
            generation,
            strength,
            until,
            width: (spread / CELLS_IN_A_SPREAD).max(generation.max(length) / MAX_CELLS),
        })
    }

    /// The cells of an epidemic whose infections come at any time, or else only at multiples of a `step`.
    pub(super) fn cells(&self, step: Option<f64>) -> Cells {
        match step {
            Some(step) => Cells::in_steps(step, self.strength.clone()),
            None => {
                let earlier =
                    self.timeline.changes().into_iter().filter(|&change| change < self.until);
                let changes = earlier.chain(Some(self.until).filter(|until| until.is_finite()));
                Cells::new(self.width, self.strength.clone(), changes.collect())
            }
        }
    }
}

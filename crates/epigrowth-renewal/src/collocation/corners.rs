//! The times at which a solution bends sharply: those at which a kernel does, and their sums.

use crate::cumulative_incidence::RESOLUTION;

pub(crate) struct Corners {
    /// Corners at which a panel always ends.
    pub(crate) sharp: Vec<f64>,
    /// Corners at which a panel that has failed ends, if it can.
    pub(crate) others: Vec<f64>,
}

/// Each generation smooths a corner by one derivative, so those of later ones do little harm.
const SHARP_GENERATIONS: usize = 2;
const GENERATIONS: usize = 6;
const MAX_SHARP: usize = 256;
const MAX_SUMS: usize = 100_000;

impl Corners {
    /// The corners of a solution whose kernels have these, of which one is 0.
    pub(crate) fn of(times: Vec<f64>) -> Self {
        let first = distinct(times);
        let mut corners = Self { sharp: Vec::new(), others: first.clone() };
        for generation in 1..=GENERATIONS {
            if generation <= SHARP_GENERATIONS && corners.others.len() <= MAX_SHARP {
                corners.sharp.clone_from(&corners.others);
            }
            if corners.others.len() * first.len() > MAX_SUMS {
                break;
            }
            // The first corner is 0, so each generation has those of all before it.
            let sums =
                corners.others.iter().flat_map(|one| first.iter().map(move |other| one + other));
            corners.others = distinct(sums.collect());
        }
        corners
    }

    /// Where a panel from `start` should end, at or before `wanted`.
    pub(super) fn end_for(&self, start: f64, wanted: f64, has_failed: bool) -> f64 {
        let within = |corners: &[f64]| {
            let after =
                corners.partition_point(|&corner| corner <= start * (1.0 + 10.0 * RESOLUTION));
            after..corners.partition_point(|&corner| corner <= wanted * (1.0 + RESOLUTION))
        };
        let sharp = within(&self.sharp).next().map(|index| self.sharp[index]);
        let other =
            within(&self.others).next_back().filter(|_| has_failed).map(|index| self.others[index]);
        sharp.or(other).unwrap_or(wanted)
    }
}

fn distinct(mut times: Vec<f64>) -> Vec<f64> {
    times.sort_by(f64::total_cmp);
    times.dedup_by(|later, earlier| *later - *earlier <= 10.0 * RESOLUTION * *later);
    times
}

//! The grid of the mixed model's variances, with their prior weights.

use std::iter::successors;

use super::design::{BULGE, Design, LOSS, SUDDEN_LOSS};
use super::filter::{MIN_VARIANCE, Steps};
use super::{Slowing, Walk};
use crate::Family;
use crate::rhythm::HARMONICS;

/// The prior standard deviation of a loss that may be of any size, as a share of the rate.
const ANY_LOSS: f64 = 4.0;
/// The prior standard deviation of the slight loss of a wave that is still young.
const SLIGHT_LOSS: f64 = 0.4;
/// The prior standard deviation of the bulge, as a share of the rate, or of the loss if that is less.
const BULGE_SIZE: f64 = 0.4;
/// The prior odds of a sudden drop in growth, against a gradual loss.
const ODDS_OF_DROP: f64 = 0.2;
/// The prior standard deviation of the gradual loss beside a drop, as a share of the rate.
const LOSS_BESIDE_DROP: f64 = 0.1;
/// The prior standard deviations of the weekly wave in the logarithm of the mean. The last two are
/// those of a usual weekend.
const SWINGS: [f64; 5] = [0.0, 0.04, 0.1, 0.25, 0.6];
/// The size of each harmonic of the week, beside the first, in which a weekend has most of its weight.
const HARMONIC_SIZES: [f64; HARMONICS] = [1.0, 1.0, 0.6, 0.6, 0.35, 0.35];
/// The variance that transmission adds to the logarithm of incidence in one generation, times the cases
/// seen in that time. It is low where few cases are seen, and high with superspreading.
const TRANSMISSION: [f64; 6] = [0.15, 0.4, 1.0, 2.5, 6.0, 15.0];
/// With one generation in this many times 1 / r, R0 is near 1.1, below which a wave is hardly seen.
const MAX_GENERATIONS: f64 = 8.0;
/// The variances of a step of drift, over that of a count.
const DRIFTS: [f64; 5] = [0.1, 0.5, 2.5, 12.0, 60.0];
/// The prior odds of a drift.
const ODDS_OF_DRIFT: f64 = 0.03;
/// The prior odds of a drift where there is chance in transmission. A drift can pass for the whole shape
/// of a wave, so it is believed only on such evidence as running means give.
const ODDS_OF_DRIFT_IN_WAVE: f64 = 1e-4;
const MAX_OVERDISPERSION: f64 = 5.0;

/// The sizes of the slowing and of the rhythm, at one point of the grid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prior {
    /// The standard deviation of the gradual loss, as a share of the rate.
    loss: f64,
    /// The index of the time at which growth drops suddenly, if it does.
    sudden: Option<usize>,
    pub(super) swing: f64,
    /// Its prior weight, but for a factor.
    pub(super) weight: f64,
}

impl Design {
    /// The steps that the walk may have.
    pub(super) fn walks(&self) -> Vec<Steps> {
        let (chances, drifts) = match self.terms.walk {
            Walk::None => (vec![0.0], &[][..]),
            Walk::CertainDrift => (Vec::new(), &DRIFTS[..]),
            Walk::Drift => (vec![0.0], &DRIFTS[..]),
            Walk::Transmission { generation_time } => {
                let rate = self.at_least_measurable(self.rough_rate);
                let per_time = generation_time.map_or(3.0 * rate, f64::recip);
                let per_step = self.step * per_time.clamp(rate, MAX_GENERATIONS * rate);
                (TRANSMISSION.map(|size| size * per_step * per_step).to_vec(), &DRIFTS[..])
            }
        };
        let chances = chances.into_iter().map(Steps::Transmission);
        chances.chain(drifts.iter().copied().map(Steps::Drift)).collect()
    }

    /// The prior weight of one of the walks, but for a factor.
    pub(super) fn weight_of(&self, steps: Steps) -> f64 {
        match (steps, self.terms.walk) {
            (Steps::Drift(_), Walk::Transmission { .. }) => {
                ODDS_OF_DRIFT_IN_WAVE / DRIFTS.len() as f64
            }
            (Steps::Drift(_), _) => ODDS_OF_DRIFT / DRIFTS.len() as f64,
            (_, Walk::Transmission { .. }) => 1.0 / TRANSMISSION.len() as f64,
            _ => 1.0,
        }
    }

    /// The overdispersions, down in even ratios to one that the `largest_mean` would not show, and then 0.
    pub(super) fn overdispersions(&self, largest_mean: f64) -> impl Iterator<Item = f64> {
        let min = match self.terms.family {
            Family::Poisson => f64::INFINITY,
            Family::NegativeBinomial => (0.1 / largest_mean).max(MIN_VARIANCE),
        };
        let values = successors(Some(MAX_OVERDISPERSION), |value| Some(value / 1.7));
        values.take_while(move |&value| value > min).chain([0.0])
    }

    /// The priors of the random coefficients. The first is the broadest.
    pub(super) fn priors(&self) -> Vec<Prior> {
        let drops = self.terms.sudden_times().len();
        let gradual = |loss, weight| Prior { loss, sudden: None, swing: 0.0, weight };
        let sudden = (0..drops).map(|index| Prior {
            sudden: Some(index),
            ..gradual(LOSS_BESIDE_DROP, ODDS_OF_DROP / drops as f64)
        });
        let mut priors = Vec::new();
        if let Some(Slowing { is_certain, .. }) = self.terms.slowing {
            priors.extend([gradual(ANY_LOSS, 1.0)].into_iter().chain(sudden));
            priors.extend((!is_certain).then(|| gradual(SLIGHT_LOSS, 1.0)));
        }
        if self.terms.slowing.is_none_or(|slowing| !slowing.is_certain) {
            priors.push(gradual(0.0, 2.0));
        }
        let swings = match self.terms.rhythm {
            None => &SWINGS[..1],
            Some(rhythm) if rhythm.is_unknown => &SWINGS[3..],
            Some(_) => &SWINGS[..],
        };
        let with_swings = |prior| swings.iter().rev().map(move |&swing| Prior { swing, ..prior });
        priors.into_iter().flat_map(with_swings).collect()
    }

    /// The index and the prior standard deviation of each random coefficient that is not 0, if growth
    /// is about as fast as `rate`.
    pub(super) fn deviations(&self, prior: Prior, rate: f64) -> impl Iterator<Item = (usize, f64)> {
        let rate = self.at_least_measurable(rate);
        let gradual = [(LOSS, prior.loss * rate), (BULGE, BULGE_SIZE * prior.loss.min(1.0) * rate)];
        let sudden = prior.sudden.map(|index| (SUDDEN_LOSS + index, ANY_LOSS * rate));
        let rhythm = (self.trend_columns..).zip(HARMONIC_SIZES.map(|size| size * prior.swing));
        gradual.into_iter().chain(sudden).chain(rhythm).filter(|&(_, deviation)| deviation > 0.0)
    }

    /// The size of a `rate`, or of one that multiplies the counts by e in all if that is more.
    fn at_least_measurable(&self, rate: f64) -> f64 {
        rate.abs().max(self.length.recip())
    }
}

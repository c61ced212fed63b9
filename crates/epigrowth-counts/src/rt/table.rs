//! The growth rate and R as functions of the ratio of new infections to past ones, for one length of step.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};

use epigrowth_fit::renewal::Normal;
use epigrowth_model::{Error, ErrorKind};

use super::transmission::Draw;
use super::weights::{MAX_LAG, Tail, Weights};
use crate::Interval;

/// The rate and R at evenly spaced logarithms of the ratio, each found when it is first needed.
pub(super) struct Table {
    /// The length of a step in the unit of the counts' rate, and in the model's.
    pub(super) step: f64,
    model_step: f64,
    models: Arc<[Draw]>,
    /// The generation interval of each model, and their mean.
    intervals: Vec<Weights>,
    pub(super) generation: Weights,
    threads: Option<NonZeroUsize>,
    spacing: f64,
    rates: Vec<OnceLock<Option<f64>>>,
    /// The logarithm of R over the draws.
    ln_reproductions: Vec<OnceLock<Option<Normal>>>,
}

/// The table reaches this far to each side.
const LN_REACH: f64 = 6.0;
/// R is given where at least this share of the draws can grow at its rate.
const MOST: f64 = 0.9;

impl Table {
    pub(super) fn new(
        models: &Arc<[Draw]>,
        step: f64,
        model_step: f64,
        tail: Tail,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let weights = |draw: &Draw| {
            Weights::of(|steps| draw.timing.at(steps * model_step) / draw.timing.total(), tail)
        };
        let intervals: Vec<Weights> = models.iter().map(weights).collect::<Option<_>>().ok_or_else(|| {
            let rule = format!("over a thousandth of the model's contacts come more than {MAX_LAG} steps after infection, which is the limit");
            Error::new(ErrorKind::Invalid, rule + "; check its unit of time, or give counts of longer steps")
        })?;
        let spacing =
            if models.iter().all(|draw| draw.is_homogeneous) { 1.0 / 16.0 } else { 0.375 };
        let nodes = 0..=(2.0 * LN_REACH / spacing) as usize;
        Ok(Self {
            step,
            model_step,
            models: Arc::clone(models),
            generation: if intervals.is_empty() {
                Weights::fixed(1)
            } else {
                Weights::mean_of(&intervals)
            },
            intervals,
            threads,
            spacing,
            rates: nodes.clone().map(|_| OnceLock::new()).collect(),
            ln_reproductions: nodes.map(|_| OnceLock::new()).collect(),
        })
    }

    pub(super) fn has_model(&self) -> bool {
        !self.models.is_empty()
    }

    /// Whether R is known to be the ratio itself.
    pub(super) fn is_homogeneous(&self) -> bool {
        matches!(&*self.models, [only] if only.is_homogeneous)
    }

    /// The growth rate at the logarithms of a ratio's estimate and bounds.
    pub(super) fn growth_rate(&self, ln_ratios: [f64; 3]) -> Option<Interval> {
        let rate =
            |ln_ratio| Some(self.interpolated(ln_ratio, |node| self.rate_at(node))? / self.step);
        Interval::of(ln_ratios.map(rate))
    }

    /// R at the same, widened by the spread of any draws at this normal `score`.
    pub(super) fn reproduction(&self, ln_ratios: [f64; 3], score: f64) -> Option<Interval> {
        let mean = |ln_ratio| {
            self.interpolated(ln_ratio, |node| Some(self.ln_reproduction_at(node)?.mean))
        };
        let [middle, lower, upper] = ln_ratios.map(mean);
        let variance =
            self.interpolated(ln_ratios[0], |node| Some(self.ln_reproduction_at(node)?.variance));
        let spread = score * variance.unwrap_or(0.0).max(0.0).sqrt();
        let widened = |bound: f64, side: f64| {
            middle.map_or(bound, |middle| middle + side * (bound - middle).hypot(spread))
        };
        let values =
            [middle, lower.map(|own| widened(own, -1.0)), upper.map(|own| widened(own, 1.0))];
        Interval::of(values.map(|value| value.map(f64::exp)))
    }

    /// The cubic through four nodes that have values, around a ratio or else to one side of it.
    fn interpolated(&self, ln_ratio: f64, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
        let position = Some((ln_ratio + LN_REACH) / self.spacing)
            .filter(|own| (2.0..self.rates.len() as f64 - 4.0).contains(own))?;
        let through = |first: usize| {
            let x = position - first as f64;
            let factors = [
                -(x - 1.0) * (x - 2.0) * (x - 3.0) / 6.0,
                x * (x - 2.0) * (x - 3.0) / 2.0,
                -x * (x - 1.0) * (x - 3.0) / 2.0,
                x * (x - 1.0) * (x - 2.0) / 6.0,
            ];
            factors
                .iter()
                .zip(first..)
                .map(|(factor, node)| Some(factor * value(node)?))
                .sum::<Option<f64>>()
        };
        [1, 0, 2].into_iter().find_map(|back| through(position as usize - back))
    }

    fn rate_at(&self, node: usize) -> Option<f64> {
        *self.rates[node]
            .get_or_init(|| self.generation.rate(node as f64 * self.spacing - LN_REACH))
    }

    fn ln_reproduction_at(&self, node: usize) -> Option<Normal> {
        *self.ln_reproductions[node].get_or_init(|| {
            let rate = self.rate_at(node).filter(|_| self.has_model())?;
            let of_draw = |(draw, weights): (&Draw, &Weights)| match draw.is_homogeneous {
                true => Some(weights.ln_reproduction(rate)),
                false => Some(draw.reproduction(rate / self.model_step)?.ln()),
            };
            let threads = if self.models.len() == 1 || self.models[0].is_homogeneous {
                Some(NonZeroUsize::MIN)
            } else {
                self.threads
            };
            let values =
                epigrowth_parallel::map(threads, self.models.iter().zip(&self.intervals), of_draw);
            let values: Vec<f64> =
                values.into_iter().flatten().filter(|value| value.is_finite()).collect();
            let count = values.len() as f64;
            let mean = values.iter().sum::<f64>() / count;
            let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
                / (count - 1.0).max(1.0);
            (count >= MOST * self.models.len() as f64).then_some(Normal { mean, variance })
        })
    }
}

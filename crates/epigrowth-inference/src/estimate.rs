//! The posterior of one key.

use epigrowth_model::Clock;
use epigrowth_numerics::{median_and_bounds, quantile};
use epigrowth_scenario::description::Prior;
use epigrowth_scenario::sweep::Key;
use serde::Serialize;

/// The posterior of one key. A date is a time since the model's own start.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct KeyEstimate {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub sd: f64,
    /// The median.
    pub median: f64,
    /// The lower bound of the central interval.
    pub lower: f64,
    /// The upper bound of the central interval.
    pub upper: f64,
    /// The dates of those three, if the key is a time in a model with a start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dates: Option<Dates>,
    /// How many independent draws the draws are worth.
    pub effective_draws: f64,
    #[serde(skip)]
    pub(crate) prior: Prior,
    /// Its value in each draw, on the scale of its prior.
    #[serde(skip)]
    pub(crate) values: Vec<f64>,
    #[serde(skip)]
    pub(crate) clock: Clock,
}

/// The dates of a median and of the bounds of its interval.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Dates {
    /// The date of the median.
    pub median: String,
    /// The date of the lower bound.
    pub lower: String,
    /// The date of the upper bound.
    pub upper: String,
}

/// The prior and the posterior of one key in the same bins, to draw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Histogram {
    /// The edges of the bins. Dates are days since 1970 began.
    pub edges: Vec<f64>,
    /// The share of the prior in each bin.
    pub prior: Vec<f64>,
    /// The share of the posterior in each bin.
    pub posterior: Vec<f64>,
    /// Whether the bins are even on a log scale.
    pub is_log: bool,
}

impl KeyEstimate {
    pub(crate) fn new(
        prior: Prior,
        values: Vec<f64>,
        clock: Clock,
        level: f64,
        effective_draws: f64,
    ) -> Self {
        let shown: Vec<f64> = values.iter().map(|&value| shown(&prior, clock, value)).collect();
        let mean = shown.iter().sum::<f64>() / shown.len() as f64;
        let sd = (shown.iter().map(|own| (own - mean).powi(2)).sum::<f64>()
            / (shown.len() - 1) as f64)
            .sqrt();
        let [median, lower, upper] = median_and_bounds(shown, level).map(|own| own.unwrap_or(mean));
        let dates = || {
            Some(Dates {
                median: clock.date_at(median)?,
                lower: clock.date_at(lower)?,
                upper: clock.date_at(upper)?,
            })
        };
        Self {
            mean,
            sd,
            median,
            lower,
            upper,
            dates: dates().filter(|_| prior.is_a_time()),
            effective_draws,
            prior,
            values,
            clock,
        }
    }

    /// The key.
    pub fn key(&self) -> &Key {
        &self.prior.key
    }

    /// The key, with its unit.
    pub fn label(&self) -> String {
        if self.dates.is_some() {
            self.prior.key.to_string()
        } else {
            self.prior.key.label(self.clock.unit)
        }
    }

    /// The key's value in each draw.
    pub fn draws(&self) -> impl Iterator<Item = f64> {
        self.values.iter().map(|&value| shown(&self.prior, self.clock, value))
    }

    /// The value that this share of the prior lies below.
    pub fn prior_quantile(&self, share: f64) -> f64 {
        shown(&self.prior, self.clock, self.prior.distribution.quantile(share))
    }

    /// The normal score in the prior of each draw.
    pub(crate) fn scores(&self) -> Vec<f64> {
        self.values
            .iter()
            .map(|&value| xsf::ndtri(self.prior.distribution.cdf(value).clamp(1e-15, 1.0 - 1e-15)))
            .collect()
    }

    /// Bins over the posterior, and over as much of the prior as leaves that in view.
    pub fn histogram(&self) -> Histogram {
        const BINS: u32 = 36;
        const WIDE: f64 = 15.0;
        let (distribution, mut sorted) = (&self.prior.distribution, self.values.clone());
        sorted.sort_by(f64::total_cmp);
        let [low, high] = [0.002, 0.998].map(|share| quantile(&sorted, share).unwrap_or(0.0));
        let is_log = low > 0.0
            && high > WIDE * low
            && !self.prior.is_a_time()
            && distribution.quantile(0.5) > 3.0 * distribution.quantile(0.2);
        let [to_axis, from_axis]: [fn(f64) -> f64; 2] =
            if is_log { [f64::ln, f64::exp] } else { [|own| own; 2] };
        let tail = if distribution.is_bounded() { 0.0 } else { 1e-3 };
        let [low, high, least, most] =
            [low, high, distribution.quantile(tail), distribution.quantile(1.0 - tail)]
                .map(to_axis);
        let [from, to] = [
            (low - (high - low) / 2.0).max(least.min(low)),
            (high + (high - low) / 2.0).min(most.max(high)),
        ];
        let edges: Vec<f64> = (0..=BINS)
            .map(|edge| from_axis(from + (to - from) * f64::from(edge) / f64::from(BINS)))
            .collect();
        let shares = |cdf: &dyn Fn(f64) -> f64| {
            edges.array_windows().map(|&[from, to]| cdf(to) - cdf(from)).collect()
        };
        let on_axis = |&edge: &f64| {
            let time = shown(&self.prior, self.clock, edge);
            self.clock.days_at(time).filter(|_| self.dates.is_some()).unwrap_or(time)
        };
        Histogram {
            prior: shares(&|edge| distribution.cdf(edge)),
            posterior: shares(&|edge| {
                sorted.partition_point(|&own| own <= edge) as f64 / sorted.len() as f64
            }),
            edges: edges.iter().map(on_axis).collect(),
            is_log,
        }
    }
}

/// A value of a prior, with a date as a time on the model's own clock.
fn shown(prior: &Prior, clock: Clock, value: f64) -> f64 {
    prior
        .days(value)
        .zip(clock.start)
        .map_or(value, |(days, start)| (days - start) / clock.unit.days())
}

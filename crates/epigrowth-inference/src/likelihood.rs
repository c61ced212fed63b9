//! The chance of all the series, given what a curve predicts.

use std::str::FromStr;

use epigrowth_counts::Reported;
use epigrowth_fit::{Count, Misses, Wandering};
use epigrowth_model::{Error, Observable, choice};
use serde::Serialize;

use crate::design::Layout;

/// How counts miss the curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorModel {
    /// Each is negative binomial, and its mean wanders about the curve, so that misses run together in time.
    #[default]
    Wandering,
    /// Each is negative binomial around the curve, independently of the others.
    NegativeBinomial,
    /// Each is Poisson around the curve, independently of the others.
    Poisson,
}

/// One series, ready to be fitted.
#[derive(Debug)]
pub(crate) struct Fitted {
    pub(crate) observable: Observable,
    pub(crate) reported: Reported,
    pub(crate) layout: Layout,
    pub(crate) counts: Vec<Count>,
    /// The index of its first nuisance parameter. The groups of one outcome share theirs.
    first_nuisance: usize,
    /// The median of the prior of its wandering's time scale.
    time_scale: f64,
}

#[derive(Debug)]
pub(crate) struct Likelihood {
    pub(crate) error_model: ErrorModel,
    pub(crate) series: Vec<Fitted>,
    pub(crate) nuisances: usize,
}

/// The lognormal priors of the misses, each as its median and the standard deviation of its logarithm: the noise of one count
/// beyond Poisson's, which is the root of the overdispersion; the size of the wandering; and its time scale, as a share of the series.
const NOISE: [f64; 2] = [0.1, 1.2];
const WANDERING: [f64; 2] = [0.15, 0.8];
const TIME_SCALE: [f64; 2] = [0.25, 0.8];
/// The variance, beyond Poisson's, of the logarithm of a count in the rough likelihood.
const ROUGH_VARIANCE: f64 = 0.2;

impl ErrorModel {
    /// The name of each, from the default.
    pub const NAMES: [(&str, Self); 3] = [
        ("wandering", Self::Wandering),
        ("negative-binomial", Self::NegativeBinomial),
        ("poisson", Self::Poisson),
    ];

    fn nuisances(self) -> usize {
        match self {
            Self::Wandering => 3,
            Self::NegativeBinomial => 1,
            Self::Poisson => 0,
        }
    }
}

impl FromStr for ErrorModel {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        choice("family", word, &Self::NAMES)
    }
}

impl Likelihood {
    pub(crate) fn new(error_model: ErrorModel) -> Self {
        Self { error_model, series: Vec::new(), nuisances: 0 }
    }

    pub(crate) fn add(&mut self, observable: Observable, reported: Reported, layout: Layout) {
        let counts: Vec<Count> = reported.counts.iter().map(|report| report.count).collect();
        let is_sibling = |other: &&Fitted| {
            observable.group.is_some()
                && other.observable
                    == Observable { group: other.observable.group.clone(), ..observable.clone() }
                && other.observable.group.is_some()
        };
        let (first_nuisance, time_scale) = match self.series.iter().find(is_sibling) {
            Some(sibling) => (sibling.first_nuisance, sibling.time_scale),
            None => (self.nuisances, TIME_SCALE[0] * Count::time_covered(&counts)),
        };
        self.nuisances = self.nuisances.max(first_nuisance + self.error_model.nuisances());
        self.series.push(Fitted {
            observable,
            reported,
            layout,
            counts,
            first_nuisance,
            time_scale,
        });
    }

    /// How a series misses the curve, at these normal scores of all the nuisance parameters.
    pub(crate) fn misses(&self, series: &Fitted, scores: &[f64]) -> Misses {
        let value =
            |median: f64, spread: f64, score: f64| median * (spread * score.clamp(-9.0, 9.0)).exp();
        let overdispersion = |score: f64| value(NOISE[0], NOISE[1], score).powi(2);
        match scores[series.first_nuisance..][..self.error_model.nuisances()] {
            [noise, sd, time_scale] => Misses {
                overdispersion: overdispersion(noise),
                wandering: Some(Wandering {
                    sd: value(WANDERING[0], WANDERING[1], sd),
                    time_scale: value(series.time_scale, TIME_SCALE[1], time_scale),
                }),
            },
            [noise] => Misses { overdispersion: overdispersion(noise), wandering: None },
            _ => Misses { overdispersion: 0.0, wandering: None },
        }
    }

    pub(crate) fn ln_likelihood(&self, ln_means: &[f64], scores: &[f64]) -> f64 {
        let of_series = |own: &Fitted| {
            self.misses(own, scores)
                .ln_likelihood(&own.counts, &ln_means[own.layout.counts.clone()])
        };
        self.series.iter().map(of_series).sum()
    }

    /// Least squares in the logarithms, which lead to a fit from anywhere.
    pub(crate) fn rough_ln_likelihood(&self, ln_means: &[f64]) -> f64 {
        let of_count = |(count, &ln_mean): (&Count, &f64)| {
            // Any mean well below 1 suits a zero.
            let (cases, ln_mean) = if count.cases > 0.0 {
                (count.cases, ln_mean)
            } else {
                (1.0, ln_mean.min(700.0).exp().ln_1p())
            };
            -(cases.ln() - ln_mean).powi(2) / (2.0 * (cases.recip() + ROUGH_VARIANCE))
        };
        self.series
            .iter()
            .flat_map(|own| own.counts.iter().zip(&ln_means[own.layout.counts.clone()]))
            .map(of_count)
            .sum()
    }
}

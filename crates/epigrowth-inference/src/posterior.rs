//! What an inference found.

use epigrowth_counts::Clock;
use epigrowth_fit::Misses;
use epigrowth_model::{Error, Model, Note, TimeUnit};
use epigrowth_numerics::median_and_bounds;
use epigrowth_posterior::{Method, Sample};
use epigrowth_scenario::description::Input;
use epigrowth_scenario::sweep::{Column, Draws};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Serialize, Serializer};

use crate::likelihood::Fitted;
use crate::target::Problem;
use crate::{ErrorModel, KeyEstimate, Row, design, notes, predictive};

/// What an [`Inference`](crate::Inference) found. It displays as the command's text, and serialises as its JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Posterior {
    /// The model's name, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The posterior of each key that has a prior. In JSON they go by their keys.
    #[serde(serialize_with = "by_key")]
    pub estimates: Vec<KeyEstimate>,
    /// How far the draws can be trusted.
    pub diagnostics: Diagnostics,
    /// Each series, with how it misses the curve.
    pub series: Vec<SeriesFit>,
    /// Each step of each series.
    pub rows: Vec<Row>,
    /// Each step ahead of each series.
    pub forecast: Vec<Row>,
    /// How counts were taken to miss the curve.
    #[serde(rename = "family")]
    pub error_model: ErrorModel,
    /// The chance that each interval covers the truth.
    pub level: f64,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
}

/// How the draws were made.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostics {
    /// How many draws there are.
    pub draws: usize,
    /// How many independent draws they are worth, for the key where that is least.
    pub effective_draws: f64,
    /// How they were vouched for: `surrogate`, `importance-sampling` or `chains`.
    pub method: &'static str,
    /// The shape of the tail of the importance weights, if there were any.
    pub pareto_k: Option<f64>,
    /// How many separate modes the posterior has.
    pub modes: usize,
    /// How many curves were found.
    pub curves: usize,
}

/// One series, with the medians of the sizes of its misses.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SeriesFit {
    /// What it counts, as in `admissions.occupancy`.
    pub name: String,
    /// How many counts were fitted.
    pub counts: usize,
    /// 1 / k, in variance = mean + mean² / k.
    pub overdispersion: f64,
    /// The standard deviation with which the logarithm of the mean wanders about the curve, if it does.
    pub wandering: Option<f64>,
    /// The time in which the correlation of that wandering falls by a factor of e.
    pub time_scale: Option<f64>,
    /// What its times are.
    #[serde(skip)]
    pub clock: Clock,
    /// Whether it is the people who are in their stay.
    #[serde(skip)]
    pub is_occupancy: bool,
}

fn by_key<S: Serializer>(estimates: &[KeyEstimate], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(estimates.iter().map(|own| (own.prior.key.to_string(), own)))
}

impl Posterior {
    /// Sums up the `sample` of a problem, whose `model` is at its own values.
    pub(crate) fn new(
        problem: &Problem<'_>,
        model: &Model,
        sample: &Sample,
        level: f64,
        seed: u64,
    ) -> Result<Self, Error> {
        let Problem { priors, likelihood, .. } = problem;
        let (clock, mut rng) = (model.system().clock(), Xoshiro256PlusPlus::seed_from_u64(!seed));
        let values: Vec<Vec<f64>> =
            sample.draws.iter().map(|draw| problem.values(&draw.point)).collect();
        let estimate = |index: usize| {
            let own = values.iter().map(|draw| draw[index]).collect();
            KeyEstimate::new(
                priors[index].clone(),
                own,
                clock,
                level,
                sample.effective_draws(index).round(),
            )
        };
        let estimates: Vec<KeyEstimate> = (0..priors.len()).map(estimate).collect();
        let mut posterior = Self {
            name: model.name().map(str::to_owned),
            diagnostics: Diagnostics::new(sample, &estimates, problem.log().curves),
            notes: notes::on_keys(&estimates, sample.modes),
            estimates,
            series: Vec::new(),
            rows: Vec::new(),
            forecast: Vec::new(),
            error_model: likelihood.error_model,
            level,
            time_unit: clock.unit,
        };
        for series in &likelihood.series {
            let misses: Vec<Misses> = sample
                .draws
                .iter()
                .map(|draw| likelihood.misses(series, &draw.point[priors.len()..]))
                .collect();
            let fit = SeriesFit::new(series, &misses, clock.unit);
            let typical =
                |index: usize| median(sample.draws.iter().map(|draw| draw.prediction[index].exp()));
            let means: Vec<f64> = series.layout.counts.clone().filter_map(typical).collect();
            posterior.notes.extend(notes::on_misses(series, &means, &fit)?);
            let mut rows = predictive::rows(series, &sample.draws, &misses, level, &mut rng);
            posterior.forecast.extend(rows.split_off(rows.len() - series.reported.ahead));
            posterior.rows.extend(rows);
            posterior.series.push(fit);
        }
        posterior
            .notes
            .extend(notes::on_reading(&likelihood.series).into_iter().chain(model.reading_notes()));
        posterior.notes.extend(notes::on_overrides(&problem.model, priors));
        posterior.notes.extend((!posterior.forecast.is_empty()).then(notes::forecast));
        Ok(posterior)
    }

    /// The posterior of a key such as `calibrate.r0`, if it has a prior.
    pub fn estimate(&self, key: &str) -> Option<&KeyEstimate> {
        self.estimates.iter().find(|own| own.prior.key.to_string() == key)
    }

    /// Each key, with its value in each draw as a model takes it.
    pub fn columns(&self) -> impl Iterator<Item = (String, Vec<Input>)> {
        let inputs =
            |own: &KeyEstimate| own.values.iter().map(|&value| own.prior.input(value)).collect();
        self.estimates.iter().map(move |own| (own.prior.key.to_string(), inputs(own)))
    }

    /// The draws, for a sweep.
    pub fn draws(&self) -> Draws {
        let keys = self.estimates.iter().map(|own| Column::Key(own.prior.key.clone()));
        Draws::of_columns(keys.collect(), self.columns().map(|(_, inputs)| inputs).collect())
    }
}

impl Diagnostics {
    fn new(sample: &Sample, estimates: &[KeyEstimate], curves: usize) -> Self {
        Self {
            draws: sample.draws.len(),
            effective_draws: estimates
                .iter()
                .map(|own| own.effective_draws)
                .fold(f64::MAX, f64::min),
            method: match sample.method {
                Method::Surrogate => "surrogate",
                Method::ImportanceSampling => "importance-sampling",
                Method::Chains => "chains",
            },
            pareto_k: sample.pareto_k,
            modes: sample.modes,
            curves,
        }
    }
}

impl SeriesFit {
    fn new(series: &Fitted, misses: &[Misses], unit: TimeUnit) -> Self {
        let clock = series.reported.clock;
        let scale = design::scale(clock, unit).unwrap_or(unit.days().recip());
        let wanderings = || misses.iter().filter_map(|own| own.wandering);
        Self {
            name: series.observable.to_string(),
            counts: series.counts.len(),
            overdispersion: median(misses.iter().map(|own| own.overdispersion)).unwrap_or(0.0),
            wandering: median(wanderings().map(|own| own.sd)),
            time_scale: median(wanderings().map(|own| scale * own.time_scale)),
            clock,
            is_occupancy: series.observable.is_occupancy,
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    median_and_bounds(values.collect(), 0.0)[0]
}

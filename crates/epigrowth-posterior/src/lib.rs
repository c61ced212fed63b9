//! Draws from a posterior whose model is costly to run. Nothing here refers to epidemics.
//!
//! The modes are found from several starts. Near each, a polynomial *surrogate* learns the model's predictions, and many Markov
//! chains run on that. The model itself then judges their draws, by importance sampling. Where the weights are too uneven, the
//! chains go on with the model itself, and where those do not converge, there is no answer.
//!
//! ```
//! use epigrowth_posterior::{Settings, Stopped, Target, sample};
//!
//! /// A standard normal prior, and one observation of 2 with a standard normal error.
//! struct Normal;
//!
//! impl Target for Normal {
//!     fn parameters(&self) -> usize {
//!         1
//!     }
//!     fn point(&self, scores: &[f64]) -> Vec<f64> {
//!         scores.to_vec()
//!     }
//!     fn ln_prior(&self, point: &[f64]) -> f64 {
//!         -point[0].powi(2) / 2.0
//!     }
//!     fn predict(&self, points: &[&[f64]]) -> Result<Vec<Option<Vec<f64>>>, Stopped> {
//!         Ok(points.iter().map(|point| Some(point.to_vec())).collect())
//!     }
//!     fn ln_likelihood(&self, prediction: &[f64], _: &[f64]) -> f64 {
//!         -(prediction[0] - 2.0).powi(2) / 2.0
//!     }
//! }
//!
//! let draws = sample(&Normal, Settings::default()).unwrap().draws;
//! let mean = draws.iter().map(|draw| draw.point[0]).sum::<f64>() / draws.len() as f64;
//! assert!((mean - 1.0).abs() < 0.1);
//! ```

mod axes;
mod chains;
mod mixture;
mod modes;
mod polynomial;
mod sampler;
mod surrogate;
mod target;
mod transport;
mod weights;

use std::num::NonZeroUsize;

pub use sampler::sample;
pub use target::{Stage, Stopped, Target};

/// How much work is done, and from which seed.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// How many draws to give, which is also the number of chains. It should be some hundreds or more.
    pub draws: usize,
    /// What decides every random number.
    pub seed: u64,
    /// How many threads to use, which changes no result.
    pub threads: Option<NonZeroUsize>,
    /// The most steps that each chain may take on the model itself.
    pub max_exact_steps: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { draws: 1000, seed: 0, threads: None, max_exact_steps: 400 }
    }
}

/// Draws of equal weight.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The draws. One of high weight may be repeated.
    pub draws: Vec<Draw>,
    /// How the draws were vouched for.
    pub method: Method,
    /// The shape of the tail of the importance weights, if there were any. Up to 0.7 is sound.
    pub pareto_k: Option<f64>,
    /// How many separate modes have a noticeable share of the draws.
    pub modes: usize,
}

/// One draw.
#[derive(Clone, Debug)]
pub struct Draw {
    /// The parameters, and then the nuisance parameters.
    pub point: Vec<f64>,
    /// What the model predicts there.
    pub prediction: Vec<f64>,
    /// The logarithm of the posterior density, but for a constant.
    ln_density: f64,
    /// The index of the chain that it came from. Draws of one chain are not independent.
    chain: usize,
}

/// How draws came to be trusted, from the cheapest way to the dearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// The surrogate agreed with the model wherever it was tried, so closely that weights would change nothing.
    Surrogate,
    /// Each draw from the surrogate was weighted by the model.
    ImportanceSampling,
    /// The chains ran on the model itself.
    Chains,
}

/// Why there are no draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SampleError {
    /// The target asked to stop.
    Stopped,
    /// The model predicts nothing at any draw from the prior.
    NoStart,
    /// The chains did not converge, or left too few effective draws.
    NotConverged,
    /// There are so many separate modes that some may have been missed.
    ManyModes,
}

impl From<Stopped> for SampleError {
    fn from(Stopped: Stopped) -> Self {
        Self::Stopped
    }
}

impl Sample {
    /// How many independent draws would give the mean of the parameter at this index as closely.
    pub fn effective_draws(&self, index: usize) -> f64 {
        let count = self.draws.len() as f64;
        let mean = self.draws.iter().map(|draw| draw.point[index]).sum::<f64>() / count;
        let deviation = |draw: &Draw| draw.point[index] - mean;
        let chains = self.draws.chunk_by(|one, next| one.chain == next.chain);
        let of_chains: f64 = chains.map(|own| own.iter().map(deviation).sum::<f64>().powi(2)).sum();
        let of_draws: f64 = self.draws.iter().map(|draw| deviation(draw).powi(2)).sum();
        if of_chains > 0.0 { count * (of_draws / of_chains).min(1.0) } else { 0.0 }
    }
}

type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// So many standard normal numbers.
fn normals(count: usize, rng: &mut Rng) -> Vec<f64> {
    rand_distr::Distribution::sample_iter(rand_distr::StandardNormal, rng).take(count).collect()
}

/// The mean and the standard deviation of some values.
fn mean_and_sd(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let count = values.clone().count() as f64;
    let mean = values.clone().sum::<f64>() / count;
    (mean, (values.map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt())
}

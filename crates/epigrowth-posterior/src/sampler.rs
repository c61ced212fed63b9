//! The steps from a target to draws that can be vouched for.

use rand::SeedableRng;

use crate::chains::{Chains, Density};
use crate::mixture::{self, Component};
use crate::modes::{self, Mode};
use crate::polynomial::Example;
use crate::surrogate::Surrogate;
use crate::target::{ln_density, predictions};
use crate::transport::Transport;
use crate::weights::Weights;
use crate::{
    Draw, Method, Rng, Sample, SampleError, Settings, Stage, Stopped, Target, mean_and_sd,
};

/// A mode is left out if the logarithm of its mass is this far below the best one's.
const NEGLIGIBLE_MODE: f64 = 7.0;
/// Where the few starts find more modes than this, there are likely to be others that they missed.
const MAX_MODES: usize = 3;
/// The most times that a surrogate is fitted.
const MAX_ROUNDS: usize = 8;
/// The most steps of a chain on a surrogate that may still be replaced, and on the last one.
const MAX_STEPS: [usize; 2] = [120, 2000];
/// A model that no surrogate could follow may be rough in ways that slow the chains too, so they take at least so many steps on it.
const MIN_EXACT_STEPS: usize = 100;
/// The draws at which the model judges a surrogate.
const CHECKED: usize = 200;
/// The new runs for each parameter that a surrogate learns from, and how much wider than the posterior they lie.
const RUNS_PER_PARAMETER: usize = 40;
const WIDER: f64 = 1.5;
/// Weights whose logarithms have no more than this standard deviation can move no mean by more than that share of its own.
const HARMLESS_ERROR: f64 = 0.03;
/// A surrogate is good enough once its draws are worth this share of their number.
const GOOD_ENOUGH: f64 = 0.75;
/// In the first rounds, these stand in for that share and for the least one.
const EARLY_DEMANDS: [f64; 2] = [0.96, 0.45];
const EARLY_ROUNDS: usize = 3;
/// A share of the draws that is too small to move any interval much.
const NEARLY_NONE: f64 = 0.005;
/// The most states of the chains that are weighted.
const MAX_STATES: usize = 6;
/// Draws are vouched for only if they are worth this share of their number.
const MIN_EFFECTIVE: f64 = 0.25;

/// Draws from a posterior.
///
/// # Errors
///
/// If the target stops the work, the model fails at every start, or the draws cannot be vouched for.
pub fn sample(target: &dyn Target, settings: Settings) -> Result<Sample, SampleError> {
    let mut rng = Rng::seed_from_u64(settings.seed);
    let modes = modes::find(target, &mut rng)?;
    let least = modes.first().ok_or(SampleError::NoStart)?.ln_mass() - NEGLIGIBLE_MODE;
    let [low, high] = [-0.5, 0.5].map(|score| target.point(&vec![score; target.parameters()]));
    let widths = high.iter().zip(low).map(|(high, low)| high - low).collect();
    let mut sampler = Sampler { target, settings, widths, rng, share: modes::SHARE_OF_WORK };
    let mut components: Vec<Component> = Vec::new();
    for mode in modes.iter().filter(|mode| mode.ln_mass() >= least) {
        let near = sampler.draws_near(mode, 0.3, 20);
        if components.iter().any(|own| own.covers(&near)) {
            continue;
        } else if components.len() == MAX_MODES {
            return Err(SampleError::ManyModes);
        }
        components.push(Component::new(sampler.around(mode)?, &sampler.widths));
    }
    mixture::merged(components, &mut sampler.rng).ok_or(SampleError::NoStart)
}

struct Sampler<'a> {
    target: &'a dyn Target,
    settings: Settings,
    /// The width of each parameter's prior.
    widths: Vec<f64>,
    rng: Rng,
    /// Roughly the share of the work that is over.
    share: f64,
}

/// A draw from a surrogate, once the model has been run there.
struct Judged {
    draw: Draw,
    /// The logarithm of the model's density over the surrogate's.
    ln_weight: f64,
}

impl Sampler<'_> {
    fn draws_near(&mut self, mode: &Mode, spread: f64, count: usize) -> Vec<Vec<f64>> {
        (0..count).map(|_| mode.draw(self.target, spread, &mut self.rng)).collect()
    }

    /// Reports work that is taken to be this `part` of all that was left.
    fn report(&mut self, stage: Stage, part: f64) -> Result<(), Stopped> {
        self.share += part * (1.0 - self.share);
        self.target.report(stage, self.share)
    }

    /// The draws of chains that start around a mode.
    fn around(&mut self, mode: &Mode) -> Result<Sample, SampleError> {
        let count = RUNS_PER_PARAMETER * self.widths.len().max(3);
        let first = self.draws_near(mode, WIDER, count);
        let mut runs = vec![self.runs(&first)?];
        let mut chains =
            Chains::new(self.draws_near(mode, 0.8, self.settings.draws), &self.widths.clone());
        let mut best = 0.0;
        for round in 1..=MAX_ROUNDS {
            let recent: Vec<&Example> = runs.iter().rev().take(3).flatten().collect();
            if recent.len() <= self.widths.len() + 1 {
                break;
            }
            let surrogate = Surrogate::new(&recent, &self.widths);
            let has_converged = self.on_surrogate(&surrogate, |density, rng| {
                chains.converge(density, MAX_STEPS[0], rng)
            })?;
            let judged = self.judge(&chains, 0..CHECKED.min(chains.points.len()))?;
            let ln_weights = finite_ln_weights(&judged);
            let outside = chains.points.iter().filter(|own| surrogate.penalty(own) > 0.0).count();
            let is_inside = outside as f64 <= NEARLY_NONE * chains.points.len() as f64;
            let worth =
                Weights::from_logarithms(&ln_weights).effective() / ln_weights.len().max(1) as f64;
            // Another round costs less than weights that fail, so the first ones ask for more.
            let is_early = round <= EARLY_ROUNDS;
            let has_stalled = !is_early && worth > 0.2 && worth < 1.1 * best;
            let [wanted, min_effective] =
                if is_early { EARLY_DEMANDS } else { [GOOD_ENOUGH, MIN_EFFECTIVE] };
            let mut new = examples(judged.iter().map(|own| own.draw.clone()));
            if is_inside
                && is_never_far_off(&judged)
                && (worth > wanted || has_stalled)
                && let Some(sample) = self.finish(
                    &mut chains,
                    &surrogate,
                    has_converged.then_some(judged),
                    min_effective,
                )?
            {
                return Ok(sample);
            }
            new.extend(self.runs_around(&chains, count)?);
            runs.push(new);
            best = worth.max(best);
        }
        self.on_the_model(chains)
    }

    /// Runs the model at the first `count` chains, each moved away from the middle.
    fn runs_around(&mut self, chains: &Chains, count: usize) -> Result<Vec<Example>, Stopped> {
        let transport = Transport::of(&chains.points, &self.widths);
        let widened = |(index, point): (usize, &Vec<f64>)| {
            // A chain that serves twice is moved by another amount.
            let factor = 1.0 + (WIDER - 1.0) / (1 + index / chains.points.len()) as f64;
            let moved = transport
                .back(&transport.forward(point).iter().map(|own| factor * own).collect::<Vec<_>>());
            if self.target.ln_prior(&moved[..self.widths.len()]).is_finite() {
                moved
            } else {
                point.clone()
            }
        };
        let points: Vec<Vec<f64>> =
            chains.points.iter().rev().cycle().take(count).enumerate().map(widened).collect();
        self.runs(&points)
    }

    fn runs(&mut self, points: &[Vec<f64>]) -> Result<Vec<Example>, Stopped> {
        self.report(Stage::Learning, 0.1)?;
        Ok(examples(self.exact(points)?.into_iter()))
    }

    /// A draw at each point, by the model itself.
    fn exact(&self, points: &[Vec<f64>]) -> Result<Vec<Draw>, Stopped> {
        let draw = |(chain, (point, prediction)): (usize, (&Vec<f64>, Option<Vec<f64>>))| Draw {
            ln_density: ln_density(self.target, point, |_| prediction.clone()),
            point: point.clone(),
            prediction: prediction.unwrap_or_default(),
            chain,
        };
        Ok(points.iter().zip(predictions(self.target, points)?).enumerate().map(draw).collect())
    }

    /// Does some `work` on chains with the density of a surrogate.
    fn on_surrogate(
        &mut self,
        surrogate: &Surrogate,
        work: impl FnOnce(&mut Density<'_>, &mut Rng) -> Result<bool, Stopped>,
    ) -> Result<bool, Stopped> {
        const CHUNK: usize = 64;
        let (target, threads, mut rng) = (self.target, self.settings.threads, self.rng.clone());
        let at = |point: &Vec<f64>| {
            ln_density(target, point, |own| Some(surrogate.predict(own))) - surrogate.penalty(point)
        };
        let mut density = |points: &[Vec<f64>]| {
            self.report(Stage::Mixing, 0.003)?;
            Ok(epigrowth_parallel::map(threads, points.chunks(CHUNK), |own| {
                own.iter().map(at).collect::<Vec<_>>()
            })
            .concat())
        };
        let has_converged = work(&mut density, &mut rng);
        self.rng = rng;
        has_converged
    }

    /// Runs the model where some of the chains are.
    fn judge(
        &mut self,
        chains: &Chains,
        range: std::ops::Range<usize>,
    ) -> Result<Vec<Judged>, Stopped> {
        self.report(Stage::Checking, 0.15)?;
        let judged = |(draw, chain): (Draw, usize)| Judged {
            ln_weight: draw.ln_density - chains.ln_densities[chain],
            draw: Draw { chain, ..draw },
        };
        Ok(self.exact(&chains.points[range.clone()])?.into_iter().zip(range).map(judged).collect())
    }

    /// The draws of a surrogate, if they can be vouched for and are worth the share `min_effective` of their number.
    ///
    /// The first chains have been `judged` if they had converged.
    fn finish(
        &mut self,
        chains: &mut Chains,
        surrogate: &Surrogate,
        judged: Option<Vec<Judged>>,
        min_effective: f64,
    ) -> Result<Option<Sample>, SampleError> {
        let count = chains.points.len();
        let mut judged = match judged {
            Some(judged) if chains.mix_fast() => judged,
            _ => {
                let settle = |density: &mut Density<'_>, rng: &mut Rng| {
                    Ok((judged.is_some() || chains.converge(density, MAX_STEPS[1], rng)?)
                        && chains.confirm(density, [0, MAX_STEPS[1]], rng)?)
                };
                // Chains that cannot mix on the surrogate would not on the model.
                if !self.on_surrogate(surrogate, settle)? {
                    return Err(SampleError::NotConverged);
                }
                self.judge(chains, 0..CHECKED.min(count))?
            }
        };
        if is_faultless(surrogate, &judged) {
            let draw = |(chain, (point, &ln_density)): (usize, (&Vec<f64>, &f64))| Draw {
                point: point.clone(),
                prediction: surrogate.predict(point),
                ln_density,
                chain,
            };
            let draws =
                chains.points.iter().zip(&chains.ln_densities).enumerate().map(draw).collect();
            return Ok(Some(Sample { draws, method: Method::Surrogate, pareto_k: None, modes: 1 }));
        }
        judged.extend(self.judge(chains, judged.len()..count)?);
        if !is_never_far_off(&judged) {
            return Ok(None);
        }
        let weights = |judged: &[Judged]| {
            Weights::from_logarithms(&judged.iter().map(|own| own.ln_weight).collect::<Vec<_>>())
        };
        for states in 1..MAX_STATES {
            let (effective, enough) = (weights(&judged).effective(), GOOD_ENOUGH * count as f64);
            let is_hopeless =
                effective * (MAX_STATES as f64) < MIN_EFFECTIVE * (states * count) as f64;
            let go_on = |density: &mut Density<'_>, rng: &mut Rng| {
                chains.converge(density, MAX_STEPS[1], rng)
            };
            if effective >= enough || is_hopeless || !self.on_surrogate(surrogate, go_on)? {
                break;
            }
            judged.extend(self.judge(chains, 0..count)?);
        }
        judged.sort_by_key(|own| own.draw.chain);
        let weights = weights(&judged);
        let draws = weights
            .resampled(count, &mut self.rng)
            .into_iter()
            .map(|index| judged[index].draw.clone())
            .collect();
        let sample = Sample {
            draws,
            method: Method::ImportanceSampling,
            pareto_k: weights.pareto_k(),
            modes: 1,
        };
        let is_enough =
            |index: usize| sample.effective_draws(index) >= min_effective * count as f64;
        Ok((weights.have_light_tail() && (0..self.widths.len()).all(is_enough)).then_some(sample))
    }

    /// The draws of the chains, once they have converged on the model itself.
    fn on_the_model(&mut self, mut chains: Chains) -> Result<Sample, SampleError> {
        let (max_steps, mut rng) = (self.settings.max_exact_steps, self.rng.clone());
        let mut density = |points: &[Vec<f64>]| {
            self.report(Stage::Checking, 0.01)?;
            Ok(self.exact(points)?.iter().map(|draw| draw.ln_density).collect())
        };
        if !(chains.converge(&mut density, max_steps, &mut rng)?
            && chains.confirm(&mut density, [MIN_EXACT_STEPS, max_steps], &mut rng)?)
        {
            return Err(SampleError::NotConverged);
        }
        self.rng = rng;
        Ok(Sample {
            draws: self.exact(&chains.points)?,
            method: Method::Chains,
            pareto_k: None,
            modes: 1,
        })
    }
}

/// What a surrogate can learn from some draws.
fn examples(draws: impl Iterator<Item = Draw>) -> Vec<Example> {
    let possible = draws.filter(|draw| draw.ln_density.is_finite());
    possible.map(|draw| Example { point: draw.point, values: draw.prediction }).collect()
}

/// The logarithms of the weights of the draws at which the model predicts anything.
fn finite_ln_weights(judged: &[Judged]) -> Vec<f64> {
    judged.iter().map(|own| own.ln_weight).filter(|own| own.is_finite()).collect()
}

/// Whether a surrogate is nearly nowhere far wrong.
///
/// Where its ridge strays from the model's, its draws get no weight, and the mass that they miss shows in no large one.
fn is_never_far_off(judged: &[Judged]) -> bool {
    const FAR: f64 = 2.5;
    let mut sorted = finite_ln_weights(judged);
    sorted.sort_by(f64::total_cmp);
    let far_off = sorted.iter().filter(|own| (*own - sorted[sorted.len() / 2]).abs() > FAR);
    far_off.count() as f64 <= NEARLY_NONE * sorted.len() as f64
}

/// Whether a surrogate's errors, in the density and in each prediction, are slight beside the spread of the draws.
fn is_faultless(surrogate: &Surrogate, judged: &[Judged]) -> bool {
    /// An error that is slight in any prediction.
    const SLIGHT: f64 = 1e-3;
    let guesses: Vec<Vec<f64>> =
        judged.iter().map(|own| surrogate.predict(&own.draw.point)).collect();
    let is_close = |index: usize| {
        let exact = judged.iter().map(|own| own.draw.prediction[index]);
        let (bias, scatter) =
            mean_and_sd(exact.clone().zip(&guesses).map(|(exact, guess)| guess[index] - exact));
        bias.hypot(scatter) <= HARMLESS_ERROR * mean_and_sd(exact).1 + SLIGHT
    };
    mean_and_sd(judged.iter().map(|own| own.ln_weight)).1 <= HARMLESS_ERROR
        && (0..guesses[0].len()).all(is_close)
}

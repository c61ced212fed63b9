//! Many Markov chains, each half of which shapes the proposals of the other.
//!
//! A step is preconditioned Crank-Nicolson for Student's t (Grumitt, Karamanis and Seljak 2024), in the coordinates of a
//! [`Transport`]. Where that map is good, a step is an independent draw. Where it is not, the steps shorten.

use epigrowth_linalg::dot;
use rand::RngExt;
use rand_distr::{ChiSquared, Distribution};

use crate::transport::Transport;
use crate::{Rng, Stopped, mean_and_sd, normals};

/// The logarithm of a density at each of some points.
pub(crate) type Density<'a> = dyn FnMut(&[Vec<f64>]) -> Result<Vec<f64>, Stopped> + 'a;

#[derive(Clone)]
pub(crate) struct Chains {
    pub(crate) points: Vec<Vec<f64>>,
    pub(crate) ln_densities: Vec<f64>,
    /// The widths of the parameters' priors.
    widths: Vec<f64>,
    /// The typical length of a step. One of 1 or more forgets where it began.
    step: f64,
    /// The steps that the chains last took to forget where they were.
    memory: usize,
}

/// The steps that a half takes with one map.
const STEPS_IN_TURN: usize = 4;
/// Chains that forget within so many steps take nearly independent draws.
const FAST: usize = 16;
const ACCEPTANCE: f64 = 0.33;
/// The chains have forgotten where they were once no correlation with that is above this.
const FORGOTTEN: f64 = 0.2;
/// Two states of the chains agree if no mean differs by more than so many standard errors.
const AGREEMENT: f64 = 3.5;

impl Chains {
    pub(crate) fn new(points: Vec<Vec<f64>>, widths: &[f64]) -> Self {
        Self { points, ln_densities: Vec::new(), widths: widths.to_vec(), step: 1.0, memory: 0 }
    }

    /// Runs until the chains have forgotten a state that had the same distribution as their last.
    ///
    /// Returns whether that came about within `max_steps`.
    pub(crate) fn converge(
        &mut self,
        density: &mut Density<'_>,
        max_steps: usize,
        rng: &mut Rng,
    ) -> Result<bool, Stopped> {
        self.ln_densities = density(&self.points)?;
        let (mut earlier, mut since) = (self.statistics(), 0);
        for steps in (0..max_steps).step_by(STEPS_IN_TURN) {
            if !self.ln_densities.iter().any(|own| own.is_finite()) {
                break;
            } else if self.replace_stragglers(rng) {
                (earlier, since) = (self.statistics(), steps);
            }
            for half in [0, 1] {
                self.take_turn(half, density, rng)?;
            }
            let later = self.statistics();
            let pairs = || earlier.iter().zip(&later);
            if steps > since
                && pairs().all(|(earlier, later)| correlation(earlier, later) < FORGOTTEN)
            {
                if pairs().all(|(earlier, later)| agree(earlier, later)) {
                    self.memory = steps + STEPS_IN_TURN - since;
                    return Ok(true);
                }
                (earlier, since) = (later, steps);
            }
        }
        Ok(false)
    }

    /// Whether the chains mix so fast that no part of the posterior can lag behind the rest.
    pub(crate) fn mix_fast(&self) -> bool {
        self.memory <= FAST
    }

    /// Runs chains that seem to have converged for ever longer, until their distribution stays the same.
    ///
    /// A tail fills more slowly than the bulk mixes. Returns whether that came about within `max_steps`.
    pub(crate) fn confirm(
        &mut self,
        density: &mut Density<'_>,
        [min_steps, max_steps]: [usize; 2],
        rng: &mut Rng,
    ) -> Result<bool, Stopped> {
        let mut steps = min_steps.max(2 * self.memory);
        while steps <= max_steps {
            let earlier = self.statistics();
            for half in (0..2 * steps / STEPS_IN_TURN).map(|turn| turn % 2) {
                self.take_turn(half, density, rng)?;
            }
            if earlier.iter().zip(&self.statistics()).all(|(earlier, later)| agree(earlier, later))
            {
                return Ok(true);
            }
            steps *= 2;
        }
        Ok(false)
    }

    /// Each coordinate of all the chains, and their densities.
    fn statistics(&self) -> Vec<Vec<f64>> {
        let coordinate = |index: usize| self.points.iter().map(|point| point[index]).collect();
        (0..self.points[0].len()).map(coordinate).chain([self.ln_densities.clone()]).collect()
    }

    /// Moves each chain whose density is lower than chance could make it to where another is. Returns whether any was.
    fn replace_stragglers(&mut self, rng: &mut Rng) -> bool {
        let mut sorted = self.ln_densities.clone();
        sorted.retain(|own| own.is_finite());
        sorted.sort_by(f64::total_cmp);
        let least =
            sorted[sorted.len() * 3 / 4] - 25.0 - 6.0 * (self.points[0].len() as f64).sqrt();
        let (sound, stragglers): (Vec<usize>, Vec<usize>) =
            (0..self.points.len()).partition(|&chain| self.ln_densities[chain] >= least);
        for &chain in &stragglers {
            let other = sound[rng.random_range(0..sound.len())];
            self.points[chain] = self.points[other].clone();
            self.ln_densities[chain] = self.ln_densities[other];
        }
        !stragglers.is_empty()
    }

    /// Moves one half of the chains.
    fn take_turn(
        &mut self,
        half: usize,
        density: &mut Density<'_>,
        rng: &mut Rng,
    ) -> Result<(), Stopped> {
        let middle = self.points.len() / 2;
        let halves = [0..middle, middle..self.points.len()];
        let transport = Transport::of(&self.points[halves[1 - half].clone()], &self.widths);
        let points = &mut self.points[halves[half].clone()];
        let ln_densities = &mut self.ln_densities[halves[half].clone()];
        let mut positions: Vec<Vec<f64>> =
            points.iter().map(|point| transport.forward(point)).collect();
        for _ in 0..STEPS_IN_TURN {
            let proposals: Vec<Vec<f64>> =
                positions.iter().map(|own| proposal(own, self.step, rng)).collect();
            let proposed: Vec<Vec<f64>> = proposals.iter().map(|own| transport.back(own)).collect();
            let found = density(&proposed)?;
            let mut accepted = 0.0;
            for (chain, ((position, point), ln_density)) in
                proposals.into_iter().zip(proposed).zip(found).enumerate()
            {
                let gain = ln_density - ln_student(&position) - ln_densities[chain]
                    + ln_student(&positions[chain]);
                if rng.random::<f64>().ln() < gain {
                    (positions[chain], points[chain], ln_densities[chain]) =
                        (position, point, ln_density);
                    accepted += 1.0;
                }
            }
            self.step = (self.step * (1.5 * (accepted / points.len() as f64 - ACCEPTANCE)).exp())
                .clamp(1e-4, 3.0);
        }
        Ok(())
    }
}

/// The degrees of freedom of the t distribution that the steps keep, which has heavier tails than most posteriors.
fn freedom(position: &[f64]) -> f64 {
    6.0 + position.len() as f64
}

/// The logarithm of that distribution's density, but for a constant.
pub(crate) fn ln_student(position: &[f64]) -> f64 {
    let freedom = freedom(position);
    -(freedom + position.len() as f64) / 2.0 * (dot(position, position) / freedom).ln_1p()
}

/// A step of a random length, so that a chain can leave a place where the typical one is too long.
fn proposal(position: &[f64], step: f64, rng: &mut Rng) -> Vec<f64> {
    let length = (step * rng.random_range(-1.0..0.5_f64).exp()).min(1.0);
    let freedom = freedom(position);
    let divisor =
        ChiSquared::new(freedom + position.len() as f64).map_or(freedom, |own| own.sample(rng));
    let (kept, spread) = (
        (1.0 - length * length).sqrt(),
        length * ((freedom + dot(position, position)) / divisor).sqrt(),
    );
    position
        .iter()
        .zip(normals(position.len(), rng))
        .map(|(own, noise)| kept * own + spread * noise)
        .collect()
}

fn correlation(one: &[f64], other: &[f64]) -> f64 {
    let [(mean, sd), (other_mean, other_sd)] =
        [one, other].map(|own| mean_and_sd(own.iter().copied()));
    let products = one.iter().zip(other).map(|(one, other)| (one - mean) * (other - other_mean));
    products.sum::<f64>() / (one.len() as f64 * sd * other_sd).max(f64::MIN_POSITIVE)
}

/// Whether the chains had the same mean, the same spread and the same tails at two times.
fn agree(earlier: &[f64], later: &[f64]) -> bool {
    let mut sorted = [earlier, later].concat();
    sorted.sort_by(f64::total_cmp);
    let [low, centre, high] = [1, 100, 199].map(|part| sorted[sorted.len() * part / 200]);
    let is_steady = |statistic: &dyn Fn(f64) -> f64| {
        let (change, sd) = mean_and_sd(
            earlier
                .iter()
                .zip(later)
                .map(|(&earlier, &later)| statistic(later) - statistic(earlier)),
        );
        change.abs() <= AGREEMENT * sd / (later.len() as f64).sqrt()
    };
    is_steady(&|value| value)
        && is_steady(&|value| (value - centre).abs())
        && is_steady(&|value| f64::from(value < low))
        && is_steady(&|value| f64::from(value > high))
}

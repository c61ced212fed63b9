//! Trial runs from one seed each, which show how large a model's small and large outbreaks are.
//!
//! They have random numbers of their own, so what they show depends only on the model and its number of people.

use std::iter::successors;

use epigrowth_lotka_euler as lotka_euler;
use epigrowth_model::{Error, Model};
use epigrowth_profile::Fineness;
use epigrowth_simulation::{Epidemic, FinitePopulation, Infection, Random, RevealedEpidemic};

use crate::population::{Edges, Population};

/// The sizes of some trial runs.
pub(super) struct Pilot {
    /// The cases of each run beyond its seed, rising.
    sizes: Vec<u64>,
    /// A run was stopped at this many.
    cap: u64,
    /// Roughly 1 / the time of a generation.
    pub(super) pace: f64,
}

/// The valley between the small sizes and the large ones.
#[derive(Clone, Copy)]
pub(super) struct Valley {
    pub(super) size: f64,
    /// The runs near that size, for each run beyond them.
    pub(super) overlap: f64,
}

/// A size is near another if it lies within this factor of it.
pub(super) const NEAR: f64 = 1.5;
const MAX_RUNS: u64 = 4000;
/// The runs end once their infections are this many times those of the largest, and have cost the second number.
const LARGE_RUNS: u64 = 20;
const MIN_WORK: f64 = 60_000.0;
const FIRST_STREAM: u64 = 1 << 60;
/// At the epidemic threshold, where sizes have no valley, the overlap is 1/2 or more everywhere.
const MAX_OVERLAP: f64 = 0.3;
const GAP: f64 = 0.03;

impl Pilot {
    /// Runs that stop at `cap` cases. `cost` is the work of one infection.
    pub(super) fn run(
        model: &Model,
        population: &Population<'_>,
        finite_population: Option<&FinitePopulation>,
        cap: u64,
        cost: f64,
    ) -> Result<Self, Error> {
        let samplers = model.system().profiles().map(|own| own.sampler(Fineness::default()));
        let mut samplers = samplers.collect::<Result<Vec<_>, _>>().map_err(Error::of_sampling)?;
        let step = model.time_step();
        let drawn = match (&population.edges, finite_population) {
            (Edges::Random(graphs), None) => {
                Some(graphs.draw(Random::new(0, FIRST_STREAM - 1).bits()).0)
            }
            _ => None,
        };
        let mut pilot = Self { sizes: Vec::new(), cap, pace: 0.0 };
        let mut infections = 0;
        let mut largest = 0;
        for run in 0..MAX_RUNS {
            let random = Random::new(0, FIRST_STREAM + run);
            let (size, time) = if let Some(finite_population) = finite_population {
                follow(
                    RevealedEpidemic::new(finite_population, 1, &mut samplers, step, random),
                    cap,
                )
            } else {
                let mixing = population.mixing(drawn.as_ref());
                follow(Epidemic::new(mixing, 1, &mut *samplers[0], random).in_steps(step), cap)
            }?;
            if size > largest && time > 0.0 {
                pilot.pace = 2.0 * (size as f64).ln_1p() / time;
            }
            largest = largest.max(size);
            pilot.sizes.push(size);
            infections += size;
            if infections >= LARGE_RUNS * largest && cost * infections as f64 >= MIN_WORK {
                break;
            }
        }
        pilot.sizes.sort_unstable();
        Ok(pilot)
    }

    pub(super) fn is_capped(&self) -> bool {
        self.sizes.last() == Some(&self.cap)
    }

    /// The size of the outbreak that the median case is in.
    pub(super) fn typical_size(&self) -> f64 {
        let mut left = self.sizes.iter().sum::<u64>() / 2;
        let passes_half = |size: &&u64| {
            left = left.saturating_sub(**size);
            left == 0
        };
        self.sizes.iter().find(passes_half).map_or(0.0, |&size| size as f64)
    }

    fn below(&self, size: f64) -> &[u64] {
        &self.sizes[..self.sizes.partition_point(|&own| (own as f64) < size)]
    }

    /// The share of the runs that reached `size`.
    pub(super) fn share_from(&self, size: f64) -> f64 {
        1.0 - self.below(size).len() as f64 / self.sizes.len() as f64
    }

    /// The mean size of the runs that stayed below `size`.
    pub(super) fn mean_below(&self, size: f64) -> f64 {
        let small = self.below(size);
        small.iter().sum::<u64>() as f64 / small.len().max(1) as f64
    }

    /// The least size from which 99 in 100 runs went on to `size`.
    pub(super) fn safe_size(&self, size: f64) -> f64 {
        let small = self.below(size);
        let allowed = (self.sizes.len() - small.len()) / 100;
        small.iter().nth_back(allowed).map_or(1.0, |&own| own as f64 + 1.0)
    }

    /// The size, of `min` or more, that has fewest runs near it for each one beyond, if that is few enough.
    pub(super) fn valley(&self, min: f64) -> Option<Valley> {
        let at = |size: f64| {
            let [small, not_large] = [size / NEAR, size * NEAR].map(|own| self.below(own).len());
            // Two more runs near it keep a chance gap among the last few from passing for a valley.
            let overlap = (not_large - small + 2) as f64 / (self.sizes.len() - not_large) as f64;
            Valley { size, overlap }
        };
        let typical = self.typical_size();
        let sizes = successors(Some(min.max(typical / 30.0).max(2.0)), |size| Some(1.1 * size));
        // Far below the large outbreaks, only a real gap is a valley.
        let is_plausible = |own: &Valley| own.size >= typical / 4.0 || own.overlap < GAP;
        let sizes = sizes.take_while(|&size| size < self.cap as f64);
        let valleys: Vec<_> = sizes.map(at).filter(is_plausible).collect();
        let min = valleys.iter().map(|own| own.overlap).fold(MAX_OVERLAP, f64::min);
        // The floor of a valley is flat, so this takes its middle.
        let floor: Vec<_> = valleys.into_iter().filter(|own| own.overlap <= 1.25 * min).collect();
        floor.get(floor.len() / 2).copied().filter(|_| min < MAX_OVERLAP)
    }
}

/// The cases beyond the seed, up to `cap`, and the time of the last.
fn follow(
    epidemic: impl Iterator<Item = Result<Infection, lotka_euler::Error>>,
    cap: u64,
) -> Result<(u64, f64), Error> {
    let mut cases = (0..=cap).zip(epidemic);
    cases.try_fold((0, 0.0), |_, (size, case)| Ok((size, case.map_err(Error::of_sampling)?.time)))
}

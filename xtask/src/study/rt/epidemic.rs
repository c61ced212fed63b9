//! Epidemics with a known R, simulated in parts of a day and reported as real ones are.

use std::f64::consts::TAU;

use anyhow::Result;
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, Poisson, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The days that are counted, and those that follow.
pub(super) const DAYS: usize = 120;
pub(super) const AHEAD: usize = 14;
/// The mean and the standard deviation of the generation interval, and of the delay to a count.
pub(super) const GENERATION: [f64; 2] = [5.0, 2.0];
pub(super) const DELAY: [f64; 2] = [7.0, 3.0];
/// The days before the first count.
const LEAD: usize = 30;
const WEEK: [f64; 7] = [1.25, 1.15, 1.1, 1.05, 1.0, 0.8, 0.65];
/// The share of infections that are counted.
const COUNTED: f64 = 0.2;
/// Infections are simulated in so many parts of a day.
const PARTS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) enum Course {
    Smooth,
    Sudden,
    Wandering,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    pub(super) course: Course,
    /// The geometric mean of the daily counts.
    pub(super) cases: f64,
    pub(super) has_delay: bool,
}

/// R and the count of each day, from the first that is counted.
pub(super) struct Epidemic {
    pub(super) reproduction: Vec<f64>,
    pub(super) counts: Vec<f64>,
}

impl Course {
    /// The logarithm of R on each day, which is 0 on average.
    fn draw(self, random: &mut impl RngExt) -> Vec<f64> {
        let days = 0..LEAD + DAYS + AHEAD;
        let values: Vec<f64> = match self {
            Self::Smooth => {
                let [size, period, phase] =
                    [0.15..0.3, 50.0..100.0, 0.0..TAU].map(|range| random.random_range(range));
                days.map(|day| size * (TAU * day as f64 / period + phase).sin()).collect()
            }
            Self::Sudden => {
                let (mut values, mut side) = (Vec::new(), if random.random() { 1.0 } else { -1.0 });
                while values.len() < days.end {
                    side = -side;
                    values.resize(
                        values.len() + random.random_range(20..45),
                        side * random.random_range(0.12..0.3),
                    );
                }
                values[days].to_vec()
            }
            Self::Wandering => {
                let mut value = 0.0;
                days.map(|_| {
                    value = 0.97 * value + 0.035 * random.sample::<f64, _>(StandardNormal);
                    value
                })
                .collect()
            }
        };
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.iter().map(|value| value - mean).collect()
    }
}

impl Epidemic {
    /// Half of the seeds give a weekly rhythm, and the overdispersion ranges from slight to strong.
    pub(super) fn new(setting: Setting, seed: u64) -> Result<Self> {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let reproduction: Vec<f64> =
            setting.course.draw(random).into_iter().map(f64::exp).collect();
        let expected = renew(&reproduction, 1.0, Ok)?;
        let level = (expected[PARTS * LEAD..].iter().map(|own| own.ln()).sum::<f64>()
            / (PARTS * (DAYS + AHEAD)) as f64)
            .exp();
        let first = setting.cases / COUNTED / PARTS as f64 / level;
        let infections = renew(&reproduction, first, |mean| poisson(mean, random))?;
        let delay = if setting.has_delay { weights(DELAY) } else { vec![1.0] };
        let overdispersion: f64 = [0.005, 0.02, 0.08][seed as usize % 3];
        let noise = Gamma::new(overdispersion.recip(), overdispersion)?;
        let count = |day: usize| {
            let due: f64 = (PARTS * day..PARTS * (day + 1))
                .map(|part| convolved(&infections[..=part], &delay))
                .sum();
            let level = if seed.is_multiple_of(2) { WEEK[day % 7] } else { 1.0 };
            poisson(COUNTED * level * due * random.sample(noise), random)
        };
        Ok(Self {
            counts: (LEAD..reproduction.len()).map(count).collect::<Result<_>>()?,
            reproduction: reproduction[LEAD..].to_vec(),
        })
    }
}

/// The infections in each part of a day, after a steady level of `first`, each drawn about its mean.
fn renew(
    reproduction: &[f64],
    first: f64,
    mut draw: impl FnMut(f64) -> Result<f64>,
) -> Result<Vec<f64>> {
    let generation = &weights(GENERATION)[1..];
    let mut infections = vec![first; generation.len()];
    for part in 0..PARTS * reproduction.len() {
        infections.push(draw(reproduction[part / PARTS] * convolved(&infections, generation))?);
    }
    Ok(infections.split_off(generation.len()))
}

fn convolved(values: &[f64], weights: &[f64]) -> f64 {
    values.iter().rev().zip(weights).map(|(value, weight)| value * weight).sum()
}

/// A gamma density at each part of a day.
fn weights([mean, sd]: [f64; 2]) -> Vec<f64> {
    let times = (0..30 * PARTS).map(|part| part as f64 / PARTS as f64);
    let density: Vec<f64> = times
        .map(|time| time.powf((mean / sd).powi(2) - 1.0) * (-time * mean / (sd * sd)).exp())
        .collect();
    let total: f64 = density.iter().sum();
    density.iter().map(|own| own / total).collect()
}

fn poisson(mean: f64, random: &mut impl RngExt) -> Result<f64> {
    Ok(if mean > 0.0 { random.sample(Poisson::new(mean)?) } else { 0.0 })
}

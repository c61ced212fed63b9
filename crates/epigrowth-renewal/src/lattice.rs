//! The equations from step to step, where every kernel has only point masses.

use epigrowth_profile::Masses;

use crate::cumulative_incidence::{CumulativeIncidence, Shape};
use crate::{Equations, MAX_WORK, SolveError};

/// The most steps that the latest time may span. With no common step that is so long, times are rounded.
const MAX_LAGS: f64 = 2048.0;
/// A time is a multiple of a step if it is within this share of the latest time.
const TOLERANCE: f64 = 1e-10;
/// The most rounds for the masses at time 0 to settle.
const MAX_ROUNDS: usize = 100_000;
const MAX_VALUES: usize = 50_000_000;

/// A mass, so many steps late.
struct Lag {
    steps: usize,
    mass: f64,
}

/// The evenly spaced times at which a solution jumps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub(crate) step: f64,
    /// The steps that a slope is taken over.
    pub(crate) window: usize,
    /// Whether some jumps belong between the steps.
    pub(crate) is_rounded: bool,
}

impl Lattice {
    /// The longest step that all the times of these kernels are multiples of, or else a fine one.
    pub(crate) fn of(kernels: &[Masses]) -> Self {
        let times = || kernels.iter().flat_map(|kernel| &kernel.times).copied();
        let latest = times().fold(0.0, f64::max);
        let common = times().fold(latest, |step, time| common_step(step, time, TOLERANCE * latest));
        let is_rounded = common * MAX_LAGS < latest;
        let step = match latest {
            0.0 => 1.0,
            _ if is_rounded => latest / MAX_LAGS,
            _ => latest / (latest / common).round(),
        };
        let window =
            (min_gap(times(), TOLERANCE * latest) / step).round().clamp(1.0, MAX_LAGS) as usize;
        Self { step, window, is_rounded }
    }

    /// The series that has these values at the steps.
    pub(crate) fn series(self, values: Vec<f64>) -> CumulativeIncidence {
        let Self { step, window, is_rounded } = self;
        CumulativeIncidence(Shape::Steps { step, window, values, is_rounded })
    }
}

pub(crate) fn solve(
    equations: &impl Equations,
    kernels: &[Masses],
) -> Result<Vec<CumulativeIncidence>, SolveError> {
    let lattice = Lattice::of(kernels);
    let kernels: Vec<Vec<Lag>> = kernels.iter().map(|kernel| lags(kernel, lattice.step)).collect();
    let is_at_once = kernels.iter().flatten().any(|lag| lag.steps == 0);
    let work: usize = equations.terms().iter().map(|term| 4 * kernels[term.kernel].len()).sum();

    let mut series = vec![Vec::new(); equations.series()];
    let mut values = vec![0.0; equations.series()];
    let mut terms = vec![0.0; equations.terms().len()];
    for now in 0.. {
        if now as u64 * work as u64 > MAX_WORK || now * values.len() > MAX_VALUES {
            return Err(SolveError::TooLong);
        }
        series.iter_mut().zip(&values).for_each(|(own, &value)| own.push(value));
        for round in 0.. {
            for (sum, term) in terms.iter_mut().zip(equations.terms()) {
                let begun = kernels[term.kernel].iter().take_while(|lag| lag.steps <= now);
                *sum = begun.map(|lag| lag.mass * series[term.series][now - lag.steps]).sum();
            }
            equations.respond(&terms, &mut values);
            let mut is_settled = true;
            for (own, &value) in series.iter_mut().zip(&values) {
                is_settled &=
                    (value - std::mem::replace(&mut own[now], value)).abs() <= 1e-14 * value;
            }
            if is_settled || !is_at_once {
                break;
            } else if round == MAX_ROUNDS {
                return Err(SolveError::TooSudden);
            }
        }
        let is_level = |own: &Vec<f64>| {
            now > MAX_LAGS as usize + 1 && own[now] <= own[now - MAX_LAGS as usize - 1]
        };
        if equations.is_over(&values) || series.iter().all(is_level) {
            break;
        }
    }
    Ok(series.into_iter().map(|values| lattice.series(values)).collect())
}

/// The longest step that all the times of some point masses are multiples of, or else a fine one.
pub fn common_step_of(masses: &Masses) -> f64 {
    Lattice::of(std::slice::from_ref(masses)).step
}

/// Between two different times, of which one may be 0.
fn min_gap(times: impl Iterator<Item = f64>, tolerance: f64) -> f64 {
    let mut times: Vec<f64> = times.chain([0.0]).collect();
    times.sort_by(f64::total_cmp);
    let gaps = times.array_windows().map(|[earlier, later]| later - earlier);
    gaps.filter(|&gap| gap > tolerance).reduce(f64::min).unwrap_or(0.0)
}

/// By Euclid's algorithm.
fn common_step(mut one: f64, mut other: f64, tolerance: f64) -> f64 {
    while other > tolerance {
        (one, other) = (other, (one - other * (one / other).round()).abs());
    }
    one
}

/// A time between two steps is shared between them, so that its mean stays as it is.
fn lags(kernel: &Masses, step: f64) -> Vec<Lag> {
    let mut masses = vec![0.0; MAX_LAGS as usize + 2];
    for (time, mass) in kernel.times.iter().zip(&kernel.masses) {
        let steps = time / step;
        let steps = if (steps - steps.round()).abs() < 1e-6 { steps.round() } else { steps };
        masses[steps as usize] += mass * (1.0 - steps.fract());
        masses[steps as usize + 1] += mass * steps.fract();
    }
    let lags = masses.into_iter().enumerate().map(|(steps, mass)| Lag { steps, mass });
    lags.filter(|lag| lag.mass > 0.0).collect()
}

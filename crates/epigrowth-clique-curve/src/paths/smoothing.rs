//! Turns drawn times into a distribution that a solver can follow, with the same moments and so the same growth rate.

use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Cumulative, Delay, Discrete, Masses, Measure};
use epigrowth_renewal::common_step_of;

#[derive(Clone, Copy, Debug)]
pub(super) enum Smoothing {
    /// The density is a polynomial on each of some pieces. Every route has the same, so that they have few corners.
    Pieces {
        /// The time before which no path has two steps.
        earliest: f64,
        /// The width of the first piece. Each other reaches twice as far from `earliest` as the one before.
        width: f64,
    },
    /// Contacts come only at the multiples of this step.
    Steps(f64),
}

/// The number of moments that each piece keeps.
const MOMENTS: usize = 6;
/// The error allowed in a cdf, which is far below that of the draws.
const TOLERANCE: f64 = 1e-9;

impl Smoothing {
    /// `pace` has the times of a case's first contact with anyone.
    pub(super) fn new(pace: &Measure) -> Self {
        match pace.atoms() {
            Some(atoms) => Self::Steps(common_step_of(&atoms)),
            None => {
                let first = pace.cdf().quantile(1e-9);
                let first = if first > 0.1 * pace.median() { first } else { 0.0 };
                Self::Pieces {
                    earliest: 2.0 * first,
                    width: 1.25 * (pace.cdf().quantile(0.6) - first),
                }
            }
        }
    }

    /// The sum of some `exact` measures, each times its weight, and of `drawn` masses, which may be negative.
    pub(super) fn sum(self, exact: &[(f64, &Measure)], drawn: &Masses) -> Result<Measure, Error> {
        let total = exact
            .iter()
            .map(|(weight, own)| weight * own.cdf().total())
            .chain(drawn.masses.iter().copied())
            .sum();
        if total <= 0.0 {
            return Ok(exact[0].1.clone());
        }
        let cdf = match self {
            Self::Pieces { earliest, width } => {
                let edge = |index: i32| {
                    earliest + if index > 0 { width * 2_f64.powi(index - 1) } else { 0.0 }
                };
                let latest = drawn.times.iter().copied().fold(0.0, f64::max);
                let pieces = (0..).take_while(|&index| edge(index) < latest).count() as i32;
                let pieces = Pieces::new((0..=pieces).map(edge).collect(), drawn);
                let corners = exact.iter().flat_map(|(_, own)| own.corners()).chain(&pieces.edges);
                let cdf = |time: f64| {
                    exact.iter().map(|(weight, own)| weight * own.cdf().at(time)).sum::<f64>()
                        + pieces.at(time)
                };
                let whole = cdf(f64::MAX);
                Cumulative::from_cdf_within(
                    TOLERANCE,
                    width,
                    &corners.copied().collect::<Vec<_>>(),
                    |time| cdf(time) / whole,
                )?
            }
            Self::Steps(step) => in_steps(step, exact, drawn)?,
        };
        Ok(Measure::new(&cdf, total))
    }
}

/// A density, by its Legendre moments on each piece.
struct Pieces {
    edges: Vec<f64>,
    moments: Vec<[f64; MOMENTS]>,
}

impl Pieces {
    fn new(edges: Vec<f64>, drawn: &Masses) -> Self {
        let mut pieces = Self { moments: vec![[0.0; MOMENTS]; edges.len() - 1], edges };
        for (&time, mass) in drawn.times.iter().zip(&drawn.masses) {
            let Some((piece, legendre)) = pieces.locate(time) else { break };
            pieces.moments[piece]
                .iter_mut()
                .zip(legendre)
                .for_each(|(moment, own)| *moment += mass * own);
        }
        pieces
    }

    /// The piece that is nearest to a time, if there is any, and each Legendre polynomial there.
    fn locate(&self, time: f64) -> Option<(usize, [f64; MOMENTS + 1])> {
        let piece = self.edges[1..]
            .partition_point(|&edge| edge < time)
            .min(self.moments.len().checked_sub(1)?);
        let x = (2.0 * (time - self.edges[piece]) / (self.edges[piece + 1] - self.edges[piece])
            - 1.0)
            .clamp(-1.0, 1.0);
        let mut legendre = [x; MOMENTS + 1];
        legendre[0] = 1.0;
        for order in 2..=MOMENTS {
            let k = order as f64;
            legendre[order] =
                ((2.0 * k - 1.0) * x * legendre[order - 1] - (k - 1.0) * legendre[order - 2]) / k;
        }
        Some((piece, legendre))
    }

    /// The mass by a time.
    fn at(&self, time: f64) -> f64 {
        let Some((piece, legendre)) = self.locate(time) else { return 0.0 };
        let integral = |order: usize| {
            (legendre[order + 1] - order.checked_sub(1).map_or(-1.0, |lower| legendre[lower])) / 2.0
        };
        let within =
            self.moments[piece].iter().enumerate().map(|(order, moment)| moment * integral(order));
        self.moments[..piece].iter().map(|moments| moments[0]).chain(within).sum()
    }
}

/// Shares each mass between the two nearest steps, so as to keep its mean.
fn in_steps(step: f64, exact: &[(f64, &Measure)], drawn: &Masses) -> Result<Cumulative, Error> {
    let mut masses: Vec<f64> = Vec::new();
    let atoms: Vec<(f64, Masses)> =
        exact.iter().map(|(weight, own)| (*weight, own.atoms().unwrap_or_default())).collect();
    for (weight, own) in atoms.iter().map(|(weight, own)| (*weight, own)).chain([(1.0, drawn)]) {
        for (time, mass) in own.times.iter().zip(&own.masses) {
            let steps = time / step;
            let steps = if (steps - steps.round()).abs() < 1e-6 { steps.round() } else { steps };
            masses.resize(masses.len().max(steps as usize + 2), 0.0);
            masses[steps as usize] += weight * mass * (1.0 - steps.fract());
            masses[steps as usize + 1] += weight * mass * steps.fract();
        }
    }
    // Where chance has made a late step negative, the one before it pays.
    for later in (1..masses.len()).rev() {
        masses[later - 1] += masses[later].min(0.0);
    }
    masses.iter_mut().for_each(|mass| *mass = mass.max(0.0));
    let times: Vec<f64> = (0..masses.len()).map(|steps| steps as f64 * step).collect();
    Delay::from(Discrete::new(&times, &masses).map_err(|_| Error::OutOfRange)?).cumulative()
}

#[test]
fn drawn_times_keep_their_transform() {
    let exponential =
        Measure::new(&Cumulative::from_cdf(1.0, &[], |t| 1.0 - (-t).exp()).unwrap(), 0.5);
    let drawn = Masses { times: vec![0.7, 1.9, 2.0, 5.5], masses: vec![0.1, 0.2, -0.05, 0.01] };
    let mut found = Masses::default();
    let sum = Smoothing::new(&exponential).sum(&[(2.0, &exponential)], &drawn).unwrap();
    // The masses of a span integrate only what is smooth over all of it.
    (0..40).map(f64::from).for_each(|from| sum.add_between(from, from + 1.0, &mut found));
    let discounted = |own: &Masses| {
        own.times.iter().zip(&own.masses).map(|(t, mass)| mass * (-0.3 * t).exp()).sum::<f64>()
    };
    let missed = discounted(&found) - 1.0 / 1.3 - discounted(&drawn);
    assert!(missed.abs() < 1e-6, "{missed}");
}

//! Finds the scales at which a result of the model meets a target, or else the bound that the result stays within.

use std::cell::Cell;
use std::iter::{once, successors};

use epigrowth_numerics::{Precision, Sample, Scan};

/// How far a calibration looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// The search stops at the first solution.
    Quick,
    /// The search goes on, in order to note a second solution.
    Thorough,
}

/// A search along x, the logarithm of a scale.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    /// The value that the result must have.
    pub(super) target: f64,
    /// The result's own error. A limit that comes this near the target does not meet it.
    pub(super) precision: Precision,
    /// A guess. Unless the result only rises, this should lie below the first solution.
    pub(super) start: f64,
    /// How far x may go each way.
    pub(super) range: [f64; 2],
    pub(super) shape: Shape,
    /// Once the result has risen past this, it never comes back to the target.
    pub(super) ceiling: f64,
    pub(super) search: Search,
}

/// What is known of how a result depends on x.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// The result never falls.
    Rising,
    /// The result may turn back, and is likeliest to do so around this x.
    TurningNear(f64),
    /// The result is close to x plus a constant at first, though it may turn back.
    Proportional,
}

/// Why a search found nothing.
pub(super) enum Miss<E> {
    /// The result could not be found anywhere.
    Failed(Option<E>),
    /// The result stays on one side of the target.
    Bounded(Bound),
}

/// The nearest that a result came to its target.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) x: f64,
    pub(super) value: f64,
    /// Whether the result was still nearing the target at the lowest x that could be tried.
    pub(super) is_open_below: bool,
    /// Whether the result was still nearing the target at the highest x that could be tried.
    pub(super) is_open_above: bool,
}

const FIRST_STEP: f64 = 0.4;

impl Walk {
    /// The least x at which `result` meets the target and that `is_real` accepts, and any second that was sought.
    pub(super) fn run<E>(
        &self,
        mut result: impl FnMut(f64) -> Result<f64, E>,
        is_real: impl Fn(f64) -> bool,
    ) -> Result<Vec<f64>, Miss<E>> {
        let largest = self.largest_residual();
        let is_past = Cell::new(false);
        let residual = |x| {
            let value = result(x)?;
            is_past.set(is_past.get() || value > self.ceiling);
            Ok((value - self.target).clamp(-largest, largest))
        };
        let start = self.start.clamp(self.range[0], self.range[1]);
        let mut scan = Scan::new(residual, start, self.precision);
        let first = scan.probe(start);
        let is_above = first.is_some_and(|first| first.residual > self.precision.noise);
        let is_below = first.is_some_and(|first| first.residual < -self.precision.noise);
        if first.is_some() && !is_above && !is_below {
            // The guess may be the solution itself, which shows only from both sides.
            self.path(start, first, -1.0).take(2).for_each(|x| _ = scan.probe(x));
        }
        let directions: &[f64] = match self.shape {
            Shape::Rising if is_above => &[-1.0],
            Shape::Rising if is_below => &[1.0],
            Shape::Proportional if is_above => &[-1.0, 1.0],
            _ => &[1.0, -1.0],
        };
        let wanted =
            if self.search == Search::Thorough && self.shape != Shape::Rising { 2 } else { 1 };

        let mut solutions: Vec<f64> = Vec::new();
        for &direction in directions {
            let mut path = self
                .path(start, first, direction)
                .take_while(|_| direction < 0.0 || !is_past.get());
            while solutions.len() < wanted {
                let earlier = solutions.first().copied();
                let is_near =
                    |x: &f64| earlier.is_none_or(|earlier| (x - earlier).abs() < self.reach());
                let Some(found) = scan.next_crossing(&mut path.by_ref().take_while(is_near)) else {
                    break;
                };
                // A jump across the target does not meet it.
                let is_met = found.best.residual.abs() <= 10.0 * self.precision.noise;
                solutions.extend((is_met && is_real(found.best.x)).then_some(found.best.x));
            }
            if !solutions.is_empty() {
                solutions.sort_by(f64::total_cmp);
                return Ok(solutions);
            }
        }
        let Some(nearest) = scan.nearest() else { return Err(Miss::Failed(scan.into_failure())) };
        Err(Miss::Bounded(Bound {
            x: nearest.x,
            value: self.target + nearest.residual,
            is_open_below: directions.contains(&-1.0) && self.is_nearing(scan.samples()),
            is_open_above: directions.contains(&1.0) && self.is_nearing(scan.samples().rev()),
        }))
    }

    /// How far beyond a first solution a second is sought. Extreme scales are slow, and describe no real infection.
    fn reach(&self) -> f64 {
        if self.shape == Shape::Proportional { 4.0 } else { 25.0 }
    }

    /// A residual is cut off at this, since an infinite value has only its sign to give.
    fn largest_residual(&self) -> f64 {
        1e16 * self.precision.noise
    }

    /// The values of x to try from `start`, where the result was `first`, to the end of the range.
    fn path(&self, start: f64, first: Option<Sample>, direction: f64) -> impl Iterator<Item = f64> {
        // A result that is a logarithm changes about as fast as x, so its first residual says how far to go.
        let gap = first.map_or(FIRST_STEP, |first| 1.5 * first.residual.abs());
        let step = move |x: f64| match self.shape {
            Shape::Rising => gap.clamp(0.05, FIRST_STEP) + (x - start).abs(),
            Shape::TurningNear(centre) => FIRST_STEP + ((x - centre).abs() - 8.0).max(0.0) / 3.0,
            Shape::Proportional if x == start => {
                gap.max(4.0 * self.precision.noise).min(FIRST_STEP)
            }
            Shape::Proportional => {
                (3.0 * (x - start).abs()).min(FIRST_STEP + (x - start).abs() / 3.0)
            }
        };
        let end = self.range[usize::from(direction > 0.0)];
        let onward = successors(Some(start), move |&x| Some(x + direction * step(x)));
        onward.take_while(move |&x| direction * (end - x) > 0.0).chain(once(end))
    }

    /// Whether the result was still nearing the target at the first of these samples, which run inward from one end.
    fn is_nearing(&self, samples: impl Iterator<Item = Sample> + Clone) -> bool {
        let Some((end, far)) = samples.clone().next().zip(samples.clone().last()) else {
            return true;
        };
        let reach = (0.25 * (end.x - far.x).abs()).min(3.0);
        samples.clone().find(|inner| (inner.x - end.x).abs() > reach).is_none_or(|inner| {
            let approach = inner.residual.abs() - end.residual.abs();
            let size = end.residual.abs().min((self.target + end.residual).abs());
            approach > self.precision.noise + 1e-4 * size
                || samples
                    .into_iter()
                    .all(|sample| sample.residual.abs() >= self.largest_residual())
        })
    }
}

//! The largest solution of x = f(x), where f is rising and concave, and x has no negative entry.
//!
//! Newton's method falls to it from above, even near a threshold, where plain iteration crawls. Each step
//! is solved by GMRES from differences of f, so f needs no slopes. Every entry is measured as a share of
//! itself, so that small ones keep their digits.

use epigrowth_lotka_euler::Error;
use nalgebra::DVector;

type Vector = DVector<f64>;

const MAX_STEPS: usize = 300;
/// An entry below this is taken for 0.
const MIN_ENTRY: f64 = 1e-30;
/// The share by which an entry is changed, to see how f responds.
const NUDGE: f64 = 1e-6;
/// What a step may leave of its residual, and in how many directions it may look.
const LEFT_OVER: f64 = 1e-5;
const MAX_DIRECTIONS: usize = 200;
/// A step that is only roughly known must not go all the way to 0, which is a solution too.
const STEEPEST_FALL: f64 = 1e-3;

/// `start` lies above the solution.
pub(crate) fn largest<E: From<Error>>(
    start: &Vector,
    mut f: impl FnMut(&Vector) -> Result<Vector, E>,
) -> Result<Vector, E> {
    let mut x = start.map(cut_off);
    let mut last_change = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let image = f(&x)?;
        let as_shares = |amounts: Vector| {
            amounts.zip_map(&x, |amount, own| if own > 0.0 { amount / own } else { 0.0 })
        };
        let response = |direction: &Vector| {
            let nudge = NUDGE / direction.amax();
            let lower = f(&x.zip_map(direction, |own, share| own * (1.0 - nudge * share)))?;
            Ok::<_, E>(direction - as_shares(&image - lower) / nudge)
        };
        let excess = as_shares(&x - &image);
        let fall =
            gmres(response, &excess)?.filter(|fall| fall.iter().all(|each| each.is_finite()));
        let next = match fall {
            Some(fall) => (&x - x.component_mul(&fall)).sup(&(x.inf(&image) * STEEPEST_FALL)),
            None => image,
        };
        let next = next.inf(start).map(cut_off);

        let change = as_shares(&x - &next).amax();
        let is_at_noise = (&x - &next).amax() < 1e-12 && change >= last_change && change < 0.1;
        // What is left after a step is a small share of it.
        if change < 1e-7 || is_at_noise {
            return Ok(next);
        }
        x = next;
        last_change = change;
    }
    Err(Error::NoConvergence.into())
}

fn cut_off(entry: f64) -> f64 {
    if entry < MIN_ENTRY { 0.0 } else { entry }
}

/// The vector that a linear `map` takes nearest to `wanted` (Saad and Schultz, 1986), unless the map is singular.
fn gmres<E>(
    mut map: impl FnMut(&Vector) -> Result<Vector, E>,
    wanted: &Vector,
) -> Result<Option<Vector>, E> {
    let size = wanted.norm();
    if size == 0.0 {
        return Ok(Some(wanted.clone()));
    }
    let mut basis = vec![wanted / size];
    // The map in that basis, turned by Givens' rotations into a triangle, and `wanted` turned likewise.
    let mut columns: Vec<Vec<f64>> = Vec::new();
    let mut rotations: Vec<Rotation> = Vec::new();
    let mut turned = vec![size];
    for step in 0..MAX_DIRECTIONS {
        let mut next = map(&basis[step])?;
        let mut column = Vec::new();
        for earlier in &basis {
            let overlap = earlier.dot(&next);
            next.axpy(-overlap, earlier, 1.0);
            column.push(overlap);
        }
        let length = next.norm();
        column.push(length);
        for (row, rotation) in rotations.iter().enumerate() {
            rotation.turn(&mut column, row);
        }
        let Some(rotation) = Rotation::clearing(column[step], length) else { return Ok(None) };
        turned.push(0.0);
        rotation.turn(&mut column, step);
        rotation.turn(&mut turned, step);
        rotations.push(rotation);
        columns.push(column);
        if turned[step + 1].abs() <= LEFT_OVER * size {
            break;
        }
        basis.push(next / length);
    }

    let mut solution = Vector::zeros(wanted.len());
    for (step, column) in columns.iter().enumerate().rev() {
        let weight = turned[step] / column[step];
        turned.iter_mut().zip(column).for_each(|(rest, entry)| *rest -= weight * entry);
        solution.axpy(weight, &basis[step], 1.0);
    }
    Ok(Some(solution))
}

struct Rotation {
    cosine: f64,
    sine: f64,
}

impl Rotation {
    /// The one that moves all of `lower` into `upper`.
    fn clearing(upper: f64, lower: f64) -> Option<Self> {
        let length = upper.hypot(lower);
        length.is_normal().then(|| Self { cosine: upper / length, sine: lower / length })
    }

    /// Turns this row of a column, and the next.
    fn turn(&self, column: &mut [f64], row: usize) {
        let upper = column[row];
        let lower = column[row + 1];
        column[row] = self.cosine * upper + self.sine * lower;
        column[row + 1] = self.cosine * lower - self.sine * upper;
    }
}

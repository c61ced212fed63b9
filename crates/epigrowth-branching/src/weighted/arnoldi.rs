//! One round of Arnoldi's method, for a matrix whose largest eigenvalue is positive.

use epigrowth_linalg::dominant_eigenvector;
use nalgebra::{DMatrix, DVector};

/// A better vector of length 1 than `start`, from at most this many `steps`, or fewer if its `residual` is small.
///
/// There is none if the numbers overflow.
pub(super) fn dominant(
    mut multiply: impl FnMut(&mut [f64]),
    start: &[f64],
    steps: usize,
    residual: f64,
) -> Option<Vec<f64>> {
    let mut basis = vec![start.to_vec()];
    normalise(&mut basis[0]);
    let mut projected = DMatrix::zeros(steps + 1, steps);
    for size in 1..=steps {
        let mut next = basis[size - 1].clone();
        multiply(&mut next);
        for (row, earlier) in basis.iter().enumerate() {
            projected[(row, size - 1)] = dot(earlier, &next);
            add_multiple(&mut next, -projected[(row, size - 1)], earlier);
        }
        let left_over = Some(normalise(&mut next)).filter(|length| length.is_finite())?;
        projected[(size, size - 1)] = left_over;

        // Once the basis spans all that the vector leads to, what is left over is only rounding.
        let is_last = size == steps || left_over <= 1e-13 * projected.column(size - 1).norm();
        if is_last || size <= 12 || size % 8 == 0 {
            let small = projected.view((0, 0), (size, size));
            let weights =
                DVector::from_vec(dominant_eigenvector(size, small.into_owned().data.into())?);
            let growth = (small * &weights).norm();
            if is_last || left_over * weights[size - 1].abs() <= residual * growth {
                next.fill(0.0);
                basis
                    .iter()
                    .zip(&weights)
                    .for_each(|(own, &weight)| add_multiple(&mut next, weight, own));
                let sign = next.iter().sum::<f64>().signum();
                next.iter_mut().for_each(|entry| *entry *= sign);
                return Some(next);
            }
        }
        basis.push(next);
    }
    None
}

/// Several sums side by side do not wait for each other.
pub(super) fn dot(one: &[f64], other: &[f64]) -> f64 {
    let (ones, rest) = one.as_chunks::<8>();
    let (others, other_rest) = other.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (one, other) in ones.iter().zip(others) {
        sums = std::array::from_fn(|lane| sums[lane] + one[lane] * other[lane]);
    }
    sums.into_iter().chain(rest.iter().zip(other_rest).map(|(one, other)| one * other)).sum()
}

fn add_multiple(vector: &mut [f64], factor: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(own, other)| *own += factor * other);
}

/// Scales a vector to length 1, and returns the length that it had.
fn normalise(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    let factor = length.max(f64::MIN_POSITIVE).recip();
    vector.iter_mut().for_each(|entry| *entry *= factor);
    length
}

//! The largest eigenvalue of an irreducible matrix with no negative entry, and its two vectors.
//!
//! The matrix is balanced by the latest right vector, so that its row sums bound the radius. Noda's
//! inverse iteration then closes those bounds, and settles on a periodic matrix too.

mod shifted;

use epigrowth_linalg::dot;
use epigrowth_lotka_euler::Error;

use self::shifted::Shifted;

/// A square matrix, row after row.
#[derive(Clone)]
pub(crate) struct Matrix {
    size: usize,
    entries: Vec<f64>,
}

/// Estimates of a matrix's eigenvectors, on any scale.
#[derive(Clone, Debug)]
pub(crate) struct Vectors {
    pub(crate) left: Vec<f64>,
    pub(crate) right: Vec<f64>,
}

/// How far apart the bounds on a radius may be, as a share of it. The estimate is far nearer than that.
const TOLERANCE: f64 = 2e-13;
/// A step at least halves the imbalance of a badly scaled matrix, and the last few double the digits.
const MAX_STEPS: usize = 2000;
/// How many solves share one elimination.
const SOLVES: usize = 3;
/// The size of matrix from which plain products are tried first, since an elimination costs many of them.
const LARGE: usize = 40;

impl Vectors {
    pub(crate) fn even(size: usize) -> Self {
        Self { left: vec![1.0; size], right: vec![1.0; size] }
    }
}

impl Matrix {
    pub(crate) fn zeros(size: usize) -> Self {
        Self { size, entries: vec![0.0; size * size] }
    }

    pub(crate) fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries[row * self.size + column] += value;
    }

    /// The radius. `vectors` are improved until they are its eigenvectors.
    pub(crate) fn radius(&self, vectors: &mut Vectors) -> Result<f64, Error> {
        self.radius_to(TOLERANCE, vectors)
    }

    /// The spectral radius, found only until its bounds are within a share `tolerance` of each other.
    pub(crate) fn radius_to(&self, tolerance: f64, vectors: &mut Vectors) -> Result<f64, Error> {
        let mut image = Vectors::even(self.size);
        let mut products_left = if self.size < LARGE { 0 } else { self.size };
        let mut last_spread = f64::INFINITY;
        for _ in 0..MAX_STEPS + self.size {
            self.multiply(vectors, &mut image);
            let right_spread = spread(&image.right, &vectors.right)?;
            let spread = right_spread.max(spread(&image.left, &vectors.left)?);
            if spread <= tolerance {
                return Ok(dot(&vectors.left, &image.right) / dot(&vectors.left, &vectors.right));
            }
            if products_left > 0 && spread < 0.95 * last_spread {
                products_left -= 1;
                std::mem::swap(vectors, &mut image);
            } else {
                products_left = 0;
                self.invert(vectors, &image, right_spread > 1.0);
            }
            normalise(&mut vectors.left);
            normalise(&mut vectors.right);
            last_spread = spread;
        }
        Err(Error::NoConvergence)
    }

    /// Writes u M and M v.
    fn multiply(&self, vectors: &Vectors, image: &mut Vectors) {
        image.left.fill(0.0);
        for (index, row) in self.entries.chunks_exact(self.size).enumerate() {
            image.right[index] = dot(row, &vectors.right);
            add_multiple(&mut image.left, vectors.left[index], row);
        }
    }

    /// Some steps of inverse iteration, shifted to just above the radius.
    fn invert(&self, vectors: &mut Vectors, image: &Vectors, is_far: bool) {
        if is_far {
            // Halfway to its image, a vector has lost most of any imbalance between two alternating sets.
            let halfway = |(own, image): (&mut f64, &f64)| *own = own.sqrt() * image.sqrt();
            vectors.right.iter_mut().zip(&image.right).for_each(halfway);
        }
        let shifted = Shifted::new(self.balanced(&vectors.right));
        let mut right = vec![1.0; self.size];
        let left = &mut vectors.left;
        left.iter_mut().zip(&vectors.right).for_each(|(left, right)| *left *= right);
        for _ in 0..SOLVES {
            normalise(left);
            shifted.solve_from_left(left);
            normalise(&mut right);
            shifted.solve(&mut right);
        }
        for ((left, own), gain) in left.iter_mut().zip(&mut vectors.right).zip(right) {
            *left /= *own;
            *own *= gain;
        }
    }

    /// A matrix with the same eigenvalues, whose rows have equal sums if `right` is an eigenvector.
    fn balanced(&self, right: &[f64]) -> Self {
        let mut balanced = self.clone();
        for (row, own) in balanced.entries.chunks_exact_mut(self.size).zip(right) {
            let per_own = own.recip();
            row.iter_mut().zip(right).for_each(|(entry, other)| *entry *= other * per_own);
        }
        balanced
    }
}

/// By what share the highest ratio of `image` to `vector` exceeds the lowest.
fn spread(image: &[f64], vector: &[f64]) -> Result<f64, Error> {
    let mut lowest = f64::INFINITY;
    let mut highest = 0.0_f64;
    for ratio in image.iter().zip(vector).map(|(image, own)| image / own) {
        if !ratio.is_normal() {
            return Err(Error::OutOfRange);
        }
        lowest = lowest.min(ratio);
        highest = highest.max(ratio);
    }
    Ok(highest / lowest - 1.0)
}

fn normalise(vector: &mut [f64]) {
    let per_largest = vector.iter().copied().fold(0.0, f64::max).recip();
    vector.iter_mut().for_each(|entry| *entry *= per_largest);
}

fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

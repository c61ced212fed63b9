//! Evenly spread points, of which any run is evenly spread too (Richtmyer, 1951).
//!
//! So the errors of one cell of time are largely undone by those of the next.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// In each dimension, point k is at k times the root of a prime, turned by a random angle and folded in two.
#[derive(Debug)]
pub(super) struct Points {
    /// The step and the turn of each dimension, in units of 2⁻⁶⁴.
    dimensions: Vec<[u64; 2]>,
}

impl Points {
    pub(super) fn new(dimensions: usize, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let primes = (2_u32..)
            .filter(|&number| (2..=number.isqrt()).all(|factor| !number.is_multiple_of(factor)));
        let dimension = |prime: u32| {
            [(f64::from(prime).sqrt().fract() * 2_f64.powi(64)) as u64, random.next_u64()]
        };
        Self { dimensions: primes.take(dimensions).map(dimension).collect() }
    }

    /// One coordinate of a point, which lies between 0 and 1 and is neither.
    #[inline]
    pub(super) fn at(&self, index: u64, dimension: usize) -> f64 {
        let [step, turn] = self.dimensions[dimension];
        let angle = step.wrapping_mul(index).wrapping_add(turn) as i64;
        (((angle ^ (angle >> 63)) >> 11) as f64 + 0.5) * f64::EPSILON
    }
}

#[test]
fn any_run_of_points_is_even() {
    let points = Points::new(5, 7);
    let mean =
        (123_456..124_456).map(|index| points.at(index, 1) * points.at(index, 4)).sum::<f64>()
            / 1000.0;
    assert!((mean - 0.25).abs() < 5e-4, "{mean}");
}

//! Chebyshev's polynomials at several points side by side.

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use super::{LANES, mul_add};

/// A Chebyshev `series` at each of some points in [-1, 1], by Clenshaw's recurrence. The constant term comes first.
#[inline]
pub fn chebyshev_series<const TERMS: usize, const N: usize>(
    series: &[f64; TERMS],
    points: [f64; N],
) -> [f64; N] {
    let kernel = Series { series, points };
    // One point gains nothing from wider instructions.
    if N == 1 { kernel.with_simd(pulp::Scalar::new()) } else { Arch::new().dispatch(kernel) }
}

/// For each of the first Chebyshev polynomials, the sum of each mass times that polynomial at its position.
#[inline]
pub fn chebyshev_moments<const TERMS: usize>(positions: &[f64], masses: &[f64]) -> [f64; TERMS] {
    Arch::new().dispatch(Moments { positions, masses })
}

struct Series<'a, const TERMS: usize, const N: usize> {
    series: &'a [f64; TERMS],
    points: [f64; N],
}

impl<const TERMS: usize, const N: usize> WithSimd for Series<'_, TERMS, N> {
    type Output = [f64; N];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [f64; N] {
        let Self { series, points } = self;
        let (mut next, mut after) = ([0.0; N], [0.0; N]);
        for term in series[1..].iter().rev() {
            for i in 0..N {
                (after[i], next[i]) =
                    (next[i], mul_add::<S>(2.0 * points[i], next[i], term - after[i]));
            }
        }
        for i in 0..N {
            next[i] = mul_add::<S>(points[i], next[i], series[0] - after[i]);
        }
        next
    }
}

struct Moments<'a, const TERMS: usize> {
    positions: &'a [f64],
    masses: &'a [f64],
}

impl<const TERMS: usize> WithSimd for Moments<'_, TERMS> {
    type Output = [f64; TERMS];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [f64; TERMS] {
        let mut sums = [[0.0; LANES]; TERMS];
        let (positions, last_positions) = self.positions.as_chunks();
        let (masses, last_masses) = self.masses.as_chunks();
        for (positions, masses) in positions.iter().zip(masses) {
            add_moments::<S, TERMS>(&mut sums, positions, *masses);
        }
        if !last_masses.is_empty() {
            let padded =
                |numbers: &[f64]| from_fn(|lane| numbers.get(lane).copied().unwrap_or(0.0));
            add_moments::<S, TERMS>(&mut sums, &padded(last_positions), padded(last_masses));
        }
        let mut moments = [0.0; TERMS];
        for (moment, [a, b, c, d, e, f, g, h]) in moments.iter_mut().zip(sums) {
            *moment = ((a + e) + (c + g)) + ((b + f) + (d + h));
        }
        moments
    }
}

#[inline(always)]
fn add_moments<S: Simd, const TERMS: usize>(
    sums: &mut [[f64; LANES]; TERMS],
    x: &[f64; LANES],
    mut last: [f64; LANES],
) {
    let mut before = [0.0; LANES];
    for i in 0..LANES {
        before[i] = x[i] * last[i];
    }
    for sum in sums {
        for i in 0..LANES {
            sum[i] += last[i];
            (before[i], last[i]) = (last[i], mul_add::<S>(2.0 * x[i], last[i], -before[i]));
        }
    }
}

#[test]
fn both_agree_with_the_cosines() {
    let points: [f64; 11] = from_fn(|index| 0.19 * index as f64 - 0.97);
    let polynomial = |degree: usize, x: f64| (degree as f64 * x.acos()).cos();
    for (value, x) in chebyshev_series(&[0.5, 0.0, 0.0, 2.0], points).into_iter().zip(points) {
        assert!((value - 0.5 - 2.0 * polynomial(3, x)).abs() < 1e-14);
    }
    for (degree, moment) in chebyshev_moments::<5>(&points, &[2.0; 11]).into_iter().enumerate() {
        assert!(
            (moment - 2.0 * points.iter().map(|&x| polynomial(degree, x)).sum::<f64>()).abs()
                < 1e-13
        );
    }
}

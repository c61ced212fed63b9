//! Arithmetic on slices, with the widest instructions that the processor turns out to have.
//!
//! Each kernel is plain code over [`LANES`] numbers at a time, compiled once per instruction set.
//! The order of operations is the same in all of them, so AVX2 and AVX-512 give the same bits.

mod chebyshev;

use std::f64::consts::{LN_2, LOG2_E};

use pulp::{Arch, Simd, WithSimd};

pub use self::chebyshev::{chebyshev_moments, chebyshev_series};

/// How many numbers a kernel takes at a time.
pub const LANES: usize = 8;

/// Replaces each x with e^x, to within 2 units in the last place.
///
/// Results below 10⁻³⁰⁷ may be flushed to zero. The domain is x ≤ 709; beyond it the result
/// stays at e^709.
pub fn exp(values: &mut [f64]) {
    Arch::new().dispatch(Exponentials::<false>(values));
}

/// Replaces each x with e^x - 1, keeping its relative accuracy near zero. The domain is x ≤ 709.
pub fn exp_m1(values: &mut [f64]) {
    Arch::new().dispatch(Exponentials::<true>(values));
}

/// Each multiply-add waits for the one before, so a kernel works on this many values at a time
/// where it can: as many as the registers hold.
pub const GROUP: usize = 3 * LANES;

/// Replaces each x with a polynomial in it, by Horner's rule. The highest power comes first.
#[inline]
pub fn polynomial(coefficients: impl Iterator<Item = f64> + Clone, values: &mut [f64]) {
    Arch::new().dispatch(Polynomial { coefficients, values });
}

/// The product of a matrix, given by its columns, and a vector.
#[inline]
pub fn multiply<const N: usize>(columns: &[[f64; N]; N], vector: &[f64; N]) -> [f64; N] {
    Arch::new().dispatch(Multiplication { columns, vector })
}

struct Multiplication<'a, const N: usize> {
    columns: &'a [[f64; N]; N],
    vector: &'a [f64; N],
}

impl<const N: usize> WithSimd for Multiplication<'_, N> {
    type Output = [f64; N];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [f64; N] {
        let mut sums = [0.0; N];
        for (column, &factor) in self.columns.iter().zip(self.vector) {
            for (sum, &entry) in sums.iter_mut().zip(column) {
                *sum = mul_add::<S>(entry, factor, *sum);
            }
        }
        sums
    }
}

struct Exponentials<'a, const MINUS_ONE: bool>(&'a mut [f64]);

impl<const MINUS_ONE: bool> WithSimd for Exponentials<'_, MINUS_ONE> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        exp_slice::<S, MINUS_ONE>(self.0);
    }
}

#[inline(always)]
pub(crate) fn exp_slice<S: Simd, const MINUS_ONE: bool>(values: &mut [f64]) {
    let rest = exp_groups::<S, GROUP, MINUS_ONE>(values);
    let rest = exp_groups::<S, { 2 * LANES }, MINUS_ONE>(rest);
    let rest = exp_groups::<S, LANES, MINUS_ONE>(rest);
    exp_groups::<S, 1, MINUS_ONE>(rest);
}

/// Takes whole groups of `N` values, and returns those left over.
#[inline(always)]
fn exp_groups<S: Simd, const N: usize, const MINUS_ONE: bool>(values: &mut [f64]) -> &mut [f64] {
    let (groups, rest) = values.as_chunks_mut::<N>();
    for group in groups {
        *group = exp_lanes::<S, N, MINUS_ONE>(*group);
    }
    rest
}

struct Polynomial<'a, I> {
    coefficients: I,
    values: &'a mut [f64],
}

impl<I: Iterator<Item = f64> + Clone> WithSimd for Polynomial<'_, I> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let rest = horner::<S, GROUP>(&self.coefficients, self.values);
        let rest = horner::<S, { 2 * LANES }>(&self.coefficients, rest);
        let rest = horner::<S, LANES>(&self.coefficients, rest);
        horner::<S, 1>(&self.coefficients, rest);
    }
}

/// Evaluates whole groups of `N` values, and returns those left over.
#[inline(always)]
fn horner<'a, S: Simd, const N: usize>(
    coefficients: &(impl Iterator<Item = f64> + Clone),
    values: &'a mut [f64],
) -> &'a mut [f64] {
    let (groups, rest) = values.as_chunks_mut::<N>();
    for group in groups {
        let mut sums = [0.0; N];
        for coefficient in coefficients.clone() {
            for (sum, &x) in sums.iter_mut().zip(&*group) {
                *sum = mul_add::<S>(*sum, x, coefficient);
            }
        }
        *group = sums;
    }
    rest
}

/// a b + c. Without a fused instruction `f64::mul_add` is a slow library call.
#[inline(always)]
pub(crate) fn mul_add<S: Simd>(a: f64, b: f64, c: f64) -> f64 {
    if S::IS_SCALAR { a * b + c } else { a.mul_add(b, c) }
}

/// e^x, or e^x - 1, without a branch.
///
/// Every step is taken for all `N` values before the next, so that none waits on its own result.
#[inline(always)]
fn exp_lanes<S: Simd, const N: usize, const MINUS_ONE: bool>(mut x: [f64; N]) -> [f64; N] {
    const MAX_EXPONENT: f64 = 709.0;
    // Adding 1.5 × 2⁵² rounds to a whole number, and leaves it, biased, in the lowest bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0 + 1023.0;
    const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;
    if S::IS_SCALAR {
        return x.map(|x| {
            if MINUS_ONE { x.min(MAX_EXPONENT).exp_m1() } else { x.min(MAX_EXPONENT).exp() }
        });
    }

    // Write e^x as 2ⁿ e^r. At -709 the biased exponent is 0, which makes the power exactly zero.
    let mut power = [0.0; N];
    for (x, power) in x.iter_mut().zip(&mut power) {
        let clamped = if *x > -MAX_EXPONENT { *x } else { -MAX_EXPONENT };
        let clamped = if clamped < MAX_EXPONENT { clamped } else { MAX_EXPONENT };
        let rounded = clamped.mul_add(LOG2_E, ROUNDER);
        let n = rounded - ROUNDER;
        *x = n.mul_add(-LN_2_REST, n.mul_add(-LN_2, clamped));
        *power = f64::from_bits(rounded.to_bits() << 52);
    }
    // Horner's rule in r², on pairs of terms, makes the chain of waits half as long.
    let pairs = EXP_SERIES.as_chunks::<2>().0;
    let mut series = [0.0; N];
    let mut square = [0.0; N];
    for ((series, square), r) in series.iter_mut().zip(&mut square).zip(&x) {
        *series = r.mul_add(pairs[0][0], pairs[0][1]);
        *square = r * r;
    }
    for &[odd, even] in &pairs[1..] {
        for ((series, square), r) in series.iter_mut().zip(&square).zip(&x) {
            *series = series.mul_add(*square, r.mul_add(odd, even));
        }
    }
    for ((x, series), power) in x.iter_mut().zip(&series).zip(&power) {
        *x = series.mul_add(*x * power, if MINUS_ONE { power - 1.0 } else { *power });
    }
    x
}

/// (e^r - 1) / r for |r| ≤ ln(2) / 2, highest power first: its Chebyshev interpolant of degree 11,
/// worked out to 50 digits.
const EXP_SERIES: [f64; 12] = [
    2.0918129454967065e-09,
    2.5110037605963777e-08,
    2.755726330147475e-07,
    2.755724091857897e-06,
    2.480158733642132e-05,
    0.00019841269890047113,
    0.0013888888888879082,
    0.008333333333319601,
    0.04166666666666668,
    0.1666666666666668,
    0.5,
    1.0,
];

#[cfg(test)]
mod tests {
    use super::*;

    fn arguments() -> Vec<f64> {
        let wide = (-70_000..70_000).map(|i| f64::from(i) * 0.010_1);
        let tiny = (1..300).flat_map(|i| [0.1_f64.powi(i), -(0.1_f64.powi(i))]);
        wide.chain(tiny).collect()
    }

    fn assert_matches(kernel: fn(&mut [f64]), reference: fn(f64) -> f64, ulps: f64) {
        let mut values = arguments();
        kernel(&mut values);
        for (x, value) in arguments().into_iter().zip(values) {
            let error = (value - reference(x)).abs();
            assert!(error <= ulps * f64::EPSILON * reference(x).abs(), "at {x}: {value}");
        }
    }

    #[test]
    fn exponentials_match_the_standard_library() {
        assert_matches(exp, f64::exp, 2.0);
        assert_matches(exp_m1, f64::exp_m1, 3.0);
    }

    #[test]
    fn the_fallback_without_vector_instructions_matches_too() {
        assert_matches(|x| Arch::Scalar.dispatch(Exponentials::<false>(x)), f64::exp, 2.0);
        assert_matches(|x| Arch::Scalar.dispatch(Exponentials::<true>(x)), f64::exp_m1, 3.0);
    }

    #[test]
    fn underflow_gives_zero() {
        let mut values = [-746.0, -1e300, f64::NEG_INFINITY];
        exp(&mut values);
        assert_eq!(values, [0.0; 3]);
    }

    #[test]
    fn a_polynomial_is_evaluated_at_every_value_whatever_their_number() {
        for count in 0..70 {
            let mut values: Vec<f64> = (0..count).map(f64::from).collect();
            let expected: Vec<f64> = values.iter().map(|x| 1.0 + 2.0 * x + 3.0 * x * x).collect();
            polynomial([3.0, 2.0, 1.0].into_iter(), &mut values);
            assert_eq!(values, expected);
        }
    }
}

//! Arithmetic on slices, with the widest instructions that the processor turns out to have.
//!
//! Each kernel is plain code over [`LANES`] numbers at a time, compiled once per instruction set.
//! The order of operations is the same in all of them, so AVX2 and AVX-512 give the same bits.

use pulp::{Arch, Simd, WithSimd};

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

/// Replaces each x with Σ cₘ xᵐ, by Horner's rule across all of them at once.
pub fn polynomial(coefficients: &[f64], values: &mut [f64]) {
    Arch::new().dispatch(Polynomial { coefficients, values });
}

struct Exponentials<'a, const MINUS_ONE: bool>(&'a mut [f64]);

impl<const MINUS_ONE: bool> WithSimd for Exponentials<'_, MINUS_ONE> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        for x in self.0 {
            *x = if MINUS_ONE { exp_m1_lane::<S>(*x) } else { exp_lane::<S>(*x) };
        }
    }
}

struct Polynomial<'a> {
    coefficients: &'a [f64],
    values: &'a mut [f64],
}

impl WithSimd for Polynomial<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        // Each multiply-add waits for the one before, so take as many as the registers hold.
        let rest = horner::<S, { 3 * LANES }>(self.coefficients, self.values);
        let rest = horner::<S, { 2 * LANES }>(self.coefficients, rest);
        let rest = horner::<S, LANES>(self.coefficients, rest);
        horner::<S, 1>(self.coefficients, rest);
    }
}

/// Evaluates whole groups of `N` values, and returns those left over.
#[inline(always)]
fn horner<'a, S: Simd, const N: usize>(
    coefficients: &[f64],
    values: &'a mut [f64],
) -> &'a mut [f64] {
    let (groups, rest) = values.as_chunks_mut::<N>();
    for group in groups {
        let mut sums = [0.0; N];
        for &coefficient in coefficients.iter().rev() {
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

#[inline(always)]
pub(crate) fn exp_lane<S: Simd>(x: f64) -> f64 {
    if S::IS_SCALAR {
        return x.min(LARGEST).exp();
    }
    let (power, excess) = reduce(x);
    power.mul_add(excess, power)
}

#[inline(always)]
fn exp_m1_lane<S: Simd>(x: f64) -> f64 {
    if S::IS_SCALAR {
        return x.min(LARGEST).exp_m1();
    }
    let (power, excess) = reduce(x);
    power.mul_add(excess, power - 1.0)
}

const LARGEST: f64 = 709.0;

/// Writes e^x as 2ⁿ (1 + p), without a branch, and returns 2ⁿ and p.
#[inline(always)]
fn reduce(x: f64) -> (f64, f64) {
    // Adding 1.5 × 2⁵² rounds to a whole number, and leaves it, biased, in the lowest bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0 + 1023.0;
    const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;
    // At -709 the biased exponent is 0, which makes the power exactly zero.
    let x = if x > -LARGEST { x } else { -LARGEST };
    let x = if x < LARGEST { x } else { LARGEST };
    let rounded = x.mul_add(std::f64::consts::LOG2_E, ROUNDER);
    let n = rounded - ROUNDER;
    let r = n.mul_add(-LN_2_REST, n.mul_add(-std::f64::consts::LN_2, x));

    // Taylor's series to r¹³, as even and odd halves that do not wait for each other.
    let square = r * r;
    let (mut even, mut odd) = (TAYLOR[12], TAYLOR[13]);
    for order in [10, 8, 6, 4, 2] {
        even = even.mul_add(square, TAYLOR[order]);
        odd = odd.mul_add(square, TAYLOR[order + 1]);
    }
    (f64::from_bits(rounded.to_bits() << 52), odd.mul_add(r, even).mul_add(square, r))
}

/// 1 / m!
const TAYLOR: [f64; 14] = {
    let mut terms = [1.0; 14];
    let mut m = 1;
    while m < terms.len() {
        terms[m] = terms[m - 1] / m as f64;
        m += 1;
    }
    terms
};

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
            polynomial(&[1.0, 2.0, 3.0], &mut values);
            assert_eq!(values, expected);
        }
    }
}

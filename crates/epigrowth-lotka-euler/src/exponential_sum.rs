use std::f64::consts::FRAC_1_SQRT_2;

use pulp::{Arch, Simd, WithSimd};

use crate::Point;
use crate::vector::{GROUP, LANES, exp_slice, mul_add};

/// The sum Σ wᵢ e^(-z tᵢ) that quadrature rules and point masses share.
///
/// Each weight is a moderate factor times an exponential, wᵢ = fᵢ e^(xᵢ), so that a weight too
/// small for an `f64` still counts when e^(-z tᵢ) is too large for one.
///
/// ```
/// use epigrowth_lotka_euler::ExponentialSum;
///
/// // Masses of e⁻¹⁰⁰⁰ at time 1000 and of 1 at time 0 weigh the same at z = -1.
/// let sum = ExponentialSum::from_ln_weights([(1000.0, -1000.0), (0.0, 0.0)].into_iter());
/// assert_eq!(sum.at(-1.0).point().mean(), 500.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExponentialSum {
    /// The three columns, end to end in one allocation.
    columns: Vec<f64>,
}

/// The terms of an [`ExponentialSum`], which [`resize`](ExponentialSum::resize) lends for filling in.
///
/// The three slices have one length.
#[derive(Debug)]
pub struct Columns<'a> {
    /// The times tᵢ.
    pub times: &'a mut [f64],
    /// The factors fᵢ.
    pub factors: &'a mut [f64],
    /// The exponents xᵢ.
    pub exponents: &'a mut [f64],
}

impl ExponentialSum {
    /// The sum with these pairs (tᵢ, ln wᵢ).
    pub fn from_ln_weights(terms: impl ExactSizeIterator<Item = (f64, f64)>) -> Self {
        Self::from_terms(terms.map(|(time, ln_weight)| [time, 1.0, ln_weight]))
    }

    /// The sum with these terms: a time tᵢ, a factor fᵢ of either sign, and an exponent xᵢ.
    pub fn from_terms(terms: impl ExactSizeIterator<Item = [f64; 3]>) -> Self {
        let mut sum = Self::default();
        let Columns { times, factors, exponents } = sum.resize(terms.len());
        exponents.fill(f64::NEG_INFINITY);
        for (i, term) in terms.enumerate() {
            [times[i], factors[i], exponents[i]] = term;
        }
        sum
    }

    /// Makes room for `count` terms, rounded up to a whole number of vector registers.
    ///
    /// Every term must then be written. An exponent of -∞ leaves a spare one out of the sum.
    #[inline]
    pub fn resize(&mut self, count: usize) -> Columns<'_> {
        let count = count.next_multiple_of(LANES);
        self.columns.resize(3 * count, 0.0);
        let (times, rest) = self.columns.split_at_mut(count);
        let (factors, exponents) = rest.split_at_mut(count);
        Columns { times, factors, exponents }
    }

    /// The sum and its first two moments at `z`.
    pub fn at(&self, z: f64) -> Moments {
        Arch::new().dispatch(Evaluation { sum: self, z })
    }
}

/// An [`ExponentialSum`] at one z, with what a trapezium rule needs to judge its own error.
///
/// The judgements are pairs: for the sum itself, and for its first moment.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    ln_unit: f64,
    /// Σ wᵢ tᵢ^order e^(-z tᵢ) / unit, for orders 0 and 1, split by i modulo 8.
    partial_sums: [[f64; LANES]; 2],
    totals: [f64; 3],
    first_term: [f64; 2],
    last_term: [f64; 2],
}

impl Moments {
    /// The sum as a transform's value.
    #[inline]
    pub fn point(&self) -> Point {
        let [mass, first, second] = self.totals;
        if self.ln_unit == f64::INFINITY {
            Point::INFINITE
        } else if mass > 0.0 {
            let mean = first / mass;
            Point::new(self.ln_unit + mass.ln(), mean, second / first / mean - 1.0)
        } else {
            Point::ZERO
        }
    }

    /// The squared relative error of a trapezium rule on every second term.
    ///
    /// For an analytic integrand this is about the error of the rule on all of them.
    #[inline]
    pub fn aliasing(&self) -> [f64; 2] {
        [
            aliasing(&self.partial_sums[0], self.totals[0]),
            aliasing(&self.partial_sums[1], self.totals[1]),
        ]
    }

    /// The share of the sum that its first term has.
    #[inline]
    pub fn first_share(&self) -> [f64; 2] {
        [0, 1].map(|order| self.first_term[order] / self.totals[order])
    }

    /// The share of the sum that its last term has.
    #[inline]
    pub fn last_share(&self) -> [f64; 2] {
        [0, 1].map(|order| self.last_term[order] / self.totals[order])
    }
}

#[inline]
fn aliasing(s: &[f64; LANES], total: f64) -> f64 {
    let alternating = (s[0] + s[2] + s[4] + s[6]) - (s[1] + s[3] + s[5] + s[7]);
    // That sum has no phase, so it can vanish by luck. The next lower Fourier mode cannot.
    let opposite = |lane: usize| s[lane] - s[lane + 4];
    let real = opposite(0) + (opposite(3) - opposite(1)) * FRAC_1_SQRT_2;
    let imaginary = opposite(2) - (opposite(3) + opposite(1)) * FRAC_1_SQRT_2;
    let square = |x: f64| (x * total.recip()).powi(2);
    square(alternating).max(1e-3 * (square(real) + square(imaginary)))
}

struct Evaluation<'a> {
    sum: &'a ExponentialSum,
    z: f64,
}

impl WithSimd for Evaluation<'_> {
    type Output = Moments;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Moments {
        let blocks = self.sum.columns.as_chunks::<LANES>().0;
        let (times, rest) = blocks.split_at(blocks.len() / 3);
        let (factors, exponents) = rest.split_at(times.len());

        let mut largest = [f64::MIN; LANES];
        for (t, x) in times.iter().zip(exponents) {
            for i in 0..LANES {
                let exponent = mul_add::<S>(-self.z, t[i], x[i]);
                largest[i] = if exponent > largest[i] { exponent } else { largest[i] };
            }
        }
        let ln_unit = fold(largest, |a, b| if a > b { a } else { b });

        const BLOCKS: usize = 2 * GROUP / LANES;
        let mut mass = [0.0; LANES];
        let mut first = [0.0; LANES];
        let mut second = [0.0; LANES];
        let mut first_term = None;
        let mut last_term = [0.0; 2];
        let mut terms = [[0.0; LANES]; BLOCKS];
        for ((t, f), x) in
            times.chunks(BLOCKS).zip(factors.chunks(BLOCKS)).zip(exponents.chunks(BLOCKS))
        {
            let terms = &mut terms[..t.len()];
            for ((terms, t), x) in terms.iter_mut().zip(t).zip(x) {
                *terms = lanes(|i| mul_add::<S>(-self.z, t[i], x[i]) - ln_unit);
            }
            exp_slice::<S, false>(terms.as_flattened_mut());
            for ((terms, t), f) in terms.iter().zip(t).zip(f) {
                let weights = lanes(|i| terms[i] * f[i]);
                let moments = lanes(|i| weights[i] * t[i]);
                mass = lanes(|i| mass[i] + weights[i]);
                first = lanes(|i| first[i] + moments[i]);
                second = lanes(|i| mul_add::<S>(moments[i], t[i], second[i]));
            }
            let term = |block: usize, i: usize| {
                let weight = terms[block][i] * f[block][i];
                [weight, weight * t[block][i]]
            };
            first_term.get_or_insert(term(0, 0));
            last_term = term(t.len() - 1, LANES - 1);
        }
        let total = |sums| fold(sums, |a, b| a + b);
        Moments {
            ln_unit,
            partial_sums: [mass, first],
            totals: [total(mass), total(first), total(second)],
            first_term: first_term.unwrap_or_default(),
            last_term,
        }
    }
}

/// `std::array::from_fn`, but sure to be compiled with its caller's instructions.
#[inline(always)]
fn lanes(lane: impl Fn(usize) -> f64) -> [f64; LANES] {
    [lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)]
}

#[inline(always)]
fn fold(x: [f64; LANES], join: impl Fn(f64, f64) -> f64) -> f64 {
    join(join(join(x[0], x[4]), join(x[2], x[6])), join(join(x[1], x[5]), join(x[3], x[7])))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The trapezium rule for a standard normal density centred on 10.
    fn normal(step: f64, offset: f64) -> Moments {
        let count = (20.0 / step) as u32;
        let times = (0..count).map(|i| f64::from(i) * step + offset);
        let ln_peak = (step / std::f64::consts::TAU.sqrt()).ln();
        ExponentialSum::from_ln_weights(times.map(|t| (t, ln_peak - (t - 10.0).powi(2) / 2.0)))
            .at(0.5)
    }

    #[test]
    fn tilting_a_normal_moves_its_mean_and_keeps_its_variance() {
        let point = normal(0.25, 0.0).point();
        assert!((point.ln_value() - (-5.0 + 0.125)).abs() < 1e-14);
        assert!((point.mean() - 9.5).abs() < 1e-13);
        assert!((point.relative_variance() * 9.5 * 9.5 - 1.0).abs() < 1e-12);
    }

    #[test]
    fn a_coarse_rule_is_seen_even_when_its_alternating_sum_vanishes() {
        // With nodes placed evenly about the mode, odd and even terms have the same sum.
        assert!(normal(1.0, 0.0).aliasing()[0] > 1e-7);
        assert!(normal(0.25, 0.125).aliasing()[0] < 1e-25);
    }

    #[test]
    fn an_empty_sum_is_zero() {
        assert_eq!(ExponentialSum::default().at(1.0).point(), Point::ZERO);
    }
}

//! The standard normal cdf, at many points at once.

use std::f64::consts::FRAC_1_SQRT_2;

use epigrowth_lotka_euler::vector;

use crate::quadrature::BATCH;

/// (x + 4) e^(x²) erfc(x) for all x ≥ 0, in powers of (x - 4) / (x + 4).
///
/// They are the Chebyshev interpolant of degree 23, worked out to 50 digits. Its error is 3e-17.
const SCALED_TAIL: [f64; 24] = [
    1.095995661000491,
    -0.976548729080882,
    0.7732087022652305,
    -0.5408538313132359,
    0.33085158787832425,
    -0.1740109372398951,
    0.0763815149035804,
    -0.02637005334114636,
    0.006112055709425008,
    -0.0002809588561761663,
    -0.0004550529764852597,
    0.00017681275582467033,
    -3.634189815734303e-06,
    -1.8860623869611078e-05,
    4.692357838082319e-06,
    1.4234901914411334e-06,
    -8.436204025935838e-07,
    -7.434152285508793e-08,
    1.2250562055093895e-07,
    -3.182121907418952e-10,
    -1.526554076688144e-08,
    7.222424596874441e-10,
    1.2056126062984292e-09,
    -7.944018485302844e-11,
];

/// Replaces each of up to [`BATCH`] values with Φ of it. The lower tail keeps its digits.
pub(super) fn cdf(values: &mut [f64]) {
    let mut series = [0.0; BATCH];
    let mut bell = [0.0; BATCH];
    let mut weight = [0.0; BATCH];
    let series = &mut series[..values.len()];
    let bell = &mut bell[..values.len()];
    for (i, value) in values.iter().enumerate() {
        let x = value.abs() * FRAC_1_SQRT_2;
        weight[i] = 0.5 / (x + 4.0);
        series[i] = 1.0 - 16.0 * weight[i];
        bell[i] = -0.5 * value * value;
    }
    vector::polynomial(SCALED_TAIL.iter().rev().copied(), series);
    vector::exp(bell);
    for (i, value) in values.iter_mut().enumerate() {
        let tail = weight[i] * series[i] * bell[i];
        *value = if *value < 0.0 { tail } else { 1.0 - tail };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_matches_the_library_far_into_both_tails() {
        for x in (-3700..900).map(|i| f64::from(i) / 100.0) {
            let mut value = [x];
            cdf(&mut value);
            // Rounding x² alone costs this much.
            let tolerance = f64::EPSILON * (6.0 + 2.0 * x * x);
            assert!((value[0] / xsf::ndtr(x) - 1.0).abs() < tolerance, "at {x}");
        }
    }
}

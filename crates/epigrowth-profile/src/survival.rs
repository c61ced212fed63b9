//! Transforms of survival functions, U(z) = (1 - M(z)) / z, without its cancellation near z = 0.

use epigrowth_lotka_euler::Point;

/// Above this |ln M|, the subtractions in [`from_density`] cost at most a digit.
const MIN_TILT: f64 = 0.15;

/// U(z) from M(z), unless M is so near 1 that the subtraction would cancel.
#[inline]
pub(crate) fn from_density(density: Point, z: f64) -> Option<Point> {
    let ln_density = density.ln_value();
    if ln_density.abs() < MIN_TILT {
        return None;
    } else if density.is_infinite() {
        return Some(density);
    }
    let lost = -(-ln_density.abs()).exp_m1();
    // M / (1 - M)
    let odds = if ln_density < 0.0 { 1.0 - lost } else { -1.0 } / lost;
    // Differentiating z U = 1 - M gives each moment of U from the one before. These are times z.
    let pull = density.mean() * z;
    let first = 1.0 - pull * odds;
    let second = 2.0 * first - pull * odds * pull * (1.0 + density.relative_variance());
    let ln_value = ln_density.max(0.0) + (lost / z.abs()).ln();
    Some(Point::new(ln_value, first / z, second / (first * first) - 1.0))
}

/// ∫₀¹ e^(-st) dt: the density of a uniform delay, and the survival function of a constant one.
pub(crate) fn box_shape(s: f64) -> Point {
    from_density(Point::atom(1.0, s), s).unwrap_or_else(|| by_series(s, |n| 1.0 / (n + 1.0)))
}

/// ∫₀¹ (1 - t) e^(-st) dt: the survival function of a uniform delay.
pub(crate) fn ramp_shape(s: f64) -> Point {
    from_density(box_shape(s), s).unwrap_or_else(|| by_series(s, |n| 1.0 / ((n + 1.0) * (n + 2.0))))
}

/// The transform of a measure on [0, 1] from its moments, for |s| below 1/3.
fn by_series(s: f64, moment: impl Fn(f64) -> f64) -> Point {
    let mut sums = [0.0; 3];
    for n in (0..13).rev().map(f64::from) {
        for (sum, order) in sums.iter_mut().zip([0.0, 1.0, 2.0]) {
            *sum = moment(n + order) - *sum * s * (1.0 / (n + 1.0));
        }
    }
    let [mass, first, second] = sums;
    Point::new(mass.ln(), first / mass, second * mass / (first * first) - 1.0)
}

/// ∫₀^`length` e^(-zt) dt.
pub(crate) fn of_constant(length: f64, z: f64) -> Point {
    box_shape(z * length).stretched(length).scaled(length.ln())
}

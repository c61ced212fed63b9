//! The moments of a bin, about its middle and in units of its width.

use epigrowth_numerics::two_points;

/// The two positions and masses that have these four moments.
pub(crate) fn gauss_pair([mass, first, second, third]: [f64; 4]) -> [(f64, f64); 2] {
    let mean = first / mass;
    let second = second / mass;
    let third = third / mass;
    let variance = second - mean * mean;
    if variance < 1e-10 {
        return [(mean, mass), (mean, 0.0)];
    }
    let points = two_points(variance, third - mean * (3.0 * variance + mean * mean));
    points.map(|(offset, share)| ((mean + offset).clamp(-0.5, 0.5), mass * share))
}

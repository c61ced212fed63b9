//! Sums over plain slices.

/// The sum of the products of two lists, as far as the shorter goes.
#[inline]
pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    let length = one.len().min(other.len());
    let ((ones, last_ones), (others, last_others)) =
        (one[..length].as_chunks::<4>(), other[..length].as_chunks::<4>());
    let add = |sums: [f64; 4], (one, other): (&[f64; 4], &[f64; 4])| {
        std::array::from_fn(|lane| sums[lane] + one[lane] * other[lane])
    };
    let [a, b, c, d] = ones.iter().zip(others).fold([0.0; 4], add);
    (a + c)
        + (b + d)
        + last_ones.iter().zip(last_others).map(|(one, other)| one * other).sum::<f64>()
}

/// Adds a multiple of one list to a `sum`, as far as the shorter goes.
#[inline]
pub fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

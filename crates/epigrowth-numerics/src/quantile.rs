/// A quantile of some `sorted` values, between two of them as R and NumPy take it by default.
///
/// There is none if there are no values, or if an infinite one would enter it.
///
/// ```
/// let sorted = [1.0, 2.0, 4.0, f64::INFINITY];
/// assert_eq!(epigrowth_numerics::quantile(&sorted, 0.5), Some(3.0));
/// assert_eq!(epigrowth_numerics::quantile(&sorted, 0.9), None);
/// ```
pub fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let position = share * sorted.len().checked_sub(1)? as f64;
    let [below, above] = [position.floor(), position.ceil()].map(|index| sorted[index as usize]);
    Some(below + position.fract() * (above - below)).filter(|own| own.is_finite())
}

/// The median of some values, and the lower and the upper bound of their central interval at a `level`, as [`quantile`] gives them.
pub fn median_and_bounds(mut values: Vec<f64>, level: f64) -> [Option<f64>; 3] {
    values.sort_unstable_by(f64::total_cmp);
    [0.5, 0.5 - level / 2.0, 0.5 + level / 2.0].map(|share| quantile(&values, share))
}

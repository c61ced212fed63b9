/// The mean share of `people` that these numbers of cases are, and its standard error if there are several.
///
/// Runs that all agree leave the error of one case in one of them.
pub(super) fn mean_share(sizes: &[u64], people: f64) -> Option<(f64, Option<f64>)> {
    let count = sizes.len() as f64;
    let mean = Some(sizes.iter().sum::<u64>() as f64 / count).filter(|_| count > 0.0)?;
    let squares: f64 = sizes.iter().map(|&size| (size as f64 - mean).powi(2)).sum();
    let error = (squares / (count * (count - 1.0))).sqrt().max(1.0 / count);
    Some((mean / people, (count > 1.0).then_some(error / people)))
}

use serde::Serialize;

use super::Run;

/// The number of cases in a run, with its seeds, over all the runs. A stopped run counts the cases that it had.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sizes {
    /// The mean size.
    pub mean: f64,
    /// The smallest size.
    pub min: u64,
    /// The 2.5% quantile.
    pub lower: u64,
    /// The 25% quantile.
    pub lower_quartile: u64,
    /// The 50% quantile.
    pub median: u64,
    /// The 75% quantile.
    pub upper_quartile: u64,
    /// The 97.5% quantile.
    pub upper: u64,
    /// The largest size.
    pub max: u64,
}

impl Sizes {
    /// A quantile is the least size that so many of the runs stay within, so it is one that a run had.
    pub(super) fn of(runs: &[Run]) -> Self {
        let mut sizes: Vec<u64> = runs.iter().map(|run| run.infections).collect();
        sizes.sort_unstable();
        let quantile = |per_mille: usize| {
            let rank = (per_mille * sizes.len()).div_ceil(1000);
            sizes.get(rank.saturating_sub(1)).copied().unwrap_or(0)
        };
        Self {
            mean: sizes.iter().sum::<u64>() as f64 / sizes.len() as f64,
            min: quantile(0),
            lower: quantile(25),
            lower_quartile: quantile(250),
            median: quantile(500),
            upper_quartile: quantile(750),
            upper: quantile(975),
            max: quantile(1000),
        }
    }
}

//! Importance weights: how even they are, and draws of equal weight from them.

use rand::RngExt;

use crate::Rng;

/// Weights that add up to 1, or are all 0.
pub(crate) struct Weights(pub(crate) Vec<f64>);

/// Estimates from weights with a heavier tail than this converge too slowly to trust (Vehtari and others 2024).
const MAX_PARETO_K: f64 = 0.7;
/// The shape of the tail does not matter if no weight is more than so many times the mean.
const HARMLESS: f64 = 3.0;

impl Weights {
    pub(crate) fn from_logarithms(logarithms: &[f64]) -> Self {
        let top = logarithms.iter().copied().fold(f64::MIN, f64::max);
        let weights = || logarithms.iter().map(|own| (own - top).exp());
        let total = weights().sum::<f64>().max(f64::MIN_POSITIVE);
        Self(weights().map(|weight| weight / total).collect())
    }

    /// How many draws of equal weight these are worth (Kish 1965).
    pub(crate) fn effective(&self) -> f64 {
        let squares: f64 = self.0.iter().map(|weight| weight * weight).sum();
        if squares > 0.0 { squares.recip() } else { 0.0 }
    }

    /// Whether the largest weights are few and slight enough to trust.
    pub(crate) fn have_light_tail(&self) -> bool {
        self.0.iter().all(|weight| weight * self.0.len() as f64 <= HARMLESS)
            || self.pareto_k().is_some_and(|shape| shape <= MAX_PARETO_K)
    }

    /// The shape of a generalised Pareto distribution for the largest weights (Zhang and Stephens 2009), unless they are tied.
    pub(crate) fn pareto_k(&self) -> Option<f64> {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        let count = (sorted.len() / 5).min(3 * sorted.len().isqrt());
        let (threshold, tail) = sorted[sorted.len() - count - 1..].split_first()?;
        let excesses: Vec<f64> = tail.iter().map(|own| own - threshold).collect();
        let (quartile, largest, count) = (excesses.get(count / 4)?, excesses.last()?, count as f64);
        let shape =
            |rate: f64| excesses.iter().map(|own| (-rate * own).ln_1p()).sum::<f64>() / count;
        let grid = 30 + count.sqrt() as u32;
        let rate = |index: u32| {
            largest.recip()
                + (1.0 - (f64::from(grid) / (f64::from(index) + 0.5)).sqrt()) / (3.0 * quartile)
        };
        let rates: Vec<f64> = (0..grid).map(rate).collect();
        let profile = |&rate: &f64| count * ((-rate / shape(rate)).ln() - shape(rate) - 1.0);
        let Self(chances) = Self::from_logarithms(&rates.iter().map(profile).collect::<Vec<_>>());
        // Ten imagined weights draw the estimate toward a half.
        Some((count * shape(epigrowth_linalg::dot(&rates, &chances)) + 5.0) / (count + 10.0))
            .filter(|own| own.is_finite())
    }

    /// The indices of so many draws of equal weight, in order, by systematic resampling.
    pub(crate) fn resampled(&self, count: usize, rng: &mut Rng) -> Vec<usize> {
        let mut reached = rng.random::<f64>();
        let mut indices = Vec::with_capacity(count);
        for (index, weight) in self.0.iter().enumerate() {
            reached += weight * count as f64;
            indices.resize((reached as usize).clamp(indices.len(), count), index);
        }
        indices
    }
}

#[test]
fn the_quantiles_of_a_pareto_distribution_give_its_shape() {
    for shape in [0.2, 0.6, 1.1] {
        let logarithms: Vec<f64> =
            (0..40_000).map(|rank| -shape * ((f64::from(rank) + 0.5) / 4e4).ln()).collect();
        let weights = Weights::from_logarithms(&logarithms);
        assert!((weights.pareto_k().unwrap() - shape).abs() < 0.02, "{shape}");
        assert_eq!(weights.have_light_tail(), shape < 0.7);
    }
}

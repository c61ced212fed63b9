//! The posterior of r, as a mixture of normals.

use nalgebra::{Matrix2, MatrixXx2, Vector2};

use super::filter::Steps;
use super::linearised::Solution;
use crate::root;

/// What one point of the grid says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    /// Its share of the mixture. Until that is made, this is the logarithm of a multiple of the share.
    weight: f64,
    /// The mean of r, and that of the loss.
    means: Vector2<f64>,
    covariance: Matrix2<f64>,
    pub(super) overdispersion: f64,
    pub(super) drifts: bool,
    pub(super) has_rhythm: bool,
}

/// The parabola is not quite the way in which any wave slows. That puts r out by about this share of the loss.
const ERROR_OF_FORM: f64 = 0.02;
/// Another choice of counts lies this far towards the most distant one, on average.
const TYPICAL_CHOICE: f64 = 0.75;

impl Component {
    /// `rate_and_loss` has the weights of the coefficients in r and in the loss.
    pub(super) fn of(solution: &Solution, rate_and_loss: &MatrixXx2<f64>) -> Self {
        let Solution { coefficients, root, noise, prior, ln_weight } = solution;
        let means = rate_and_loss.tr_mul(coefficients);
        let root = root * rate_and_loss;
        let mut covariance = root.tr_mul(&root);
        covariance.m11 += (ERROR_OF_FORM * means.y).powi(2);
        Self {
            weight: *ln_weight,
            means,
            covariance,
            overdispersion: noise.overdispersion,
            drifts: matches!(noise.steps, Steps::Drift(_)),
            has_rhythm: prior.swing > 0.0,
        }
    }

    pub(super) fn last_rate(&self) -> f64 {
        self.means.x - self.means.y
    }

    /// The chance that the loss is over this `share` of r.
    pub(super) fn chance_of_losing(&self, share: f64) -> f64 {
        let excess = Vector2::new(-share, 1.0);
        xsf::ndtr(excess.dot(&self.means) / excess.dot(&(self.covariance * excess)).sqrt())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Posterior {
    /// There is at least one, and the likeliest is first. Their weights add up to 1.
    components: Vec<Component>,
    /// The weight, the mean and the variance of each normal distribution of r.
    normals: Vec<[f64; 3]>,
    pub(super) median: f64,
}

impl Posterior {
    pub(super) fn new(components: impl Iterator<Item = Component>) -> Self {
        let mut components: Vec<Component> = components.collect();
        components.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let top = components[0].weight;
        let total: f64 = components.iter().map(|own| (own.weight - top).exp()).sum();
        components.iter_mut().for_each(|own| own.weight = (own.weight - top).exp() / total);
        let normal = |own: &Component| [own.weight, own.means.x, own.covariance.m11];
        let normals = components.iter().map(normal).collect();
        Self::with_median(components, normals)
    }

    fn with_median(components: Vec<Component>, normals: Vec<[f64; 3]>) -> Self {
        let posterior = Self { median: components[0].means.x, components, normals };
        Self { median: posterior.quantile(0.0).unwrap_or(posterior.median), ..posterior }
    }

    /// Mixed with a copy of itself towards each of the `others`.
    ///
    /// One that is more exact narrows its copy. One that is less exact counts for less, since more of
    /// its difference is chance.
    pub(super) fn chosen_among(self, others: &[&Self]) -> Self {
        let mut normals = Vec::new();
        let mut left = 1.0;
        for other in others {
            let ratio = other.variance() / self.variance();
            let share = ratio.recip().min(1.0) / (others.len() + 1) as f64;
            let scale = ratio.min(1.0).sqrt();
            let centre = self.median + TYPICAL_CHOICE * (other.median - self.median);
            normals.extend(self.normals.iter().map(|[weight, mean, variance]| {
                [share * weight, centre + scale * (mean - self.median), scale * scale * variance]
            }));
            left -= share;
        }
        normals.extend(
            self.normals.iter().map(|&[weight, mean, variance]| [left * weight, mean, variance]),
        );
        Self::with_median(self.components, normals)
    }

    pub(super) fn likeliest(&self) -> Component {
        self.components[0]
    }

    pub(super) fn mean_of(&self, value: impl Fn(&Component) -> f64) -> f64 {
        self.components.iter().map(|component| component.weight * value(component)).sum()
    }

    /// The mean square about the median.
    pub(super) fn variance(&self) -> f64 {
        let square = |[weight, mean, variance]: &[f64; 3]| {
            weight * (variance + (mean - self.median).powi(2))
        };
        self.normals.iter().map(square).sum()
    }

    /// The quantile at this normal `score`.
    pub(super) fn quantile(&self, score: f64) -> Option<f64> {
        let share_below = |rate: f64| -> f64 {
            let share = |[weight, mean, variance]: &[f64; 3]| {
                weight * xsf::ndtr((rate - mean) / variance.sqrt())
            };
            self.normals.iter().map(share).sum()
        };
        let step = self.variance().sqrt();
        let limits = [self.median - 1e4 * step, self.median + 1e4 * step];
        root::of_falling(|rate| xsf::ndtr(score) - share_below(rate), self.median, step, limits)
    }
}

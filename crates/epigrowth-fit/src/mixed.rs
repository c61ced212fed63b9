//! One likelihood for counts that slow, wander and follow the days of the week.
//!
//! The logarithm of a count's mean is a line in time, whose slope is r, plus three random effects:
//!
//! - *Slowing.* The growth rate falls with the cases so far, along a parabola in their number, or drops
//!   suddenly at some time.
//! - *A random walk.* Chance in transmission, or a change in testing, shifts all later counts.
//! - *A weekly rhythm.*
//!
//! Each has a normal prior. The counts are linearised about the best fit, as in penalised
//! quasi-likelihood, so that a Kalman filter integrates the effects out. The overdispersion and the sizes
//! of the effects are then summed over on a grid, which makes the posterior of r a mixture of normals.

mod design;
mod filter;
mod grid;
mod linearised;
mod posterior;
mod terms;

use self::design::Design;
use self::linearised::{Linearised, Solution};
use self::posterior::{Component, Posterior};
pub use self::terms::{Slowing, Terms, Walk};
use crate::growth_fit::LnMean;
use crate::{Count, Family, FitError, GrowthFit, Regression, Rhythm};

/// A generalised linear mixed model of counts, fitted. Its rate is that before any slowing.
#[derive(Clone, Debug)]
pub struct MixedModel {
    posterior: Posterior,
    trend: Vec<LnMean>,
    rhythm: Rhythm,
}

impl MixedModel {
    /// Fits `counts`, which are in order of time.
    ///
    /// # Errors
    ///
    /// If they have no finite best rate, or leave nothing over to judge it by.
    pub fn new(counts: &[Count], terms: Terms) -> Result<Self, FitError> {
        let line = Regression::new(counts, Family::Poisson)?;
        let design = Design::new(counts, terms, line.rate());
        let mut linearised = Linearised::new(&design, counts);
        // The broadest prior is enough to find means about which to compare them all.
        let priors = design.priors();
        linearised.settle(likeliest(&linearised.solutions(&priors[..1]))?);
        let solutions = linearised.solutions(&priors);
        linearised.settle(likeliest(&solutions)?);
        let solutions = linearised.solved_again(&solutions);
        let best = likeliest(&solutions)?;
        let rate_and_loss = design.rate_and_loss();
        Ok(Self {
            posterior: Posterior::new(
                solutions.iter().map(|own| Component::of(own, &rate_and_loss)),
            ),
            trend: linearised.trend(best),
            rhythm: design.rhythm(&best.coefficients),
        })
    }

    /// Widens its interval for the choice of its counts, given the fits to `others` that might have been chosen.
    pub(crate) fn chosen_among(self, others: &[Self]) -> Self {
        let others: Vec<&Posterior> = others.iter().map(|other| &other.posterior).collect();
        Self { posterior: self.posterior.chosen_among(&others), ..self }
    }

    /// The growth rate at the last count.
    pub fn last_rate(&self) -> f64 {
        self.posterior.mean_of(Component::last_rate)
    }

    /// The chance that growth has lost this `share` of its rate by the last count.
    pub(crate) fn chance_of_losing(&self, share: f64) -> f64 {
        self.posterior.mean_of(|component| component.chance_of_losing(share))
    }

    /// Whether the counts more likely than not drift about their trend, so that they are not independent.
    pub fn drifts(&self) -> bool {
        self.posterior.mean_of(|component| component.drifts.into()) > 0.5
    }

    /// The chance that the counts have a weekly rhythm beyond the one that was expected.
    pub(crate) fn chance_of_rhythm(&self) -> f64 {
        self.posterior.mean_of(|component| component.has_rhythm.into())
    }

    /// The fitted weekly rhythm.
    pub(crate) fn rhythm(&self) -> Rhythm {
        self.rhythm
    }
}

fn likeliest(solutions: &[Solution]) -> Result<&Solution, FitError> {
    let best = solutions.iter().max_by(|a, b| a.ln_weight.total_cmp(&b.ln_weight));
    best.ok_or(FitError::OnlyAtOneEnd)
}

impl GrowthFit for MixedModel {
    /// The rate is the median of the posterior.
    fn rate(&self) -> f64 {
        self.posterior.median
    }

    fn standard_error(&self) -> f64 {
        self.posterior.variance().sqrt()
    }

    /// The bound is a quantile of the posterior.
    fn bound(&self, score: f64) -> Option<f64> {
        self.posterior.quantile(score)
    }

    fn overdispersion(&self) -> f64 {
        self.posterior.likeliest().overdispersion
    }

    fn band(&self, score: f64) -> Vec<[f64; 3]> {
        self.trend.iter().map(|ln_mean| ln_mean.with_bounds(score)).collect()
    }
}

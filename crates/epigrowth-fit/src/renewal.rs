//! Transmission over time, from counts that follow infections after a delay.
//!
//! Time goes in even steps. The *ratio* of a step is its infections over the past ones, weighted by the generation
//! interval. Under homogeneous mixing that is R. Its logarithm wanders, with now and then a sudden change, and counts
//! are negative binomial about the delayed infections, with a level for each day of the week.
//!
//! The unknowns are the logarithms of the infections, in which every matrix is banded. So the work is in proportion to
//! the steps. Laplace's approximation gives the posterior, and the counts choose the smoothness and the overdispersion
//! by their marginal likelihood.
//!
//! ```
//! use epigrowth_fit::renewal::{Problem, Report, Window};
//!
//! // Cases double in each step, and every generation takes two.
//! let report = |step: u8| Report { window: Window::of_step(step.into()), cases: 5.0 * f64::from(step).exp2(), slack: 0.0 };
//! let problem = Problem { reports: (0..12).map(report).collect(), ..Problem::new(vec![0.0, 0.0, 1.0], 12) };
//! assert!((problem.solve().unwrap().ln_ratios[8].mean.exp() - 4.0).abs() < 0.01);
//! ```

mod forecast;
mod infections;
mod laplace;
mod noise;
mod smoothness;
mod weekdays;

use serde::{Deserialize, Serialize};

use self::infections::Design;
use self::laplace::Fit;
use self::smoothness::Smoothness;

/// Counts, with all that is known of how they follow infections. Its times are in steps, of which the first starts at 0.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Problem {
    /// The share of a case's contacts that come 0, 1, 2, ... steps after its infection.
    pub generation: Vec<f64>,
    /// The steps within which transmission may well change, such as those of one generation.
    pub time_scale: f64,
    /// The share of cases that are counted 0, 1, 2, ... steps after their infection.
    pub delay: Vec<f64>,
    /// For each step, the infections that came from elsewhere. They infect others, but are not among the reports.
    pub imports: Vec<f64>,
    /// The counts, in order.
    pub reports: Vec<Report>,
    /// How many of the last reports may or may not be incomplete.
    pub doubtful: usize,
    /// The windows whose counts are to be fitted or forecast, in order.
    pub wanted: Vec<Window>,
    /// The number of steps, up to the last that is wanted.
    pub steps: usize,
}

/// The stretch of time that one count covers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    /// When it starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// The number of the day that it is reported on, if counts may depend on the day of the week.
    pub day: Option<u32>,
}

/// One count.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The time that it covers.
    pub window: Window,
    /// Its cases, or if some are hidden, the middle of their range.
    pub cases: f64,
    /// By how much hidden counts may put `cases` out either way.
    pub slack: f64,
}

/// What the counts say of a [`Problem`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Posterior {
    /// The logarithm of the ratio in each step.
    pub ln_ratios: Vec<Normal>,
    /// The count to expect in each wanted window.
    pub counts: Vec<Expected>,
    /// The typical 1 / k, in variance = mean + mean² / k.
    pub overdispersion: f64,
    /// Whether the counts clearly depend on the day of the week.
    pub has_rhythm: bool,
    /// The indices of the reports that lie so far from the fit that they count for little.
    pub outliers: Vec<usize>,
}

/// A normal distribution.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Normal {
    /// Its mean.
    pub mean: f64,
    /// Its variance.
    pub variance: f64,
}

/// A count that has been fitted or forecast.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Expected {
    /// The logarithm of its mean.
    pub ln_mean: Normal,
    /// 1 / k, in variance = mean + mean² / k.
    pub overdispersion: f64,
}

impl Window {
    /// The window of one step, which has no day of the week.
    pub fn of_step(step: u32) -> Self {
        Self { start: step.into(), end: (step + 1).into(), day: None }
    }
}

impl Normal {
    /// The value that lies this many standard deviations above the mean.
    pub fn at(self, score: f64) -> f64 {
        self.mean + score * self.variance.sqrt()
    }

    /// The chance of a value above 0.
    pub fn chance_above_zero(self) -> f64 {
        xsf::ndtr(self.mean / self.variance.sqrt())
    }

    /// The normal distribution with the moments of a mixture, in which the `other` has this `share`.
    fn mixed_with(self, other: Self, share: f64) -> Self {
        let gap = other.mean - self.mean;
        Self {
            mean: self.mean + share * gap,
            variance: self.variance
                + share * (other.variance - self.variance + (1.0 - share) * gap * gap),
        }
    }
}

/// What the logarithm of the evidence for a prior is multiplied by. It is approximate, and so must not settle the choice too soon.
const TEMPERING: f64 = 0.5;

impl Problem {
    /// A problem of so many `steps`, with this `generation` interval, and no delay, imports or counts yet.
    pub fn new(generation: Vec<f64>, steps: usize) -> Self {
        let time_scale = mean_of(&generation);
        Self {
            generation,
            time_scale,
            delay: vec![1.0],
            imports: Vec::new(),
            reports: Vec::new(),
            doubtful: 0,
            wanted: Vec::new(),
            steps,
        }
    }

    /// The posterior, unless there is no report, or rounding defeats the fit.
    pub fn solve(&self) -> Option<Posterior> {
        if self.doubtful > 0 {
            let without = |count: usize| Self {
                reports: self.reports[..self.reports.len() - count].to_vec(),
                doubtful: 0,
                ..self.clone()
            };
            return Some(without(0).solve()?.mixed_with(without(self.doubtful).solve()?, 0.5));
        }
        let design = Design::new(self)?;
        // Transmission may drift along a trend, or else wander with none. The counts weigh the two.
        let mut drifting = Fit::new(&design, Smoothness::drifting(&design));
        drifting.settle(true)?;
        let mut wandering = drifting.with(Smoothness::wandering(&design));
        wandering.settle(false)?;
        let share =
            1.0 / (1.0 + (TEMPERING * (drifting.ln_evidence - wandering.ln_evidence)).exp());
        Some(drifting.posterior()?.mixed_with(wandering.posterior()?, share))
    }
}

impl Posterior {
    /// The mixture in which the `other` has this `share`.
    fn mixed_with(mut self, other: Self, share: f64) -> Self {
        self.ln_ratios
            .iter_mut()
            .zip(other.ln_ratios)
            .for_each(|(own, other)| *own = own.mixed_with(other, share));
        self.counts
            .iter_mut()
            .zip(other.counts)
            .for_each(|(own, other)| own.ln_mean = own.ln_mean.mixed_with(other.ln_mean, share));
        self
    }
}

/// The mean of a delay that has these weights on 0, 1, 2, ... steps.
pub fn mean_of(weights: &[f64]) -> f64 {
    weights.iter().zip(0..).map(|(weight, steps)| weight * f64::from(steps)).sum()
}

/// Each of some `values`, plus the others times `decay` to the power of their distance.
fn summed_nearby(values: &[f64], decay: f64) -> Vec<f64> {
    let carry = |sum: &mut f64, value: &f64| Some(std::mem::replace(sum, decay * (*sum + value)));
    let mut sums: Vec<f64> =
        values.iter().scan(0.0, carry).zip(values).map(|(earlier, own)| earlier + own).collect();
    sums.iter_mut()
        .rev()
        .zip(values.iter().rev().scan(0.0, carry))
        .for_each(|(sum, later)| *sum += later);
    sums
}

//! The mode of the infections under one prior, and the normal distribution about it.

use epigrowth_linalg::Banded;

use super::infections::{Design, Infections, Sum};
use super::noise::Noise;
use super::smoothness::Smoothness;
use super::weekdays::Weekdays;
use super::{Expected, Normal, Posterior, mean_of};

#[derive(Debug)]
pub(super) struct Fit<'a> {
    design: &'a Design<'a>,
    infections: Infections,
    smoothness: Smoothness,
    noise: Noise,
    weekdays: Weekdays,
    /// The logarithm of the marginal likelihood, but for a constant that fits with the same noise share.
    pub(super) ln_evidence: f64,
}

const MAX_ROUNDS: usize = 40;
/// A fit has settled once no variance's logarithm changes by more than this.
const SETTLED: f64 = 0.05;
/// The precision of a bend in the logarithm of the infections during the lead.
const STRAIGHT: f64 = 1e6;
/// The precision that ties each logarithm to its last value, where nothing else does.
const TIE: f64 = 1e-8;
/// A report with less weight than this is named as an outlier.
const OUTLIER: f64 = 0.3;

impl<'a> Fit<'a> {
    pub(super) fn new(design: &'a Design<'a>, smoothness: Smoothness) -> Self {
        let noise = Noise::new(&design.problem.reports);
        let mut fit = Self {
            design,
            infections: design.guess(),
            smoothness,
            noise,
            weekdays: Weekdays::default(),
            ln_evidence: 0.0,
        };
        fit.fit_weekdays();
        fit
    }

    /// A fit that starts from this one, under another prior.
    pub(super) fn with(&self, smoothness: Smoothness) -> Self {
        Self {
            infections: self.infections.clone(),
            smoothness,
            noise: self.noise.clone(),
            weekdays: self.weekdays.clone(),
            ..*self
        }
    }

    /// Finds the mode and the prior's variances together, and the noise too if asked.
    pub(super) fn settle(&mut self, fits_noise: bool) -> Option<()> {
        let reports = &self.design.problem.reports;
        let mut slopes = Vec::new();
        for round in 0..MAX_ROUNDS {
            let (covariance, gain) = self.step()?;
            // Far from the mode, the innovations say nothing of their variances.
            if round == 0 && fits_noise {
                continue;
            }
            let innovation = |index: usize| {
                let first =
                    self.smoothness.slopes(self.design, &self.infections, index, &mut slopes);
                [
                    self.smoothness.innovation(&self.infections.ln_ratios, index),
                    covariance.quadratic_form(first, &slopes),
                ]
            };
            let innovations: Vec<[f64; 2]> =
                (0..self.infections.ln_ratios.len()).map(innovation).collect();
            let mut change = self.smoothness.update(&innovations);
            if fits_noise {
                self.fit_weekdays();
                let means = self.means(&self.infections);
                let leverage = |(index, sum): (usize, &Sum)| {
                    self.infections.slopes_of_sum(sum, self.infections.value(sum), &mut slopes);
                    let variance = covariance.quadratic_form(sum.first, &slopes)
                        + self.weekdays.level(reports[index].window).variance;
                    variance * self.noise.information(index, means[index])
                };
                let leverages: Vec<f64> =
                    self.design.reports.iter().enumerate().map(leverage).collect();
                change = change.max(self.noise.update(reports, &means, &leverages));
            }
            if change < SETTLED && gain < 0.5 {
                break;
            }
        }
        Some(())
    }

    /// The posterior over every step, with those that are yet to come.
    pub(super) fn posterior(mut self) -> Option<Posterior> {
        let design = self.design;
        let problem = design.problem;
        // The last ratios have hardly shown in the counts yet.
        let before_end = |time_scales: f64| {
            (design.observed - design.lead).saturating_sub(
                (mean_of(&problem.delay) + time_scales * problem.time_scale) as usize,
            )
        };
        let seen = before_end(0.0).max(2);
        let (covariance, _) = self.step()?;
        let last_variance = self.ln_ratio(seen - 1, &covariance).variance;
        self.smoothness.look_ahead_from(
            seen,
            &self.infections.ln_ratios,
            last_variance,
            problem.time_scale,
        );
        self.step()?;
        self.infections =
            design.continued(self.infections.clone(), |ln_ratios| self.smoothness.next(ln_ratios));
        self.smoothness.open_from(before_end(1.0), self.infections.ln_ratios.len());
        let (covariance, _) = self.step()?;
        let widening = self.smoothness.widening();
        let mut slopes = Vec::new();
        let ln_ratios = (design.origin - design.lead..self.infections.ln_ratios.len())
            .map(|ratio| self.ln_ratio(ratio, &covariance))
            .collect();
        let expected = |&window| {
            let (sum, level) = (design.sum(window), self.weekdays.level(window));
            let value = self.infections.value(&sum);
            self.infections.slopes_of_sum(&sum, value, &mut slopes);
            let variance =
                widening * covariance.quadratic_form(sum.first, &slopes).max(0.0) + level.variance;
            let near = problem
                .reports
                .partition_point(|report| report.window.end < window.end)
                .min(problem.reports.len() - 1);
            Expected {
                ln_mean: Normal { mean: (level.value * value).ln(), variance },
                overdispersion: self.noise.overdispersions[near],
            }
        };
        Some(Posterior {
            ln_ratios,
            counts: problem.wanted.iter().map(expected).collect(),
            overdispersion: self.noise.typical,
            has_rhythm: self.weekdays.is_clear,
            outliers: (0..problem.reports.len())
                .filter(|&index| self.noise.weights[index] < OUTLIER)
                .collect(),
        })
    }

    /// The logarithm of the ratio at an index.
    fn ln_ratio(&self, ratio: usize, covariance: &Banded) -> Normal {
        let mut slopes = vec![0.0; self.design.lead + 1];
        self.infections.add_slopes_of_ratio(self.design, ratio, 1.0, &mut slopes);
        let variance =
            self.smoothness.widening() * covariance.quadratic_form(ratio, &slopes).max(1e-16);
        Normal { mean: self.infections.ln_ratios[ratio], variance }
    }

    fn fit_weekdays(&mut self) {
        let means: Vec<f64> =
            self.design.reports.iter().map(|sum| self.infections.value(sum)).collect();
        self.weekdays = self.weekdays.fitted(&self.design.problem.reports, &means, &self.noise);
    }

    /// The mean of each report.
    fn means(&self, infections: &Infections) -> Vec<f64> {
        let reports = self.design.reports.iter().zip(&self.design.problem.reports);
        reports
            .map(|(sum, report)| self.weekdays.level(report.window).value * infections.value(sum))
            .collect()
    }

    /// Each bend in the logarithm of the infections during the lead, which runs on into the first two ratios.
    fn bends<'b>(&self, infections: &'b Infections) -> impl Iterator<Item = f64> + use<'b> {
        infections
            .ln_values
            .array_windows()
            .take(self.design.lead.saturating_sub(1))
            .map(|[before, own, after]| before - 2.0 * own + after)
    }

    /// Minus the logarithm of the posterior density, but for a constant.
    fn cost(&self, infections: &Infections) -> f64 {
        let of_innovation = |index: usize| {
            self.smoothness.innovation(&infections.ln_ratios, index).powi(2)
                / self.smoothness.variance(index)
        };
        let squares = (0..infections.ln_ratios.len())
            .map(of_innovation)
            .chain(self.bends(infections).map(|bend| STRAIGHT * bend * bend));
        self.noise.cost(&self.means(infections)) + squares.sum::<f64>() / 2.0
    }

    /// Takes one step of Gauss and Newton's method. Returns the covariance within its band, and what the step gained.
    fn step(&mut self) -> Option<(Banded, f64)> {
        let Self { design, infections, smoothness, noise, .. } = &*self;
        let size = infections.ln_values.len();
        let (mut precision, mut gradient) = (Banded::zeros(size, design.width), vec![0.0; size]);
        let mut add = |first: usize, slopes: &[f64], slope: f64, information: f64| {
            precision.add_square(first, information, slopes);
            gradient[first..].iter_mut().zip(slopes).for_each(|(sum, own)| *sum += slope * own);
        };
        add(0, &[1.0], 0.0, TIE);
        self.bends(infections)
            .enumerate()
            .for_each(|(first, bend)| add(first, &[1.0, -2.0, 1.0], -STRAIGHT * bend, STRAIGHT));
        let mut slopes = Vec::new();
        for index in 0..infections.ln_ratios.len() {
            let (first, information) = (
                smoothness.slopes(design, infections, index, &mut slopes),
                smoothness.variance(index).recip(),
            );
            add(
                first,
                &slopes,
                -information * smoothness.innovation(&infections.ln_ratios, index),
                information,
            );
        }
        for (index, (sum, report)) in design.reports.iter().zip(&design.problem.reports).enumerate()
        {
            let value = infections.value(sum);
            infections.slopes_of_sum(sum, value, &mut slopes);
            let score = noise.score(index, self.weekdays.level(report.window).value * value);
            // A count far above its mean would otherwise call for a leap.
            add(sum.first, &slopes, score.slope, score.information.max(score.slope / 2.0));
        }
        let factor = precision.cholesky()?;
        let direction = factor.solve(gradient);
        let cost = self.cost(infections);
        let trial = |halvings: i32| {
            let moved = infections
                .ln_values
                .iter()
                .zip(&direction)
                .map(|(own, step)| own + step * 0.5_f64.powi(halvings));
            let moved = design.infections(moved.collect());
            Some((cost - self.cost(&moved), moved)).filter(|(gain, _)| *gain >= 0.0)
        };
        let (gain, moved) = (0..12).find_map(trial).unzip();
        self.infections = moved.unwrap_or_else(|| self.infections.clone());
        let gain = gain.unwrap_or(0.0);
        self.ln_evidence =
            gain - cost - factor.ln_determinant() / 2.0 + self.smoothness.ln_density();
        Some((factor.inverse_within_band(), gain))
    }
}

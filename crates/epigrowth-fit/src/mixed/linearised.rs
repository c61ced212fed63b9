//! The mixed model with normal errors in the logarithms, which holds near one set of means.

use nalgebra::{DMatrix, DVector};

use super::design::{Design, LEVEL, LOSS, RATE};
use super::filter::{Filter, Noise, Observation};
use super::grid::Prior;
use crate::Count;
use crate::growth_fit::LnMean;

/// The normal posterior of the coefficients, at one point of the grid.
pub(super) struct Solution {
    pub(super) noise: Noise,
    pub(super) prior: Prior,
    /// The logarithm of the point's posterior weight, but for a constant.
    pub(super) ln_weight: f64,
    pub(super) coefficients: DVector<f64>,
    /// Its transpose times itself is the covariance of the coefficients.
    pub(super) root: DMatrix<f64>,
}

pub(super) struct Linearised<'a> {
    design: &'a Design,
    counts: &'a [Count],
    /// Each count, with the mean about which it is linear.
    observations: Vec<Observation>,
    /// The level and the rate, from which the next solution departs.
    line: [f64; 2],
    /// A column for each count, with its row of the design and then its working residual about the line.
    table: DMatrix<f64>,
}

/// The normal equations at one point of the grid, factored.
///
/// Each random coefficient is scaled to a standard normal prior, which keeps them well conditioned.
struct Factored {
    noise: Noise,
    prior: Prior,
    ln_weight: f64,
    /// The index and the scale of each coefficient that is not 0, and then of the residuals.
    scales: Vec<(usize, f64)>,
    /// The Cholesky factor, with the residuals as its last row.
    lower: DMatrix<f64>,
}

/// A point of the grid whose weight is e to this power below the best counts for nothing.
const NEGLIGIBLE: f64 = 9.0;
/// The most that the logarithm of a mean may move in one iteration.
const MAX_MOVE: f64 = 1.0;
const MIN_LN_MEAN: f64 = -30.0;
const MAX_ITERATIONS: usize = 30;
/// A fit has settled once no logarithm of a mean moves by this much.
const SETTLED: f64 = 1e-4;

impl<'a> Linearised<'a> {
    /// About running means of the counts.
    pub(super) fn new(design: &'a Design, counts: &'a [Count]) -> Self {
        let observation = |(index, count): (usize, &Count)| {
            let before = index.saturating_sub(1);
            let near = Count::sum(&counts[before..counts.len().min(index + 2)]);
            Observation {
                mean: (near.cases + 0.5) * count.span / near.span,
                span: count.span / design.step,
                elapsed: (count.middle() - counts[before].middle()) / design.step,
                information: 1.0,
            }
        };
        let mut linearised = Self {
            design,
            counts,
            observations: counts.iter().enumerate().map(observation).collect(),
            line: [0.0, design.rough_rate],
            table: design.columns.transpose().insert_row(design.columns.ncols(), 0.0),
        };
        linearised.find_residuals(0.0);
        linearised
    }

    fn find_residuals(&mut self, overdispersion: f64) {
        let last = self.design.columns.ncols();
        for (index, (count, own)) in self.counts.iter().zip(&mut self.observations).enumerate() {
            let expected = count.expected(own.mean, overdispersion);
            let working = own.mean.ln() + (expected.cases / own.mean - 1.0) / expected.information;
            let line = self.line[LEVEL] + self.line[RATE] * self.table[(RATE, index)];
            self.table[(last, index)] = working - line - self.design.offsets[index];
            own.information = expected.information;
        }
    }

    /// The solution at each point of the grid that has one of these `priors`, and any weight.
    pub(super) fn solutions(&self, priors: &[Prior]) -> Vec<Solution> {
        let largest_mean = self.observations.iter().map(|own| own.mean).fold(0.0, f64::max);
        let highest =
            |some: &[Factored]| some.iter().map(|own| own.ln_weight).fold(f64::MIN, f64::max);
        let mut grid = Vec::new();
        for steps in self.design.walks() {
            let mut best = f64::MIN;
            // The weight rises as the overdispersion falls, and then drops for good.
            for overdispersion in self.design.overdispersions(largest_mean) {
                let noise = Noise { overdispersion, steps };
                let start = grid.len();
                grid.extend(self.factored_with(noise, priors.iter().copied()));
                best = best.max(highest(&grid[start..]));
                if highest(&grid[start..]) < best - NEGLIGIBLE {
                    break;
                }
            }
        }
        let floor = highest(&grid) - NEGLIGIBLE;
        let weighty = grid.into_iter().filter(|own| own.ln_weight > floor);
        weighty.filter_map(|own| self.solution(&own)).collect()
    }

    /// The `solutions`, found again about the present means.
    pub(super) fn solved_again(&self, solutions: &[Solution]) -> Vec<Solution> {
        let alike = solutions.chunk_by(|one, next| one.noise == next.noise);
        let factored = alike.flat_map(|alike| {
            self.factored_with(alike[0].noise, alike.iter().map(|own| own.prior))
        });
        factored.filter_map(|own| self.solution(&own)).collect()
    }

    fn factored_with(
        &self,
        noise: Noise,
        priors: impl Iterator<Item = Prior>,
    ) -> impl Iterator<Item = Factored> {
        let filter = Filter::new(&self.observations, noise);
        let products = filter.products(&self.table);
        let ln_weight = self.design.weight_of(noise.steps).ln() - 0.5 * filter.ln_determinant();
        priors.filter_map(move |prior| self.factored(&products, noise, prior, ln_weight))
    }

    /// `ln_weight` is that of the `noise`, before the coefficients are integrated out.
    fn factored(
        &self,
        products: &DMatrix<f64>,
        noise: Noise,
        prior: Prior,
        ln_weight: f64,
    ) -> Option<Factored> {
        let deviations = self.design.deviations(prior, self.line[RATE]);
        let residuals = (self.design.columns.ncols(), 1.0);
        let scales: Vec<_> =
            [(LEVEL, 1.0), (RATE, 1.0)].into_iter().chain(deviations).chain([residuals]).collect();
        let size = scales.len() - 1;
        let mut precision = DMatrix::zeros(size + 1, size + 1);
        for (column, &(first, first_scale)) in scales.iter().enumerate() {
            for (row, &(second, scale)) in scales.iter().enumerate().skip(column) {
                precision[(row, column)] = first_scale * scale * products[(second, first)];
            }
            precision[(column, column)] += f64::from(column >= LOSS);
        }
        let lower = precision.cholesky()?.unpack_dirty();
        // The square of the last pivot is the sum of squares that is left, plus 1.
        let pivots: f64 = (0..size).map(|index| lower[(index, index)]).product();
        let ln_weight =
            ln_weight + (prior.weight / pivots).ln() - 0.5 * lower[(size, size)].powi(2);
        ln_weight.is_finite().then_some(Factored { noise, prior, ln_weight, scales, lower })
    }

    fn solution(&self, factored: &Factored) -> Option<Solution> {
        let &Factored { noise, prior, ln_weight, ref scales, ref lower } = factored;
        let size = scales.len() - 1;
        let mut root = DMatrix::zeros(size, self.design.columns.ncols());
        for (row, &(index, scale)) in scales[..size].iter().enumerate() {
            root[(row, index)] = scale;
        }
        lower.view((0, 0), (size, size)).solve_lower_triangular_mut(&mut root).then_some(())?;
        let mut coefficients = root.tr_mul(&lower.row(size).columns(0, size).transpose());
        coefficients[LEVEL] += self.line[LEVEL];
        coefficients[RATE] += self.line[RATE];
        Some(Solution { noise, prior, ln_weight, coefficients, root })
    }

    /// Moves to the best means at the point of the grid that has this `solution`.
    pub(super) fn settle(&mut self, solution: &Solution) {
        for _ in 0..MAX_ITERATIONS {
            if self.improve(solution.noise, solution.prior).is_none_or(|largest| largest < SETTLED)
            {
                return;
            }
        }
    }

    /// Takes one step of Fisher scoring, and returns the largest move in the logarithm of a mean.
    fn improve(&mut self, noise: Noise, prior: Prior) -> Option<f64> {
        let filter = Filter::new(&self.observations, noise);
        let factored = self.factored(&filter.products(&self.table), noise, prior, 0.0)?;
        let coefficients = self.solution(&factored)?.coefficients;

        let mut departures = coefficients.push(-1.0);
        departures[LEVEL] -= self.line[LEVEL];
        departures[RATE] -= self.line[RATE];
        let walk = filter.smoothed(-self.table.tr_mul(&departures));
        let ln_means = &self.design.columns * &coefficients + &self.design.offsets + walk;

        let mut largest: f64 = 0.0;
        for (own, ln_mean) in self.observations.iter_mut().zip(&ln_means) {
            let step = (ln_mean.max(MIN_LN_MEAN) - own.mean.ln()).clamp(-MAX_MOVE, MAX_MOVE);
            own.mean *= step.exp();
            largest = largest.max(step.abs());
        }
        self.line = [coefficients[LEVEL], coefficients[RATE]];
        self.find_residuals(noise.overdispersion);
        Some(largest)
    }

    /// The trend of a `solution` at each count, with no rhythm, at the average height of the walk.
    pub(super) fn trend(&self, solution: &Solution) -> Vec<LnMean> {
        let &Design { ref columns, ref offsets, ref ln_spans, trend_columns: size, .. } =
            self.design;
        let means = DVector::from_vec(self.observations.iter().map(|own| own.mean).collect());
        let precisions = means.map(|mean| (mean.recip() + solution.noise.overdispersion).recip());
        let precision = precisions.sum();
        let walk = means.map(f64::ln) - columns * &solution.coefficients - offsets;
        let trend = columns.columns(0, size);
        let values = trend * solution.coefficients.rows(0, size) + ln_spans;
        let height = walk.dot(&precisions) / precision;
        let centre = precisions.tr_mul(&trend) / precision;
        let root = solution.root.columns(0, size);
        let ln_mean = |(index, value)| {
            let row = trend.row(index) - &centre;
            let variance = (root * row.transpose()).norm_squared() + precision.recip();
            LnMean { value: value + height, standard_error: variance.sqrt() }
        };
        values.iter().enumerate().map(ln_mean).collect()
    }
}

//! Right truncation: last counts that are low because their cases are still being reported.
//!
//! Both late reports and a wave that turns put the last counts below their trend. The two are fitted
//! to the logarithms of the last counts, and told apart by their likelihoods. Late reports cut most from
//! the very last count, and more steeply than any epidemic falls.

use nalgebra::DVector;

use crate::count::by_count;
use crate::{Count, Family, Regression};

/// How many of the last counts are looked at.
const STRETCH: usize = 28;
/// How many complete counts a trend needs.
const MIN_TREND: usize = 6;
/// Late reports are believed if they gain this much log likelihood over the trend, and over any turn.
const CLEAR: [f64; 2] = [4.5, 1.0];
/// They are possible if they gain this much.
const POSSIBLE: [f64; 2] = [2.0, -1.5];
/// A delay is likely if it loses less log likelihood than this to the best.
const LIKELY: f64 = 1.5;
/// What a curved trend must add to the log likelihood, to be preferred to a straight one.
const COST_OF_CURVE: f64 = 1.5;
/// How much the last count must lack, in its logarithm.
const MIN_SHORTFALL: f64 = 0.1;
/// The fastest decline to which a wave may turn at once, per day and per step.
const MAX_DECLINE: [f64; 2] = [0.12, 0.3];
/// The share of the cases that is reported by each age, for delays of three shapes with a scale of 1.
const SHAPES: [fn(f64) -> f64; 3] =
    [|age| -(-age).exp_m1(), |age| -(-age * age).exp_m1(), |age| age.min(1.0)];
/// The scales of those delays, in steps.
const SCALES: [f64; 12] = [0.5, 0.8, 1.2, 1.6, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 9.0];
const OVERDISPERSIONS: [f64; 10] = [0.0, 1e-4, 4e-4, 0.0015, 0.005, 0.015, 0.04, 0.1, 0.3, 1.0];

/// How many of the last counts are incomplete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truncation {
    /// This many clearly are.
    Clear(usize),
    /// This many may be, unless the wave has just turned or they are low by chance.
    Possible(usize),
}

/// Finds up to `max` incomplete counts. A `day` has this length in their times.
pub fn truncation(counts: &[Count], max: usize, day: f64) -> Truncation {
    let counts = &counts[counts.len().saturating_sub(STRETCH)..];
    let max = max.min(counts.len() / 2).min(counts.len().saturating_sub(MIN_TREND));
    let Some(last) = counts.last().filter(|_| max > 0) else { return Truncation::Possible(0) };
    let step = Count::time_covered(counts) / counts.len() as f64;
    let ages = by_count(counts, |count| 1.0 + (last.middle() - count.middle()) / step);
    let [per_day, per_step] = MAX_DECLINE;
    let max_decline = per_step.min(per_day * step / day);

    let trends = OVERDISPERSIONS.map(|value| Trend::both(counts, &ages, value));
    let turns = trends.iter().flatten().flat_map(|trend| trend.turns(&ages, max_decline));
    let of_turn = highest(turns);
    let mut fits = Vec::new();
    for shape in 0..2 {
        let trends = || trends.iter().map(|both| &both[shape]);
        let of_trend = highest(trends().map(Trend::ln_likelihood));
        fits.extend(trends().flat_map(|trend| trend.late_reports(&ages, of_trend)));
    }
    // To leave out too few would bias the rate, so the longest of the likely delays decides.
    let longest = |[over_trend, over_turn]: [f64; 2]| {
        let fits = fits.iter().filter(|late| late.gain > over_trend);
        let best = highest(fits.clone().map(|late| late.ln_likelihood));
        let likely = fits.filter(|late| late.ln_likelihood > best - LIKELY);
        let late = likely.map(|late| late.counts.min(max)).max();
        late.filter(|&late| best > of_turn + over_turn && fall_short(counts, late)).unwrap_or(0)
    };
    match longest(CLEAR) {
        0 => Truncation::Possible(longest(POSSIBLE)),
        counts => Truncation::Clear(counts),
    }
}

/// Whether the last of the `counts` is below the trend of all but the `late` ones.
fn fall_short(counts: &[Count], late: usize) -> bool {
    let last = counts[counts.len() - 1];
    let trend = Regression::new(&counts[..counts.len() - late], Family::NegativeBinomial);
    trend.is_ok_and(|trend| last.cases.ln() < trend.ln_mean()(last).value - MIN_SHORTFALL)
}

fn highest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::MIN, f64::max)
}

/// A weighted least-squares fit to the logarithms of the counts, to which one more term may be added.
#[derive(Clone)]
struct Trend {
    /// One over the standard deviation of each logarithm.
    weights: DVector<f64>,
    /// The weighted columns, made orthonormal.
    basis: Vec<DVector<f64>>,
    /// The weighted logarithms, less their fit.
    residuals: DVector<f64>,
    /// The log likelihood, but for the residuals.
    ln_scale: f64,
    /// The growth per step of a straight line.
    growth: f64,
}

struct Late {
    ln_likelihood: f64,
    /// By how much that exceeds the log likelihood of the trend alone.
    gain: f64,
    /// How many counts lack enough to matter beside their noise.
    counts: usize,
}

impl Trend {
    /// The straight trend, and the curved one.
    fn both(counts: &[Count], ages: &DVector<f64>, overdispersion: f64) -> [Self; 2] {
        let weights =
            by_count(counts, |count| ((count.cases + 0.5).recip() + overdispersion).powf(-0.5));
        let logarithms = by_count(counts, |count| ((count.cases + 0.5) / count.span).ln());
        let mut trend = Self {
            residuals: logarithms.component_mul(&weights),
            ln_scale: weights.map(f64::ln).sum(),
            weights,
            basis: Vec::new(),
            growth: 0.0,
        };
        trend.add(&ages.map(|_| 1.0));
        trend.growth = trend.add(&-ages);
        let mut curved = Self { ln_scale: trend.ln_scale - COST_OF_CURVE, ..trend.clone() };
        curved.add(&ages.map(|age| age * age));
        [trend, curved]
    }

    /// Fits a `column` too, and returns its coefficient.
    fn add(&mut self, column: &DVector<f64>) -> f64 {
        let own = self.unexplained(column);
        let coefficient = own.dot(&self.residuals) / own.norm_squared();
        self.residuals -= coefficient * &own;
        self.basis.push(own.normalize());
        coefficient
    }

    fn ln_likelihood(&self) -> f64 {
        self.ln_scale - 0.5 * self.residuals.norm_squared()
    }

    fn unexplained(&self, column: &DVector<f64>) -> DVector<f64> {
        let mut column = column.component_mul(&self.weights);
        self.basis.iter().for_each(|other| column.axpy(-other.dot(&column), other, 1.0));
        column
    }

    /// The best coefficient of a `column` from 0 to `max`, and the log likelihood with it.
    fn with(&self, column: &DVector<f64>, max: f64) -> (f64, f64) {
        let own = self.unexplained(column);
        let coefficient = (own.dot(&self.residuals) / own.norm_squared()).max(0.0).min(max);
        (coefficient, self.ln_scale - 0.5 * (&self.residuals - coefficient * own).norm_squared())
    }

    /// The log likelihood of a sudden turn at each age, and of a gradual one.
    fn turns(&self, ages: &DVector<f64>, max_decline: f64) -> impl Iterator<Item = f64> {
        let max_change = self.growth.max(0.0) + max_decline;
        (3..ages.len()).map(|knot| knot as f64).flat_map(move |knot| {
            let since = ages.map(|age| (knot - age).max(0.0));
            let gradual = since.map(|time| -time * time / (2.0 * (knot - 1.0)));
            [-since, gradual].map(|column| self.with(&column, max_change).1)
        })
    }

    /// The fit with each delay in reporting. The best such trend alone has the log likelihood `of_trend`.
    fn late_reports(&self, ages: &DVector<f64>, of_trend: f64) -> impl Iterator<Item = Late> {
        let delays = SHAPES.into_iter().flat_map(|shape| SCALES.map(|scale| (shape, scale)));
        delays.filter_map(move |(shape, scale)| {
            let column = ages.map(|age| shape(age / scale).ln());
            let (size, ln_likelihood) = self.with(&column, f64::MAX);
            let shortfalls = -size * column;
            let matters = |(shortfall, weight): &(&f64, &f64)| *shortfall * *weight > 0.3;
            let counts = shortfalls.iter().zip(&self.weights).rev().take_while(matters).count();
            (shortfalls.max() > MIN_SHORTFALL).then_some(Late {
                ln_likelihood,
                gain: ln_likelihood - of_trend,
                counts,
            })
        })
    }
}

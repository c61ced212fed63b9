use std::ops::RangeInclusive;
use std::sync::LazyLock;

use epigrowth_numerics::{Node, gauss_legendre};

use crate::distribution::until_negligible;
use crate::error::positive;
use crate::{DegreeDistribution, DegreeTable, Exposure, InvalidDegrees, Probabilities};

/// Degrees with P(d) ∝ d^-exponent e^(-d / cutoff), from a least degree up to an optional greatest.
///
/// ```
/// use epigrowth_degree::{DegreeDistribution, PowerLaw};
///
/// // With exponent 4, E[D²] / E[D] is ζ(2) / ζ(3).
/// let degrees = PowerLaw::new(4.0, 1, None, None)?;
/// assert!((degrees.excess_degree() + 1.0 - 1.368_432_777_620_206).abs() < 1e-13);
/// # Ok::<(), epigrowth_degree::InvalidDegrees>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PowerLaw {
    /// A few thousand weighted points that sum any smooth function of d as the whole law does.
    summary: DegreeTable,
    law: Law,
    degrees: RangeInclusive<u64>,
    /// The logarithm of the sum of the law's weights.
    ln_total: f64,
}

/// How many degrees at each end are summed one by one.
const EXACT_TERMS: u64 = 512;
/// Beyond this degree nothing counts but the second moment, which then has a closed form.
const HORIZON: f64 = 1e60;
const MAX_CUTOFF: f64 = 1e30;
const MAX_EXPONENT: f64 = 100.0;

impl PowerLaw {
    /// The law on `min` ≤ d ≤ `max`.
    ///
    /// # Errors
    ///
    /// If `min` is 0 or above `max`, the cutoff is not positive, the exponent is not between -100
    /// and 100, or nothing keeps the variance finite.
    pub fn new(
        exponent: f64,
        min: u64,
        max: Option<u64>,
        cutoff: Option<f64>,
    ) -> Result<Self, InvalidDegrees> {
        let refuse = |parameter, problem: String| Err(InvalidDegrees::new(parameter, problem));
        if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) {
            return refuse("exponent", format!("must be between -100 and 100, got {exponent}"));
        }
        if min == 0 {
            return refuse("min", "must be at least 1, got 0".into());
        }
        if let Some(max) = max.filter(|&max| max < min) {
            return refuse("max", format!("must be at least min ({min}), got {max}"));
        }
        let decay = match cutoff {
            Some(cutoff) if positive("cutoff", cutoff)? > MAX_CUTOFF => {
                let problem = format!("must be at most 1e30, got {cutoff:e}; or leave it out");
                return refuse("cutoff", problem);
            }
            Some(cutoff) => (1.0 / cutoff).min(f64::MAX),
            None if max.is_none() && exponent <= 3.0 => {
                let problem = format!(
                    "must exceed 3 for the variance to be finite, got {exponent}; \
                     or bound the degrees with max or cutoff"
                );
                return refuse("exponent", problem);
            }
            None => 0.0,
        };
        let law = Law { exponent, decay, min: min as f64 };
        let (summary, ln_total) = law.summarise(min, max);
        Ok(Self { summary, law, degrees: min..=max.unwrap_or(u64::MAX), ln_total })
    }
}

impl DegreeDistribution for PowerLaw {
    fn mean(&self) -> f64 {
        self.summary.mean()
    }

    fn excess_degree(&self) -> f64 {
        self.summary.excess_degree()
    }

    fn exposure(&self, chance: f64) -> Option<Exposure> {
        self.summary.exposure(chance)
    }

    fn probabilities(&self) -> Option<Probabilities<'_>> {
        let ln_probability = |d: f64| self.law.ln_weight(d - self.law.min) - self.ln_total;
        Some(until_negligible(self.degrees.clone(), self.mean(), ln_probability))
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Law {
    exponent: f64,
    decay: f64,
    min: f64,
}

impl Law {
    fn summarise(&self, min: u64, max: Option<u64>) -> (DegreeTable, f64) {
        // Points are pairs of a distance above `min` and the number of degrees that it stands for.
        let whole = |from: u64, to: u64| (from..=to).map(|above| (above as f64, 1.0));
        let mut points: Vec<(f64, f64)> = Vec::new();
        match max.map(|max| max - min) {
            Some(span) if span <= 3 * EXACT_TERMS => points.extend(whole(0, span)),
            span => {
                // In between, the terms are smooth, and their sum is an integral with corrections.
                let start = EXACT_TERMS as f64;
                let end = span.map_or(HORIZON, |span| (span - EXACT_TERMS) as f64);
                points.extend(whole(0, EXACT_TERMS - 1));
                points.extend(end_correction(start, 1.0));
                self.integrate(start, end, &mut points);
                if let Some(span) = span {
                    points.extend(end_correction(end, -1.0));
                    points.extend(whole(span - EXACT_TERMS + 1, span));
                }
            }
        }

        let peak = points.iter().map(|&(above, _)| self.ln_weight(above)).fold(0.0, f64::max);
        let weight = |above: f64| (self.ln_weight(above) - peak).exp();
        let unbounded = max.is_none() && self.decay == 0.0;
        let pairs_beyond =
            if unbounded { weight(HORIZON) * HORIZON.powi(3) / (self.exponent - 3.0) } else { 0.0 };
        let rows = points.iter().map(|&(above, count)| (self.min + above, count * weight(above)));
        let rows: Vec<(f64, f64)> = rows.collect();
        let ln_total = peak + rows.iter().map(|(_, weight)| weight).sum::<f64>().ln();
        (DegreeTable::from_rows(rows, pairs_beyond), ln_total)
    }

    /// ln P(min + `above`) - ln P(min).
    fn ln_weight(&self, above: f64) -> f64 {
        -self.exponent * (above / self.min).ln_1p() - self.decay * above
    }

    /// Adds Gauss-Legendre panels from `start` until `end`, or until the weights have died away.
    fn integrate(&self, start: f64, end: f64, points: &mut Vec<(f64, f64)>) {
        static RULE: LazyLock<[Node; 16]> = LazyLock::new(gauss_legendre);
        let mut left = start;
        while left < end && self.ln_weight(left) + 3.0 * (self.min + left).ln() > -60.0 {
            let degree = self.min + left;
            let width = degree.min(8.0 / (self.exponent.abs() / degree + self.decay));
            let right = end.min(left + width);
            let centre = left.midpoint(right);
            let radius = (right - left) / 2.0;
            points.extend(RULE.iter().map(|node| (centre + radius * node.x, radius * node.weight)));
            left = right;
        }
    }
}

/// Gregory's weights at one end of a range: what the sum over whole numbers adds to the integral.
fn end_correction(end: f64, inward: f64) -> impl Iterator<Item = (f64, f64)> {
    const GREGORY: [f64; 8] = [
        1.0 / 2.0,
        1.0 / 12.0,
        1.0 / 24.0,
        19.0 / 720.0,
        3.0 / 160.0,
        863.0 / 60_480.0,
        275.0 / 24_192.0,
        33_953.0 / 3_628_800.0,
    ];
    // The correction is Σ Gₙ (1 - E)ⁿ f, where E steps inward. Expand it by Horner's rule.
    let mut weights = [0.0; GREGORY.len()];
    for coefficient in GREGORY.into_iter().rev() {
        for i in (1..weights.len()).rev() {
            weights[i] -= weights[i - 1];
        }
        weights[0] += coefficient;
    }
    weights.into_iter().enumerate().map(move |(i, weight)| (end + inward * i as f64, weight))
}

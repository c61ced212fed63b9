//! Counts that are only known to lie in a range, as `<5` is.

use crate::{Count, Family, FitError, GrowthFit, Regression};

const MAX_ROUNDS: usize = 50;
/// A count with more slack is the sum of many, and keeps its value.
const MAX_SLACK: f64 = 500.0;

/// What a fit expects of a count, given the range that it lies in.
pub(crate) struct Expected {
    pub(crate) cases: f64,
    /// The share of a whole count's information that its range holds (Louis, 1982).
    pub(crate) information: f64,
    /// The logarithm of the chance of the range, over that of its least count.
    pub(crate) ln_odds: f64,
}

impl Count {
    /// The least that it may be. The sum of very many hidden counts is taken as known.
    pub(crate) fn least(self) -> f64 {
        if self.slack == 0.0 || self.slack > MAX_SLACK {
            self.cases
        } else {
            (self.cases - self.slack).round()
        }
    }

    /// What to expect of it, if it is negative binomial with this mean.
    #[inline]
    pub(crate) fn expected(self, mean: f64, overdispersion: f64) -> Expected {
        if self.slack == 0.0 || self.slack > MAX_SLACK {
            return Expected { cases: self.cases, information: 1.0, ln_odds: 0.0 };
        }
        let [min, max] = [-self.slack, self.slack].map(|by| (self.cases + by).round() as u64);
        let values = || (min..=max).map(|cases| cases as f64);
        let mut ln_chance = 0.0;
        let ln_chances = values().map(|cases| {
            let own = ln_chance;
            let to_next = mean * (1.0 + overdispersion * cases) / (1.0 + overdispersion * mean);
            ln_chance += (to_next / (cases + 1.0)).ln();
            own
        });
        let ln_chances: Vec<f64> = ln_chances.collect();
        let top = ln_chances.iter().copied().fold(f64::MIN, f64::max);
        let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
            let weighted = values().zip(&ln_chances);
            weighted.map(|(cases, ln_chance)| (ln_chance - top).exp() * term(cases)).sum()
        };
        let total = sum(&|_| 1.0);
        let cases = sum(&|cases| cases) / total;
        let unknown = sum(&|other| (other - cases).powi(2)) / total;
        let variance = mean * (1.0 + overdispersion * mean);
        Expected {
            cases,
            information: (1.0 - unknown / variance).max(0.01),
            ln_odds: top + total.ln(),
        }
    }
}

impl Regression {
    /// Fits `counts`, with each hidden one at its mean within its range.
    ///
    /// This is the EM algorithm. To leave such counts out would keep only the high ones, and flatten growth.
    ///
    /// # Errors
    ///
    /// If the counts have no finite best rate, or leave nothing over to judge it by.
    pub fn censored(counts: &[Count], family: Family) -> Result<Self, FitError> {
        let mut fit = Self::new(counts, family)?;
        if counts.iter().all(|count| count.slack == 0.0) {
            return Ok(fit);
        }
        for _ in 0..MAX_ROUNDS {
            let fill = |(&count, mean): (&Count, f64)| Count {
                cases: count.expected(mean, fit.overdispersion()).cases,
                ..count
            };
            let filled: Vec<Count> = counts.iter().zip(fit.means(counts)).map(fill).collect();
            let rate = fit.rate();
            fit = Self::new(&filled, family)?;
            if (fit.rate() - rate).abs() < 1e-4 * fit.standard_error() {
                break;
            }
        }
        let whole: Vec<Count> = counts.iter().map(|&count| Count { slack: 0.0, ..count }).collect();
        fit.inflation = (fit.information(&whole) / fit.information(counts)).sqrt().max(1.0);
        Ok(fit)
    }

    fn means(&self, counts: &[Count]) -> impl Iterator<Item = f64> {
        let ln_mean = self.ln_mean();
        counts.iter().map(move |&count| ln_mean(count).value.exp().max(1e-100))
    }

    /// What these counts tell of the rate.
    fn information(&self, counts: &[Count]) -> f64 {
        let overdispersion = self.overdispersion();
        let weight = |(count, mean): (&Count, f64)| {
            count.expected(mean, overdispersion).information / (mean.recip() + overdispersion)
        };
        let weights: Vec<f64> = counts.iter().zip(self.means(counts)).map(weight).collect();
        let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
            counts.iter().zip(&weights).map(|(count, weight)| weight * term(count.middle())).sum()
        };
        let centre = sum(&|time| time) / sum(&|_| 1.0);
        sum(&|time| (time - centre).powi(2))
    }
}

#[test]
fn a_count_below_3_has_the_moments_of_its_three_terms() {
    let count = Count { slack: 1.0, ..Count::new(0.0, 1.0) };
    // For a geometric count with a mean of 1, the chances of 0, 1 and 2 are as 4, 2 and 1.
    assert!((count.expected(1.0, 1.0).cases - 4.0 / 7.0).abs() < 1e-14);
    // For a Poisson count with a mean of 2, they are as 1, 2 and 2, whose variance is 0.56.
    let Expected { cases, information, .. } = count.expected(2.0, 0.0);
    assert!((cases - 1.2).abs() < 1e-14 && (information - 0.72).abs() < 1e-14);
}

use std::fmt::Debug;

/// A growth rate that was fitted to counts, by whichever method.
pub trait GrowthFit: Debug {
    /// r, per unit of the times.
    fn rate(&self) -> f64;

    /// The standard error of r.
    fn standard_error(&self) -> f64;

    /// The bound on r at this normal `score`, if the counts give one: -1.96 is the lower of a 95% interval.
    fn bound(&self, score: f64) -> Option<f64>;

    /// 1 / k, in variance = mean + mean² / k. It is 0 for Poisson counts.
    fn overdispersion(&self) -> f64;

    /// The fitted mean of each count that it was fitted to, in order of time and on an average day of the week,
    /// with its lower and upper bounds at this normal `score`.
    fn band(&self, score: f64) -> Vec<[f64; 3]>;
}

/// A fit whose interval also takes in that of another reading of the same counts.
#[derive(Debug)]
pub struct Widened {
    /// The fit that gives the rate.
    pub fit: Box<dyn GrowthFit>,
    /// The fit to the other reading.
    pub other: Box<dyn GrowthFit>,
}

impl GrowthFit for Widened {
    fn rate(&self) -> f64 {
        self.fit.rate()
    }

    fn standard_error(&self) -> f64 {
        self.fit.standard_error()
    }

    fn bound(&self, score: f64) -> Option<f64> {
        let own = self.fit.bound(score)?;
        let other = self.other.bound(score).unwrap_or(own);
        Some(if score < 0.0 { own.min(other) } else { own.max(other) })
    }

    fn overdispersion(&self) -> f64 {
        self.fit.overdispersion()
    }

    fn band(&self, score: f64) -> Vec<[f64; 3]> {
        self.fit.band(score)
    }
}

/// The normal score with the share `level` between it and its negative: 1.96 for 0.95.
pub fn score_for(level: f64) -> f64 {
    -xsf::ndtri((1.0 - level) / 2.0)
}

/// The logarithm of a count's fitted mean.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LnMean {
    pub(crate) value: f64,
    pub(crate) standard_error: f64,
}

impl LnMean {
    /// The mean, and its lower and upper bounds at this many standard errors.
    pub(crate) fn with_bounds(self, score: f64) -> [f64; 3] {
        [0.0, -score, score].map(|score| (self.value + score * self.standard_error).exp())
    }
}

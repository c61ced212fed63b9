//! ∫ m(u) dF(u - s) from s to t, for a factor m that changes in steps and the cdf F of a delay.
//!
//! With a strength and a timing, that is the share of a total that has been spent. With a coverage and the delay to
//! isolation, it is the chance of having been isolated.

use epigrowth_profile::Measure;
use epigrowth_schedule::Strength;

use super::span::add_multiple;
use super::transfer::Source;
use crate::cumulative_incidence::RESOLUTION;
use crate::polynomial::{NODES, Polynomial, Row};

/// The integral is m(t) F(t - s), plus the fall in m times F(τ - s) for each change τ between s and t.
#[derive(Clone, Debug)]
pub(super) struct Accrual {
    /// The delay, with a mass of 1.
    pub(super) delay: Measure,
    pub(super) factor: Strength,
    /// Whether the delay has only point masses, so that ties matter.
    pub(super) is_discrete: bool,
    /// For each panel of s, the terms of the changes so far.
    past: Vec<Changes>,
    buffer: Vec<f64>,
}

/// The terms of some changes, as a function of s on one panel. Summing them once keeps a long schedule quick.
#[derive(Clone, Debug, Default)]
struct Changes {
    /// The index of the first change that is not yet counted, unless none has been.
    next: Option<usize>,
    /// The sum of the terms that a polynomial follows.
    smooth: Option<Polynomial>,
    /// The time of each other change, and the fall in the factor then.
    rough: Vec<(f64, f64)>,
}

/// The error to allow in the polynomial for one change.
const TOLERANCE: f64 = 1e-8;

impl Accrual {
    pub(super) fn new(delay: Measure, factor: Strength) -> Self {
        Self {
            is_discrete: delay.atoms().is_some(),
            delay,
            factor,
            past: Vec::new(),
            buffer: Vec::new(),
        }
    }

    /// Writes the integral at a `time` for each of `ages`, which reach back into one source. It counts a point mass
    /// of the delay that ends just then.
    pub(super) fn at(&mut self, time: f64, source: Source, ages: &[f64], accrued: &mut Vec<f64>) {
        let tie = self.tie(time);
        accrued.clear();
        accrued.extend(ages.iter().map(|age| age + tie));
        self.delay.cdf().at_each(accrued);
        let now = self.factor.at(time);
        accrued.iter_mut().for_each(|share| *share *= now);

        let mut unkept = Changes::default();
        let changes = match source.panel {
            Some(panel) => {
                self.past.resize_with(self.past.len().max(panel + 1), Changes::default);
                &mut self.past[panel]
            }
            None => &mut unkept,
        };
        changes.catch_up(time, source, &self.delay, &self.factor);
        if let Some(smooth) = &changes.smooth {
            let per_time = 2.0 / (source.end - source.start);
            for (sum, age) in accrued.iter_mut().zip(ages) {
                *sum += smooth.at(((time - age - source.start) * per_time - 1.0).clamp(-1.0, 1.0));
            }
        }
        for &(change, fall) in &changes.rough {
            let age_then = |age: &f64| age - (time - change) - tie;
            self.buffer.clear();
            self.buffer.extend(ages.iter().map(|age| age_then(age).max(0.0)));
            self.delay.cdf().at_each(&mut self.buffer);
            for ((sum, share), age) in accrued.iter_mut().zip(&self.buffer).zip(ages) {
                *sum += if age_then(age) > 0.0 { fall * share } else { 0.0 };
            }
        }
    }

    /// The delay's point mass at this age.
    pub(super) fn mass_at(&self, time: f64, age: f64) -> f64 {
        let cdf = self.delay.cdf();
        cdf.at(age + self.tie(time)) - cdf.at(age - self.tie(time))
    }

    /// How close two ages must be to count as the same.
    fn tie(&self, time: f64) -> f64 {
        if self.is_discrete { (5.0 * RESOLUTION * time).max(f64::MIN_POSITIVE) } else { 0.0 }
    }
}

impl Changes {
    fn catch_up(&mut self, time: f64, source: Source, delay: &Measure, factor: &Strength) {
        let times = factor.changes();
        let next = self
            .next
            .get_or_insert_with(|| times.partition_point(|&change| change <= source.start));
        while let Some(&change) = times.get(*next).filter(|&&change| change <= time) {
            *next += 1;
            let fall = factor.at(change.next_down()) - factor.at(change);
            if source.panel.is_some() {
                let mut shares: Row = NODES.map(|x| {
                    (change - source.start - (source.end - source.start) * (1.0 + x) / 2.0).max(0.0)
                });
                delay.cdf().at_each(&mut shares);
                let own = Polynomial::through(&shares);
                if own.tail() < TOLERANCE {
                    let sum = self.smooth.get_or_insert(Polynomial(Row::default()));
                    add_multiple(&mut sum.0, fall, &own.0);
                    continue;
                }
            }
            self.rough.push((change, fall));
        }
    }
}

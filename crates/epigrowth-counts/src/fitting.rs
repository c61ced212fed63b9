//! The settings of a fit.

mod critical;
mod doubts;
mod each;
mod estimate;
mod mixture;
mod plan;
mod reproduction;

use std::num::NonZeroUsize;

use epigrowth_model::{Error, TimeUnit};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Criterion, Draws};

pub use self::each::{Fits, NamedFit};
use self::plan::Plan;
use crate::series::Reading;
use crate::{Counts, Family, Fit, Gaps, places};

/// How to fit counts. Unless told otherwise, it finds the growth rate at the start of their first wave,
/// allows for the way in which they were reported, and gives 95% intervals.
#[derive(Debug)]
#[must_use]
pub struct Fitting {
    reading: Reading,
    family: Family,
    level: f64,
    model: Option<Description>,
    draws: Option<Draws>,
    critical: Option<Criterion>,
    threads: Option<NonZeroUsize>,
}

impl Default for Fitting {
    fn default() -> Self {
        Self::new()
    }
}

impl Fitting {
    /// The level of the intervals unless another is given.
    pub const LEVEL: f64 = 0.95;

    /// A negative-binomial fit with no model.
    pub fn new() -> Self {
        Self {
            reading: Reading::default(),
            family: Family::default(),
            level: Self::LEVEL,
            model: None,
            draws: None,
            critical: None,
            threads: None,
        }
    }

    /// Fits the counts between these times, on their own [`Clock`](crate::Clock), with both ends. An end that is
    /// left out is that of the counts, unless both are.
    pub fn window(self, from: Option<f64>, to: Option<f64>) -> Self {
        Self { reading: Reading { ends: [from, to], ..self.reading }, ..self }
    }

    /// Sums the counts over this many of the rate's units of time, from the start of the window.
    pub fn sum_over(self, length: impl Into<Option<f64>>) -> Self {
        Self { reading: Reading { sum_over: length.into(), ..self.reading }, ..self }
    }

    /// Sets the distribution of a count about its mean.
    pub fn family(self, family: Family) -> Self {
        Self { family, ..self }
    }

    /// Says whether to fit exactly the counts of the window, with no correction that was not asked for.
    ///
    /// With no window, that is all of the counts.
    pub fn plain(self, is_plain: bool) -> Self {
        Self { reading: Reading { is_plain, ..self.reading }, ..self }
    }

    /// Says what a time with no row stands for, among new cases. Otherwise it is missing, unless it may be 0.
    pub fn gaps(self, gaps: impl Into<Option<Gaps>>) -> Self {
        Self { reading: Reading { gaps: gaps.into(), ..self.reading }, ..self }
    }

    /// Says whether each day of the week has its own level, even if the counts show no weekly rhythm.
    pub fn weekday(self, has_weekdays: bool) -> Self {
        Self { reading: Reading { has_weekdays, ..self.reading }, ..self }
    }

    /// Sets the chance that an interval covers the truth.
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Sets what the rate of dated counts is per. A model has its own unit, which outranks this.
    pub fn time_unit(self, time_unit: TimeUnit) -> Self {
        Self { reading: Reading { unit: time_unit, ..self.reading }, ..self }
    }

    /// Calibrates this model to the growth, to give R0. Any target for its time scale is kept.
    pub fn model(self, model: impl Into<Option<Description>>) -> Self {
        Self { model: model.into(), ..self }
    }

    /// Adds the uncertainty of the model, as draws of its keys.
    pub fn draws(self, draws: impl Into<Option<Draws>>) -> Self {
        Self { draws: draws.into(), ..self }
    }

    /// Also finds the value of a key at which R0 is 1, or that meets any [`Criterion`], with its interval. It needs a model.
    pub fn critical(self, criterion: impl Into<Option<Criterion>>) -> Self {
        Self { critical: criterion.into(), ..self }
    }

    /// Sets the number of threads for the draws or the places, which changes no result.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Fits `counts`.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, the counts could be read in two ways, they have too few cases
    /// for a rate, or the model cannot grow at that rate.
    pub fn run(self, counts: &Counts) -> Result<Fit, Error> {
        Plan::new(self, counts.clock)?.fit(counts)
    }

    /// Fits the counts of each named place, in parallel. One that has no fit does not stop the others.
    ///
    /// # Errors
    ///
    /// If a setting is wrong, or there is no place, or their clocks differ. So that one misreading of
    /// a whole file is not hidden, also if none has a fit, or most have invalid counts.
    pub fn run_each(self, places: &[(String, Counts)]) -> Result<Fits, Error> {
        let threads = self.threads;
        let clock = places::common_clock(places)?;
        Fits::of(&Plan::new(self.threads(Some(NonZeroUsize::MIN)), clock)?, places, threads)
    }
}

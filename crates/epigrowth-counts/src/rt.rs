//! The growth rate and R over time, with a forecast.

mod by_place;
mod cori;
mod layout;
mod plan;
mod report;
mod result;
mod rows;
mod table;
mod transmission;
mod weights;

use std::num::NonZeroUsize;

use epigrowth_fit::renewal::{Posterior, Problem};
use epigrowth_model::{Error, ErrorKind, TimeUnit};
use epigrowth_profile::Delay;
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::Draws;
use epigrowth_text::{Message, Setting};

pub use self::by_place::{NamedRt, Order, RtByPlace};
use self::plan::Plan;
pub use self::result::{Forecast, Latest, Rt, RtRow, RtTable, Trend};
use crate::series::Reading;
use crate::{Counts, Fitting, Gaps, places};

/// How to find the growth rate and R over time. The counts themselves choose how smooth those are.
///
/// ```
/// use epigrowth_counts::{Clock, Counted, Counts, RtEstimation, Trend};
///
/// let mut counts = Counts::new(Clock::Numbers(None), Some(Counted::New));
/// (0..40).map(f64::from).try_for_each(|day| counts.add(day, Some((100.0 * (0.05 * day).exp()).round())))?;
/// let latest = RtEstimation::new().ahead(7).run(&counts)?.latest;
/// assert_eq!(latest.trend, Trend::Growing);
/// assert!((latest.doubling_time.unwrap() - 13.9).abs() < 0.7);
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct RtEstimation {
    reading: Reading,
    level: f64,
    model: Option<Description>,
    draws: Option<Draws>,
    delay: Option<Delay>,
    ahead: usize,
    cori: Option<usize>,
    threads: Option<NonZeroUsize>,
}

/// What solves the problems of many places elsewhere, and gives their posteriors in order.
pub type Solver<'a> = &'a dyn Fn(Vec<Problem>) -> Result<Vec<Option<Posterior>>, Error>;

impl Default for RtEstimation {
    fn default() -> Self {
        Self::new()
    }
}

impl RtEstimation {
    /// The most steps that a series may have. Where counts are further apart than a day, each day may be a step.
    pub const MAX_STEPS: usize = 20_000;
    /// The most steps that may be forecast.
    pub const MAX_AHEAD: usize = 100;

    /// The growth rate alone, with 95% intervals and no forecast.
    pub fn new() -> Self {
        Self {
            reading: Reading::default(),
            level: Fitting::LEVEL,
            model: None,
            draws: None,
            delay: None,
            ahead: 0,
            cori: None,
            threads: None,
        }
    }

    /// Uses only the counts between these times, on their own [`Clock`](crate::Clock), with both ends.
    pub fn window(self, from: Option<f64>, to: Option<f64>) -> Self {
        Self { reading: Reading { ends: [from, to], ..self.reading }, ..self }
    }

    /// Says whether to fit exactly the counts as they stand, with no allowance for how they were reported.
    pub fn plain(self, is_plain: bool) -> Self {
        Self { reading: Reading { is_plain, ..self.reading }, ..self }
    }

    /// Says what a time with no row stands for, among new cases. Otherwise it is missing, unless it may be 0.
    pub fn gaps(self, gaps: impl Into<Option<Gaps>>) -> Self {
        Self { reading: Reading { gaps: gaps.into(), ..self.reading }, ..self }
    }

    /// Sets the chance that an interval covers the truth.
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Sets the unit of the rate of dated counts, and of any delay. A model has its own unit, which outranks this.
    pub fn time_unit(self, time_unit: TimeUnit) -> Self {
        Self { reading: Reading { unit: time_unit, ..self.reading }, ..self }
    }

    /// Gives the model whose R is wanted.
    pub fn model(self, model: impl Into<Option<Description>>) -> Self {
        Self { model: model.into(), ..self }
    }

    /// Adds the uncertainty of the model, as draws of its keys.
    pub fn draws(self, draws: impl Into<Option<Draws>>) -> Self {
        Self { draws: draws.into(), ..self }
    }

    /// Sets the time from an infection to its count, so that R is by date of infection.
    pub fn delay(self, delay: impl Into<Option<Delay>>) -> Self {
        Self { delay: delay.into(), ..self }
    }

    /// Forecasts the counts of so many more steps.
    pub fn ahead(self, ahead: usize) -> Self {
        Self { ahead, ..self }
    }

    /// Uses the method of Cori and others (2013) instead, on windows of so many steps.
    pub fn cori(self, length: impl Into<Option<usize>>) -> Self {
        Self { cori: length.into(), ..self }
    }

    /// Sets the number of threads for the places, which changes no result.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Follows `counts` through time.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, the counts are too few or could be read in two ways, or the model's generations
    /// are too short for their steps.
    pub fn run(self, counts: &Counts) -> Result<Rt, Error> {
        let plan = Plan::new(self, counts.clock)?;
        let mut rt = plan.run(counts)?;
        rt.notes.extend(plan.into_notes());
        Ok(rt)
    }

    /// Follows the counts of each named place, in parallel or by another `solver`. One that fails stops no other.
    ///
    /// # Errors
    ///
    /// If a setting is wrong, or there is no place, or their clocks differ. So that one misreading of a whole file is
    /// not hidden, also if all fail, or most have invalid counts.
    pub fn run_each(
        self,
        places: &[(String, Counts)],
        solver: Option<Solver<'_>>,
    ) -> Result<RtByPlace, Error> {
        let threads = self.threads;
        let plan = Plan::new(self, places::common_clock(places)?)?;
        let all_counts = places.iter().map(|(_, counts)| counts);
        let results = match solver {
            Some(solver) => plan.run_by(all_counts, solver)?,
            None => epigrowth_parallel::map(threads, all_counts, |counts| plan.run(counts)),
        };
        places::check(&results)?;
        let named = |((name, _), rt): (&(String, Counts), _)| NamedRt { name: name.clone(), rt };
        Ok(RtByPlace {
            series: places.iter().zip(results).map(named).collect(),
            notes: plan.into_notes(),
        })
    }
}

pub(crate) fn too_long() -> Error {
    let cause = format!(
        "the counts cover over {} steps, which is the limit; take a part with ",
        RtEstimation::MAX_STEPS
    );
    Error::new(ErrorKind::Invalid, Message::from(cause) + Setting::From + " and " + Setting::To)
}

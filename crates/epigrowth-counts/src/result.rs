use std::ops::Range;

use epigrowth_model::{Note, TimeUnit};
use serde::Serialize;

use crate::{Family, Time};

/// What a [`Fitting`](crate::Fitting) found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The counts that were fitted.
    pub window: Window,
    /// The distribution of each about its mean.
    pub family: Family,
    /// r, per `time_unit`. In a window that was found automatically, it is the rate at the start.
    pub growth_rate: GrowthRate,
    /// ln 2 over the estimate of r, which is negative for a decline.
    pub doubling_time: Option<f64>,
    /// 1 / k, in variance = mean + mean² / k. It is 0 for Poisson counts.
    pub overdispersion: f64,
    /// The chance that each interval covers the truth.
    pub level: f64,
    /// R0, if a model with a network was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkFit>,
    /// R0, if a model without one was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub homogeneous: Option<HomogeneousFit>,
    /// R0 under the model's intervention, which the counts are taken to be without.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intervention: Option<InterventionFit>,
    /// The critical value of a key, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub critical: Option<CriticalFit>,
    /// Whether there is a model, whose own uncertainty the intervals leave out.
    #[serde(skip)]
    pub is_model_exact: bool,
    /// The unit of the times and rates, unless the counts are at plain numbers of no known unit.
    pub time_unit: Option<TimeUnit>,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    #[serde(skip)]
    pub(crate) is_sound: bool,
    #[serde(skip)]
    pub(crate) is_start: bool,
    #[serde(skip)]
    pub(crate) chart: Chart,
}

impl Fit {
    /// R0 on the network, or under homogeneous mixing if the model has none.
    pub fn r0(&self) -> Option<Interval> {
        self.network.map(|fit| fit.r0).or(self.homogeneous.map(|fit| fit.r0))
    }

    /// Whether its window was chosen by the user, or found to be a phase of clear growth.
    pub fn is_vouched_for(&self) -> bool {
        self.is_sound
    }

    /// The name of its reproduction numbers: `R0` if its window is the start of an epidemic, and otherwise `R`.
    pub fn reproduction_symbol(&self) -> &'static str {
        if self.is_start { "R0" } else { "R" }
    }

    /// The counts and the fit, to draw.
    pub fn chart(&self) -> &Chart {
        &self.chart
    }
}

/// The counts that were fitted.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Window {
    /// The time of the first.
    pub from: Time,
    /// The time of the last.
    pub to: Time,
    /// How many there are.
    pub points: u64,
    /// If the window was found automatically, the lowest r that moving either end by a quarter gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lowest_rate: Option<f64>,
    /// If the window was found automatically, the highest r that moving either end by a quarter gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub highest_rate: Option<f64>,
}

/// r, with its interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GrowthRate {
    /// The likeliest value, or the median of the posterior.
    pub estimate: f64,
    /// Its error in a large sample. The interval is wider, and need not be symmetric.
    pub standard_error: f64,
    /// The lower bound.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
}

/// An estimate with its bounds. Where a value is missing, a note says why.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Interval {
    /// Its value at the estimate of r, or with draws, its median.
    pub estimate: Option<f64>,
    /// The lower bound.
    pub lower: Option<f64>,
    /// The upper bound.
    pub upper: Option<f64>,
}

impl Interval {
    /// The interval with this estimate, lower bound and upper bound, unless it has none of them.
    pub fn of([estimate, lower, upper]: [Option<f64>; 3]) -> Option<Self> {
        estimate.or(lower).or(upper).map(|_| Self { estimate, lower, upper })
    }
}

/// R0 with the network, and without.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NetworkFit {
    /// R0 on the network.
    pub r0: Interval,
    /// The R0 that homogeneous mixing infers from r and the timing of contacts.
    pub apparent_r0: Interval,
    /// The R0 that homogeneous mixing infers from r and the observed generation time, if the model has one.
    pub naive_r0: Interval,
}

/// R0 under homogeneous mixing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HomogeneousFit {
    /// R0.
    pub r0: Interval,
}

/// R0 under an intervention.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct InterventionFit {
    /// R0.
    pub r0: Interval,
}

/// The value of a key at which R0 is 1, or another result is at its limit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CriticalFit {
    /// The key, such as `intervention.vaccination.coverage`.
    pub key: String,
    /// Its critical value.
    pub value: Interval,
}

/// New cases in each step of time, and the fit to them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// The date that the times count from, if the counts have dates.
    pub origin: Option<Time>,
    /// That date, in days since the start of 1970.
    pub first_day: Option<f64>,
    /// The length of time that the cases are scaled to, if the counts cover different lengths.
    pub step: Option<f64>,
    /// Each time, with its cases.
    pub counts: Vec<[f64; 2]>,
    /// The indices of the counts that are hidden, as `<5` is. Each is in the middle of its range.
    pub hidden: Vec<usize>,
    /// The times and cases of backlogs and incomplete counts that were left out.
    pub left_out: Vec<[f64; 2]>,
    /// The indices of the counts in the window.
    pub window: Range<usize>,
    /// Each time in the window, with the fitted mean, and the lower and upper bounds of that.
    pub band: Vec<[f64; 4]>,
}

//! From case counts to a growth rate, and with a model to R0, or to both over time, each with an interval.
//!
//! ```
//! use epigrowth::fit::{Clock, Counted, Counts, Fitting};
//!
//! let mut counts = Counts::new(Clock::Numbers(None), Some(Counted::New));
//! for (day, cases) in (0..).zip([2.0, 0.0, 0.0, 1.0, 0.0, 4.0, 3.0, 6.0, 5.0, 11.0]) {
//!     counts.add(f64::from(day), Some(cases))?;
//! }
//! let rate = Fitting::new().run(&counts)?.growth_rate;
//! assert!(rate.lower < 0.35 && 0.35 < rate.upper);
//! # Ok::<(), epigrowth::Error>(())
//! ```

pub use epigrowth_counts::{
    Chart, Clock, Counted, Counts, CriticalFit, Family, Fit, Fits, Fitting, Forecast, Gaps,
    GrowthRate, HomogeneousFit, Interval, InterventionFit, Latest, NamedFit, NamedRt, NetworkFit,
    Order, Rt, RtByPlace, RtEstimation, RtRow, RtTable, Time, Trend, Window,
};

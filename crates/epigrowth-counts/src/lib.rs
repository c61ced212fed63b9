//! From case counts to a growth rate, and with a model to R0, or to both over time, each with an interval. Nothing here refers to files.
//!
//! ```
//! use epigrowth_counts::{Clock, Counted, Counts, Family, Fitting};
//!
//! let mut counts = Counts::new(Clock::Numbers(None), Some(Counted::New));
//! (0..8).try_for_each(|day| counts.add(day.into(), Some((3 << day).into())))?;
//! let fit = Fitting::new().family(Family::Poisson).plain(true).run(&counts)?;
//! assert!((fit.doubling_time.unwrap() - 1.0).abs() < 1e-9);
//! # Ok::<(), epigrowth_model::Error>(())
//! ```

mod clock;
mod counts;
mod fitting;
mod places;
mod report;
mod reported;
mod result;
mod rt;
mod series;
mod settings;

pub use clock::{Clock, Time};
pub use counts::{Counted, Counts, Gaps};

pub use epigrowth_fit::Family;
pub use fitting::{Fits, Fitting, NamedFit};
pub use reported::{Report, Reported, Reporting};
pub use result::{
    Chart, CriticalFit, Fit, GrowthRate, HomogeneousFit, Interval, InterventionFit, NetworkFit,
    Window,
};
pub use rt::{
    Forecast, Latest, NamedRt, Order, Rt, RtByPlace, RtEstimation, RtRow, RtTable, Solver, Trend,
};
pub use settings::{check_level, is_set_by_counts};

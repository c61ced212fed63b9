//! Scales a profile to meet what was observed.
//!
//! Stretching time by s leaves R0 alone, multiplies Tg by s and divides r by s. So the infectivity
//! can be found first, by a search in one variable, and the time scale follows from it. Where it does not
//! follow, with turnover or cliques, a second search runs around the first.

mod cliques;
mod drawn;
mod exact;
mod infectivity;
mod sampled;
mod search;
mod target;
mod time_scale;

use std::sync::Arc;

use epigrowth_branching::{Infection, Timings};
use epigrowth_system::TimeUnit;

pub(crate) use self::cliques::{IntervalSample, by_intervals_in_cliques};
pub(crate) use self::drawn::with_draws_for;
pub(crate) use self::exact::exactly;
pub(crate) use self::sampled::by_sampling;
pub use self::search::Search;
pub use self::target::{Target, TargetKind};

/// Something for each of the two scales of a calibration.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PerScale<T> {
    pub(crate) infectivity: T,
    pub(crate) time: T,
}

/// What a calibration must meet, and what it may draw on beside the model.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    targets: &'a [Target],
    time_unit: TimeUnit,
    search: Search,
    /// A larger sample than the one that is searched, which has the last word on a refusal.
    larger_sample: Option<Infection<'a>>,
    /// Draws outbreaks in cliques afresh at any ln c, where those of the model do not serve.
    redraw: Option<&'a dyn Fn(f64) -> Option<Arc<Timings>>>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(targets: &'a [Target], time_unit: TimeUnit, search: Search) -> Self {
        Self { targets, time_unit, search, larger_sample: None, redraw: None }
    }
}

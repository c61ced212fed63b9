//! The order of contacts, in continuous time or in steps.

use epigrowth_profile::Chance;

use crate::Random;

/// Gives each contact a moment, by which a queue sorts it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TimeMode {
    /// A moment is a time.
    Continuous,
    /// A moment is a number of steps of this length, plus a random fraction that settles ties.
    Steps(f64),
}

/// A time that misses a change or a step by less than this share of itself does so only by rounding.
pub(crate) const ROUNDING: f64 = 1e-11;

impl TimeMode {
    pub(crate) fn of(step: Option<f64>) -> Self {
        step.map_or(Self::Continuous, Self::Steps)
    }

    /// The moment that comes a `delay` after `now`. In steps, the delay is rounded up.
    #[inline]
    pub(crate) fn after(self, now: f64, delay: f64, random: &mut Random) -> f64 {
        match self {
            Self::Continuous => now + delay,
            Self::Steps(step) => {
                (now.floor() + (delay / step * (1.0 - ROUNDING)).ceil() + random.uniform() / 2.0)
                    .max(now)
            }
        }
    }

    /// The greatest age at which a case who was `infected_at` a time makes contacts that come before a later `change`.
    pub(crate) fn last_age_before(self, change: f64, infected_at: f64) -> f64 {
        let age = change * (1.0 - ROUNDING) - infected_at;
        match self {
            Self::Continuous => age,
            Self::Steps(step) => (age / step).floor().max(0.0) * step * (1.0 + ROUNDING),
        }
    }

    #[inline]
    pub(crate) fn time(self, moment: f64) -> f64 {
        match self {
            Self::Continuous => moment,
            // Three steps of a tenth are then 0.3, and not a little more.
            Self::Steps(step) if step.recip().fract() == 0.0 => moment.floor() / step.recip(),
            Self::Steps(step) => moment.floor() * step,
        }
    }
}

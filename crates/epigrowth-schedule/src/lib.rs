//! What changes when in an epidemic. Layers and groups go by their indices, and nothing here refers to dates.
//!
//! The renewal equations and both simulators read one [`Timeline`].
//!
//! ```
//! use epigrowth_schedule::{Period, Strength};
//!
//! // Advice from day 10 halves the hazard, and a lockdown from day 20 to day 50 halves it again.
//! let advice = Strength::during(Period { from: 10.0, until: f64::INFINITY }, 0.5);
//! let both = advice.times(&Strength::during(Period { from: 20.0, until: 50.0 }, 0.5));
//! assert_eq!([5.0, 20.0, 50.0].map(|time| both.at(time)), [1.0, 0.25, 0.5]);
//! assert_eq!(both.integral(24.0), 10.0 + 5.0 + 1.0);
//! ```

mod isolation;
mod strength;

pub use isolation::IsolationProgramme;
pub use strength::Strength;

/// The measures and the imports of one epidemic. The default has none.
#[derive(Clone, Debug, Default)]
pub struct Timeline {
    /// What the hazards of each layer are multiplied by. It is empty if none ever is.
    pub strengths: Vec<Strength>,
    /// The vaccine rollouts. What they protect adds up.
    pub rollouts: Vec<Rollout>,
    /// The programmes of isolation, which act independently of each other.
    pub isolations: Vec<IsolationProgramme>,
    /// Infections from outside, if there are any.
    pub imports: Option<Imports>,
}

/// The times from one up to but not including another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    /// The first time, which may be before 0.
    pub from: f64,
    /// The first time after the period, which is infinite if it never ends.
    pub until: f64,
}

/// Doses that go at random to people who have had none, infected or not.
#[derive(Clone, Debug, PartialEq)]
pub struct Rollout {
    /// When the doses are given, at an even pace. If it has no length, they all come at once.
    pub period: Period,
    /// The share of each group whom the rollout wholly protects in the end.
    pub protected: Vec<f64>,
}

/// People who are infected from outside, drawn by susceptibility. A draw of someone who is no longer susceptible is lost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Imports {
    /// When they come, from time 0 at the earliest.
    pub period: Period,
    /// How many come in a unit of time, if all who could be infected at time 0 still can.
    pub rate: f64,
}

impl Period {
    /// From time 0 for good.
    pub const ALWAYS: Self = Self { from: 0.0, until: f64::INFINITY };

    /// Whether a time lies in the period.
    pub fn contains(self, time: f64) -> bool {
        self.from <= time && time < self.until
    }

    /// How much of the period has passed by this time.
    pub fn elapsed(self, time: f64) -> f64 {
        (time.min(self.until) - self.from).max(0.0)
    }
}

impl Rollout {
    /// The share of the doses that have been given by this time, with any that come just then.
    pub fn progress(&self, time: f64) -> f64 {
        let Period { from, until } = self.period;
        if time >= until {
            1.0
        } else if time <= from {
            0.0
        } else {
            (time - from) / (until - from)
        }
    }
}

impl Timeline {
    /// Whether hazards stay as they are, and nobody is vaccinated, isolated or imported.
    pub fn is_empty(&self) -> bool {
        self.strengths.is_empty()
            && self.rollouts.is_empty()
            && self.isolations.is_empty()
            && self.imports.is_none()
    }

    /// The share of a group whom no rollout has protected by this time.
    pub fn unprotected(&self, group: usize, time: f64) -> f64 {
        (1.0 - self
            .rollouts
            .iter()
            .map(|own| own.protected[group] * own.progress(time))
            .sum::<f64>())
        .max(0.0)
    }

    /// Each time after 0 at which anything starts, changes or ends, in order.
    pub fn changes(&self) -> Vec<f64> {
        let periods = (self.rollouts.iter().map(|own| own.period))
            .chain(self.isolations.iter().flat_map(|own| &own.periods).map(|&(period, _)| period))
            .chain(self.imports.map(|own| own.period));
        let of_strengths = self.strengths.iter().flat_map(Strength::changes).copied();
        let mut times: Vec<f64> =
            periods.flat_map(|own| [own.from, own.until]).chain(of_strengths).collect();
        times.retain(|&time| time > 0.0 && time.is_finite());
        times.sort_by(f64::total_cmp);
        times.dedup();
        times
    }
}

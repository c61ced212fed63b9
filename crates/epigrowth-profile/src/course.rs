//! A profile as the legs that a case passes through, which is what lets its hazards change with the date.

use std::collections::HashMap;

use epigrowth_lotka_euler::Error;

use crate::total::Total;
use crate::{Contacts, Cumulative, Delay, Discrete, Gamma, Measure, Onset, Phase, Sir};

/// The legs of an infection, and any isolation that cuts it short.
#[derive(Clone, Debug)]
pub struct Course {
    /// The legs. Most moves lead to a later one.
    pub legs: Vec<Leg>,
    /// The share of cases that each isolation covers, and its delay.
    pub isolations: Vec<(f64, StretchedDelay)>,
}

/// A stage, a state or a latent period of a [`Course`].
#[derive(Clone, Debug)]
pub struct Leg {
    /// The chance that a case starts here.
    pub start: f64,
    /// The contacts that a case makes here.
    pub activity: Activity,
    /// The legs that may follow, each with its chance.
    pub next: Vec<(usize, f64)>,
    /// The indices of the isolations whose delays run from the entry into this leg.
    pub isolations: Vec<usize>,
    /// The moments that the first entry into this leg marks.
    onsets: Vec<Onset>,
}

/// The contacts in one [`Leg`].
#[derive(Clone, Debug)]
pub enum Activity {
    /// Contacts at a constant rate.
    Steady {
        /// The rate along each edge.
        rate: f64,
        /// How long the leg lasts, unless it never ends.
        duration: Option<StretchedDelay>,
    },
    /// A total of contacts, spread over time. No leg follows this one.
    Timed {
        /// The contacts along each edge.
        total: Total,
        /// The time from the start of the leg to a contact.
        timing: StretchedDelay,
    },
}

/// A delay, multiplied by a factor.
#[derive(Clone, Debug)]
pub struct StretchedDelay {
    delay: Delay,
    factor: f64,
}

impl Course {
    /// The course with these legs, and no isolation.
    pub(crate) fn new(mut legs: Vec<Leg>) -> Self {
        let first = legs.iter_mut().filter(|leg| leg.start > 0.0);
        first.for_each(|leg| leg.onsets.push(Onset::Infection));
        Self { legs, isolations: Vec::new() }
    }

    /// The course of a Markov chain in which most moves lead to an earlier state. `name` gives that of each state.
    pub fn of_phases<'a>(phases: &[Phase], name: impl Fn(usize) -> Option<&'a str>) -> Self {
        let last = phases.len().saturating_sub(1);
        let leg = |(index, phase): (usize, &Phase)| {
            let leaving = phase.moves.iter().fold(phase.exit, |sum, (_, rate)| sum + rate);
            let duration =
                Gamma::exponential_from_rate(leaving).ok().map(|own| Delay::from(own).into());
            let next = phase.moves.iter().map(|&(to, rate)| (last - to, rate / leaving)).collect();
            Leg::new(
                phase.start,
                Activity::Steady { rate: phase.rate, duration },
                next,
                name(index),
            )
        };
        Self::new(phases.iter().enumerate().rev().map(leg).collect())
    }

    /// Whether some leg begins at this moment.
    pub fn has(&self, onset: &Onset) -> bool {
        self.legs.iter().any(|leg| leg.onsets.contains(onset))
    }

    /// This course, with a share of cases isolated a `delay` after they first come to an `onset`.
    ///
    /// A leg that can be entered both before and after that moment becomes two.
    #[must_use]
    pub fn isolated(mut self, onset: &Onset, coverage: f64, delay: StretchedDelay) -> Self {
        // Each new leg is an old one, and whether the onset came before it.
        let firsts = (0..self.legs.len()).filter(|&index| self.legs[index].start > 0.0);
        let mut keys: Vec<(usize, bool)> = firsts.map(|index| (index, false)).collect();
        let mut indices: HashMap<_, _> = keys.iter().copied().zip(0..).collect();
        let mut legs = Vec::new();
        while let Some(&(old, has_come)) = keys.get(legs.len()) {
            let mut leg = self.legs[old].clone();
            let is_onset = leg.onsets.contains(onset);
            if has_come {
                leg.start = 0.0;
            } else if is_onset {
                leg.isolations.push(self.isolations.len());
            }
            for (to, _) in &mut leg.next {
                let key = (*to, has_come || is_onset);
                *to = *indices.entry(key).or_insert_with(|| {
                    keys.push(key);
                    keys.len() - 1
                });
            }
            legs.push(leg);
        }
        self.isolations.push((coverage, delay));
        Self { legs, ..self }
    }

    /// The course of c Λ(t / s) / s, for c = `infectivity_scale` and s = `time_scale`.
    #[must_use]
    pub fn rescaled(mut self, infectivity_scale: f64, time_scale: f64) -> Self {
        for leg in &mut self.legs {
            match &mut leg.activity {
                Activity::Steady { rate, duration } => {
                    *rate *= infectivity_scale / time_scale;
                    duration.iter_mut().for_each(|own| own.factor *= time_scale);
                }
                Activity::Timed { total, timing } => {
                    total.mean *= infectivity_scale;
                    timing.factor *= time_scale;
                }
            }
        }
        self.isolations.iter_mut().for_each(|(_, delay)| delay.factor *= time_scale);
        self
    }

    /// This course, begun after a latent period.
    pub(crate) fn after_latent(mut self, delay: &Delay) -> Self {
        let mut next = Vec::new();
        for (index, leg) in (1..).zip(&mut self.legs) {
            leg.next.iter_mut().for_each(|(to, _)| *to += 1);
            leg.onsets.retain(|onset| matches!(onset, Onset::Stage(_)));
            if leg.start > 0.0 {
                leg.onsets.push(Onset::Latent);
                next.push((index, std::mem::take(&mut leg.start)));
            }
        }
        let waiting = Activity::Steady { rate: 0.0, duration: Some(delay.clone().into()) };
        self.legs.insert(0, Leg::new(1.0, waiting, next, None));
        Self { isolations: self.isolations, ..Self::new(self.legs) }
    }
}

impl Leg {
    pub(crate) fn new(
        start: f64,
        activity: Activity,
        next: Vec<(usize, f64)>,
        name: Option<&str>,
    ) -> Self {
        let onsets = name.map(|name| Onset::Stage(name.into())).into_iter().collect();
        Self { start, activity, next, isolations: Vec::new(), onsets }
    }
}

impl From<Delay> for StretchedDelay {
    fn from(delay: Delay) -> Self {
        Self::new(delay, 1.0)
    }
}

impl StretchedDelay {
    pub(crate) fn new(delay: Delay, factor: f64) -> Self {
        Self { delay, factor }
    }

    /// The delay that is always this long.
    ///
    /// # Errors
    ///
    /// Unless `length` is finite, and 0 or more.
    pub fn constant(length: f64) -> Result<Self, Error> {
        Ok(Delay::from(Discrete::constant(length).map_err(|_| Error::OutOfRange)?).into())
    }

    /// The delay's distribution, with its mass brought to `total`.
    ///
    /// # Errors
    ///
    /// If it is too extreme or too rough to fit.
    pub fn ends(&self, total: f64) -> Result<Measure, Error> {
        Ok(Measure::new(&self.delay.cumulative()?.stretched(self.factor), total))
    }

    /// The times of events that come at `rate` until the delay is over, unless there are none.
    ///
    /// # Errors
    ///
    /// If the delay is too extreme or too rough to fit.
    pub fn during(&self, rate: f64) -> Result<Option<Measure>, Error> {
        let total = rate * self.delay.mean() * self.factor;
        let times =
            || Sir { rate: 1.0, period: self.delay.clone() }.contacts_by_time(Contacts::All, 1.0);
        let measure = |times: Cumulative| Measure::new(&times.stretched(self.factor), total);
        (total > 0.0).then(|| times().map(measure)).transpose()
    }
}

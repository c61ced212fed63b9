//! What a timeline does to one run: to each case's hazards, to whom a contact can infect, and by way of imports.

mod arrivals;
mod hazard;
mod rollout;

use epigrowth_profile::{Chance, Curve};
use epigrowth_schedule::{IsolationProgramme, Timeline};

pub(crate) use self::hazard::Hazard;
use self::hazard::Stretch;
use self::rollout::Doses;
use crate::Random;
use crate::time_mode::{ROUNDING, TimeMode};

/// A timeline, as one run follows it.
#[derive(Debug)]
pub struct Schedule<'a> {
    /// The measures and the imports. Its groups are the parts of the population, and with one network, only the first counts.
    pub timeline: &'a Timeline,
    /// The time after which no import is drawn. It must be finite if the imports never end.
    pub until: f64,
    /// The length of the steps of time, if there are any. With isolation, the curves must not yet be rounded to them.
    pub step: Option<f64>,
    /// The numbers that decide doses, isolation and imports. As they are apart from the epidemic's own, a measure
    /// that never acts leaves a run as it was.
    pub random: Random,
}

/// The state of a [`Schedule`] in one run.
pub(crate) struct Measures<'a> {
    timeline: &'a Timeline,
    until: f64,
    time_mode: TimeMode,
    random: Random,
    doses: Doses<'a>,
    /// When the case at hand was infected.
    infected_at: f64,
    /// The programmes that isolate the case at hand, each with the time from its infection to that.
    isolated: Vec<(&'a IsolationProgramme, f64)>,
    stretches: Vec<Stretch>,
}

impl<'a> Measures<'a> {
    /// The measures among parts that have these numbers of people, who are numbered in turn.
    pub(crate) fn new(schedule: Schedule<'a>, parts: impl IntoIterator<Item = u32>) -> Self {
        let Schedule { timeline, until, step, mut random } = schedule;
        Self {
            timeline,
            until,
            time_mode: TimeMode::of(step),
            doses: Doses::draw(timeline, parts, &mut random),
            random,
            infected_at: 0.0,
            isolated: Vec::new(),
            stretches: Vec::new(),
        }
    }

    /// Whether a rollout has protected a person by the `moment` of a contact.
    #[inline]
    pub(crate) fn protects(&self, person: u32, moment: f64) -> bool {
        self.doses.protect(person, self.time_mode.time(moment) * (1.0 + ROUNDING))
    }

    /// Turns to a new case with this `curve`, and draws whether and when it is isolated.
    pub(crate) fn begin_case(&mut self, moment: f64, curve: &Curve<'_>) {
        self.infected_at = self.time_mode.time(moment);
        self.isolated.clear();
        for programme in &self.timeline.isolations {
            let Some(onset) = curve.onset(&programme.after) else { continue };
            let age = onset + programme.delay.draw(&mut self.random);
            let coverage = programme.coverage_at((self.infected_at + age) * (1.0 + ROUNDING));
            if self.random.uniform() < coverage {
                self.isolated.push((programme, age));
            }
        }
    }

    /// The hazard that the case at hand exerts on a layer, where it has this `curve`.
    pub(crate) fn hazard<'c>(&'c mut self, layer: usize, curve: &'c Curve<'c>) -> Hazard<'c> {
        let on_layer = self.isolated.iter().filter(|(programme, _)| !programme.is_excepted[layer]);
        let at_large = match on_layer.map(|&(_, age)| age).reduce(f64::min) {
            None => curve.total(),
            Some(0.0) => 0.0,
            Some(age) => curve.hazard_by(age * (1.0 - ROUNDING)).min(curve.total()),
        };
        let Self { time_mode, infected_at, .. } = *self;
        let before = |change: f64| match change {
            f64::INFINITY => at_large,
            _ => curve.hazard_by(time_mode.last_age_before(change, infected_at)).min(at_large),
        };
        self.stretches.clear();
        match self.timeline.strengths.get(layer) {
            Some(strength) => {
                let steps = strength.steps_from(infected_at * (1.0 + ROUNDING));
                let ends = steps.map(|(period, factor)| (before(period.until), factor));
                Stretch::fill(&mut self.stretches, ends, at_large);
            }
            None => Stretch::fill(&mut self.stretches, [(at_large, 1.0)], at_large),
        }
        Hazard::in_stretches(curve, &self.stretches)
    }
}

//! When an epidemic under a schedule is over. No final size is known beforehand, and a lull is not an end.

use epigrowth_schedule::{Strength, Timeline};

use super::Problem;
use super::flow::Flow;
use super::network::Network;
use super::span::just_after;

pub(super) struct Ending {
    until: f64,
    /// The time after which there are no imports.
    last_import: f64,
    /// The time after which there are no imports, no strength rises, and no isolation is lifted.
    last_easing: f64,
    memory: f64,
    /// A time that is longer than any gap between two generations.
    generation: f64,
    /// The time after which every transfer is over.
    reach: f64,
    /// The last time that was looked at.
    last_look: f64,
    /// The share who had been infected at the first trough that was too deep, if there was one.
    before_trough: Option<f64>,
    /// The time from which nothing flowed, if the epidemic died out.
    died_at: Option<f64>,
}

/// The share of the infections, after the first cases, that may be still to come when an epidemic is over.
const LEFT_OVER: f64 = 1e-7;
/// If nothing eases, a flow that has fallen to this share of what it has been cannot grow again.
const FALLEN: f64 = 1e-3;
/// An epidemic in which no flow is above this share of people has died out, whatever comes later.
const DIED_OUT: f64 = 1e-50;
/// Contacts that have fallen to this share of those within reach may be mostly the errors in the tails of the delays.
const TOO_DEEP: f64 = 1e-9;

/// The time within which nearly all of every transfer is made.
pub(super) fn memory(network: &Network<'_>) -> f64 {
    network.longest(|transfer| transfer.measure.cdf().quantile(1.0 - 1e-6))
}

impl Ending {
    pub(super) fn new(network: &Network<'_>, problem: Problem<'_>) -> Self {
        let Problem { timeline, until, time_step, .. } = problem;
        let last_import = timeline.imports.map_or(0.0, |imports| imports.period.until);
        let rises = timeline.strengths.iter().flat_map(|strength| {
            strength
                .changes()
                .iter()
                .copied()
                .filter(|&time| strength.at(time) > strength.at(time.next_down()))
        });
        let periods = timeline.isolations.iter().flat_map(|programme| &programme.periods);
        let lifted = periods.map(|(period, _)| period.until).filter(|until| until.is_finite());
        let step = time_step.unwrap_or(0.0);
        Self {
            until,
            last_import: last_import + step,
            last_easing: rises.chain(lifted).fold(last_import, f64::max) + step,
            memory: just_after(memory(network)) + 2.0 * step,
            generation: 2.0 * network.longest(|transfer| transfer.measure.cdf().quantile(0.8))
                + step,
            reach: network.longest(|transfer| transfer.measure.end()) + step,
            last_look: 0.0,
            before_trough: None,
            died_at: None,
        }
    }

    pub(super) fn until(&self) -> f64 {
        self.until
    }

    /// Whether the flows need be followed no further than `now`.
    pub(super) fn is_over(&mut self, network: &Network<'_>, now: f64) -> bool {
        if now >= self.until {
            return true;
        } else if now < self.last_import || now - self.last_look < self.memory / 100.0 {
            return false;
        }
        self.look_for_a_trough(network, now);
        self.last_look = now;
        let recent = |flow: usize| network.flows[flow].since(now - self.memory, &network.edges);
        if (0..network.flows.len()).all(|flow| recent(flow) <= DIED_OUT) {
            self.died_at = Some(now - self.memory);
            return true;
        }
        // What is still to come is less than the recent flow would give in as much time again.
        let windows = ((now - self.last_easing) / self.memory).max(1.0);
        let has_faded = |(index, flow): (usize, &Flow)| {
            let recent = recent(index);
            let first_cases: f64 =
                flow.bursts_within(0.0, 0.0).iter().map(|burst| burst.mass).sum();
            recent * windows <= LEFT_OVER * (flow.total - first_cases).max(1e-6 * first_cases)
                && recent <= FALLEN * flow.since(self.last_easing, &network.edges)
        };
        now > self.last_easing && network.flows.iter().enumerate().all(has_faded)
    }

    /// Whether the epidemic has returned from a trough in which its digits may have been lost.
    pub(super) fn has_deep_trough(&self, network: &Network<'_>) -> bool {
        self.before_trough.is_some_and(|before| network.flows[0].total > before * (1.0 + 1e-4))
    }

    /// Whether the epidemic died out while a strength was lowered that later rises again.
    pub(super) fn was_stamped_out(&self, timeline: &Timeline) -> bool {
        self.died_at.is_some_and(|time| {
            let is_eased =
                |own: &Strength| own.steps_from(time).any(|(_, later)| later > own.at(time));
            timeline.strengths.iter().any(|own| own.at(time) < 1.0 && is_eased(own))
        })
    }

    fn look_for_a_trough(&mut self, network: &Network<'_>, now: f64) {
        let is_in_doubt = self.last_look < self.last_easing && self.before_trough.is_none();
        let within = |time: f64| -> f64 {
            network
                .terms
                .iter()
                .map(|&(flow, _)| network.flows[flow].since(now - time, &network.edges))
                .sum()
        };
        if is_in_doubt && within(self.generation) < TOO_DEEP * within(self.reach) {
            self.before_trough = Some(network.flows[0].total);
        }
    }
}

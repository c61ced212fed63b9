//! Chooses each panel, and finds how every flow rises on it.

use super::network::{Network, Response};
use super::span::{Span, add_multiple};
use super::{Equations, Problem};
use crate::SolveError;
use crate::collocation::corners::Corners;
use crate::cumulative_incidence::RESOLUTION;
use crate::polynomial::{DEGREE, POINTS, Polynomial, Row};

pub(super) struct Panels {
    tolerance: f64,
    /// The times at which a panel must end, in order.
    changes: Vec<f64>,
    /// The times at which a solution may jump or bend, in order. It bends again a corner after each.
    pub(super) origins: Vec<f64>,
    corners: Corners,
    /// The index of each link that delays what enters it with little spread, with the least and the most of one such delay.
    echoes: Vec<(usize, [f64; 2])>,
    /// About the time of one generation.
    typical: f64,
    /// The time within which nearly all of every transfer is made.
    memory: f64,
    /// The width to try next.
    width: f64,
}

/// The rises on a panel that have settled.
struct Trial {
    rises: Vec<Row>,
    sweeps: usize,
    /// The most that a polynomial's last terms exceed what is allowed by, as a factor.
    excess: f64,
}

/// An error that is allowed in any rise.
struct Floor {
    /// What is slight beside the infections of one generation.
    slight: f64,
    /// What the errors of the delays' cdfs may add.
    noise: f64,
}

impl Floor {
    /// The error on a panel of so many generations. A narrow one has less, so that its slope is still right.
    fn on(&self, generations: f64) -> f64 {
        self.slight * generations.clamp(0.01, 1.0) + self.noise
    }
}

/// A rise below this share of the last generation's infections is followed only as closely as one of that share.
const SLIGHT: f64 = 0.1;
/// The share of a series' remembered infections that the errors of the delays' cdfs may add to any flow.
const NOISE: f64 = 1e-12;
/// Entries are forgotten once they have this share of the tolerance to give, beside all others.
const FORGOTTEN: f64 = 0.01;
/// The rises have settled once they change by this share of the tolerance.
const SETTLED: f64 = 0.03;
/// With more sweeps than the first the next panel is no wider, and with more than the second this one is too wide.
const MANY_SWEEPS: usize = 40;
const MAX_SWEEPS: usize = 200;
/// The least and the most that one width is multiplied by, to give the next.
const CHANGES: [f64; 2] = [0.2, 4.0];
/// A pulse that is narrower than a panel by this factor could pass between its points.
const HIDDEN: f64 = 6.0;

impl Panels {
    pub(super) fn new(network: &Network<'_>, problem: Problem<'_>) -> Self {
        let changes = problem.timeline.changes();
        let mut corners = vec![0.0];
        let mut echoes = Vec::new();
        for (index, link) in network.links.iter().enumerate() {
            let transfer = &link.transfer;
            corners.extend(
                transfer
                    .factors
                    .iter()
                    .flat_map(|own| own.corners())
                    .chain(transfer.measure.corners()),
            );
            match &transfer.atoms {
                Some(atoms) => echoes.extend(atoms.times.iter().map(|&time| (index, [time; 2]))),
                None => echoes
                    .push((index, [0.1, 0.9].map(|share| transfer.measure.cdf().quantile(share)))),
            }
        }
        echoes.retain(|&(_, [least, most])| most - least < least);
        let typical = Some(network.longest(|own| own.measure.median()))
            .filter(|&time| time > 0.0)
            .unwrap_or(1.0);
        Self {
            tolerance: problem.tolerance,
            origins: [0.0].into_iter().chain(changes.iter().copied()).collect(),
            changes,
            corners: Corners::of(corners),
            echoes,
            typical,
            memory: super::ending::memory(network),
            width: typical / 2.0,
        }
    }

    /// Adds one panel that ends by `limit`. Without `equations`, the series stay level on it.
    pub(super) fn add_one(
        &mut self,
        network: &mut Network<'_>,
        mut equations: Option<&mut (dyn Equations + '_)>,
        limit: f64,
    ) -> Result<(), SolveError> {
        let start = network.now();
        let next_change = self.changes.get(self.changes.partition_point(|&change| change <= start));
        let limit = next_change.map_or(limit, |change| change.min(limit));
        let floors = self.floors(network);
        let mut end = self.before_an_echo(network, start + self.width, &floors);
        // A sliver before the limit would cost as much as any panel.
        if limit - start < 1.1 * (end - start) {
            end = limit;
        }
        loop {
            network.require_room()?;
            let [earliest, allowed] = [start, end]
                .map(|wanted| equations.as_mut().map_or(wanted, |own| own.end_for(start, wanted)));
            end = allowed;
            let span = Span::new(start, end);
            let is_narrowest = end <= earliest
                || end - start <= (100.0 * RESOLUTION * start).max(1e-200 * self.typical);
            let Some(trial) =
                self.settle(network, equations.as_deref_mut(), &span, &floors, is_narrowest)?
            else {
                if is_narrowest {
                    return Err(SolveError::TooSudden);
                }
                self.width = (end - start) / 2.0;
                end = start + self.width;
                continue;
            };
            let change =
                (0.8 * trial.excess.powf(-1.0 / (DEGREE - 2) as f64)).clamp(CHANGES[0], CHANGES[1]);
            if trial.excess > 1.0 && !is_narrowest {
                self.width = (end - start) * change.min(0.6);
                end = self
                    .corner_near(start + self.width, [start, end])
                    .unwrap_or(start + self.width);
                continue;
            }

            // A panel that a change or a corner cut short says little of the next.
            self.width = ((end - start)
                * if trial.sweeps > MANY_SWEEPS { change.min(1.0) } else { change })
            .max(if change > 1.0 { self.width } else { 0.0 })
            .max(50.0 * RESOLUTION * end);
            if end == limit {
                self.width = self.width.min(self.typical);
            }
            network.accept(end, &trial.rises);
            equations.into_iter().for_each(|equations| equations.advance(&span));
            return Ok(());
        }
    }

    /// For each series, an error so small that it is allowed in any flow that comes of it.
    fn floors(&self, network: &Network<'_>) -> Vec<Floor> {
        let series = &network.flows[..network.series()];
        let within = |time: f64| {
            series.iter().map(move |flow| flow.since(network.now() - time, &network.edges))
        };
        let least = (1e-3 * NOISE * within(self.memory).fold(0.0, f64::max)).max(1e-280);
        let floor = |(latest, remembered): (f64, f64)| Floor {
            slight: SLIGHT * self.tolerance * latest,
            noise: NOISE * remembered + least,
        };
        within(self.typical).zip(within(self.memory)).map(floor).collect()
    }

    /// Where a panel should end, at or before `end`, so that no pulse from a narrow panel can hide within it.
    fn before_an_echo(&self, network: &Network<'_>, mut end: f64, floors: &[Floor]) -> f64 {
        let start = network.now();
        for &(link, [least, most]) in &self.echoes {
            let first = network.edges[1..]
                .partition_point(|&edge| edge + most <= start * (1.0 + 10.0 * RESOLUTION));
            for (panel, &[from, to]) in network.edges.array_windows().enumerate().skip(first) {
                let widest = (from + least).max(start + HIDDEN * (to - from + most - least));
                let mut flows =
                    network.links[link].streams.iter().map(|stream| &network.flows[stream.from]);
                if widest < end
                    && flows.any(|flow| flow.masses[panel] > 1e3 * floors[flow.series].on(1.0))
                {
                    end = widest;
                }
            }
        }
        end
    }

    /// The corner of the solution that is nearest to a time, of those strictly inside a panel that has failed.
    fn corner_near(&self, wanted: f64, [start, end]: [f64; 2]) -> Option<f64> {
        let margin = 10.0 * RESOLUTION * end;
        let among = |corners: &[f64]| {
            let origins = self.origins[..self.origins.partition_point(|&origin| origin <= start)]
                .iter()
                .rev();
            let around = |origin: &f64| {
                let later = corners.partition_point(|corner| origin + corner < wanted);
                let origin = *origin;
                corners[later.saturating_sub(1)..].iter().take(2).map(move |corner| origin + corner)
            };
            let latest = corners.last().copied().unwrap_or(0.0);
            let found = origins.take_while(|&origin| origin + latest > start).flat_map(around);
            let inside = found.filter(|&time| start + margin < time && time < end - margin);
            inside.min_by(|one, other| (one - wanted).abs().total_cmp(&(other - wanted).abs()))
        };
        among(&self.corners.sharp).or_else(|| among(&self.corners.others))
    }

    /// The rises on a span, if they settle. Each sweep adds one generation within it.
    fn settle(
        &self,
        network: &mut Network<'_>,
        mut equations: Option<&mut (dyn Equations + '_)>,
        span: &Span,
        floors: &[Floor],
        is_narrowest: bool,
    ) -> Result<Option<Trial>, SolveError> {
        let responses: Vec<Response> = (0..network.links.len())
            .map(|link| {
                network.response(link, span, equations.is_some(), FORGOTTEN * self.tolerance)
            })
            .collect();
        let middle = span.start().midpoint(span.end());
        let strengths: Vec<f64> =
            network.terms.iter().map(|&(_, layer)| network.strength(layer, middle)).collect();
        let streams: usize = network.links.iter().map(|link| link.streams.len()).sum();
        let mut passed = vec![[0.0; POINTS]; streams];
        let mut terms = vec![[0.0; POINTS]; strengths.len()];
        let mut rises = vec![[0.0; POINTS]; network.flows.len()];
        let mut before = rises.clone();
        let generations = (span.end() - span.start()) / self.typical;
        let (mut sweeps, mut most_sweeps) = (0, 0);
        while sweeps < MAX_SWEEPS {
            sweeps += 1;
            network.work +=
                (POINTS * (POINTS * streams + 16 * terms.len() + 50 * network.series())) as u64;
            let mut passed = passed.iter_mut();
            for (link, response) in network.links.iter().zip(&responses) {
                for ((stream, past), passed) in
                    link.streams.iter().zip(&response.of_the_past).zip(&mut passed)
                {
                    let mut leaving = response.within.times(&rises[stream.from]);
                    add_multiple(&mut leaving, 1.0, past);
                    let mut more = leaving;
                    add_multiple(&mut more, -1.0, &std::mem::replace(passed, leaving));
                    stream
                        .to
                        .iter()
                        .for_each(|&(to, share)| add_multiple(&mut rises[to], share, &more));
                }
            }
            let mut rounding = 0.0;
            if let Some(equations) = &mut equations {
                for ((term, &(flow, _)), strength) in
                    terms.iter_mut().zip(&network.terms).zip(&strengths)
                {
                    *term = rises[flow].map(|rise| strength * rise);
                }
                rounding = equations.respond(span, &terms, &mut rises[..network.series()]);
            }

            let allowed = |flow: usize, share: f64| {
                let own = self.tolerance * rises[flow][DEGREE].abs() / 2.0;
                share * own.max(floors[network.flows[flow].series].on(generations))
                    + 10.0 * rounding
            };
            // The more sweeps it takes, the more is left after a small change.
            let share = SETTLED / (1.0 + sweeps as f64 / 10.0);
            let has_settled = |flow: usize| {
                let allowed = allowed(flow, share);
                rises[flow]
                    .iter()
                    .zip(&before[flow])
                    .all(|(rise, before)| (rise - before).abs() <= allowed)
            };
            if (0..rises.len()).all(has_settled) {
                let excess =
                    |flow: usize| Polynomial::through(&rises[flow]).tail() / allowed(flow, 1.0);
                let excess = (0..rises.len()).map(excess).fold(1e-30, f64::max);
                most_sweeps = most_sweeps.max(std::mem::take(&mut sweeps));
                let equations = equations.as_deref_mut().filter(|_| excess <= 1.0 || is_narrowest);
                if !equations.map_or(Ok(false), |equations| equations.revise(span))? {
                    return Ok(Some(Trial { rises, sweeps: most_sweeps, excess }));
                }
            } else if !rises.iter().all(|rise| rise[DEGREE].abs() < 1e100) {
                break;
            }
            before.copy_from_slice(&rises);
        }
        Ok(None)
    }
}

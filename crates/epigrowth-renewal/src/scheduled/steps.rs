//! Epidemics whose infections come only at evenly spaced times. The legs of a case still run in continuous time.

use epigrowth_schedule::Strength;

use super::ending::Ending;
use super::network::Network;
use super::panels::Panels;
use super::route::Route;
use super::span::{Span, just_after};
use super::{Equations, Problem};
use crate::lattice::Lattice;
use crate::polynomial::{DEGREE, POINTS};
use crate::{CumulativeIncidence, SolveError};

/// Imports come at any time, so where first cases make bursts beside them, each step is cut into at most this many.
const PARTS: usize = 32;
/// The most rounds for the infections at one instant to settle.
const MAX_ROUNDS: usize = 100_000;

/// The strengths that act on contacts before they are rounded up to a `step`: each has that of the time that it is
/// rounded to.
pub fn strengths_in_steps(strengths: &[Strength], step: f64) -> Vec<Strength> {
    // A contact at the very start of a step belongs to the one before.
    const AFTER: f64 = 1e-9;
    let earlier = |time: f64| match (time / step * (1.0 - 1e-12)).ceil() {
        0.0 => 0.0,
        steps => (steps - 1.0 + AFTER * steps) * step,
    };
    let moved = |strength: &Strength| {
        Strength::of_steps(
            strength.steps_from(0.0).map(|(period, value)| (earlier(period.from), value)),
        )
    };
    strengths.iter().map(moved).collect()
}

/// The times that infections come at, unless they come at any time.
pub(super) fn lattice(
    routes: &[Route],
    problem: Problem<'_>,
    has_first_cases: bool,
) -> Option<Lattice> {
    if let Some(step) = problem.time_step {
        return Some(Lattice { step, window: 1, is_rounded: false });
    }
    let bursts: Vec<_> = routes.iter().filter_map(|route| route.bursts.clone()).collect();
    let lattice = (has_first_cases && !bursts.is_empty()).then(|| Lattice::of(&bursts))?;
    let is_smooth = |route: &Route| route.bursts.is_none() && !route.transfers.is_empty();
    if problem.timeline.imports.is_none() && !routes.iter().any(is_smooth) {
        return Some(lattice);
    }
    let parts = (PARTS / lattice.window).max(1);
    Some(Lattice {
        step: lattice.step / parts as f64,
        window: lattice.window * parts,
        is_rounded: true,
    })
}

/// Follows the series from step to step. The network has the first cases.
pub(super) fn follow(
    equations: &mut dyn Equations,
    network: &mut Network<'_>,
    panels: &mut Panels,
    ending: &mut Ending,
    lattice: Lattice,
) -> Result<Vec<CumulativeIncidence>, SolveError> {
    let has_rates = network.links.iter().any(|link| link.transfer.atoms.is_none());
    let mut totals = equations.first_cases();
    let mut series = vec![Vec::new(); totals.len()];
    let mut rises = vec![[0.0; POINTS]; totals.len()];
    for now in (0_u32..).map(|count| f64::from(count) * lattice.step) {
        network.require_room()?;
        network.release(now)?;
        while has_rates && network.now() < now {
            panels.add_one(network, None, now)?;
        }
        if has_rates {
            panels.origins.insert(panels.origins.partition_point(|&origin| origin < now), now);
        }

        // Contacts that take no time lead to more at the same instant.
        let instant = Span::new(now, now);
        let mut new_cases = 0.0;
        while equations.revise(&instant)? {}
        for round in 0.. {
            let terms: Vec<_> =
                network.unanswered.iter_mut().map(|term| [std::mem::take(term); POINTS]).collect();
            equations.respond(&instant, &terms, &mut rises);
            equations.advance(&instant);
            let masses: Vec<f64> = rises.iter().map(|rise| rise[DEGREE].max(0.0)).collect();
            totals.iter_mut().zip(&masses).for_each(|(total, mass)| *total += mass);
            network.infect(now, &masses);
            network.release(now)?;
            network.work += (1000 * masses.len()) as u64;
            new_cases += masses[0];
            if masses[0] <= 1e-12 * new_cases || network.unanswered.iter().all(|&term| term == 0.0)
            {
                break;
            } else if round == MAX_ROUNDS {
                return Err(SolveError::TooSudden);
            }
        }
        series.iter_mut().zip(&totals).for_each(|(own, &total)| own.push(total));
        if now + lattice.step > just_after(ending.until()) || ending.is_over(network, now) {
            break;
        }
    }
    Ok(series.into_iter().map(|values| lattice.series(values)).collect())
}

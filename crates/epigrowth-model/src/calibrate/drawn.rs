//! Draws the outbreaks of a model's cliques at the infectivity that calibration will find.
//!
//! Draws that were made at one infectivity serve those near it, and make the kernel smooth there. So a search
//! runs on fixed draws, and they are made again, from the same random numbers, until it stays where they were.

use std::borrow::Cow;
use std::sync::Arc;

use epigrowth_branching::{Drawn, Timings};
use epigrowth_system::{Calibration, Error};

use super::Request;
use super::exact::exactly;
use super::search::Search;
use crate::problem::Problem;
use crate::sampling::Pilot;

const MAX_ROUNDS: usize = 12;
/// What new draws may still change the logarithm of the infectivity by. That is well under its standard error.
const SETTLED: f64 = 1e-5;

/// The problem, with draws that suit the model that meets the request's targets.
pub(crate) fn with_draws_for<'a>(
    problem: &'a Problem,
    request: Request<'_>,
) -> Result<Cow<'a, Problem>, Error> {
    let targets = || request.targets.iter();
    if problem.timings.is_none()
        || !targets().any(|target| target.sets_infectivity())
        || !problem.roughly(|view| view.is_drawn())
    {
        return Ok(Cow::Borrowed(problem));
    }
    let view = problem.view();
    let is_set_by_draws = view.is_drawn() && targets().any(|target| target.needs_times());
    let with = |timings| {
        let mut drawn = problem.with_timings(timings);
        drawn.is_set_by_draws = is_set_by_draws;
        drawn
    };
    let draws_at = |ln_scale: f64| {
        let scales = Calibration::new(ln_scale.exp(), 1.0);
        Ok::<_, Error>(problem.rescaled(scales)?.new_timings())
    };
    // An attack rate keeps its hazards at every infectivity.
    if problem.roughly(|view| view.drawn_shapes().all(|shape| shape.is_pinned)) {
        return Ok(Cow::Owned(with(problem.new_timings())));
    }

    let pilot = Pilot::new(problem);
    let request = Request { search: Search::Quick, ..request };
    let ln_scale_with = |drawn: &Problem, request: Request<'_>| {
        let view = if drawn.system.is_exact() { drawn.view() } else { drawn.view_of(&pilot) };
        let found = exactly(view, request)?;
        Ok::<_, Error>(found.map_or(0.0, |found| found.scales.infectivity_scale.ln()))
    };
    let settled_from = |mut ln_scale: f64| {
        let mut drawn = with(draws_at(ln_scale)?);
        let mut last: Option<(f64, f64)> = None;
        for _ in (0..MAX_ROUNDS).filter(|_| is_set_by_draws) {
            let gap = ln_scale_with(&drawn, request)? - ln_scale;
            // By the secant method. Draws at a higher infectivity are sooner, and so leave less for it to do.
            let slope =
                last.map(|(earlier, earlier_gap)| (earlier_gap - gap) / (ln_scale - earlier));
            let step = gap / slope.map_or(1.0, |slope| slope.clamp(0.5, 100.0));
            if slope.map_or(gap, |_| gap - step).abs() < SETTLED && gap.abs() < 100.0 * SETTLED {
                break;
            }
            last = Some((ln_scale, gap));
            ln_scale += step;
            drawn = with(draws_at(ln_scale)?);
        }
        Ok::<_, Error>(Cow::Owned(drawn))
    };

    let undrawn = with(Arc::new(Timings::new(|| Ok(Drawn::default()))));
    ln_scale_with(&undrawn, request).and_then(settled_from).or_else(|refusal| {
        // Draws from one infectivity say nothing of a far-off one, so only fresh draws at each can refuse a target.
        let redraw = |ln_scale| draws_at(ln_scale).ok();
        let afresh = Request { redraw: Some(&redraw), ..request };
        if is_set_by_draws {
            ln_scale_with(&undrawn, afresh).and_then(settled_from)
        } else {
            Err(refusal)
        }
    })
}

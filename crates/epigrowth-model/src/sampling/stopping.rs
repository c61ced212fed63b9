//! Decides when a sample is large enough.

use epigrowth_system::{Error, ErrorKind};
use epigrowth_text::significant;

use super::assessment::Assessment;
use super::sample::Sample;
use super::settings::{Goal, Method};
use crate::problem::Problem;
use crate::quantity::Quantity;

const USUAL_PRECISION: f64 = 1e-4;
const ROUGH_PRECISION: f64 = 2e-3;
/// Unless a precision is asked for, sampling ends after this many pieces: a few seconds' work.
const USUAL_WORK: u64 = 1 << 22;
/// With one, it is refused if it would need more than this many: several minutes' work.
const MAX_WORK: f64 = 4e9;

/// Following a stub whose partner changes takes about this many times the work.
const FOR_TURNOVER: u64 = 16;

/// How many curves each replicate starts with.
pub(super) fn first_size(problem: &Problem) -> u64 {
    match problem.sampling.goal {
        Goal::Points(points) => points,
        _ if is_smooth(problem) => 128,
        _ if problem.view().population.has_turnover() => 256,
        // There may be a rare kind of person, whom a small sample would not know that it lacked.
        _ => 1024,
    }
}

fn is_smooth(problem: &Problem) -> bool {
    problem.sampler_is(|sampler| sampler.is_smooth())
}

/// How many curves each replicate should have next, if the sample has too few.
pub(super) fn next_size(sample: &Sample, found: &Assessment) -> Result<Option<u64>, Error> {
    let problem = &sample.problem;
    let own = sample.view().own();
    let judged = [Quantity::R0.under(own), Quantity::GrowthRate.under(own)];
    let reached = judged
        .into_iter()
        .map(|quantity| found.errors[quantity] / found.values.size(quantity))
        .fold(0.0, f64::max);
    // A finer grid tries more pieces than it keeps, and a calibration draws its sample several times.
    let work = sample
        .as_planned
        .pooled
        .pieces()
        .max(sample.curves() << (3 * sample.plan.grid.fineness.level()));
    // The curves are drawn again for each scale that a group or a layer gives them.
    let work = work * sample.view().own_kernel().transforms().max(1) as u64;
    let work = if problem.has_aims() { 4 * work } else { work };
    let work = if sample.view().population.has_turnover() { FOR_TURNOVER * work } else { work };
    let wanted = match problem.sampling.goal {
        Goal::Default if work < USUAL_WORK => USUAL_PRECISION,
        Goal::Rough if work < USUAL_WORK => ROUGH_PRECISION,
        Goal::Precision(wanted) => wanted,
        Goal::Default | Goal::Rough | Goal::Points(_) => return Ok(None),
    };
    let is_thinning = problem.sampling.method() == Method::Thinning;
    let needed = work as f64 * (reached / wanted).powi(if is_thinning { 2 } else { 1 });
    if reached > wanted && work >= USUAL_WORK && needed > MAX_WORK {
        let other = if is_thinning { ", or use the monte-carlo method" } else { "" };
        let message = format!(
            "a precision of {wanted:e} is out of reach: {} samples give \
             {}; ask for less, or set the number of samples{other}",
            sample.curves(),
            significant(reached, 2)
        );
        return Err(Error::new(ErrorKind::OutOfReach, message));
    }
    let saw_one_kind = reached < 1e-12 && work < USUAL_WORK && !is_smooth(problem);
    Ok((reached > wanted || saw_one_kind).then_some(2 * sample.points))
}

//! Decides when a sample is large enough.

use epigrowth_monte_carlo::REPLICATES;
use epigrowth_profile::Fineness;

use super::assessment::Assessment;
use super::{Goal, Method};
use crate::text::significant;
use crate::{Error, ErrorKind, Model, Quantity};

const USUAL_PRECISION: f64 = 1e-4;
/// Unless a precision is asked for, sampling ends after this many pieces: a few seconds' work.
const USUAL_WORK: u64 = 1 << 22;
/// With one, it is refused if it would need more than this many: several minutes' work.
const MOST_WORK: f64 = 4e9;

/// How many curves each replicate starts with.
pub(super) fn first_size(model: &Model) -> u64 {
    match model.sampling.goal {
        Goal::Points(points) => points,
        _ if is_smooth(model) => 128,
        // There may be a rare kind of person, whom a small sample would not know that it lacked.
        _ => 1024,
    }
}

fn is_smooth(model: &Model) -> bool {
    model.profile.sampler(Fineness::default()).is_ok_and(|sampler| sampler.is_smooth())
}

/// How many curves each replicate should have next, if `points` are too few.
pub(super) fn next_size(
    model: &Model,
    fineness: Fineness,
    points: u64,
    found: &Assessment,
) -> Result<Option<u64>, Error> {
    let judged = match model.network {
        Some(_) => [Quantity::R0, Quantity::GrowthRate],
        None => [Quantity::HomogeneousR0, Quantity::HomogeneousGrowthRate],
    };
    let reached = judged
        .into_iter()
        .map(|quantity| found.errors[quantity] / found.values.size(quantity))
        .fold(0.0, f64::max);
    // A finer grid tries more pieces than it keeps, and a calibration draws its sample several times.
    let work = found.pooled.pieces().max((points * REPLICATES as u64) << (3 * fineness.level()));
    let work = if model.sampled_targets == [None; 2] { work } else { 4 * work };
    let wanted = match model.sampling.goal {
        Goal::Default if work < USUAL_WORK => USUAL_PRECISION,
        Goal::Precision(wanted) => wanted,
        Goal::Default | Goal::Points(_) => return Ok(None),
    };
    let is_thinning = model.sampling.method == Method::Thinning;
    let needed = work as f64 * (reached / wanted).powi(if is_thinning { 2 } else { 1 });
    if reached > wanted && work >= USUAL_WORK && needed > MOST_WORK {
        let other = if is_thinning { ", or use the monte-carlo method" } else { "" };
        let message = format!(
            "a precision of {wanted:e} is out of reach: {} samples give {}; ask for less, or set the number of samples{other}",
            points * REPLICATES as u64,
            significant(reached, 2)
        );
        return Err(Error::new(ErrorKind::OutOfReach, message));
    }
    let saw_one_kind = reached < 1e-12 && work < USUAL_WORK && !is_smooth(model);
    Ok((reached > wanted || saw_one_kind).then_some(2 * points))
}

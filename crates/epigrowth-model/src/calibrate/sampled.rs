//! Calibrates a profile that has no exact transform.
//!
//! The search runs on a small sample. Newton's method then meets the targets on the full one, whose
//! curves stay the same from step to step.

use epigrowth_system::{Error, ErrorKind};

use super::Request;
use super::exact::{Found, exactly};
use crate::mixing::Mixing;
use crate::problem::{Aims, Problem};
use crate::sampling::{CheckedSample, Method, Pilot};

/// A sample has failed to meet its targets if the logarithms of its scales are still out by this much.
const MAX_MISS: f64 = 0.05;

/// Finds nothing if there are no targets. The estimate is of the calibrated model.
pub(crate) fn by_sampling(
    problem: &Problem,
    request: Request<'_>,
) -> Result<Option<(Found, CheckedSample)>, Error> {
    let pilot = Pilot::new(problem);
    let view = problem.view_of(&pilot);
    // A fault in the profile itself is no fault of a target.
    view.kernel(Mixing::Homogeneous).per_stub().map_err(Error::of_sampling)?;
    let larger = Pilot::large(problem);
    let larger_sample = Some(problem.view_of(&larger).infection);
    let Some(mut found) = exactly(view, Request { larger_sample, ..request })? else {
        return Ok(None);
    };
    let targets = request.targets;

    let mut aims = Aims::default();
    for target in targets {
        *target.scale_in(&mut aims) = Some(target.aim(view));
    }
    let mut sampling = problem.sampling.clone();
    // Thinning's estimate moves in small jumps, which more steps would only chase.
    let mut steps_left = if sampling.method() == Method::Thinning { 2 } else { 8 };
    loop {
        let calibrated = problem.calibrated(found.scales, targets)?;
        let checked_sample = CheckedSample::of(&Problem { sampling, aims, ..calibrated })?;
        let correction = checked_sample.correction;
        let distance = correction.infectivity.abs() + correction.time.abs();
        if steps_left == 0 && distance > MAX_MISS && problem.sampling.method() != Method::Thinning {
            let message = format!(
                "this sample does not meet {}, as can happen next to a bound or in a steep decline; change the \
                 target, or take more samples",
                targets[0]
            );
            return Err(targets[0].refused(Error::new(ErrorKind::OutOfReach, message)));
        } else if steps_left == 0 || !(1e-8..f64::INFINITY).contains(&distance) {
            return Ok(Some((found, checked_sample)));
        }
        found.scales.infectivity_scale *= correction.infectivity.clamp(-0.5, 0.5).exp();
        found.scales.time_scale *= correction.time.clamp(-0.5, 0.5).exp();
        sampling = checked_sample.same_curves();
        steps_left -= 1;
    }
}

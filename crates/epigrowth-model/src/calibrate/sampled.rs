//! Calibrates a profile that has no exact transform.
//!
//! The search runs on a small sample. Newton's method then meets the targets on the full one, whose
//! curves stay the same from step to step.

use super::Request;
use super::exact::{Found, exactly};
use super::target::Refusal;
use crate::error::{Error, ErrorKind};
use crate::process::Mixing;
use crate::sampling::{Aims, Estimate, Method, Pilot, SampleSource};

/// A sample has failed to meet its targets if the logarithms of its scales are still out by this much.
const MAX_MISS: f64 = 0.05;

/// Finds nothing if there are no targets. The estimate is of the calibrated model.
pub(crate) fn by_sampling(
    source: &SampleSource,
    request: Request<'_>,
) -> Result<Option<(Found, Estimate)>, Refusal> {
    let pilot = Pilot::new(source);
    let spread = source.process.spread_of(&pilot);
    // A fault in the profile itself is no fault of a target.
    spread.kernel(Mixing::Homogeneous).per_stub().map_err(Error::of_sampling)?;
    let larger = Pilot::large(source);
    let larger_sample = Some(source.process.spread_of(&larger).infection);
    let Some(mut found) = exactly(spread, Request { larger_sample, ..request })? else {
        return Ok(None);
    };
    let targets = request.targets;

    let mut aims = Aims::default();
    for target in targets {
        *target.scale_in(&mut aims) = Some(target.aim(spread));
    }
    let mut sampling = source.sampling.clone();
    // Thinning's estimate moves in small jumps, which more steps would only chase.
    let mut steps_left = if sampling.method() == Method::Thinning { 2 } else { 8 };
    loop {
        let process = source.process.calibrated(found.scales, targets)?;
        let estimate = Estimate::of(&SampleSource { process, sampling, aims })?;
        let correction = estimate.correction;
        let distance = correction.infectivity.abs() + correction.time.abs();
        if steps_left == 0 && distance > MAX_MISS && source.sampling.method() != Method::Thinning {
            let message = format!(
                "this sample does not meet {}, as can happen next to a bound or in a steep decline; change the \
                 target, or take more samples",
                targets[0]
            );
            return Err(targets[0].refused(Error::new(ErrorKind::OutOfReach, message)));
        } else if steps_left == 0 || !(1e-8..f64::INFINITY).contains(&distance) {
            return Ok(Some((found, estimate)));
        }
        found.scales.infectivity_scale *= correction.infectivity.clamp(-0.5, 0.5).exp();
        found.scales.time_scale *= correction.time.clamp(-0.5, 0.5).exp();
        sampling = estimate.same_curves();
        steps_left -= 1;
    }
}

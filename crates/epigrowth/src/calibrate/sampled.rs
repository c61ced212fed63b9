//! Calibrates a profile that has no exact transform.
//!
//! The search runs on a small sample. Newton's method then meets the targets on the full one, whose
//! curves stay the same from step to step.

use std::sync::Arc;

use super::{Refusal, Search, Target, exactly, rescaled};
use crate::sampling::Resampled;
use crate::{Error, Method, Model};

pub(super) fn calibrate(
    model: &Model,
    targets: &[Target],
    search: Search,
) -> Result<Model, Refusal> {
    let stand_in =
        Model { calibration: None, ..model.with_exact_profile(Arc::new(Resampled::new(model))) };
    // A fault in the profile itself is no fault of a target.
    stand_in
        .transform(crate::Contacts::All)
        .map_err(|cause| Refusal { target: None, error: Error::of_sampling(cause) })?;
    let rough = exactly(&stand_in, targets, search)?;
    let Some(found) = rough.calibration else { return Ok(model.clone()) };

    let mut sampled_targets = [None; 2];
    for target in targets {
        sampled_targets[usize::from(target.sets_time())] = Some(target.quantity(model));
    }
    let (mut scales, mut sampling) =
        ([found.infectivity_scale, found.time_scale], model.sampling.clone());
    // Thinning's estimate moves in small jumps, which more steps would only chase.
    let mut steps_left = if sampling.method == Method::Thinning { 2 } else { 8 };
    let blame = |error| Refusal { target: None, error };
    loop {
        let trial = Model {
            notes: rough.notes.clone(),
            sampled_targets,
            sampling: sampling.clone(),
            ..rescaled(model, scales[0], scales[1]).map_err(blame)?
        };
        let estimate = trial.estimate().map_err(blame)?;
        let distance = estimate.correction[0].abs() + estimate.correction[1].abs();
        if steps_left == 0 || !(1e-8..f64::INFINITY).contains(&distance) {
            return Ok(trial);
        }
        scales =
            [0, 1].map(|scale| scales[scale] * estimate.correction[scale].clamp(-0.5, 0.5).exp());
        sampling = sampling.repeating(estimate);
        steps_left -= 1;
    }
}

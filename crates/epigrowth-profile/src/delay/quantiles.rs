//! Two quantiles, as papers report a delay.

use crate::error::{InvalidProfile, positive};

/// A time, and the chance that the delay is no longer.
#[derive(Clone, Copy)]
pub(super) struct Quantile {
    pub(super) time: f64,
    pub(super) probability: f64,
}

/// The lower of two quantiles, and the upper.
pub(super) fn pair(times: &[f64], probabilities: &[f64]) -> Result<[Quantile; 2], InvalidProfile> {
    if times.len() != 2 {
        let problem = format!("must be two times, such as [5.1, 11.5], got {}", times.len());
        return Err(InvalidProfile::new("quantiles", problem));
    } else if probabilities.len() != 2 || !probabilities.iter().all(|&p| 0.0 < p && p < 1.0) {
        let rule = "must be two numbers between 0 and 1, such as [0.5, 0.975]";
        return Err(InvalidProfile::new("probabilities", format!("{rule}, got {probabilities:?}")));
    }
    let quantile = |index: usize| {
        let time = positive("quantiles", times[index])?;
        Ok::<_, InvalidProfile>(Quantile { time, probability: probabilities[index] })
    };
    let mut both = [quantile(0)?, quantile(1)?];
    both.sort_by(|a, b| a.probability.total_cmp(&b.probability));
    let [lower, upper] = both;
    if lower.time >= upper.time || lower.probability == upper.probability {
        let rule = "must rise with their probabilities";
        let problem = format!("{rule}, got {times:?} at {probabilities:?}");
        return Err(InvalidProfile::new("quantiles", problem));
    }
    Ok(both)
}

/// The error for quantiles whose delay cannot be computed with.
pub(super) fn too_extreme() -> InvalidProfile {
    let problem = "are too close together or too far apart for this kind of delay; check them";
    InvalidProfile::new("quantiles", problem)
}

//! The share of people whom a large outbreak reaches.

use epigrowth_numerics::{Sample, Tolerance, Width, brent};

use crate::{DegreeDistribution, Exposure};

/// Why [`final_size`] has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FinalSizeError {
    /// The degrees are known only by their moments.
    #[error("it needs the whole degree distribution, not only its mean and variance")]
    OnlyMoments,
    /// The search failed, which a true generating function does not cause.
    #[error("the search for it did not converge")]
    NoConvergence,
}

/// An outbreak that reaches a smaller share of edges than this is reported as 0.
const MIN_SHARE: f64 = 1e-30;

const TO_ROUNDING: Tolerance = Tolerance {
    residual: f64::EPSILON,
    width: Width::Relative(2.0 * f64::EPSILON),
    iterations: 500,
};

/// The share of people infected in a large outbreak, if an edge transmits with probability T.
///
/// It is 1 - G(1 - T y), where y > 0 solves y = 1 - G'(1 - T y) / E\[D\], and 0 where T d* ≤ 1.
///
/// # Errors
///
/// If the degrees are known only by their moments.
///
/// ```
/// use epigrowth_degree::{Regular, final_size};
///
/// // On degree 3, y = (2T - 1) / T², so a person escapes with probability (1/T - 1)³.
/// let size = final_size(&Regular::new(3)?, 0.8)?;
/// assert!((size - (1.0 - 0.25_f64.powi(3))).abs() < 1e-14);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn final_size(
    degrees: &dyn DegreeDistribution,
    transmissibility: f64,
) -> Result<f64, FinalSizeError> {
    let exposure =
        |y: f64| degrees.exposure(transmissibility * y).ok_or(FinalSizeError::OnlyMoments);
    let Exposure { person, neighbour } = exposure(1.0)?;
    let at_threshold = 1.0 + 8.0 * f64::EPSILON;
    if exposure(MIN_SHARE)?.neighbour <= MIN_SHARE * at_threshold {
        return Ok(0.0);
    } else if neighbour >= 1.0 {
        return Ok(person);
    }

    let residual = |ln_y: f64| {
        let y = ln_y.exp();
        Ok((exposure(y)?.neighbour / y).ln())
    };
    let left = Sample { x: MIN_SHARE.ln(), residual: residual(MIN_SHARE.ln())? };
    let right = Sample { x: 0.0, residual: neighbour.ln() };
    let root = brent(residual, left, right, TO_ROUNDING)?;
    if !root.converged {
        return Err(FinalSizeError::NoConvergence);
    }
    Ok(exposure(root.best.x.exp())?.person)
}

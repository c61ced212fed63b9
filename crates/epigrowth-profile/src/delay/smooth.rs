//! The density of a gamma, Weibull or lognormal delay as the pieces of a curve.

use std::iter::successors;

use epigrowth_lotka_euler::Error;

use crate::Fineness;
use crate::curve::{Fit, Piece};
use crate::family::Family;

/// `density` may be unbounded at 0, so the first sliver of probability becomes a point mass.
pub(super) fn pieces(
    family: &dyn Family,
    fineness: Fineness,
    mut density: impl FnMut(f64) -> f64,
) -> Result<Vec<Piece>, Error> {
    let start = family.quantile(0.01 * fineness.tolerance()).max(1e-280);
    let landmarks =
        [1e-3, 0.5, 1.0 - 1e-3, 1.0 - 1e-12].map(|share| family.quantile(share).max(start));
    let [_, median, _, late] = landmarks;
    let beyond = successors(Some((late - median).max(1e-15 * late)), |step| Some(2.0 * step))
        .map(|step| late + step);
    let end = beyond
        .take_while(|&time| time < 1e290)
        .find(|&time| family.ccdf(time) < 1e-30)
        .ok_or(Error::OutOfRange)?;

    let mut edges: Vec<f64> =
        successors(Some(start), |time| Some(4.0 * time)).take_while(|&time| time < end).collect();
    edges.extend(landmarks.into_iter().chain([end]));
    edges.sort_by(f64::total_cmp);
    let mut fit = Fit::new(fineness);
    let curve = fit.curve(&mut density, &edges).map_err(|_| {
        Error::Evaluation("a timing is too extreme to sample; use a milder shape".into())
    })?;
    Ok([Piece::atom(start, family.cdf(start))].into_iter().chain(curve.pieces()).collect())
}

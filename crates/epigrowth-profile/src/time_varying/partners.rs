//! The infections that a timing makes in one stub whose partner changes, by quadrature.

use epigrowth_lotka_euler::{Error, FromFn, Method, Point, Transform, vector};

use super::TimeVarying;
use crate::curve::Piece;
use crate::profile::scaled_rate;
use crate::turnover::while_open;
use crate::{Curve, Fineness, Turnover};

/// A rule of 14 nodes follows an exponential over this many powers of e.
const MAX_E_FOLDS: f64 = 12.0;
/// What adds less than e to the minus this is left out.
const NEGLIGIBLE: f64 = 40.0;
/// The timing is followed to about a tenth of this.
const TOLERANCE: f64 = 1e-9;

pub(super) fn transform(
    profile: &TimeVarying,
    scale: f64,
    turnover: Turnover,
) -> Result<Box<dyn Transform + '_>, Error> {
    let total = scaled_rate(profile.total.mean, scale)?;
    let mut timing = profile.timing.family().density();
    // The timing as it is followed stops short of the far tail.
    let finest = std::iter::successors(Some(Fineness::default()), |level| level.finer()).last();
    let followed = profile.timing.family().pieces(finest.unwrap_or_default())?;
    // The infections of people with each of several totals, in their shares. They are in no order.
    let mut infections = Vec::new();
    // The share of the contacts just beyond the followed timing that find the stub closed.
    let mut closed_at_end = 0.0;
    let mut own = Vec::new();
    for (multiple, share) in by_contacts(profile.total.dispersion) {
        own.clear();
        let curve = Curve::new(&followed).rescaled(multiple * total, 1.0);
        closed_at_end += share * (1.0 - while_open(curve, turnover, &mut own));
        infections.extend(Curve::new(&own).rescaled(share / multiple, 1.0).pieces());
    }
    infections.retain(|piece| piece.mass() > 0.0);
    let is_at_once = |piece: &&Piece| piece.start() + piece.width() == 0.0;
    let at_once = infections.iter().filter(is_at_once).map(Piece::mass).sum();

    let transform = FromFn::new(timing.abscissa(), Method::Quadrature, move |z| {
        let within = integrate(&infections, z.value());
        if z.value() >= 0.0 || within.is_zero() {
            return Ok(within);
        }
        // A decline magnifies the far tail, in which contacts are too rare to close the stub.
        let whole = timing.at(z)?;
        let tail = whole.minus(integrate(&followed, z.value()));
        if tail.ln_value() - whole.ln_value() < TOLERANCE.ln() {
            return Ok(within);
        }
        // The tail is nearly exponential, and a stub that is closed as it begins opens in the same way.
        let end = followed.last().map_or(0.0, |last| last.start() + last.width());
        let partners = turnover.rate * (tail.mean() - end).max(0.0);
        let closed = closed_at_end / (1.0 + partners);
        let tail = tail.scaled(total.ln());
        let all = within.plus(tail.scaled((-closed).ln_1p()));
        // That is right to first order in the turnover, whatever the shape of the tail.
        let error = closed * partners.min(1.0).powi(2) * (tail.ln_value() - all.ln_value()).exp();
        if error > TOLERANCE { Err(Error::IllConditioned) } else { Ok(all) }
    });
    Ok(Box::new(transform.with_atom(at_once)))
}

/// Multiples of the mean total, each with the share of all contacts that such people make.
///
/// That law is a gamma whose shape is greater by 1, and the trapezium rule in its logarithm converges fast.
fn by_contacts(dispersion: Option<f64>) -> Vec<(f64, f64)> {
    let Some(dispersion) = dispersion else { return vec![(1.0, 1.0)] };
    let shape = dispersion + 1.0;
    let step = 0.27 / (1.0 + shape / 6.0).sqrt();
    let node = |index: i32| {
        let log = step * f64::from(index);
        (log.exp() * shape / dispersion, (shape * (log - log.exp_m1())).exp())
    };
    let nodes: Vec<_> = (-130..30).map(node).filter(|&(_, weight)| weight > 1e-13).collect();
    let all: f64 = nodes.iter().map(|(_, weight)| weight).sum();
    nodes.into_iter().map(|(multiple, weight)| (multiple, weight / all)).collect()
}

/// The transform of some pieces.
fn integrate(pieces: &[Piece], z: f64) -> Point {
    let nearest =
        |piece: &Piece| if z < 0.0 { piece.start() + piece.width() } else { piece.start() };
    let ln_bound = |piece: &Piece| piece.mass().ln() - z * nearest(piece);
    // Each piece adds at least about this, since its exponential falls by 1 / e in 1 / |z|.
    let ln_min = |piece: &Piece| ln_bound(piece) - 2.0 * (z * piece.width()).abs().ln_1p();
    let ln_unit = pieces.iter().map(ln_min).fold(f64::NEG_INFINITY, f64::max);
    let mut waiting = pieces.to_vec();
    let mut sums = [0.0; 3];
    while let Some(piece) = waiting.pop() {
        if piece.mass() <= 0.0 || ln_bound(&piece) < ln_unit - NEGLIGIBLE {
            continue;
        } else if (z * piece.width()).abs() > MAX_E_FOLDS {
            waiting.extend([piece.between(0.0, 0.5), piece.between(0.5, 1.0)]);
            continue;
        }
        let nodes = piece.nodes();
        let mut discounts = nodes.times.map(|time| -z * time - ln_unit);
        vector::exp(&mut discounts);
        for ((time, mass), discount) in nodes.times.into_iter().zip(nodes.masses).zip(discounts) {
            let term = mass * discount;
            sums = [sums[0] + term, sums[1] + term * time, sums[2] + term * time * time];
        }
    }
    let [mass, first, second] = sums;
    if mass > 0.0 {
        Point::new(ln_unit + mass.ln(), first / mass, second * mass / (first * first) - 1.0)
    } else {
        Point::ZERO
    }
}

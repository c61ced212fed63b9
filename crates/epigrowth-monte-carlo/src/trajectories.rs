mod digest;
mod hazards;

use std::cell::RefCell;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use epigrowth_lotka_euler::{Abscissa, Error, FromFn, Method, Transform, vector};
use epigrowth_profile::curve::Piece;
use epigrowth_profile::{
    Atom, Contacts, Cumulative, Curve, Fineness, InvalidProfile, Profile, Sampler, Totals,
    sampler_from_fn,
};

use self::digest::Digest;
use self::hazards::Hazards;
use crate::by_contacts::ByContacts;
use crate::{Empirical, Grid, Measure, plan};

/// A profile in which each person has one of some given curves, all equally likely.
///
/// A curve is linear between its points, and 0 outside them. Their mixture is finite, so it is
/// solved exactly.
///
/// ```
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_monte_carlo::Trajectories;
/// use epigrowth_profile::{Contacts, Profile};
///
/// // The areas under these two triangles are 1 and 3.
/// let mild = [[0.0, 0.0], [1.0, 0.5], [4.0, 0.0]];
/// let severe = [[0.0, 0.0], [2.0, 1.0], [6.0, 0.0]];
/// let profile = Trajectories::new([mild, severe])?;
/// let contacts = profile.transform(Contacts::All, 1.0)?.at(Argument::ZERO)?;
/// assert!((contacts.value() - 2.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Trajectories {
    curves: Vec<Vec<Knot>>,
    /// The last time of any, and the greatest total.
    end: f64,
    heaviest: f64,
    latest: Arc<Mutex<Option<Integrated>>>,
    digest: Arc<OnceLock<Digest>>,
}

/// One point of a curve.
#[derive(Clone, Copy, Debug)]
struct Knot {
    time: f64,
    rate: f64,
    /// The mean number of contacts so far.
    hazard: f64,
}

/// Both transforms at one scale and on one grid. Solving asks for the same ones again and again.
#[derive(Debug)]
struct Integrated {
    scale: f64,
    grid: Grid,
    transforms: ByContacts<Empirical>,
}

/// With more points than this times the number of curves, a cdf is fitted without naming them.
const MAX_WORK: usize = 2_000_000;
const MANY_CURVES: usize = 20;

impl Trajectories {
    /// The curves through these points, each a time and a rate. Two at one time make a jump.
    ///
    /// # Errors
    ///
    /// If there is no curve, one has fewer than two points or goes back in time, or a number is
    /// negative or not finite.
    pub fn new<C: IntoIterator<Item = [f64; 2]>>(
        curves: impl IntoIterator<Item = C>,
    ) -> Result<Self, InvalidProfile> {
        let refuse = |problem: String| InvalidProfile::new("curves", problem);
        let accumulate = |(number, points): (usize, C)| {
            let mut curve: Vec<Knot> = Vec::new();
            for [time, rate] in points {
                let previous = curve.last().copied().unwrap_or(Knot { time, rate, hazard: 0.0 });
                let hazard =
                    previous.hazard + (time - previous.time) * rate.midpoint(previous.rate);
                if !(time >= previous.time.max(0.0) && rate >= 0.0 && hazard.is_finite()) {
                    return Err(refuse(format!(
                        "need times that never fall and rates, all finite and 0 or more; \
                         curve {number} has rate {rate:?} at time {time:?}"
                    )));
                }
                curve.push(Knot { time, rate, hazard });
            }
            if curve.len() < 2 {
                Err(refuse(format!("need two points or more; curve {number} has {}", curve.len())))
            } else {
                Ok(curve)
            }
        };
        let curves = (1..).zip(curves).map(accumulate).collect::<Result<Vec<_>, _>>()?;
        if curves.is_empty() {
            return Err(refuse("must have at least one entry".into()));
        }
        let max_of = |of: fn(&Knot) -> f64| {
            curves.iter().filter_map(|own| own.last()).map(of).fold(0.0, f64::max)
        };
        let end = max_of(|last| last.time);
        let heaviest = max_of(|last| last.hazard);
        Ok(Self { curves, end, heaviest, latest: Arc::default(), digest: Arc::default() })
    }

    fn integrated(&self, of: Contacts, scale: f64, grid: Grid) -> Result<Empirical, Error> {
        let latest = || self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = latest().as_ref()
            && known.scale == scale
            && known.grid == grid
        {
            return Ok(known.transforms.of(of).clone());
        }
        let mut measure = Measure::new(grid.fineness);
        let mut pieces = Vec::new();
        for curve in &self.curves {
            load(curve, &mut pieces);
            plan::integrate(Curve::new(&pieces).rescaled(scale, 1.0), grid, &mut measure)?;
        }
        let transforms = ByContacts {
            all: measure.transform(Contacts::All),
            first: measure.transform(Contacts::First),
        };
        let wanted = transforms.of(of).clone();
        *latest() = Some(Integrated { scale, grid, transforms });
        Ok(wanted)
    }

    fn digest(&self) -> &Digest {
        self.digest.get_or_init(|| {
            let pieces = |curve: &Vec<Knot>| {
                let mut pieces = Vec::new();
                load(curve, &mut pieces);
                pieces
            };
            Digest::of(self.curves.iter().map(pieces), self.end, self.heaviest)
        })
    }

    /// The points of each curve.
    pub fn curves(&self) -> impl Iterator<Item = impl Iterator<Item = [f64; 2]> + Clone> {
        self.curves.iter().map(|curve| curve.iter().map(|knot| [knot.time, knot.rate]))
    }
}

fn load(curve: &[Knot], pieces: &mut Vec<Piece>) {
    pieces.clear();
    let all = curve
        .array_windows()
        .map(|[from, to]| Piece::linear([from.time, from.rate], [to.time, to.rate]));
    pieces.extend(all.filter(|piece| piece.mass() > 0.0));
}

impl Profile for Trajectories {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        // Every edge has long since transmitted, and integrating would only grow slower.
        if scale * self.heaviest > 1e15 {
            return Err(Error::OutOfRange);
        }
        // A digest costs a few integrations, and a scale other than 1 is seldom the only one that is tried.
        let is_worth_it = scale != 1.0 && scale > 0.0 && self.curves.len() >= MANY_CURVES;
        let digested = is_worth_it.then(|| self.digest().at_scale(of, scale));
        let mut found: Option<(Grid, Empirical)> = None;
        Ok(Box::new(FromFn::new(Abscissa::None, Method::Quadrature, move |z| {
            if let Some(point) = digested.as_ref().and_then(|own| own.at(z.value())) {
                return Ok(point);
            }
            // Where no digest serves, every curve is integrated on the finest grid, and again if z outgrows that.
            if let Some((_, sum)) =
                found.as_mut().filter(|(grid, _)| grid.for_rate(z.value()) == *grid)
            {
                return sum.at(z);
            }
            let finest = std::iter::successors(Some(Grid::default()), |grid| grid.finer()).last();
            let grid =
                finest.unwrap_or_default().for_rate(8.0 * z.value().abs().max(100.0 / self.end));
            found.insert((grid, self.integrated(of, scale, grid)?)).1.at(z)
        })))
    }

    fn sampler(&self, _: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        Ok(sampler_from_fn(Vec::new(), |pieces, chance| {
            let chosen = (chance.uniform() * self.curves.len() as f64) as usize;
            load(&self.curves[chosen.min(self.curves.len() - 1)], pieces);
            Ok(Curve::new(pieces))
        }))
    }

    fn totals(&self) -> Option<Totals> {
        let weight = (self.curves.len() as f64).recip();
        let atom = |curve: &[Knot]| Atom { total: curve[curve.len() - 1].hazard, weight };
        Some(Totals::gathered(self.curves.iter().map(|curve| atom(curve))))
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        let hazards = RefCell::new(Hazards::of(&self.curves));
        let by = |time| {
            let mut hazards = hazards.borrow_mut();
            let values = hazards.at(time);
            if of == Contacts::First {
                values.iter_mut().for_each(|hazard| *hazard *= -scale);
                vector::exp_m1(values);
            }
            values.iter().sum::<f64>().abs()
        };
        let mut corners: Vec<f64> = self.curves.iter().flatten().map(|knot| knot.time).collect();
        corners.sort_by(f64::total_cmp);
        corners.dedup();
        let total = by(f64::MAX);
        if corners.len() * self.curves.len() <= MAX_WORK {
            Cumulative::from_cdf(self.end, &corners, |time| by(time) / total)
        } else {
            Cumulative::from_cdf_within(1e-8, self.end, &[], |time| by(time) / total)
        }
    }
}

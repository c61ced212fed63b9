mod transform;

use std::sync::{Arc, Mutex, PoisonError};

use epigrowth_lotka_euler::{Error, Scaled, Transform};

use self::transform::{Steps, StepsTransform};
use crate::curve::Piece;
use crate::error::positive;
use crate::sampler::{self, Keeps};
use crate::{Contacts, Cumulative, Curve, Fineness, InvalidProfile, Profile, Sampler, Totals};

/// Any profile in steps of time: each contact's time since infection is rounded up to a whole number of them.
///
/// ```
/// use std::sync::Arc;
///
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_profile::{Contacts, Discrete, Profile, Sir, Stepped};
///
/// // A case with a period of 3 days has contacts on days 1, 2 and 3.
/// let daily = Stepped::new(Arc::new(Sir::new(0.5, Discrete::constant(3.0)?)?), 1.0)?;
/// let contacts = daily.transform(Contacts::All, 1.0)?.at(Argument::ZERO)?;
/// assert!((contacts.mean() - 2.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Stepped {
    profile: Arc<dyn Profile>,
    step: f64,
    /// The last few that were asked for.
    known: Mutex<Vec<(Contacts, f64, Arc<Steps>)>>,
}

/// A time that is later than a step by less than this share of itself is so only by rounding.
const ROUNDING: f64 = 1e-12;
const MAX_STEPS: f64 = 1e6;
const MAX_KNOWN: usize = 64;

impl Stepped {
    /// `profile`, in steps of this length.
    ///
    /// # Errors
    ///
    /// Unless `step` is finite and positive.
    pub fn new(profile: Arc<dyn Profile>, step: f64) -> Result<Self, InvalidProfile> {
        Ok(Self { profile, step: positive("time_step", step)?, known: Mutex::default() })
    }

    fn steps(&self, of: Contacts, scale: f64) -> Result<Arc<Steps>, Error> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., steps)) = known.iter().find(|known| (known.0, known.1) == (of, scale)) {
            return Ok(Arc::clone(steps));
        }
        let steps = Arc::new(Steps::new(&*self.profile, of, scale, self.step)?);
        known.truncate(MAX_KNOWN);
        known.insert(0, (of, scale, Arc::clone(&steps)));
        Ok(steps)
    }
}

impl Profile for Stepped {
    fn is_exact(&self) -> bool {
        self.profile.is_exact()
    }

    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        if of == Contacts::All && scale != 1.0 {
            return Ok(Box::new(Scaled::new(self.transform(of, 1.0)?, scale.ln())));
        }
        let plain = self.profile.transform(of, scale)?;
        Ok(Box::new(StepsTransform { steps: self.steps(of, scale)?, plain }))
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let keeps = Keeps { smoothness: false, heavy_tail: true };
        let curves = self.profile.sampler(fineness)?;
        Ok(sampler::map(curves, keeps, |curve, atoms, _| in_steps(curve, self.step, atoms)))
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        self.steps(of, scale)?.cumulative()
    }

    fn stage_names(&self) -> &[String] {
        self.profile.stage_names()
    }

    fn totals(&self) -> Option<Totals> {
        self.profile.totals()
    }
}

/// The number of the step that a time lies in.
fn step_of(time: f64, step: f64) -> f64 {
    (time / step * (1.0 - ROUNDING)).ceil()
}

fn too_many_steps() -> Error {
    Error::Invalid(
        "some cases make contacts for over a million steps; take a longer time_step, or let every case recover \
         sooner"
            .into(),
    )
}

/// Gathers a curve's contacts into `atoms`, at the ends of its steps.
fn in_steps<'a>(
    curve: Curve<'a>,
    step: f64,
    atoms: &'a mut Vec<Piece>,
) -> Result<Curve<'a>, Error> {
    for piece in curve.pieces() {
        let first = step_of(piece.start(), step);
        let last = step_of(piece.start() + piece.width(), step);
        if last > MAX_STEPS {
            return Err(too_many_steps());
        }
        let mut before = 0.0;
        for time in (first as u32..=last as u32).map(|count| f64::from(count) * step) {
            let by_then = if time < last * step {
                piece.hazard_by(time.max(piece.start()))
            } else {
                piece.mass()
            };
            let mass = by_then - std::mem::replace(&mut before, by_then);
            if mass > ROUNDING * piece.mass() {
                let earlier = atoms.pop_if(|atom| atom.start() == time);
                atoms.push(Piece::atom(time, mass + earlier.map_or(0.0, |atom| atom.mass())));
            }
        }
    }
    Ok(curve.with_pieces(atoms))
}

//! The contacts that come before isolation, by quadrature against a profile's intervals.

use std::sync::Arc;

use epigrowth_lotka_euler::{
    Abscissa, Argument, Error, ExponentialSum, FromFn, Method, Point, Transform,
};

use super::Isolated;
use crate::Contacts;
use crate::cumulative::Atom;

/// ∫ e^(-zt) P(X > t) dF(t), where F counts the contacts of one kind by each time.
#[derive(Debug)]
pub(super) struct BeforeIsolation {
    sum: Option<Arc<ExponentialSum>>,
    abscissa: Abscissa,
    at_once: f64,
}

/// A share of the contacts below this is only the error of their intervals.
const NOISE: f64 = 1e-10;
/// How far a decline may magnify that error, which leaves seven digits or more.
const MAX_MAGNIFIED: f64 = 1e4;

impl BeforeIsolation {
    const NONE: Self = Self { sum: None, abscissa: Abscissa::None, at_once: 0.0 };

    pub(super) fn new(isolated: &Isolated, of: Contacts, scale: f64) -> Result<Self, Error> {
        let mut plain = isolated.profile.transform(of, scale)?;
        let origin = plain.at(Argument::ZERO)?;
        if origin.is_zero() {
            return Ok(Self::NONE);
        } else if origin.is_infinite() {
            return Err(Error::Invalid(
                "some cases never stop making contacts, so isolation needs an exponential delay; give it \
                 one, or let every case recover"
                    .into(),
            ));
        }

        // Each step is then short enough for e^(-zt), wherever that has any weight.
        let mut joints: Vec<f64> =
            (-5..12).map(|power| origin.mean() * 4_f64.powi(power)).collect();
        joints.extend(isolated.joints()?);
        joints.sort_by(f64::total_cmp);
        joints.dedup();

        let intervals = isolated.profile.intervals(of, scale)?;
        let last = intervals.sure_until();
        let atoms = intervals.as_atoms(&joints).into_iter().take_while(|atom| atom.time <= last);
        let kept = |atom: Atom| Atom { mass: atom.mass * isolated.at_large(atom.time), ..atom };
        let atoms: Vec<Atom> = atoms.map(kept).filter(|atom| atom.mass != 0.0).collect();
        if atoms.iter().map(|atom| atom.mass).sum::<f64>() < NOISE {
            return Ok(Self::NONE);
        }

        let of_delay = isolated.delay.family().density().abscissa().boundary() * isolated.pace;
        let floor = fastest_decline(isolated, &atoms, origin.mean());
        let floor = floor.max(plain.abscissa().boundary() + of_delay);
        let term =
            |&Atom { time, mass }| [time, mass.signum(), origin.ln_value() + mass.abs().ln()];
        Ok(Self {
            sum: Some(Arc::new(ExponentialSum::from_terms(atoms.iter().map(term)))),
            abscissa: if floor.is_finite() { Abscissa::Finite(floor) } else { Abscissa::None },
            at_once: plain.at_infinity() * isolated.at_large(0.0),
        })
    }

    pub(super) fn transform(&self) -> Box<dyn Transform> {
        let sum = self.sum.clone();
        let at = move |z: Argument| {
            let point = sum.as_ref().map(|sum| sum.at(z.value()).point());
            // A discount so steep that only noise is left may leave less than nothing.
            Ok(point.filter(|point| !point.ln_value().is_nan()).unwrap_or(Point::ZERO))
        };
        Box::new(FromFn::new(self.abscissa, Method::Quadrature, at).with_atom(self.at_once))
    }
}

/// The lowest z at which no time magnifies the error of the intervals too far, beside all contacts that are left.
///
/// By Jensen's inequality those are at least their mass, discounted at their mean time.
fn fastest_decline(isolated: &Isolated, atoms: &[Atom], plain_mean: f64) -> f64 {
    let others = (1.0 - isolated.coverage) / isolated.coverage;
    let mass = others + atoms.iter().map(|atom| atom.mass).sum::<f64>();
    let moment = others * plain_mean + atoms.iter().map(|atom| atom.mass * atom.time).sum::<f64>();
    let mean = moment / mass;
    let lowest = |atom: &Atom| {
        let room = MAX_MAGNIFIED * mass / isolated.at_large(atom.time);
        -room.ln().max(0.0) / (atom.time - mean)
    };
    atoms.iter().filter(|atom| atom.time > mean).map(lowest).fold(f64::NEG_INFINITY, f64::max)
}

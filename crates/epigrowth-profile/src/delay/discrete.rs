use epigrowth_lotka_euler::{
    Abscissa, Argument, Error, ExponentialSum, FromFn, Method, Point, Transform,
};

use super::kind::Dimension::{Plain, Time};
use super::kind::{DelayKind, Form};
use super::weights::{Split, all_non_negative, probabilities, splits};
use super::{Delay, closed_form};
use crate::cumulative::Atom;
use crate::curve::Piece;
use crate::error::non_negative;
use crate::family::Family;
use crate::quadrature::NodeCache;
use crate::timing::Timing;
use crate::total::Total;
use crate::{Fineness, InvalidProfile, survival};

/// A delay that takes one of a few exact values.
#[derive(Clone, Debug, PartialEq)]
pub struct Discrete {
    /// Earliest first.
    atoms: Vec<Atom>,
    /// One before each atom, and one after the last.
    splits: Vec<Split>,
}

impl Discrete {
    /// Point masses at `times`, in any order, in proportion to `weights`.
    ///
    /// # Errors
    ///
    /// If the lists differ in length, an entry is negative or not finite, or all weights are 0.
    pub fn new(times: &[f64], weights: &[f64]) -> Result<Self, InvalidProfile> {
        all_non_negative("times", times)?;
        let probabilities = probabilities(weights, times.len(), "times")?;
        let atom = |(time, mass): (&f64, f64)| Atom { time: time.abs(), mass };
        let mut atoms: Vec<Atom> = times.iter().zip(probabilities).map(atom).collect();
        atoms.retain(|atom| atom.mass > 0.0);
        atoms.sort_by(|a, b| a.time.total_cmp(&b.time));
        Ok(Self::of_sorted(atoms))
    }

    /// A delay that is always `value`.
    ///
    /// # Errors
    ///
    /// If `value` is negative or not finite.
    pub fn constant(value: f64) -> Result<Self, InvalidProfile> {
        Ok(Self::of_sorted(vec![Atom { time: non_negative("value", value)?, mass: 1.0 }]))
    }

    fn of_sorted(atoms: Vec<Atom>) -> Self {
        let splits = splits(atoms.iter().map(|atom| atom.mass));
        Self { atoms, splits }
    }

    fn split_at(&self, t: f64) -> Split {
        self.splits[self.atoms.partition_point(|atom| atom.time <= t)]
    }

    /// The transform of the same times with other masses, given as logarithms.
    fn reweighted(&self, mut ln_mass: impl FnMut(f64) -> f64) -> Box<dyn Transform> {
        let mut at_infinity = 0.0;
        let sum = ExponentialSum::from_ln_weights(self.atoms.iter().map(|&Atom { time, mass }| {
            let ln_mass = ln_mass(mass);
            if time == 0.0 {
                at_infinity += ln_mass.exp();
            }
            (time, ln_mass)
        }));
        let at = move |z: Argument| Ok(sum.at(z.value()).point());
        Box::new(FromFn::new(Abscissa::None, Method::ClosedForm, at).with_atom(at_infinity))
    }
}

pub(super) const CONSTANT: DelayKind = DelayKind {
    name: "constant",
    parameters: &[("value", Time)],
    forms: &[Form::One(["value"], |value| Ok(Discrete::constant(value)?.into()))],
};

pub(super) const DISCRETE: DelayKind = DelayKind {
    name: "discrete",
    parameters: &[("times", Time), ("weights", Plain)],
    forms: &[Form::Lists(["times", "weights"], |times, weights| {
        Ok(Discrete::new(times, weights)?.into())
    })],
};

impl From<Discrete> for Delay {
    fn from(delay: Discrete) -> Self {
        Self::new(delay)
    }
}

impl Family for Discrete {
    fn mean(&self) -> f64 {
        self.atoms.iter().map(|atom| atom.time * atom.mass).sum()
    }

    fn cdf(&self, t: f64) -> f64 {
        self.split_at(t).before
    }

    fn ccdf(&self, t: f64) -> f64 {
        self.split_at(t).after
    }

    fn corners(&self) -> Vec<f64> {
        self.atoms.iter().map(|atom| atom.time).collect()
    }

    fn quantile(&self, share: f64) -> f64 {
        let inner = &self.splits[1..self.atoms.len()];
        self.atoms[inner.partition_point(|split| split.before <= share)].time
    }

    fn pieces(&self, _: Fineness) -> Result<Vec<Piece>, Error> {
        Ok(self.atoms.iter().map(|&Atom { time, mass }| Piece::atom(time, mass)).collect())
    }

    fn density(&self) -> Box<dyn Transform + '_> {
        self.reweighted(f64::ln)
    }

    fn survival(&self) -> Box<dyn Transform + '_> {
        closed_form(Abscissa::None, |z| {
            let part =
                |atom: &Atom| survival::of_constant(atom.time, z.value()).scaled(atom.mass.ln());
            self.atoms.iter().map(part).fold(Point::ZERO, Point::plus)
        })
    }
}

impl Timing for Discrete {
    fn first_contacts<'a>(&'a self, total: Total, _: &'a NodeCache) -> Box<dyn Transform + 'a> {
        let mut spent = 0.0;
        self.reweighted(|mass| {
            let chance = total.given_escape(spent).contact_by(mass);
            let ln_mass = total.ln_escape(spent) + chance.ln();
            spent += mass;
            ln_mass
        })
    }
}

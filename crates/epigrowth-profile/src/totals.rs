//! The law of a person's total infectivity, as points and weights.
//!
//! One person's total is shared by all their contacts, so the chance of an outbreak depends on all of
//! its law, and not on its mean alone.

use std::f64::consts::PI;

use epigrowth_numerics::two_points;

use crate::Delay;

/// The law of A = ∫ Λ(t) dt, good to about seven digits for the mean of any mixture of exponentials of A.
///
/// ```
/// use epigrowth_profile::{Gamma, Profile, Sir};
///
/// // An exponential total with a mean of 3 leaves an edge untouched one time in four.
/// let totals = Sir::new(1.5, Gamma::exponential_from_mean(2.0)?)?.totals().unwrap();
/// assert!((totals.mean_of(|total| (-total).exp()) - 0.25).abs() < 1e-7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Totals {
    atoms: Vec<Atom>,
}

/// One point of a law of [`Totals`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Atom {
    /// A total.
    pub total: f64,
    /// The atom's weight.
    pub weight: f64,
}

/// The error to allow in each bin, when many atoms are replaced by a few.
const ERROR_IN_A_BIN: f64 = 5e-9;
/// Totals below this share of the mean go into one bin.
const NEGLIGIBLE: f64 = 1e-10;
const FEW_ATOMS: usize = 16;
/// The step of the double exponential rule over a delay's quantiles, and how many it takes each way.
const STEP: f64 = 1.0 / 32.0;
const STEPS: i32 = 99;

impl Totals {
    /// Everyone has this total.
    pub fn fixed(total: f64) -> Self {
        Self { atoms: vec![Atom { total, weight: 1.0 }] }
    }

    /// The law with just these atoms. Any weight that is missing from 1 is at a total of 0.
    pub fn of_atoms(atoms: Vec<Atom>) -> Self {
        Self { atoms }
    }

    /// A law with few atoms, which has the first three moments of these in each range of totals.
    pub fn gathered(atoms: impl IntoIterator<Item = Atom>) -> Self {
        let mut atoms: Vec<Atom> = atoms.into_iter().filter(|atom| atom.weight > 0.0).collect();
        if atoms.len() <= FEW_ATOMS {
            return Self { atoms };
        }
        atoms.sort_by(|one, other| one.total.total_cmp(&other.total));
        let floor = NEGLIGIBLE * atoms.iter().map(|atom| atom.weight * atom.total).sum::<f64>();
        let mut gathered = Vec::new();
        let mut rest = &atoms[..];
        while let [first, ..] = rest {
            let mut mass = 0.0;
            let fits = |atom: &&Atom| {
                mass += atom.weight;
                // That of Gauss's rule with two points, on a scale of logarithms.
                let width = atom.total / first.total - 1.0;
                atom.total <= floor.max(first.total)
                    || mass * width.powi(4) / 1000.0 < ERROR_IN_A_BIN
            };
            let (bin, later) = rest.split_at(rest.iter().take_while(fits).count().max(1));
            gathered.extend(gauss_pair(bin).into_iter().filter(|atom| atom.weight > 0.0));
            rest = later;
        }
        Self { atoms: gathered }
    }

    /// The law of `rate` times a delay.
    pub(crate) fn of_delay(delay: &Delay, rate: f64) -> Self {
        let family = delay.family();
        let at_corners = [0.0].into_iter().chain(family.corners()).map(|time| family.cdf(time));
        let mut edges: Vec<f64> = [0.0].into_iter().chain(at_corners).chain([1.0]).collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let between = |&[from, to]: &[f64; 2]| -> Vec<Atom> {
            let total_at = |position: f64| {
                rate * family.quantile((from + position * (to - from)).min(1.0 - f64::EPSILON))
            };
            if total_at(0.001) == total_at(0.999) {
                return vec![Atom { total: total_at(0.5), weight: to - from }];
            }
            let node = |step: i32| {
                let t = STEP * f64::from(step);
                let odds = (PI * t.sinh()).exp();
                let weight = STEP * PI * t.cosh() * odds / (1.0 + odds).powi(2);
                Atom { total: total_at(odds / (1.0 + odds)), weight: weight * (to - from) }
            };
            (-STEPS..=STEPS).map(node).collect()
        };
        Self::gathered(edges.array_windows().flat_map(between))
    }

    /// The law's points and their weights.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// The mean of a function of the total, over its atoms.
    pub fn mean_of(&self, function: impl Fn(f64) -> f64) -> f64 {
        self.atoms.iter().map(|atom| atom.weight * function(atom.total)).sum()
    }

    /// The law of `factor` times the total.
    #[must_use]
    pub fn scaled(mut self, factor: f64) -> Self {
        self.atoms.iter_mut().for_each(|atom| atom.total *= factor);
        self
    }

    /// The law that is each of `parts` with its chance, and otherwise 0.
    pub(crate) fn mixture<'a>(parts: impl Iterator<Item = (f64, &'a Self)> + Clone) -> Self {
        let rest = 1.0 - parts.clone().map(|(chance, _)| chance).sum::<f64>();
        let weighted = |(chance, part): (f64, &'a Self)| {
            part.atoms.iter().map(move |atom| Atom { weight: chance * atom.weight, ..*atom })
        };
        Self::gathered(parts.flat_map(weighted).chain([Atom { total: 0.0, weight: rest }]))
    }

    /// The law of the sum of two independent totals, each with all of its weight in its atoms.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let sums = |one: Atom| {
            let sum = move |other: &Atom| Atom {
                total: one.total + other.total,
                weight: one.weight * other.weight,
            };
            other.atoms.iter().map(sum)
        };
        Self::gathered(self.atoms.iter().copied().flat_map(sums))
    }
}

/// The two atoms that have the mass and the first three moments of these.
fn gauss_pair(bin: &[Atom]) -> [Atom; 2] {
    let mass: f64 = bin.iter().map(|atom| atom.weight).sum();
    let mean = bin.iter().map(|atom| atom.weight * atom.total).sum::<f64>() / mass;
    let moment = |order| {
        bin.iter().map(|atom| atom.weight * (atom.total / mean - 1.0).powi(order)).sum::<f64>()
            / mass
    };
    let variance = moment(2);
    if mean == 0.0 || variance < 1e-14 {
        return [Atom { total: mean, weight: mass }, Atom { total: mean, weight: 0.0 }];
    }
    two_points(variance, moment(3)).map(|(offset, share)| Atom {
        total: (mean * (1.0 + offset)).max(0.0),
        weight: mass * share,
    })
}

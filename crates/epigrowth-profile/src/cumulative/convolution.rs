//! One delay after another.

use std::cell::Cell;
use std::sync::LazyLock;

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::{Node, gauss_legendre};

use super::{Cumulative, Piece, RESOLUTION, lattice, too_rough};

/// The error allowed in a fit to values that are themselves from fits.
pub(super) const TOLERANCE: f64 = 1e-9;
/// Each convolution multiplies the corners, and makes them fainter. Beyond this many, the fit picks those that matter.
const FEW_CORNERS: usize = 32;
/// With more corners than this, it is cheaper to let the fit find them.
const MAX_CORNERS: usize = 20_000;
/// With more terms than this in each value, or in all the sums of atoms, a lattice is tried first.
const MANY_TERMS: usize = 150;
const MANY_SUMS: usize = 50_000;
/// The tolerance for such a fit, which would otherwise chase thousands of faint corners.
const LOOSE: f64 = 1e-8;
/// The most terms to sum for one convolution: some seconds' work.
const MAX_TERMS: usize = 200_000_000;
const MAX_ATOMS: usize = 2_000_000;
pub(super) const NODES: usize = 10;

pub(super) static GAUSS: LazyLock<[Node; NODES]> = LazyLock::new(gauss_legendre);

/// A point mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Atom {
    pub(crate) time: f64,
    pub(crate) mass: f64,
}

impl Cumulative {
    /// The convolution: ∫ `later`(t - x) d`self`(x).
    ///
    /// # Errors
    ///
    /// If the result is too rough to fit.
    pub fn followed_by(&self, later: &Self) -> Result<Self, Error> {
        match (self.atoms(), later.atoms()) {
            (Some(first), Some(second)) => Self::of_sums(&first, &second),
            (Some(atoms), None) => {
                self.fit_sum(later, atoms.len(), |time| later.after(&atoms, time))
            }
            (None, Some(atoms)) => {
                self.fit_sum(later, atoms.len(), |time| self.after(&atoms, time))
            }
            (None, None) => {
                let steps: Vec<_> =
                    self.jumps().zip(self.pieces.iter().map(Piece::derivative)).collect();
                self.fit_sum(later, steps.len() + later.pieces.len(), |time| {
                    let begun = steps.iter().take_while(|(_, slope)| slope.start <= time);
                    begun
                        .map(|(jump, slope)| {
                            jump.mass * later.at(time - jump.time) + later.against(slope, time)
                        })
                        .sum()
                })
            }
        }
    }

    /// When each piece starts, and by how much it jumps there.
    pub(super) fn jumps(&self) -> impl Iterator<Item = Atom> {
        let mut before = 0.0;
        self.pieces.iter().map(move |piece| {
            let mass = piece.at_start() - before;
            before = piece.at_end();
            Atom { time: piece.start, mass }
        })
    }

    /// The measure's point masses, if it has nothing else.
    fn atoms(&self) -> Option<Vec<Atom>> {
        let rounding = 1e-13 * self.total();
        let is_flat = |piece: &Piece| piece.at_end() - piece.at_start() <= rounding;
        self.pieces
            .iter()
            .all(is_flat)
            .then(|| self.jumps().filter(|jump| jump.mass > rounding).collect())
    }

    fn after(&self, atoms: &[Atom], time: f64) -> f64 {
        atoms
            .iter()
            .take_while(|atom| atom.time <= time)
            .map(|atom| atom.mass * self.at(time - atom.time))
            .sum()
    }

    fn of_sums(first: &[Atom], second: &[Atom]) -> Result<Self, Error> {
        let mut sums = vec![Atom { time: 0.0, mass: 0.0 }];
        if first.len() * second.len() > MANY_SUMS
            && let Some(on_lattice) = lattice::sums(first, second)
        {
            sums.extend(on_lattice);
            merge(&mut sums)?;
            return Ok(Self::of_atoms(&sums));
        }
        for earlier in first {
            let sum = |later: &Atom| Atom {
                time: earlier.time + later.time,
                mass: earlier.mass * later.mass,
            };
            sums.extend(second.iter().map(sum));
            if sums.len() > 2 * MAX_ATOMS {
                merge(&mut sums)?;
            }
        }
        merge(&mut sums)?;
        Ok(Self::of_atoms(&sums))
    }

    /// The measure with just these point masses, which are in order. The first is at 0.
    pub(crate) fn of_atoms(sums: &[Atom]) -> Self {
        let mut pieces = Vec::<Piece>::new();
        let mut so_far = 0.0;
        for &Atom { time, mass } in sums {
            so_far += mass;
            if let Some(last) = pieces.last_mut() {
                last.end = time;
            }
            pieces.push(Piece::constant_from(time, so_far));
        }
        Self { pieces, corners: sums.iter().map(|atom| atom.time).collect() }
    }

    /// Fits the convolution `at`, of which each value is a sum of `terms` terms.
    fn fit_sum(&self, later: &Self, terms: usize, at: impl Fn(f64) -> f64) -> Result<Self, Error> {
        let count = self.corners.len() * later.corners.len();
        let are_known = count <= MAX_CORNERS && count * terms <= MAX_TERMS / 200;
        let tolerance = if are_known { TOLERANCE } else { LOOSE };
        let sums = self.corners.iter().flat_map(|a| later.corners.iter().map(move |b| a + b));
        let mut corners: Vec<f64> = if are_known { sums.collect() } else { Vec::new() };
        corners.sort_by(f64::total_cmp);
        let total = self.total() * later.total();
        let end = self.end() + later.end();
        let fit = |at: &dyn Fn(f64) -> f64| {
            let curve = if (FEW_CORNERS..=MAX_CORNERS).contains(&corners.len()) {
                // The last terms of a series understate the error at a corner.
                Self::tabulate(end, Vec::new(), &corners, |_, _| 0.1 * tolerance * total, at)
            } else {
                Self::tabulate(end, corners.clone(), &[], |_, _| tolerance * total, at)
            };
            Ok(curve?.ending_at(end, total))
        };
        if terms > MANY_TERMS
            && let Some(table) = lattice::Table::of(self, later, tolerance * total)
        {
            return fit(&|time| table.at(time));
        }
        let spent = Cell::new(0);
        // A fit gives up at a value that is not finite.
        fit(&|time| {
            if spent.replace(spent.get() + terms) < MAX_TERMS { at(time) } else { f64::INFINITY }
        })
    }

    /// ∫ `self`(`time` - x) `slope`(x) dx, over the local coordinate of `slope`.
    ///
    /// Between the ends of pieces both are polynomials. Working in the local coordinate keeps the
    /// whole mass of a piece that is only a few roundings wide.
    fn against(&self, slope: &Piece, time: f64) -> f64 {
        if slope.end.is_infinite() {
            return 0.0;
        }
        let (nodes, weights) = (GAUSS.map(|node| node.x), GAUSS.map(|node| node.weight));
        let latest = time - slope.start;
        let half_width = (slope.end - slope.start) / 2.0;
        let overlapping =
            &self.pieces[..self.pieces.partition_point(|piece| piece.start <= latest)];
        let mut sum = 0.0;
        let mut from = -1.0;
        for piece in overlapping.iter().rev() {
            let to = ((latest - piece.start) / half_width - 1.0).min(1.0);
            if to > from {
                let radius = (to - from) / 2.0;
                let points = nodes.map(|node| from + radius * (1.0 + node));
                let heights =
                    piece.at_locals(points.map(|x| piece.local(latest - half_width * (x + 1.0))));
                let slopes = slope.at_locals(points);
                sum +=
                    radius * (0..NODES).map(|i| weights[i] * heights[i] * slopes[i]).sum::<f64>();
                from = to;
            }
            if to == 1.0 {
                break;
            }
        }
        sum
    }
}

/// Sorts point masses, and joins those whose times differ only by rounding.
fn merge(atoms: &mut Vec<Atom>) -> Result<(), Error> {
    atoms.sort_by(|a, b| a.time.total_cmp(&b.time));
    atoms.dedup_by(|later, earlier| {
        let is_same = later.time - earlier.time <= RESOLUTION * later.time;
        earlier.mass += if is_same { later.mass } else { 0.0 };
        is_same
    });
    if atoms.len() <= MAX_ATOMS { Ok(()) } else { Err(too_rough()) }
}

//! Convolutions of finely divided measures, by Fourier transforms on evenly spaced times.

use epigrowth_numerics::convolve;

use super::{Atom, Cumulative, RESOLUTION};

const MAX_CELLS: f64 = 2e6;

/// The sums of two lists of atoms, which rise, if one lattice holds them all.
pub(super) fn sums(first: &[Atom], second: &[Atom]) -> Option<impl Iterator<Item = Atom> + use<>> {
    let span = |atoms: &[Atom]| atoms[atoms.len() - 1].time - atoms[0].time;
    let gaps =
        first.array_windows().chain(second.array_windows()).map(|[one, next]| next.time - one.time);
    let min_gap = gaps.fold(f64::INFINITY, f64::min);
    let longest = span(first).max(span(second));
    let counts = (1..=100).map(|parts| (longest / min_gap * f64::from(parts)).round());
    let spread = |step: f64| Some((step, on_lattice(first, step)?, on_lattice(second, step)?));
    let (step, earlier, later) =
        counts.take_while(|&cells| cells <= MAX_CELLS).find_map(|cells| spread(longest / cells))?;

    let masses = convolve(&earlier, &later);
    let noise = 1e-14 * masses.iter().copied().fold(0.0, f64::max);
    let start = first[0].time + second[0].time;
    let atom = move |(cell, mass)| Atom { time: start + step * cell as f64, mass };
    Some(masses.into_iter().enumerate().filter(move |&(_, mass)| mass > noise).map(atom))
}

/// The mass at each step from the first atom, if none lies between.
fn on_lattice(atoms: &[Atom], step: f64) -> Option<Vec<f64>> {
    let mut masses = Vec::new();
    for atom in atoms {
        let cell = ((atom.time - atoms[0].time) / step).round();
        if (atoms[0].time + step * cell - atom.time).abs() > RESOLUTION * atom.time {
            return None;
        }
        masses.resize(cell as usize + 1, 0.0);
        masses[cell as usize] += atom.mass;
    }
    Some(masses)
}

/// The cdf of a sum at every step from 0.
pub(super) struct Table {
    step: f64,
    values: Vec<f64>,
}

impl Table {
    /// The table for the sum of `one` and `other`, if a lattice can give it to this `tolerance`.
    pub(super) fn of(one: &Cumulative, other: &Cumulative, tolerance: f64) -> Option<Self> {
        // Jumps can be shared between steps in the first measure, but would be lost in the second.
        let largest_jump =
            |own: &Cumulative| own.jumps().map(|jump| jump.mass / own.total()).fold(0.0, f64::max);
        let (first, second) =
            if largest_jump(one) >= largest_jump(other) { (one, other) } else { (other, one) };
        let mut coarse = Self::with_cells(first, second, 1 << 12);
        for cells in [1 << 14, 1 << 16, 1 << 18, 1 << 20] {
            let fine = Self::with_cells(first, second, cells);
            let gap =
                |(cell, value): (usize, &f64)| (coarse.at(cell as f64 * fine.step) - value).abs();
            // A step four times as long has sixteen times the error where there is a density, and eight among atoms.
            let error = fine.values.iter().enumerate().map(gap).fold(0.0, f64::max) / 7.0;
            if error <= tolerance {
                return Some(fine);
            } else if error * (f64::from(cells) / f64::from(1 << 20)).powi(2) > 4.0 * tolerance {
                break;
            }
            coarse = fine;
        }
        None
    }

    fn with_cells(first: &Cumulative, second: &Cumulative, cells: u32) -> Self {
        // A few are spare, so that the transforms have this very size.
        let step = (first.end() + second.end()) / f64::from(cells - 8);
        let add = |sum: &mut f64, mass: f64| {
            *sum += mass;
            Some(*sum)
        };
        let values = convolve(&shared(first, step), &by_step(second, step))
            .into_iter()
            .scan(0.0, add)
            .collect();
        Self { step, values }
    }

    pub(super) fn at(&self, time: f64) -> f64 {
        let position = time / self.step;
        let cell = (position as usize).min(self.values.len() - 2);
        self.values[cell]
            + (position - cell as f64).min(1.0) * (self.values[cell + 1] - self.values[cell])
    }
}

/// The mass that has come by each step, since the one before.
fn by_step(measure: &Cumulative, step: f64) -> Vec<f64> {
    let mut pieces = &measure.pieces[..];
    let mut before = 0.0;
    let mass = |cell: usize| {
        let time = cell as f64 * step;
        while pieces.get(1).is_some_and(|next| next.start <= time) {
            pieces = &pieces[1..];
        }
        let so_far = pieces[0].at(time);
        so_far - std::mem::replace(&mut before, so_far)
    };
    (0..(measure.end() / step) as usize + 3).map(mass).collect()
}

/// The mass of `measure`, shared between the steps on either side of it so as to keep its mean time.
fn shared(measure: &Cumulative, step: f64) -> Vec<f64> {
    let mut masses = by_step(measure, step);
    for cell in 1..masses.len() {
        masses[cell] /= 2.0;
        masses[cell - 1] += masses[cell];
    }
    for Atom { time, mass } in measure.jumps().filter(|jump| jump.time > 0.0) {
        // Rounding may put the jump in a step other than that of its quotient.
        let near = (time / step) as usize;
        let cell = (near..near + 2).find(|&cell| time <= cell as f64 * step).unwrap_or(near + 2);
        let moved = mass * (time / step - cell as f64 + 0.5);
        masses[cell] += moved;
        masses[cell - 1] -= moved;
    }
    masses
}

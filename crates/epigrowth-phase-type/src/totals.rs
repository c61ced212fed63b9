//! The law of a person's total A, from the chance T(s) = 1 - E\[e^(-sA)\] that an edge transmits at scale s.
//!
//! Whatever is asked of that law is the mean of a mixture of exponentials of A. So any weights on a
//! fixed grid of totals will do, even negative ones, if they give the right T at every scale.

use epigrowth_lotka_euler::Argument;
use epigrowth_profile::{Atom, Contacts, Profile, Totals};
use nalgebra::{DMatrix, DVector};

/// Each scale costs a solve of the chain.
pub(crate) const MAX_STATES: usize = 2000;

/// The grid of totals has this step in their logarithm, and this many steps each way from the mean.
const STEP: f64 = 0.3;
const STEPS: i32 = 56;
/// The scales lie closer together, and reach further.
const SCALE_STEP: f64 = 0.225;
const SCALE_STEPS: i32 = 79;
/// The total of those who never stop making contacts.
const ENDLESS: f64 = 1e100;
/// What keeps the weights small, where many choices of them would do.
const DAMPING: f64 = 1e-9;
const TOLERANCE: f64 = 3e-7;

/// The law of totals of any profile that has transforms, unless it cannot give T to about seven digits.
pub fn from_transform(profile: &dyn Profile) -> Option<Totals> {
    let mass =
        |of, scale| Some(profile.transform(of, scale).ok()?.at(Argument::ZERO).ok()?.value());
    let mean = match mass(Contacts::All, 1.0)? {
        0.0 => return Some(Totals::fixed(0.0)),
        f64::INFINITY => 1.0,
        mean => mean,
    };
    let grid =
        |step: f64, steps: i32| (-steps..=steps).map(move |index| (step * f64::from(index)).exp());
    let totals: Vec<f64> = grid(STEP, STEPS).map(|share| share * mean).chain([ENDLESS]).collect();
    let scales: Vec<f64> = grid(SCALE_STEP, SCALE_STEPS).map(|share| share / mean).collect();
    let chances: Vec<f64> =
        scales.iter().map(|&scale| mass(Contacts::First, scale)).collect::<Option<_>>()?;

    // Each row is divided by its own chance, so that small ones keep their digits.
    let share =
        |row: usize, column: usize| -(-scales[row] * totals[column]).exp_m1() / chances[row];
    let shares = DMatrix::from_fn(scales.len(), totals.len(), share);
    let weights = least_squares(&shares)?;
    let worst = (&shares * &weights).add_scalar(-1.0).amax();
    let atoms = totals.into_iter().zip(&weights).map(|(total, &weight)| Atom { total, weight });
    (worst < TOLERANCE).then(|| Totals::of_atoms(atoms.collect()))
}

/// Small weights with which the columns sum to nearly 1 in every row.
fn least_squares(shares: &DMatrix<f64>) -> Option<DVector<f64>> {
    let (rows, columns) = shares.shape();
    let lengths = DVector::from_iterator(columns, shares.column_iter().map(|column| column.norm()));
    let entry = |row: usize, column: usize| match row.checked_sub(rows) {
        None => shares[(row, column)] / lengths[column],
        Some(own) => DAMPING * f64::from(own == column),
    };
    let factors = DMatrix::from_fn(rows + columns, columns, entry).qr();
    let mut wanted = DVector::from_fn(rows + columns, |row, _| f64::from(row < rows));
    factors.q_tr_mul(&mut wanted);
    let weights = factors.r().solve_upper_triangular(&wanted.rows(0, columns))?;
    Some(weights.component_div(&lengths))
}

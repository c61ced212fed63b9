//! Chebyshev series on [-1, 1], through the extreme points.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use epigrowth_lotka_euler::vector;

pub(crate) const DEGREE: usize = 10;
pub(crate) const POINTS: usize = DEGREE + 1;

/// A number for each point of a panel, or for each term of a polynomial.
pub type Row = [f64; POINTS];

/// The points, from -1 up to 1.
pub(crate) static NODES: LazyLock<Row> =
    LazyLock::new(|| from_fn(|point| -(PI * point as f64 / DEGREE as f64).cos()));

/// Row j is the series that is 1 at point j, and 0 at the others.
pub(crate) static CARDINALS: LazyLock<[Row; POINTS]> = LazyLock::new(|| {
    let halved_at_ends = |index: usize| if index.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    from_fn(|point| {
        from_fn(|term| {
            let cosine = (PI * (term * (DEGREE - point)) as f64 / DEGREE as f64).cos();
            2.0 / DEGREE as f64 * halved_at_ends(point) * halved_at_ends(term) * cosine
        })
    })
});

/// A polynomial on [-1, 1], by its Chebyshev terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polynomial(pub Row);

impl Polynomial {
    /// The polynomial that has these values at the points of a panel.
    pub fn through(values: &Row) -> Self {
        // Only differences go through the sums, so that a tiny rise keeps its digits.
        let mut terms = [0.0; POINTS];
        for (value, cardinal) in values.iter().zip(&*CARDINALS) {
            terms
                .iter_mut()
                .zip(cardinal)
                .for_each(|(term, own)| *term += (value - values[0]) * own);
        }
        terms[0] += values[0];
        Self(terms)
    }

    /// The value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        let step = |(next, after): (f64, f64), term: &f64| (2.0 * x * next + term - after, next);
        let (next, after) = self.0[1..].iter().rev().fold((0.0, 0.0), step);
        x * next + self.0[0] - after
    }

    /// The derivative with respect to x.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let mut terms = [0.0; POINTS];
        for k in (1..POINTS).rev() {
            terms[k - 1] = terms.get(k + 1).unwrap_or(&0.0) + 2.0 * k as f64 * self.0[k];
        }
        terms[0] /= 2.0;
        Self(terms)
    }

    /// The size of the polynomial's last two terms, which bounds what it leaves out.
    pub(crate) fn tail(&self) -> f64 {
        self.0[DEGREE].abs() + self.0[DEGREE - 1].abs()
    }

    /// About half of what the polynomial rises by over its panel.
    pub(crate) fn half_rise(&self) -> f64 {
        self.0[1].abs()
    }
}

/// The sum of each mass times each Chebyshev polynomial at its position.
pub(crate) fn moments(positions: &[f64], masses: &[f64]) -> Row {
    vector::chebyshev_moments(positions, masses)
}

pub(crate) fn dot(one: &Row, other: &Row) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

#[test]
fn a_cubic_is_its_own_interpolant() {
    let cubic = Polynomial::through(&NODES.map(|x| x * x * x - x + 2.0));
    assert!((cubic.at(0.3) - 1.727).abs() < 1e-14 && cubic.tail() < 1e-14);
    assert!((cubic.derivative().at(0.5) + 0.25).abs() < 1e-13);
    assert!((dot(&moments(&[0.3, 1.0], &[1.0, 0.5]), &cubic.0) - 2.727).abs() < 1e-14);
}

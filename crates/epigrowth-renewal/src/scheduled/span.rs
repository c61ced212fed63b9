//! One panel of time, and the calculus of what rises over it.

use std::array::from_fn;
use std::sync::LazyLock;

use crate::cumulative_incidence::RESOLUTION;
use crate::polynomial::{CARDINALS, DEGREE, NODES, POINTS, Polynomial, Row};

/// A stretch of time in which no measure starts or ends, or else the instant that ends one step of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The points at which rises are known, from the start to the end. Those of an instant are all the same.
    pub times: Row,
}

/// A linear map from one row to another, by its columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Matrix(pub(super) [Row; POINTS]);

/// From a polynomial's values to the terms of its derivative, on [-1, 1].
pub(super) static SLOPE_TERMS: LazyLock<Matrix> =
    LazyLock::new(|| Matrix(CARDINALS.map(|cardinal| Polynomial(cardinal).derivative().0)));

/// From a polynomial's values to those of its derivative, on [-1, 1].
static SLOPES: LazyLock<Matrix> =
    LazyLock::new(|| Matrix(SLOPE_TERMS.0.map(|terms| NODES.map(|x| Polynomial(terms).at(x)))));

/// From a polynomial's values to those of its integral from -1.
pub(super) static INTEGRALS: LazyLock<Matrix> = LazyLock::new(|| {
    let antiderivative = |term: usize, x: f64| {
        let over_order =
            |order: f64| if order == 0.0 { 0.0 } else { (order * x.acos()).cos() / order };
        (over_order(term as f64 + 1.0) - over_order(term as f64 - 1.0)) / 2.0
    };
    let of_terms =
        Matrix(from_fn(|term| NODES.map(|x| antiderivative(term, x) - antiderivative(term, -1.0))));
    Matrix(CARDINALS.each_ref().map(|cardinal| of_terms.times(cardinal)))
});

impl Span {
    pub(super) fn new(start: f64, end: f64) -> Self {
        let mut times = NODES.map(|x| start + (end - start) * (1.0 + x) / 2.0);
        times[DEGREE] = end;
        Self { times }
    }

    /// The first time.
    pub fn start(&self) -> f64 {
        self.times[0]
    }

    /// The last time.
    pub fn end(&self) -> f64 {
        self.times[DEGREE]
    }

    /// The length, which is 0 for an instant.
    pub fn width(&self) -> f64 {
        self.end() - self.start()
    }

    /// Where a time lies in a panel, from -1 at its start to 1 at its end.
    pub fn position(&self, time: f64) -> f64 {
        (2.0 * (time - self.start()) / self.width() - 1.0).clamp(-1.0, 1.0)
    }

    /// The times at which to look at whatever may jump: just inside both ends of a panel, or just after an instant.
    pub fn inner_times(&self) -> Row {
        let width = self.width();
        if width == 0.0 {
            return self.times.map(just_after);
        }
        let inset = (20.0 * RESOLUTION * self.end()).min(0.01 * width);
        self.times.map(|time| time.max(self.start() + inset).min(self.end() - inset))
    }

    /// The integral of a `weight` against a `rise`, up to each time.
    pub fn integral(&self, weight: &Row, rise: &Row) -> Row {
        let weighted = |row: &Row| from_fn(|point| weight[point] * row[point]);
        if self.width() == 0.0 || weight.iter().all(|&own| own == weight[0]) {
            weighted(rise)
        } else {
            INTEGRALS.times(&weighted(&SLOPES.times(rise)))
        }
    }
}

impl Matrix {
    pub(super) fn times(&self, row: &Row) -> Row {
        let mut product = [0.0; POINTS];
        self.0
            .iter()
            .zip(row)
            .for_each(|(column, &factor)| add_multiple(&mut product, factor, column));
        product
    }
}

/// Adds `factor` times a row to another.
#[inline]
pub fn add_multiple(sum: &mut Row, factor: f64, row: &Row) {
    sum.iter_mut().zip(row).for_each(|(sum, own)| *sum += factor * own);
}

/// A time that is after any which differs from this one only by rounding.
pub(super) fn just_after(time: f64) -> f64 {
    time * (1.0 + RESOLUTION)
}

#[test]
fn a_weighted_integral_is_exact_for_polynomials() {
    let span = Span::new(1.0, 4.0);
    let found = span.integral(&span.times, &span.times.map(|time| time.powi(3) - 1.0));
    for (time, found) in span.times.into_iter().zip(found) {
        assert!((found - 0.75 * (time.powi(4) - 1.0)).abs() < 1e-11);
    }
}

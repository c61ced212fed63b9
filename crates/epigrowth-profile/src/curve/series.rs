//! Polynomials on [0, 1], known by their values at fourteen Gauss-Legendre nodes.
//!
//! Two more lanes, one just inside each end, fill a pair of vector registers. They have no weight,
//! and serve to catch what happens between the last node and the end.

use std::array::from_fn;
use std::sync::LazyLock;

use epigrowth_lotka_euler::vector::multiply;
use epigrowth_numerics::{Node, gauss_legendre};

/// The number of times at which a [`Rate`](super::Rate) is evaluated in one call.
pub const LANES: usize = 16;
/// One value for each of those times.
pub type Lanes = [f64; LANES];

pub(super) const TERMS: usize = LANES - 2;
const INSET: f64 = 1e-12;

pub(super) struct Rule {
    pub(super) points: Lanes,
    pub(super) weights: Lanes,
    /// By columns: from the values to the coefficients, and then the polynomial at both outer lanes.
    pub(super) analysis: [Lanes; LANES],
    /// By columns: from the values to the integral up to each point.
    pub(super) integral: [Lanes; LANES],
}

pub(super) static RULE: LazyLock<Rule> = LazyLock::new(|| {
    let nodes = gauss_legendre::<TERMS>();
    let node = |lane: usize| match lane {
        0 => Node { x: INSET, weight: 0.0 },
        1..=TERMS => {
            Node { x: 0.5 + 0.5 * nodes[lane - 1].x, weight: 0.5 * nodes[lane - 1].weight }
        }
        _ => Node { x: 1.0 - INSET, weight: 0.0 },
    };
    let points: Lanes = from_fn(|lane| node(lane).x);
    let weights: Lanes = from_fn(|lane| node(lane).weight);
    // The polynomial that is 1 at one node, and 0 at the others.
    let cardinal = |lane: usize| {
        let legendre = legendre(points[lane]);
        Series(from_fn(|k| (2 * k + 1) as f64 * weights[lane] * legendre[k]))
    };
    let analyse = |series: Series| {
        from_fn(|row| {
            series
                .0
                .get(row)
                .copied()
                .unwrap_or_else(|| series.at(points[(row - TERMS) * (LANES - 1)]))
        })
    };
    Rule {
        points,
        weights,
        analysis: from_fn(|lane| analyse(cardinal(lane))),
        integral: from_fn(|lane| points.map(|x| cardinal(lane).integral_to(x))),
    }
});

/// A polynomial on [0, 1], such as the [height](super::Piece::height) of a piece, as its Legendre coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Series([f64; TERMS]);

impl Series {
    pub(super) fn through(values: &Lanes) -> Self {
        let analysed = multiply(&RULE.analysis, values);
        Self(from_fn(|k| analysed[k]))
    }

    pub(super) fn line([start, end]: [f64; 2]) -> Self {
        Self(from_fn(|k| [0.5 * (start + end), 0.5 * (end - start)].get(k).copied().unwrap_or(0.0)))
    }

    /// The polynomial's value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.at_each([x])[0]
    }

    pub(super) fn at_each<const N: usize>(&self, points: [f64; N]) -> [f64; N] {
        // Clenshaw's recurrence.
        let mut next = [0.0; N];
        let mut after = [0.0; N];
        for k in (0..TERMS).rev() {
            let rise = STEPS[k].rise;
            let fall = STEPS[k + 1].fall;
            let new =
                from_fn(|i| self.0[k] + rise * (2.0 * points[i] - 1.0) * next[i] - fall * after[i]);
            after = next;
            next = new;
        }
        next
    }

    /// The polynomial's integral from 0 to `x`.
    pub fn integral_to(&self, x: f64) -> f64 {
        let legendre = legendre(x);
        let term = |k: usize| self.0[k] * (legendre[k + 1] - legendre[k - 1]) / (4 * k + 2) as f64;
        self.0[0] * x + (1..TERMS).map(term).sum::<f64>()
    }

    /// The x at which the polynomial's integral reaches `mass`, by Newton's method within a bracket.
    pub(super) fn inverse_integral(&self, mass: f64) -> f64 {
        let mut x = (mass / self.0[0]).clamp(0.0, 1.0);
        let mut low = 0.0_f64;
        let mut high = 1.0;
        for _ in 0..64 {
            let legendre = legendre(x);
            let mut height = self.0[0];
            let mut excess = self.0[0] * x - mass;
            for k in 1..TERMS {
                height += self.0[k] * legendre[k];
                excess += self.0[k] * (legendre[k + 1] - legendre[k - 1]) / (4 * k + 2) as f64;
            }
            if excess > 0.0 {
                high = x;
            } else {
                low = x;
            }
            let step = excess / height;
            // The error that is left is about the square of this.
            if step.abs() <= 1e-6 * x {
                return x - step;
            }
            let is_inside = low < x - step && x - step < high;
            x = if is_inside { x - step } else { low.midpoint(high) };
        }
        x
    }

    /// An upper bound on the polynomial, from the fact that no Legendre polynomial exceeds 1.
    pub fn bound(&self) -> f64 {
        self.0.iter().map(|coefficient| coefficient.abs()).sum()
    }
}

/// The factors in P(k + 1) = `rise` u P(k) - `fall` P(k - 1).
#[derive(Clone, Copy)]
struct Recurrence {
    rise: f64,
    fall: f64,
}

const STEPS: [Recurrence; TERMS + 1] = {
    let mut steps = [Recurrence { rise: 0.0, fall: 0.0 }; TERMS + 1];
    let mut k = 0;
    while k <= TERMS {
        steps[k] = Recurrence {
            rise: (2 * k + 1) as f64 / (k + 1) as f64,
            fall: k as f64 / (k + 1) as f64,
        };
        k += 1;
    }
    steps
};

fn legendre(x: f64) -> [f64; TERMS + 1] {
    let mut values = [1.0; TERMS + 1];
    let u = 2.0 * x - 1.0;
    values[1] = u;
    for k in 1..TERMS {
        values[k + 1] = STEPS[k].rise * u * values[k] - STEPS[k].fall * values[k - 1];
    }
    values
}

#[test]
fn a_polynomial_of_the_highest_degree_is_exact() {
    let values = RULE.points.map(|x| 14.0 * x.powi(13));
    let series = Series::through(&values);
    for (x, integral) in RULE.points.into_iter().zip(multiply(&RULE.integral, &values)) {
        assert!((series.at(x) - 14.0 * x.powi(13)).abs() < 1e-12 && series.at(x) <= series.bound());
        assert!((integral - x.powi(14)).abs() < 1e-14);
    }
}

//! Polynomials in several variables, fitted by least squares.

use epigrowth_linalg::{Banded, add_multiple, dot};

/// Some polynomials that share their terms.
pub(crate) struct Polynomials {
    /// Each term after the constant, as the index of an earlier term and of the variable that multiplies it.
    terms: Vec<(usize, usize)>,
    coefficients: Vec<Vec<f64>>,
}

/// A point, and the value that each polynomial should have there.
pub(crate) struct Example {
    pub(crate) point: Vec<f64>,
    pub(crate) values: Vec<f64>,
}

/// What keeps the normal equations solvable, as a share of the examples.
const RIDGE: f64 = 1e-10;

impl Polynomials {
    /// The best fits to some `examples`, with all linear terms, and as many as make `size` of those up to a `degree`.
    ///
    /// A term is expected to matter as much as the product of its variables' `spreads`.
    pub(crate) fn fitted(
        examples: &[Example],
        spreads: &[f64],
        degree: usize,
        size: usize,
    ) -> Self {
        let mut fitted = Self { terms: terms(spreads, degree, size), coefficients: Vec::new() };
        let size = fitted.terms.len() + 1;
        let mut gram = Banded::zeros(size, size);
        let mut sums = vec![vec![0.0; size]; examples.first().map_or(0, |own| own.values.len())];
        for Example { point, values } in examples {
            let terms = fitted.terms_at(point);
            gram.add_square(0, 1.0, &terms);
            sums.iter_mut().zip(values).for_each(|(sum, value)| add_multiple(sum, *value, &terms));
        }
        (0..size).for_each(|term| gram.add_square(term, RIDGE * examples.len() as f64, &[1.0]));
        let factor = gram.cholesky();
        let solve = |sum| factor.as_ref().map_or(vec![0.0; size], |factor| factor.solve(sum));
        fitted.coefficients = sums.into_iter().map(solve).collect();
        fitted
    }

    /// The value of each polynomial at a point.
    pub(crate) fn at(&self, point: &[f64]) -> impl Iterator<Item = f64> + use<'_> {
        let terms = self.terms_at(point);
        self.coefficients.iter().map(move |own| dot(own, &terms))
    }

    fn terms_at(&self, point: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.terms.len() + 1);
        values.push(1.0);
        for &(earlier, variable) in &self.terms {
            values.push(values[earlier] * point[variable]);
        }
        values
    }
}

/// The terms that matter most, each after the one that it is a multiple of.
fn terms(spreads: &[f64], degree: usize, size: usize) -> Vec<(usize, usize)> {
    struct Candidate {
        term: (usize, usize),
        degree: usize,
        importance: f64,
    }
    let factor = |variable: usize| 0.5 * spreads[variable].min(1.0);
    let linear =
        |variable| Candidate { term: (0, variable), degree: 1, importance: factor(variable) };
    let mut candidates: Vec<Candidate> = (0..spreads.len()).map(linear).collect();
    let mut terms = Vec::new();
    while terms.len() < spreads.len() || terms.len() + 1 < size {
        let rank = |index: usize| (candidates[index].degree == 1, candidates[index].importance);
        let best = (0..candidates.len())
            .reduce(|best, own| if rank(own) > rank(best) { own } else { best });
        let Some(best) = best.map(|index| candidates.swap_remove(index)) else { break };
        terms.push(best.term);
        let multiples =
            (0..=best.term.1).filter(|_| best.degree < degree).map(|variable| Candidate {
                term: (terms.len(), variable),
                degree: best.degree + 1,
                importance: best.importance * factor(variable),
            });
        candidates.extend(multiples);
    }
    terms
}

#[test]
fn a_cubic_is_found_again_from_its_values() {
    let cubic =
        |point: &[f64]| 2.0 - point[1] + point[0] * point[0] * point[1] + 0.5 * point[1].powi(3);
    let example = |index: i32| {
        let point = vec![f64::from(index).sin(), f64::from(index * index).cos()];
        Example { values: vec![cubic(&point)], point }
    };
    let fitted = Polynomials::fitted(&(0..40).map(example).collect::<Vec<_>>(), &[1.0, 0.5], 3, 99);
    assert_eq!(fitted.terms.len(), 9);
    assert!((fitted.at(&[1.5, -2.0]).sum::<f64>() - cubic(&[1.5, -2.0])).abs() < 1e-5);
}

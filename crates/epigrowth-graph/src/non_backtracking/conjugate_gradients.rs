//! Conjugate gradients, which climb to ρ with five numbers for each node.

use super::Eigenvalue;
use super::form::{Form, diagonal, support};
use crate::Graph;
use crate::adjacency::Adjacency;

/// The search ends when a step of steepest ascent would gain less than this share.
const TOLERANCE: f64 = 1e-15;

/// A vector, beside A times it.
struct Multiplied<T> {
    values: Vec<T>,
    product: Vec<f64>,
}

/// Every vector is 0 outside the core.
pub(super) struct ConjugateGradients {
    adjacency: Adjacency,
    degrees: Vec<u32>,
    /// The best vector so far.
    vector: Multiplied<f64>,
    /// The direction of search. Any nearby one does as well, and in half the bytes it is far quicker
    /// to multiply.
    direction: Multiplied<f32>,
    residual: Vec<f64>,
}

impl ConjugateGradients {
    pub(super) fn new(graph: &Graph, degrees: Vec<u32>) -> Self {
        let vector = Multiplied {
            values: degrees.iter().map(|&degree| f64::from(degree > 0)).collect(),
            product: degrees.iter().map(|&degree| f64::from(degree)).collect(),
        };
        let zeros = || vec![0.0; graph.nodes()];
        Self {
            adjacency: Adjacency::of(graph),
            degrees,
            vector,
            direction: Multiplied { values: vec![0.0; graph.nodes()], product: zeros() },
            residual: zeros(),
        }
    }

    /// Goes on for at most this many steps.
    pub(super) fn run(&mut self, mut steps_left: usize) -> Eigenvalue {
        let mut earlier_size = f64::INFINITY;
        loop {
            let own = Form::of(
                &self.vector.values,
                &self.vector.values,
                &self.vector.product,
                &self.degrees,
            );
            let value = own.larger_root();
            let (size, overlap) = self.update_residual(value);
            let has_converged = size <= TOLERANCE * value * own.slope();
            if has_converged || steps_left == 0 {
                return Eigenvalue { value, has_converged, support: support(&self.vector.values) };
            }
            // Polak and Ribière's rule, which restarts by itself when progress stalls.
            self.update_direction(value, ((size - overlap) / earlier_size).max(0.0));
            let (step, shrink) = self.best_step(own);
            for (x, &d) in self.vector.values.iter_mut().zip(&self.direction.values) {
                *x = shrink * (*x + step * f64::from(d));
            }
            for (x, d) in self.vector.product.iter_mut().zip(&self.direction.product) {
                *x = shrink * (*x + step * d);
            }
            // A step that goes round through infinity leaves no direction worth keeping.
            earlier_size = if step > 0.0 { size * shrink } else { f64::INFINITY };
            self.residual.iter_mut().for_each(|residual| *residual *= shrink);
            steps_left -= 1;
        }
    }

    /// Sets the residual to H(ρ) x. Gives its product with itself and with the last, over H's diagonal.
    fn update_residual(&mut self, rho: f64) -> (f64, f64) {
        let mut size = 0.0;
        let mut overlap = 0.0;
        let Multiplied { values: vector, product } = &self.vector;
        for (((residual, &degree), x), product) in
            self.residual.iter_mut().zip(&self.degrees).zip(vector).zip(product)
        {
            let diagonal = diagonal(rho, degree);
            let new = if degree > 0 { diagonal * x - rho * product } else { 0.0 };
            size += new / diagonal * new;
            overlap += new / diagonal * std::mem::replace(residual, new);
        }
        (size, overlap)
    }

    fn update_direction(&mut self, rho: f64, memory: f64) {
        let Multiplied { values: direction, product } = &mut self.direction;
        for ((direction, residual), &degree) in
            direction.iter_mut().zip(&self.residual).zip(&self.degrees)
        {
            *direction = (memory * f64::from(*direction) - residual / diagonal(rho, degree)) as f32;
        }
        self.adjacency.multiply(direction, product);
    }

    /// How far to go along the direction, and the factor that then keeps the vector's length.
    fn best_step(&self, own: Form) -> (f64, f64) {
        let Multiplied { values: direction, product } = &self.direction;
        let mixed = Form::of(&self.vector.values, direction, product, &self.degrees);
        let other = Form::of(direction, direction, product, &self.degrees);
        let along = |step: f64| {
            let entry =
                |own: f64, mixed: f64, other: f64| own + step * (2.0 * mixed + step * other);
            Form {
                identity: entry(own.identity, mixed.identity, other.identity),
                adjacency: entry(own.adjacency, mixed.adjacency, other.adjacency),
                excess: entry(own.excess, mixed.excess, other.excess),
            }
        };
        // Each round makes xᵀ H x / xᵀ x least at the latest ρ, which can only raise ρ.
        let mut step = 0.0;
        for _ in 0..6 {
            let rho = along(step).larger_root();
            let minor = |u: Form, v: Form| u.at(rho) * v.identity - v.at(rho) * u.identity;
            let a = minor(other, mixed);
            let b = minor(other, own);
            let c = minor(mixed, own);
            let root = (b * b - 4.0 * a * c).max(0.0).sqrt();
            let next = if b > 0.0 { -2.0 * c / (b + root) } else { (root - b) / (2.0 * a) };
            step = if next.is_finite() { next } else { step };
        }
        (step, (own.identity / along(step).identity).sqrt())
    }
}

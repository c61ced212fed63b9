//! The largest eigenvalue ρ of the non-backtracking matrix, without that matrix.
//!
//! By the Ihara-Bass identity, ρ is the largest number at which the symmetric matrix
//! H(ρ) = (ρ² - 1) I - ρ A + D is singular, and beyond it H is positive definite. So for any x, the
//! larger root of xᵀ H(ρ) x = 0 is at most ρ, and ρ is its maximum. Conjugate gradients climb to that
//! with five numbers for each node. Bipartite and regular graphs need no special care.

use crate::Graph;
use crate::adjacency::Adjacency;

/// The largest eigenvalue of a graph's non-backtracking matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eigenvalue {
    /// ρ, or a lower bound on it if the search did not converge.
    pub value: f64,
    /// Whether it did. Long chains and large lattices converge slowly.
    pub has_converged: bool,
    /// About how many nodes decide it: the participation number of its vector.
    pub support: f64,
}

/// The search ends when a step of steepest ascent would gain less than this share.
const TOLERANCE: f64 = 1e-15;
/// It gives up after visiting this many nodes and edges: some tens of seconds.
const MOST_WORK: usize = 10_000_000_000;

impl Graph {
    /// The mean number of ways in which a long walk can go on without turning back.
    ///
    /// It is 0 for a forest, and 1 where no component has more than one cycle.
    pub fn non_backtracking(&self) -> Eigenvalue {
        let degrees = self.degrees_in_core();
        match degrees.iter().copied().max().unwrap_or(0) {
            most @ 0..=2 => {
                let support = degrees.iter().filter(|&&degree| degree > 0).count() as f64;
                Eigenvalue { value: f64::from(most / 2), has_converged: true, support }
            }
            _ => Search::new(self, degrees).run(),
        }
    }

    /// Each node's degree once the trees that hang off the graph are peeled away.
    fn degrees_in_core(&self) -> Vec<u32> {
        let mut degrees = self.degrees();
        for mut leaf in 0..self.nodes() {
            while degrees[leaf] == 1 {
                degrees[leaf] = 0;
                let stem =
                    self.neighbours(leaf as u32).iter().find(|&&other| degrees[other as usize] > 0);
                let Some(&stem) = stem else { break };
                leaf = stem as usize;
                degrees[leaf] -= 1;
            }
        }
        degrees
    }
}

/// uᵀv, uᵀAv and uᵀ(D - I)v: the coefficients of uᵀ H(ρ) v.
#[derive(Clone, Copy, Default)]
struct Form([f64; 3]);

impl Form {
    /// The form of two vectors, given A times the second.
    fn of<U: Copy + Into<f64>, V: Copy + Into<f64>>(
        u: &[U],
        v: &[V],
        product: &[f64],
        degrees: &[u32],
    ) -> Self {
        let terms =
            u.iter().map(|&u| u.into()).zip(v.iter().map(|&v| v.into())).zip(product).zip(degrees);
        Self(terms.fold([0.0; 3], |[a, b, c], (((u, v), product), &degree)| {
            [a + u * v, b + u * product, c + u * v * (f64::from(degree) - 1.0)]
        }))
    }

    fn at(self, rho: f64) -> f64 {
        (self.0[0] * rho - self.0[1]) * rho + self.0[2]
    }

    /// The slope at the larger root.
    fn slope(self) -> f64 {
        (self.0[1] * self.0[1] - 4.0 * self.0[0] * self.0[2]).max(0.0).sqrt()
    }

    fn larger_root(self) -> f64 {
        (self.0[1] + self.slope()) / (2.0 * self.0[0])
    }
}

/// Every vector is 0 outside the core.
struct Search<'a> {
    graph: &'a Graph,
    adjacency: Adjacency,
    degrees: Vec<u32>,
    /// The best vector and the direction of search, each beside A times it.
    vector: [Vec<f64>; 2],
    /// Any nearby direction does as well, and in half the bytes it is far quicker to multiply.
    direction: (Vec<f32>, Vec<f64>),
    residual: Vec<f64>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, degrees: Vec<u32>) -> Self {
        let vector = [
            degrees.iter().map(|&degree| f64::from(degree > 0)).collect(),
            degrees.iter().map(|&degree| f64::from(degree)).collect(),
        ];
        let zeros = || vec![0.0; graph.nodes()];
        Self {
            graph,
            adjacency: Adjacency::of(graph),
            degrees,
            vector,
            direction: (vec![0.0; graph.nodes()], zeros()),
            residual: zeros(),
        }
    }

    fn run(mut self) -> Eigenvalue {
        let mut steps_left =
            (MOST_WORK / (2 * self.graph.edges() + 10 * self.graph.nodes())).clamp(300, 1_000_000);
        let mut earlier_size = f64::INFINITY;
        loop {
            let own = Form::of(&self.vector[0], &self.vector[0], &self.vector[1], &self.degrees);
            let value = own.larger_root();
            let (size, overlap) = self.update_residual(value);
            let has_converged = size <= TOLERANCE * value * own.slope();
            if has_converged || steps_left == 0 {
                let fourth_powers: f64 =
                    self.vector[0].iter().map(|x| (x * x / own.0[0]).powi(2)).sum();
                return Eigenvalue { value, has_converged, support: fourth_powers.recip() };
            }
            // Polak and Ribière's rule, which restarts by itself when progress stalls.
            self.update_direction(value, ((size - overlap) / earlier_size).max(0.0));
            let (step, shrink) = self.best_step(own);
            let [vector, product] = &mut self.vector;
            vector
                .iter_mut()
                .zip(&self.direction.0)
                .for_each(|(x, &d)| *x = shrink * (*x + step * f64::from(d)));
            product
                .iter_mut()
                .zip(&self.direction.1)
                .for_each(|(x, d)| *x = shrink * (*x + step * d));
            // A step that goes round through infinity leaves no direction worth keeping.
            earlier_size = if step > 0.0 { size * shrink } else { f64::INFINITY };
            self.residual.iter_mut().for_each(|residual| *residual *= shrink);
            steps_left -= 1;
        }
    }

    /// Sets the residual to H(ρ) x. Gives its product with itself and with the last, over H's diagonal.
    fn update_residual(&mut self, rho: f64) -> (f64, f64) {
        let (mut size, mut overlap) = (0.0, 0.0);
        let [vector, product] = &self.vector;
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
        let (direction, product) = &mut self.direction;
        for ((direction, residual), &degree) in
            direction.iter_mut().zip(&self.residual).zip(&self.degrees)
        {
            *direction = (memory * f64::from(*direction) - residual / diagonal(rho, degree)) as f32;
        }
        self.adjacency.multiply(direction, product);
    }

    /// How far to go along the direction, and the factor that then keeps the vector's length.
    fn best_step(&self, own: Form) -> (f64, f64) {
        let (direction, product) = &self.direction;
        let mixed = Form::of(&self.vector[0], direction, product, &self.degrees);
        let other = Form::of(direction, direction, product, &self.degrees);
        let along = |step: f64| {
            Form(std::array::from_fn(|i| own.0[i] + step * (2.0 * mixed.0[i] + step * other.0[i])))
        };
        // Each round makes xᵀ H x / xᵀ x least at the latest ρ, which can only raise ρ.
        let mut step = 0.0;
        for _ in 0..6 {
            let rho = along(step).larger_root();
            let ([h0, h1, h2], [s0, s1, s2]) = (
                [own, mixed, other].map(|form| form.at(rho)),
                [own, mixed, other].map(|form| form.0[0]),
            );
            let (a, b, c) = (h2 * s1 - h1 * s2, h2 * s0 - h0 * s2, h1 * s0 - h0 * s1);
            let root = (b * b - 4.0 * a * c).max(0.0).sqrt();
            let next = if b > 0.0 { -2.0 * c / (b + root) } else { (root - b) / (2.0 * a) };
            step = if next.is_finite() { next } else { step };
        }
        (step, (own.0[0] / along(step).0[0]).sqrt())
    }
}

fn diagonal(rho: f64, degree: u32) -> f64 {
    rho * rho - 1.0 + f64::from(degree.max(1))
}

//! ρ from sparse factors of H, which say at each trial whether it lies above ρ, and also improve the vector.

use epigrowth_linalg::{SparseCholesky, Sparsity};

use super::Eigenvalue;
use super::form::{Form, diagonal, support};
use crate::Graph;

/// The multiplications to allow for one trial, for each edge.
const MAX_WORK: f64 = 200.0;
const TOLERANCE: f64 = 1e-12;

/// The eigenvalue, which is at least `low`, unless factors would cost too much. `degrees` are those in the core.
pub(super) fn eigenvalue(graph: &Graph, degrees: &[u32], mut low: f64) -> Option<Eigenvalue> {
    let matrix = Matrix::of(graph, degrees)?;
    let mut factor = SparseCholesky::new(&matrix.upper)?;
    let mut high = f64::from(*degrees.iter().max()?);
    let mut vector = vec![1.0; matrix.degrees.len()];
    // How far from the lower bound towards the upper one to try next. The lower is usually much the better.
    let mut share = 1e-4_f64;
    while high - low > TOLERANCE * high {
        let trial = low + (share * (high - low)).max(0.5 * TOLERANCE * high);
        if factor.factorise(&matrix.entries(trial)) {
            high = trial;
            low = low.max(matrix.improve(&factor, &mut vector));
            share = (share / 4.0).clamp(0.002, 0.1);
        } else {
            low = trial;
            share = (8.0 * share).min(0.5);
        }
    }
    Some(Eigenvalue { value: low.min(high), has_converged: true, support: support(&vector) })
}

/// H on the core, with its nodes in the order of elimination.
struct Matrix {
    degrees: Vec<u32>,
    /// Each column ends at the diagonal.
    upper: Sparsity,
}

impl Matrix {
    fn of(graph: &Graph, degrees: &[u32]) -> Option<Self> {
        let is_in_core = |node: &usize| degrees[*node] > 0;
        let neighbours = |node: usize| {
            let all = if is_in_core(&node) { graph.neighbours(node as u32) } else { &[] };
            all.iter().map(|&other| other as usize).filter(is_in_core)
        };
        let (mut order, _) = Sparsity::new((0..graph.nodes()).map(neighbours))
            .elimination_order()
            .filter(|&(_, work)| work <= MAX_WORK * graph.edges() as f64)?;
        order.retain(is_in_core);
        let mut ranks = vec![0; graph.nodes()];
        order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);

        let column = |(rank, &node): (usize, &usize)| {
            let rows = neighbours(node).map(|other| ranks[other]);
            rows.filter(move |&row| row < rank).chain([rank])
        };
        Some(Self {
            degrees: order.iter().map(|&node| degrees[node]).collect(),
            upper: Sparsity::new(order.iter().enumerate().map(column)),
        })
    }

    /// The entries in the upper triangle of H(`rho`).
    fn entries(&self, rho: f64) -> Vec<f64> {
        let mut entries = vec![-rho; self.upper.entries()];
        let mut end = 0;
        for (rows, &degree) in self.upper.columns().zip(&self.degrees) {
            end += rows.len();
            entries[end - 1] = diagonal(rho, degree);
        }
        entries
    }

    /// Takes steps of inverse iteration, and gives the lower bound on ρ that the vector then makes.
    fn improve(&self, factor: &SparseCholesky<'_>, vector: &mut [f64]) -> f64 {
        for _ in 0..2 {
            factor.solve(vector);
            let largest = vector.iter().copied().fold(0.0, f64::max);
            // Far from where it is large, the vector would otherwise fall among the slow subnormal numbers.
            vector.iter_mut().for_each(|x| *x = (*x / largest).max(1e-100));
        }
        let mut product = vec![0.0; vector.len()];
        for (column, rows) in self.upper.columns().enumerate() {
            for &row in &rows[..rows.len() - 1] {
                product[row] += vector[column];
                product[column] += vector[row];
            }
        }
        let form = Form::of(vector, vector, &product, &self.degrees);
        if form.slope() > 0.0 { form.larger_root() } else { 0.0 }
    }
}

#[test]
fn factors_give_what_the_climb_does() {
    const NODES: u32 = 1200;
    let ladder = (0..NODES - 2)
        .map(|node| [node, node + 2])
        .chain((0..NODES).step_by(2).map(|node| [node, node + 1]));
    let chords = (1..NODES).map(|node| [node - 1, node]).chain([
        [3, 700],
        [90, 95],
        [400, 1100],
        [650, 1000],
    ]);
    for pairs in [ladder.collect::<Vec<_>>(), chords.collect()] {
        let (graph, _) = Graph::new(0, pairs);
        let climbed =
            super::ConjugateGradients::new(&graph, graph.degrees_in_core()).run(1_000_000);
        let found = eigenvalue(&graph, &graph.degrees_in_core(), 1.0).unwrap();
        assert!(
            climbed.has_converged && (found.value / climbed.value - 1.0).abs() < 1e-9,
            "{found:?}, {climbed:?}"
        );
        assert!((found.support / climbed.support - 1.0).abs() < 0.01, "{found:?}, {climbed:?}");
    }
}

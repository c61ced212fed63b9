//! ρ from sparse factors of H, which say at each trial whether it lies above ρ, and also improve the vector.

use epigrowth_numerics::Elimination;
use ldl::Marker;

use super::Eigenvalue;
use super::form::{Form, diagonal, support};
use crate::Graph;

/// The multiplications to allow for one trial, for each edge.
const MAX_WORK: usize = 200;
const TOLERANCE: f64 = 1e-12;

/// The eigenvalue, which is at least `low`, unless factors would cost too much. `degrees` are those in the core.
pub(super) fn eigenvalue(graph: &Graph, degrees: &[u32], mut low: f64) -> Option<Eigenvalue> {
    let mut matrix = Matrix::of(graph, degrees)?;
    let mut high = f64::from(*degrees.iter().max()?);
    let mut vector = vec![1.0; matrix.degrees.len()];
    // How far from the lower bound towards the upper one to try next. The lower is usually much the better.
    let mut share = 1e-4_f64;
    while high - low > TOLERANCE * high {
        let trial = low + (share * (high - low)).max(0.5 * TOLERANCE * high);
        if matrix.factorise(trial) {
            high = trial;
            low = low.max(matrix.improve(&mut vector));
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
    upper: Sparse,
    /// L and D, where H = L D Lᵀ.
    lower: Sparse,
    pivots: Vec<f64>,
    inverse_pivots: Vec<f64>,
    /// How many entries each column of L has, and the row of its first.
    counts: Vec<usize>,
    parents: Vec<Option<usize>>,
}

struct Sparse {
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl Matrix {
    fn of(graph: &Graph, degrees: &[u32]) -> Option<Self> {
        let is_in_core = |node: &usize| degrees[*node] > 0;
        let neighbours = |node: usize| {
            let all = if is_in_core(&node) { graph.neighbours(node as u32) } else { &[] };
            all.iter().map(|&other| other as usize).filter(is_in_core)
        };
        let mut order = Elimination::of((0..graph.nodes()).map(neighbours))
            .filter(|elimination| elimination.work <= MAX_WORK * graph.edges())?
            .order;
        order.retain(is_in_core);
        let mut ranks = vec![0; graph.nodes()];
        order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);

        let mut starts = vec![0];
        let mut rows = Vec::new();
        for (rank, &node) in order.iter().enumerate() {
            rows.extend(neighbours(node).map(|other| ranks[other]).filter(|&row| row < rank));
            rows.push(rank);
            starts.push(rows.len());
        }
        let size = order.len();
        let mut counts = vec![0; size];
        let mut parents = vec![None; size];
        let entries =
            ldl::etree(size, &starts, &rows, &mut vec![0; size], &mut counts, &mut parents).ok()?;
        Some(Self {
            degrees: order.iter().map(|&node| degrees[node]).collect(),
            upper: Sparse { starts, values: vec![0.0; rows.len()], rows },
            lower: Sparse {
                starts: vec![0; size + 1],
                rows: vec![0; entries],
                values: vec![0.0; entries],
            },
            pivots: vec![0.0; size],
            inverse_pivots: vec![0.0; size],
            counts,
            parents,
        })
    }

    /// Factorises H(`rho`), and says whether it is positive definite.
    fn factorise(&mut self, rho: f64) -> bool {
        let Self { upper, lower, .. } = self;
        let size = self.degrees.len();
        upper.values.fill(-rho);
        for (&end, &degree) in upper.starts[1..].iter().zip(&self.degrees) {
            upper.values[end - 1] = diagonal(rho, degree);
        }
        let positive_pivots = ldl::factor(
            size,
            &upper.starts,
            &upper.rows,
            &upper.values,
            &mut lower.starts,
            &mut lower.rows,
            &mut lower.values,
            &mut self.pivots,
            &mut self.inverse_pivots,
            &self.counts,
            &self.parents,
            &mut vec![Marker::Unused; size],
            &mut vec![0; 3 * size],
            &mut vec![0.0; size],
        );
        positive_pivots == Ok(size)
    }

    /// Takes steps of inverse iteration, and gives the lower bound on ρ that the vector then makes.
    fn improve(&self, vector: &mut [f64]) -> f64 {
        let Sparse { starts, rows, values } = &self.lower;
        for _ in 0..2 {
            ldl::solve(vector.len(), starts, rows, values, &self.inverse_pivots, vector);
            let largest = vector.iter().copied().fold(0.0, f64::max);
            // Far from where it is large, the vector would otherwise fall among the slow subnormal numbers.
            vector.iter_mut().for_each(|x| *x = (*x / largest).max(1e-100));
        }
        let mut product = vec![0.0; vector.len()];
        for (column, &[start, end]) in self.upper.starts.array_windows().enumerate() {
            for &row in &self.upper.rows[start..end - 1] {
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
        let climbed = super::Climb::new(&graph, graph.degrees_in_core()).run(1_000_000);
        let found = eigenvalue(&graph, &graph.degrees_in_core(), 1.0).unwrap();
        assert!(
            climbed.has_converged && (found.value / climbed.value - 1.0).abs() < 1e-9,
            "{found:?}, {climbed:?}"
        );
        assert!((found.support / climbed.support - 1.0).abs() < 0.01, "{found:?}, {climbed:?}");
    }
}

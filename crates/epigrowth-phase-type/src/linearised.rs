use epigrowth_linalg::Lu;
use nalgebra::{DMatrix, DVector};

use crate::Compartments;

/// The equations dx/dt = x (T + Σ) for the expected numbers of cases early in an epidemic.
///
/// T holds transmissions and Σ all other transitions; row i is what a case in state i causes. The
/// eigenvalues give R0 and r by a route that shares nothing with the transforms, but it is dense,
/// and badly conditioned on long chains: use it to study or cross-check small models.
///
/// States that cannot be reached, or from which nothing can be transmitted, are left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Linearised {
    states: Vec<CaseKind>,
    transmissions: DMatrix<f64>,
    transitions: DMatrix<f64>,
}

/// What one row and column of the [`Linearised`] equations stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CaseKind {
    /// The compartment's index in the list of states, from 0.
    pub state: usize,
    /// How many onward edges the case began with, and how many are unused; none if homogeneous.
    pub edges: Option<(usize, usize)>,
}

/// Why [`Linearised`] has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinearisedError {
    /// A weight is negative or not finite.
    #[error("contacts and probabilities must be finite numbers, 0 or more")]
    InvalidWeight,
    /// There are too many states for dense matrices, or none.
    #[error("the equations need from 1 to {MAX_STATES} states that can transmit, got {0}")]
    Size(usize),
    /// Some cases transmit for ever.
    #[error("some cases never stop transmitting, so R0 is infinite")]
    NoRecovery,
    /// The search for the dominant eigenvalue gave up.
    #[error("the eigenvalue did not converge; solve the model by its transform instead")]
    NoConvergence,
}

const MAX_STATES: usize = 1000;
const MAX_STEPS: usize = 500;

impl Linearised {
    /// The equations when contacts never repeat, and come at `contacts` times each state's rate.
    ///
    /// # Errors
    ///
    /// If `contacts` is negative or not finite, or the model has no state or over 1,000.
    pub fn homogeneous(model: &Compartments, contacts: f64) -> Result<Self, LinearisedError> {
        check_weight(contacts)?;
        let nodes = &model.chain.nodes;
        let mut equations = Self::zeros(nodes.len(), layer(model, None))?;
        equations.add_progress(model, 0);
        for (a, infector) in nodes.iter().enumerate() {
            for (b, infectee) in nodes.iter().enumerate() {
                equations.transmissions[(a, b)] = contacts * infector.rate * infectee.start;
            }
        }
        Ok(equations)
    }

    /// The equations when each contact uses an edge up.
    ///
    /// A new case has n onward edges (its degree, less one) with probability p, for each (n, p) in
    /// `onward_edges`. Cases are told apart by compartment, n, and edges still unused.
    ///
    /// # Errors
    ///
    /// If a probability is negative or not finite, or that makes no state or over 1,000.
    pub fn with_edges(
        model: &Compartments,
        onward_edges: &[(usize, f64)],
    ) -> Result<Self, LinearisedError> {
        onward_edges.iter().try_for_each(|&(_, probability)| check_weight(probability))?;
        let nodes = &model.chain.nodes;
        let layers =
            onward_edges.iter().fold(0_usize, |sum, &(edges, _)| sum.saturating_add(edges));
        // A layer is a copy of the compartments. Each follows the one with an unused edge more.
        let kinds =
            onward_edges.iter().flat_map(|&(n, p)| (1..=n).rev().map(move |left| (n, left, p)));
        let states = kinds.clone().flat_map(|(n, left, _)| layer(model, Some((n, left))));
        let mut equations = Self::zeros(layers.saturating_mul(nodes.len()), states)?;

        let births: Vec<f64> = kinds
            .flat_map(|(n, left, p)| {
                nodes.iter().map(move |b| if left == n { p * b.start } else { 0.0 })
            })
            .collect();
        for offset in (0..births.len()).step_by(nodes.len()) {
            equations.add_progress(model, offset);
        }
        for (i, (kind, node)) in equations.states.iter().zip(nodes.iter().cycle()).enumerate() {
            let left = kind.edges.map_or(0, |(_, left)| left);
            let rate = left as f64 * node.rate;
            equations.transitions[(i, i)] -= rate;
            if left > 1 {
                equations.transitions[(i, i + nodes.len())] += rate;
            }
            for (j, birth) in births.iter().enumerate() {
                equations.transmissions[(i, j)] = rate * birth;
            }
        }
        Ok(equations)
    }

    fn zeros(size: usize, states: impl Iterator<Item = CaseKind>) -> Result<Self, LinearisedError> {
        if !(1..=MAX_STATES).contains(&size) {
            return Err(LinearisedError::Size(size));
        }
        let zeros = DMatrix::zeros(size, size);
        Ok(Self { states: states.collect(), transmissions: zeros.clone(), transitions: zeros })
    }

    /// Adds the generator Q for the copy of the compartments that begins at `offset`.
    fn add_progress(&mut self, model: &Compartments, offset: usize) {
        for (i, node) in (offset..).zip(&model.chain.nodes) {
            self.transitions[(i, i)] -= node.exit;
            for &(to, rate) in &node.moves {
                self.transitions[(i, i)] -= rate;
                self.transitions[(i, offset + to)] += rate;
            }
        }
    }

    /// What each row and column stand for.
    pub fn states(&self) -> &[CaseKind] {
        &self.states
    }

    /// The rows of T.
    pub fn transmissions(&self) -> Vec<Vec<f64>> {
        rows(&self.transmissions)
    }

    /// The rows of Σ.
    pub fn transitions(&self) -> Vec<Vec<f64>> {
        rows(&self.transitions)
    }

    /// The rows of -Σ⁻¹ T: how many cases that start in state j a case now in state i will cause.
    ///
    /// # Errors
    ///
    /// If some cases never stop transmitting.
    pub fn next_generation_matrix(&self) -> Result<Vec<Vec<f64>>, LinearisedError> {
        Ok(rows(&self.offspring()?))
    }

    /// The dominant eigenvalue of the next-generation matrix.
    ///
    /// # Errors
    ///
    /// If some cases never stop transmitting.
    pub fn r0(&self) -> Result<f64, LinearisedError> {
        // Every infector's cases start alike, so the matrix has rank one: its trace is its root.
        Ok(self.offspring()?.trace())
    }

    /// The dominant eigenvalue of T + Σ.
    ///
    /// # Errors
    ///
    /// If the eigenvalue does not converge.
    pub fn growth_rate(&self) -> Result<f64, LinearisedError> {
        // Noda's iteration: inverse iteration, shifted by the upper bound on the eigenvalue that any
        // positive vector gives. The QR algorithm stalls on the repeated eigenvalues found here.
        let jacobian = &self.transmissions + &self.transitions;
        let size = jacobian.nrows();
        let rounding = 4.0 * f64::EPSILON * jacobian.amax();
        let mut bound = jacobian.column_sum().max();
        let mut vector = DVector::repeat(size, 1.0);
        for _ in 0..MAX_STEPS {
            let shifted = DMatrix::identity(size, size) * bound - &jacobian;
            let factors = Lu::new(size, shifted.data.into(), 0.0);
            let next = factors.map(|factors| DVector::from_vec(factors.solve(vector.as_slice())));
            // Only at the eigenvalue itself is the matrix singular, or its inverse not positive.
            let Some(next) = next.filter(|next| next.min() > 0.0) else { return Ok(bound) };
            let step = vector.component_div(&next).min();
            bound -= step;
            if step <= rounding {
                return Ok(bound);
            }
            vector = next.normalize();
        }
        Err(LinearisedError::NoConvergence)
    }

    fn offspring(&self) -> Result<DMatrix<f64>, LinearisedError> {
        let size = self.states.len();
        // Where a loop has no exit, rounding may leave a trace in place of the zero pivot.
        let rounding = 8.0 * f64::EPSILON * self.transitions.amax();
        let factors = Lu::new(size, (-&self.transitions).data.into(), rounding)
            .ok_or(LinearisedError::NoRecovery)?;
        let columns = self.transmissions.as_slice().chunks_exact(size);
        Ok(DMatrix::from_iterator(size, size, columns.flat_map(|column| factors.solve(column))))
    }
}

fn layer(model: &Compartments, edges: Option<(usize, usize)>) -> impl Iterator<Item = CaseKind> {
    model.chain.written_indices.iter().map(move |&state| CaseKind { state, edges })
}

fn check_weight(weight: f64) -> Result<(), LinearisedError> {
    if weight >= 0.0 && weight.is_finite() { Ok(()) } else { Err(LinearisedError::InvalidWeight) }
}

fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}

//! Nonlinear renewal equations: y(t) = Φ(∫ y(t - s) dF(s)), for several y and F. Nothing here refers to networks.
//!
//! Each y is 0 before time 0, and then rises. It is followed panel by panel, as a polynomial on each, and the panels
//! shrink wherever it is rough. If every F has only point masses, it is followed from step to step instead.
//! The module [`scheduled`] solves the same equations where F changes with the date.
//!
//! ```
//! use epigrowth_profile::{Cumulative, Measure};
//! use epigrowth_renewal::{Equations, Term, solve};
//!
//! /// y = 1 + ∫ y dF, which is 2e^t - 1 if F has the density 2e^(-t).
//! struct Linear;
//!
//! impl Equations for Linear {
//!     fn series(&self) -> usize {
//!         1
//!     }
//!     fn terms(&self) -> &[Term] {
//!         &[Term { kernel: 0, series: 0 }]
//!     }
//!     fn respond(&self, terms: &[f64], values: &mut [f64]) {
//!         values[0] = 1.0 + terms[0];
//!     }
//!     fn is_over(&self, values: &[f64]) -> bool {
//!         values[0] > 100.0
//!     }
//! }
//!
//! let kernel = Measure::new(&Cumulative::from_cdf(1.0, &[], |t| 1.0 - (-t).exp())?, 2.0);
//! let series = solve(&Linear, &[kernel], 1e-6)?;
//! assert!((series[0].at(3.0).value / (2.0 * 3_f64.exp() - 1.0) - 1.0).abs() < 1e-8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod collocation;
mod combination;
mod convolution;
mod cumulative_incidence;
mod lattice;
mod peak;
mod polynomial;
pub mod scheduled;

pub use cumulative_incidence::{CumulativeIncidence, Form, Height};
use epigrowth_profile::Measure;
pub use lattice::common_step_of;
pub use peak::Peak;

/// The function Φ, and the integrals that it takes.
pub trait Equations {
    /// How many series there are. Those that no term names are only results.
    fn series(&self) -> usize;

    /// Each integral.
    fn terms(&self) -> &[Term];

    /// Writes the value of each series, from that of each integral at the same time.
    fn respond(&self, terms: &[f64], values: &mut [f64]);

    /// Whether the series need be followed no further, once they have these values.
    fn is_over(&self, values: &[f64]) -> bool;
}

/// ∫ y(t - s) dF(s), by the indices of F and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    /// Index of the contact-interval cdf F that this term integrates against.
    pub kernel: usize,
    /// Index of the series y that this term integrates.
    pub series: usize,
}

/// Why the equations could not be followed to their end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SolveError {
    /// The equations go on for too long, or are rough at too many times.
    #[error("it lasts too many generations, or its delays have too many sharp corners")]
    TooLong,
    /// The equations have no continuous solution.
    #[error("so much transmission is at once that its growth has no time scale")]
    TooSudden,
}

/// The multiplications that one solution may take, which are some seconds' work.
const MAX_WORK: u64 = 6_000_000_000;

/// Follows each series until the equations are over.
///
/// On each panel, the polynomial's last terms are at most `tolerance` of its rise.
///
/// # Errors
///
/// If that would take more than some seconds, or cannot be done.
pub fn solve(
    equations: &impl Equations,
    kernels: &[Measure],
    tolerance: f64,
) -> Result<Vec<CumulativeIncidence>, SolveError> {
    match kernels.iter().map(Measure::atoms).collect::<Option<Vec<_>>>() {
        Some(atoms) => lattice::solve(equations, &atoms),
        None => collocation::solve(equations, kernels, tolerance),
    }
}

//! Roots of functions of one variable, Gauss rules, weighted choices, and convolution.
//! Nothing here refers to epidemics.
//!
//! ```
//! use std::convert::Infallible;
//!
//! use epigrowth_numerics::{Sample, Tolerance, Width, brent};
//!
//! let function = |x: f64| Ok::<_, Infallible>(x * x - 2.0);
//! let left = Sample { x: 1.0, residual: -1.0 };
//! let right = Sample { x: 2.0, residual: 2.0 };
//! let tolerance = Tolerance { residual: 0.0, width: Width::Relative(1e-15), iterations: 100 };
//! let Ok(root) = brent(function, left, right, tolerance);
//! assert!(root.converged);
//! assert!((root.best.x - 2.0_f64.sqrt()).abs() < 1e-14);
//! ```

mod choice;
mod convolution;
mod gauss_legendre;
mod quantile;
mod root;
mod scan;
mod two_points;

pub use choice::choose;
pub use convolution::convolve;
pub use gauss_legendre::{Node, gauss_legendre};
pub use quantile::{median_and_bounds, quantile};
pub use root::{Root, Sample, Tolerance, Width, bisect, brent, secant};
pub use scan::{Crossing, Precision, Scan};
pub use two_points::two_points;

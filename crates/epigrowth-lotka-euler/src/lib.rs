//! Solves the Lotka-Euler equation c K(r) = 1, where K(z) = ∫ e^(-zt) dm(t) is the Laplace
//! transform of a positive measure on t ≥ 0. Nothing here refers to epidemics.
//!
//! Whatever can be evaluated as a [`Transform`] can be [`solve`]d. [`Scaled`],
//! [`Affine`] and [`Product`] make new transforms from old ones, and [`ExponentialSum`] is the
//! vectorised sum behind those that are not closed forms.
//!
//! ```
//! use epigrowth_lotka_euler::{Abscissa, Error, FromFn, Method, Point, solve};
//!
//! // A unit mass at time 2.
//! let mut atom = FromFn::new(Abscissa::None, Method::ClosedForm, |z| Ok(Point::atom(2.0, z.value())));
//! let root = solve(&mut atom, 3.0)?.rate().unwrap();
//! assert!((root - 3.0_f64.ln() / 2.0).abs() < 1e-15);
//! # Ok::<(), Error>(())
//! ```

mod argument;
mod combinators;
mod error;
mod exponential_sum;
mod from_fn;
mod point;
mod search;
mod solver;
mod transform;
// Its widths and kernels follow the processors of the day, so they are no part of the interface.
#[doc(hidden)]
pub mod vector;

pub use argument::Argument;
pub use combinators::{Affine, Product, Scaled};
pub use error::Error;
pub use exponential_sum::{Columns, ExponentialSum, Moments};
pub use from_fn::FromFn;
pub use point::Point;
pub use solver::{NoRootError, Outcome, solve};
pub use transform::{Abscissa, Method, Transform};

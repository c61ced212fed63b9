//! Dense, banded and sparse factors, and eigenvectors, by faer. Nothing here refers to epidemics.
//!
//! Every routine takes plain slices and runs on one thread. So faer's generic code is compiled once, in this
//! crate, and no result depends on the number of threads.

mod banded;
mod eigenvector;
mod lu;
mod sparse;
mod vector;

pub use banded::{Banded, BandedCholesky};
pub use eigenvector::dominant_eigenvector;
pub use lu::Lu;
pub use sparse::{SparseCholesky, Sparsity};
pub use vector::{add_multiple, dot};

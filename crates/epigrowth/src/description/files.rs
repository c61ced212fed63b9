use std::fmt::Debug;
use std::sync::Arc;

use crate::Error;

/// Reads the files that a [`Source`](super::Source) names.
///
/// A sweep builds its model many times, so a file should be read once and then shared.
pub trait Files: Debug + Send + Sync {
    /// The times and the weights in the `file` of a `discrete` delay.
    ///
    /// # Errors
    ///
    /// If it cannot be read as two columns of numbers.
    fn point_masses(&self, path: &str) -> Result<Arc<[Vec<f64>; 2]>, Error>;
}

//! Degree distributions. Nothing here refers to time, profiles or files.
//!
//! ```
//! use epigrowth_degree::{DegreeDistribution, NegativeBinomial};
//!
//! let degrees = NegativeBinomial::from_mean_variance(3.0, 15.0)?;
//! assert_eq!(degrees.excess_degree(), 7.0);
//! # Ok::<(), epigrowth_degree::InvalidDegrees>(())
//! ```

mod distribution;
mod error;
mod final_size;
mod moments;
mod negative_binomial;
mod poisson;
mod power_law;
mod ranked;
mod regular;
mod table;

pub use distribution::{DegreeDistribution, Exposure, Probabilities};
pub use error::InvalidDegrees;
pub use final_size::{FinalSizeError, final_size};
pub use moments::DegreeMoments;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
pub use power_law::PowerLaw;
pub use ranked::{Ranked, Selection};
pub use regular::Regular;
pub use table::DegreeTable;

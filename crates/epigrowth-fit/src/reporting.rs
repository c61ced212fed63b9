//! The marks that reporting leaves on counts, which are in order of time.

mod backlog;
mod batches;
mod incomplete;
mod trend;

pub use self::backlog::backlogs;
pub use self::batches::{MAX_BATCH, evidence_of_batches, reports};
pub use self::incomplete::{Truncation, truncation};

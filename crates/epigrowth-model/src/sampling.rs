//! Solves a model from a sample of its curves, with a standard error for every result.

mod assessment;
mod by_scale;
mod checked_sample;
mod drawing;
mod extremes;
mod further;
mod generation_time;
mod host;
mod intervals;
mod kernels;
mod numbers;
mod outbreak_errors;
mod outbreaks;
mod pilot;
mod reweighted;
mod sample;
mod score;
mod settings;
mod slopes;

mod stopping;
mod tails;

pub(crate) use self::checked_sample::CheckedSample;
pub use self::checked_sample::Sampled;
pub(crate) use self::generation_time::{GenerationTime, generation_time};
pub use self::host::{Host, Job};
pub(crate) use self::intervals::intervals;
pub(crate) use self::outbreak_errors::OutbreakErrors;
pub(crate) use self::pilot::Pilot;
pub use self::settings::{Method, Sampling};

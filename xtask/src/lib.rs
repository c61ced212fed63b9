//! What the tasks share with `cargo bench`.

pub mod jobs;

/// The README, so that its Rust is compiled and run.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

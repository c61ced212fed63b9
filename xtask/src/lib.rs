//! Holds the README as a doctest, so that its Rust is compiled and run.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

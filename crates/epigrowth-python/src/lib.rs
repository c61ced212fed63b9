//! The native half of the Python package: plain values in, library calls, JSON and arrays out.
//!
//! No mathematics lives here. `python/epigrowth/_native.pyi` gives its types.

mod answer;
mod arguments;
mod call;
mod draws;
mod figure;
mod fit;
mod function;
mod interpreter;
mod model;
mod output;
mod simulate;
mod spelling;
mod sweep;
mod tree;
mod validate;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        draws::read_draws,
        figure::{render, svg},
        fit::fit,
        model::{Model, read_model},
        output::write_plot,
        simulate::{merge_runs, simulate, simulate_part},
        spelling::settings,
        sweep::{Layout, solve_rows},
        validate::validate,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

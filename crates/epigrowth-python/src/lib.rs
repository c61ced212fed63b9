//! The native half of the Python package: plain values to the dispatcher, and plain values back.
//!
//! No command is known here. `python/epigrowth/_native.pyi` gives its types.

mod callbacks;
mod model;
mod spelling;
mod value;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::model::Model;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

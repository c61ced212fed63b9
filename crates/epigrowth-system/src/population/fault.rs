use crate::error::Error;

/// What is wrong with one key of a group or a layer. The problem reads on from the key's name.
pub(super) struct Fault {
    key: &'static str,
    problem: String,
}

impl Fault {
    pub(super) fn new(key: &'static str, problem: impl Into<String>) -> Self {
        Self { key, problem: problem.into() }
    }

    pub(super) fn in_group(self, name: &str) -> Error {
        let Self { key, problem } = self;
        Error::invalid(format!("in group {name:?}, {key} {problem}")).about(["groups", name, key])
    }

    pub(super) fn in_layer(self, name: &str) -> Error {
        let Self { key, problem } = self;
        Error::invalid(format!("in layer {name:?}, {key} {problem}")).about(["layers", name, key])
    }
}

/// The number, if it is finite and 0 or more.
pub(super) fn non_negative(key: &'static str, number: f64) -> Result<f64, Fault> {
    match number {
        0.0..f64::INFINITY => Ok(number),
        _ => Err(Fault::new(key, format!("must be a finite number, 0 or more, got {number}"))),
    }
}

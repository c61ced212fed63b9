use epigrowth_model::Error;

use super::Input;

/// Some solved rows that follow one another.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(super) inputs: Vec<Input>,
    /// Row after row. NaN stands for no value, which halves the memory that a summary needs.
    pub(super) results: Vec<f64>,
    pub(super) errors: Vec<Option<Error>>,
}

/// One solved row, with the columns of its sweep's [`Layout`](super::Layout).
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    inputs: &'a [Input],
    pub(super) results: &'a [f64],
    error: Option<&'a Error>,
}

impl Batch {
    /// The batch's rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        let inputs = self.inputs.len() / self.errors.len().max(1);
        let results = self.results.len() / self.errors.len().max(1);
        self.errors.iter().enumerate().map(move |(row, error)| Row {
            inputs: &self.inputs[row * inputs..][..inputs],
            results: &self.results[row * results..][..results],
            error: error.as_ref(),
        })
    }
}

impl<'a> Row<'a> {
    /// The values of the draw and of the axes.
    pub fn inputs(self) -> &'a [Input] {
        self.inputs
    }

    /// Each result, unless it is infinite, does not exist, or the row failed.
    pub fn results(self) -> impl Iterator<Item = Option<f64>> + use<'a> {
        self.results.iter().map(|&value| finite(value))
    }

    /// Each result, with NaN for no value, and an infinite doubling time at a rate of 0.
    #[doc(hidden)]
    pub fn raw_results(self) -> &'a [f64] {
        self.results
    }

    /// Why the row failed, if it did.
    pub fn error(self) -> Option<&'a Error> {
        self.error
    }
}

pub(super) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// The value of a result, with its standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The value, unless it is infinite or does not exist.
    pub value: Option<f64>,
    /// The standard error, if the value rests on a sample that can vouch for one.
    pub standard_error: Option<f64>,
}

impl Estimate {
    pub(crate) fn new(value: Option<f64>, standard_error: Option<f64>) -> Self {
        Self { value, standard_error }
    }
}

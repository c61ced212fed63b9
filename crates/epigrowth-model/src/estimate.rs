use epigrowth_text::{DIGITS, number};

use crate::quantity::Quantity;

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
    /// A value and its standard error.
    pub fn new(value: Option<f64>, standard_error: Option<f64>) -> Self {
        Self { value, standard_error }
    }

    /// The value of a `quantity` for a report, with any standard error.
    pub fn written(self, quantity: Quantity) -> String {
        let Some(value) = self.value.map(|value| quantity.unit().written(value, DIGITS)) else {
            return number(None);
        };
        match self.standard_error.filter(|&error| Some(1e7 * error) > self.value.map(f64::abs)) {
            Some(error) => format!("{value} ± {}", quantity.unit().written(error, 2)),
            None => value,
        }
    }
}

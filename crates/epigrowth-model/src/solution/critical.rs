use std::fmt::{self, Display};

use epigrowth_text::{DIGITS, printable, significant};
use serde::Serialize;

/// The value of one key of a model at which R0 is 1, under any intervention. It displays as a sentence.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Critical {
    /// The key, such as `intervention.vaccination.coverage`.
    pub key: String,
    /// The key's critical value, unless R0 stays on one side of 1.
    pub value: Option<f64>,
    /// The nearest that R0 comes to 1, if it stays on one side.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest_r0: Option<f64>,
    /// If there is no critical value, 1 where R0 rises with the key, -1 where it falls, and 0 where it does neither.
    #[serde(skip)]
    pub r0_trend: Option<f64>,
    /// The standard error of the value, if that rests on a sample that can vouch for one.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "of_the_value")]
    pub standard_error: Option<f64>,
}

/// Writes the value's standard error in the form that every other block has its errors.
fn of_the_value<S: serde::Serializer>(
    error: &Option<f64>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map([("value", error)])
}

impl Display for Critical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = printable(&self.key);
        let Some(value) = self.value else { return write!(f, "No value of {key} brings R0 to 1.") };
        write!(f, "R0 reaches 1 at {key} = {}", significant(value, DIGITS))?;
        match self.standard_error {
            Some(error) => write!(f, " ± {}.", significant(error, 2)),
            None => f.write_str("."),
        }
    }
}

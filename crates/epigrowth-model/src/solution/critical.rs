use std::fmt::{self, Display};

use epigrowth_system::{Clock, Error};
use epigrowth_text::{DIGITS, exact, printable, significant};
use serde::{Serialize, Serializer};

use crate::output::Output;

/// The value of one key of a model at which R0 is 1 under any intervention, or another result is at its limit.
/// It displays as a sentence.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Critical {
    /// The key, such as `intervention.vaccination.coverage`.
    pub key: String,
    /// The key's critical value, unless the result stays on one side of its limit.
    pub value: Option<f64>,
    /// If the key is a time in a model with dates, the date nearest to that value at which the limit is kept.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The result and its limit, unless those are R0 and 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The nearest that R0 comes to 1, if it stays on one side.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest_r0: Option<f64>,
    /// The nearest that another result comes to its limit, if it stays on one side.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest: Option<f64>,
    /// 1 where the result rises with the key, -1 where it falls, and 0 where it does neither. For R0, this is known only
    /// if there is no critical value.
    #[serde(skip)]
    pub trend: Option<f64>,
    /// The standard error of the value, if that rests on a sample that can vouch for one.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "of_the_value")]
    pub standard_error: Option<f64>,
}

/// A result, and the most that it may be.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Limit {
    /// The result.
    #[serde(serialize_with = "by_name")]
    pub result: Output,
    /// Its limit.
    pub value: f64,
}

impl Critical {
    /// The value, or if there is none, the infinity at which it ranks: what is needed lies further along the way that brings
    /// the result to its limit.
    pub fn ranked(&self) -> f64 {
        let excess = self.nearest.or(self.nearest_r0).unwrap_or(f64::NAN)
            - self.limit.as_ref().map_or(1.0, |own| own.value);
        self.value.unwrap_or(
            excess * if self.trend > Some(0.0) { f64::NEG_INFINITY } else { f64::INFINITY },
        )
    }
}

impl Limit {
    /// Reads a limit such as `outcomes.deaths.total=20000`. A time may be a date on the `clock`.
    ///
    /// # Errors
    ///
    /// If no result has that name, or the value is not finite.
    pub fn parse(text: &str, clock: Clock) -> Result<Self, Error> {
        let fault = || {
            let example = "outcomes.admissions.peak_occupancy.people=20000";
            Error::invalid(format!(
                "a limit is a result and a finite number, as in {example}; got {text:?}"
            ))
        };
        let (result, value) = text.rsplit_once(['=', '<']).ok_or_else(fault)?;
        let value = clock.time_of(&value.replace('_', "")).ok().filter(|own| own.is_finite());
        Ok(Self {
            result: result.trim_end_matches('<').trim().parse()?,
            value: value.ok_or_else(fault)?,
        })
    }
}

fn by_name<S: Serializer>(result: &Output, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(result)
}

/// Writes the value's standard error in the form that every other block has its errors.
fn of_the_value<S: Serializer>(error: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([("value", error)])
}

impl Display for Critical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = printable(&self.key);
        let (result, limit) = match &self.limit {
            Some(limit) => (printable(&limit.result.to_string()), exact(limit.value)),
            None => ("R0".into(), "1".into()),
        };
        let Some(value) = self.value else {
            return write!(f, "No value of {key} brings {result} to {limit}.");
        };
        write!(f, "{result} reaches {limit} at {key} = {}", significant(value, DIGITS))?;
        self.standard_error
            .iter()
            .try_for_each(|&error| write!(f, " ± {}", significant(error, 2)))?;
        match (self.trend.map(|trend| trend > 0.0), &self.date) {
            (Some(true), Some(date)) => {
                write!(f, ". The latest date that keeps it below is {date}.")
            }
            (Some(false), Some(date)) => {
                write!(f, ". The earliest date that keeps it below is {date}.")
            }
            (Some(true), None) => f.write_str(", and is lower just below that."),
            (Some(false), None) => f.write_str(", and is lower just above that."),
            (None, _) => f.write_str("."),
        }
    }
}

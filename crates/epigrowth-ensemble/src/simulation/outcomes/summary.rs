//! The means over runs of each outcome's total and peaks.

use std::fmt::{self, Formatter};

use epigrowth_model::Clock;
use epigrowth_text::{DIGITS, number, printable, significant, write_table};
use serde::{Serialize, Serializer};

/// One outcome among some people. Each number is the mean of the runs' own, in people.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OutcomeSummary {
    /// The outcome's name.
    #[serde(skip)]
    pub name: String,
    /// How many have it in all.
    pub total: f64,
    /// The busiest step of a run, unless nobody has the outcome after time 0.
    pub peak: Option<PeakIncidence>,
    /// The most who are staying at once, if the outcome has a stay and anyone has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_occupancy: Option<PeakOccupancy>,
    /// The standard errors of the means, if there are several runs.
    pub standard_error: Option<OutcomeErrors>,
}

/// The highest incidence of an outcome.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeakIncidence {
    /// The middle of the busiest step, or the step itself where infections come in steps.
    pub time: f64,
    /// The people in that step, per unit of time.
    pub incidence: f64,
    /// The date of that time, if the model has a start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
}

/// The highest occupancy of an outcome.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeakOccupancy {
    /// When it is first reached.
    pub time: f64,
    /// How many are then staying.
    pub people: f64,
    /// The date of that time, if the model has a start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
}

/// The standard errors of an [`OutcomeSummary`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OutcomeErrors {
    /// The standard error of the total.
    pub total: f64,
    /// The standard errors of the peak, if several runs have one.
    pub peak: Option<PeakIncidence>,
    /// The standard errors of the peak occupancy, if several runs have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_occupancy: Option<PeakOccupancy>,
}

/// Writes outcomes as a map from their names.
pub(in crate::simulation) fn by_name<S: Serializer>(
    outcomes: &[OutcomeSummary],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(outcomes.iter().map(|outcome| (&outcome.name, outcome)))
}

/// Writes a table with a row for each outcome.
pub(in crate::simulation) fn write_outcomes(
    f: &mut Formatter<'_>,
    outcomes: &[OutcomeSummary],
    clock: Clock,
) -> fmt::Result {
    let people =
        |count: f64| if count >= 1000.0 { format!("{count:.0}") } else { number(Some(count)) };
    let when = |time: f64| {
        clock
            .date_at(time)
            .unwrap_or_else(|| format!("{} {}", clock.unit, significant(time, DIGITS)))
    };
    let row =
        |outcome: &OutcomeSummary| {
            let error = outcome
                .standard_error
                .as_ref()
                .map(|error| format!("± {}", significant(error.total, 2)));
            let mut row = vec![
                printable(&outcome.name).to_string(),
                people(outcome.total),
                error.unwrap_or_default(),
            ];
            row.extend(outcome.peak.as_ref().map_or([number(None), String::new()], |own| {
                [people(own.incidence), when(own.time)]
            }));
            row.extend(
                outcome.peak_occupancy.iter().flat_map(|own| [people(own.people), when(own.time)]),
            );
            row
        };
    let mut header = vec![
        String::new(),
        "total".into(),
        String::new(),
        format!("peak per {}", clock.unit),
        "on".into(),
    ];
    if outcomes.iter().any(|outcome| outcome.peak_occupancy.is_some()) {
        header.extend(["most at once".into(), "on".into()]);
    }
    write_table(f, &[header].into_iter().chain(outcomes.iter().map(row)).collect::<Vec<_>>())
}

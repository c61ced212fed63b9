//! The means over runs of each outcome's total and peaks.

use std::fmt::{self, Formatter};

use epigrowth_model::{Clock, Outcome};
use epigrowth_text::{DIGITS, number, printable, significant, write_table};
use serde::{Deserialize, Serialize};

use super::{Gauge, Outcomes};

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
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeakIncidence {
    /// The middle of the busiest step, or the step itself where infections come in steps.
    pub time: f64,
    /// The people in that step, per unit of time.
    pub incidence: f64,
}

/// The highest occupancy of an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeakOccupancy {
    /// When it is first reached.
    pub time: f64,
    /// How many are then staying.
    pub people: f64,
}

/// The standard errors of an [`OutcomeSummary`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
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

/// Sums over some runs, for each series. They are whole numbers, so that their order changes nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(in crate::simulation) struct Sums(Vec<[Moments; 5]>);

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Moments {
    count: u64,
    sum: u128,
    squares: u128,
}

/// The time of a peak occupancy is summed in so many parts of a step.
const TICKS: f64 = 1024.0;
/// No value above this is summed, so that a million squares cannot overflow.
const MAX_VALUE: f64 = 1e16;

impl Sums {
    /// The sums over one run.
    pub(in crate::simulation) fn of(gauges: &[Gauge], outcomes: &Outcomes) -> Self {
        let of_series = |&Gauge { total, busiest, fullest, .. }: &Gauge| {
            let values = [
                Some(total as f64),
                (busiest.1 > 0).then_some(busiest.0),
                Some(busiest.1 as f64),
                (fullest.1 > 0).then_some(fullest.0 / outcomes.step * TICKS),
                Some(fullest.1 as f64),
            ];
            values.map(|value| {
                value.filter(|&value| value <= MAX_VALUE).map(Moments::of).unwrap_or_default()
            })
        };
        Self(gauges.iter().map(of_series).collect())
    }

    pub(in crate::simulation) fn add(&mut self, Self(other): &Self) {
        self.0.resize(self.0.len().max(other.len()), Default::default());
        for (own, more) in self.0.as_flattened_mut().iter_mut().zip(other.as_flattened()) {
            own.count += more.count;
            own.sum += more.sum;
            own.squares += more.squares;
        }
    }

    /// The infections and each outcome, in the group with this index or among everyone. With no runs there are none.
    pub(in crate::simulation) fn summaries(
        &self,
        outcomes: &Outcomes,
        group: Option<usize>,
    ) -> Vec<OutcomeSummary> {
        let step = outcomes.step;
        let middle_of_infections = if outcomes.is_on_lattice { 0.0 } else { 0.5 };
        let drawn = outcomes.drawn.iter().map(|own| (own.name.as_str(), 0.5, own.stay.is_some()));
        let kinds = [(Outcome::INFECTIONS, middle_of_infections, false)].into_iter().chain(drawn);
        let series =
            self.0.iter().skip(group.map_or(0, |group| 1 + group)).step_by(1 + outcomes.groups);
        let summary = |((name, middle, has_stay), &[total, busiest, count, fullest, people]): (
            (&str, f64, bool),
            &[Moments; 5],
        )| {
            let peak = |of: fn(Moments) -> Option<f64>, shift: f64| {
                Some(PeakIncidence {
                    time: (of(busiest)? + shift) * step,
                    incidence: of(count)? / step,
                })
            };
            let occupancy = |of: fn(Moments) -> Option<f64>| {
                Some(PeakOccupancy { time: of(fullest)? / TICKS * step, people: of(people)? })
                    .filter(|_| has_stay)
            };
            let errors = |total| OutcomeErrors {
                total,
                peak: peak(Moments::error, 0.0),
                peak_occupancy: occupancy(Moments::error),
            };
            Some(OutcomeSummary {
                name: name.to_owned(),
                total: total.mean()?,
                peak: peak(Moments::mean, middle),
                peak_occupancy: occupancy(Moments::mean),
                standard_error: total.error().map(errors),
            })
        };
        kinds.zip(series).filter_map(summary).collect()
    }
}

impl Moments {
    fn of(value: f64) -> Self {
        let value = value.round() as u128;
        Self { count: 1, sum: value, squares: value * value }
    }

    fn mean(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum as f64 / self.count as f64)
    }

    fn error(self) -> Option<f64> {
        let count = self.count as f64;
        let spread = self.squares as f64 / count - self.mean()?.powi(2);
        (count > 1.0).then(|| (spread.max(0.0) / (count - 1.0)).sqrt())
    }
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
    let row = |outcome: &OutcomeSummary| {
        let error =
            outcome.standard_error.map(|error| format!("± {}", significant(error.total, 2)));
        let mut row = vec![
            printable(&outcome.name).to_string(),
            people(outcome.total),
            error.unwrap_or_default(),
        ];
        row.extend(
            outcome.peak.map_or([number(None), String::new()], |own| {
                [people(own.incidence), when(own.time)]
            }),
        );
        row.extend(
            outcome.peak_occupancy.into_iter().flat_map(|own| [people(own.people), when(own.time)]),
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

//! Sums over runs, from which the means of the outcomes and their errors follow.

use epigrowth_model::{Outcome, System};
use serde::{Deserialize, Serialize};

use super::{Gauge, OutcomeErrors, OutcomeSummary, Outcomes, PeakIncidence, PeakOccupancy};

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

    /// The infections and each outcome of a `system`, in the group with this index or among everyone.
    /// With no runs there are none.
    pub(in crate::simulation) fn summaries(
        &self,
        outcomes: &Outcomes,
        system: &System,
        group: Option<usize>,
    ) -> Vec<OutcomeSummary> {
        let step = outcomes.step;
        let summary = |((name, middle, has_stay), &series): ((&str, f64, bool), &[Moments; 5])| {
            let [total, busiest, count, fullest, people] = series;
            let peak = |of: fn(Moments) -> Option<f64>, shift: f64| {
                Some(PeakIncidence {
                    time: (of(busiest)? + shift) * step,
                    incidence: of(count)? / step,
                    date: None,
                })
            };
            let occupancy = |of: fn(Moments) -> Option<f64>| {
                Some(PeakOccupancy {
                    time: of(fullest)? / TICKS * step,
                    people: of(people)?,
                    date: None,
                })
                .filter(|_| has_stay)
            };
            let errors = |total| OutcomeErrors {
                total,
                peak: peak(Moments::error, 0.0),
                peak_occupancy: occupancy(Moments::error),
            };
            let date = |time| system.clock().date_at(time);
            Some(OutcomeSummary {
                name: name.to_owned(),
                total: total.mean()?,
                peak: peak(Moments::mean, middle)
                    .map(|own| PeakIncidence { date: date(own.time), ..own }),
                peak_occupancy: occupancy(Moments::mean)
                    .map(|own| PeakOccupancy { date: date(own.time), ..own }),
                standard_error: total.error().map(errors),
            })
        };
        let infections =
            (Outcome::INFECTIONS, if outcomes.is_on_lattice { 0.0 } else { 0.5 }, false);
        let drawn = outcomes.drawn.iter().map(|own| (own.name.as_str(), 0.5, own.stay.is_some()));
        let series =
            self.0.iter().skip(group.map_or(0, |group| 1 + group)).step_by(1 + outcomes.groups);
        [infections].into_iter().chain(drawn).zip(series).filter_map(summary).collect()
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

//! What can be counted of an epidemic, at given times.

use std::fmt::{self, Display};

use epigrowth_profile::Measure;
use epigrowth_renewal::CumulativeIncidence;
use epigrowth_system::{Error, System};
use serde::{Deserialize, Serialize};

use crate::EpidemicCurve;
use crate::outcome::{named, too_rough};

/// An outcome among some people. It displays as in `admissions.65+.occupancy`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Observable {
    /// The name of the outcome, which may be `infections`.
    pub outcome: String,
    /// The name of the group, unless it is among everyone.
    pub group: Option<String>,
    /// Whether it is the people who are in their stay, and not all who have had the outcome.
    pub is_occupancy: bool,
}

impl EpidemicCurve {
    /// How many people an `observable` has at each of some `times`, in the `system` whose curve this is. Before time 0 it has none.
    ///
    /// # Errors
    ///
    /// If the system has no such outcome or no population, or the delays are too rough to follow.
    pub fn observe(
        &self,
        system: &System,
        observable: &Observable,
        times: &[f64],
    ) -> Result<Vec<f64>, Error> {
        let outcome = named(system, &observable.outcome)?;
        let parts = self.bound_for(system, outcome)?.into_iter().enumerate();
        let is_counted = |index: usize| {
            observable.group.as_ref().is_none_or(|group| *group == self.groups[index].0)
        };
        let parts = parts
            .filter(|&(index, _)| is_counted(index))
            .map(|(_, (weight, wave))| (weight, &wave.cumulative));
        let infected = CumulativeIncidence::weighted_sum(&parts.collect::<Vec<_>>());
        let Some(outcome) = outcome else {
            return Ok(times
                .iter()
                .map(|&time| if time < 0.0 { 0.0 } else { infected.at(time).value })
                .collect());
        };
        let to_arrival =
            outcome.delay.cumulative().map_err(|cause| too_rough(&outcome.name, &cause))?;
        let mut people = infected.delayed_at(&Measure::new(&to_arrival, 1.0), times);
        if let Some(stay) = outcome.stay.as_ref().filter(|_| observable.is_occupancy) {
            let to_departure = stay.cumulative().and_then(|stay| to_arrival.followed_by(&stay));
            let to_departure = to_departure.map_err(|cause| too_rough(&outcome.name, &cause))?;
            let departed = infected.delayed_at(&Measure::new(&to_departure, 1.0), times);
            people.iter_mut().zip(departed).for_each(|(people, departed)| *people -= departed);
        }
        Ok(people)
    }
}

impl Display for Observable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.outcome)?;
        self.group
            .iter()
            .map(String::as_str)
            .chain(self.is_occupancy.then_some("occupancy"))
            .try_for_each(|part| write!(f, ".{part}"))
    }
}

//! What follows infection, drawn for each case: its counts over time, its total and its peaks.

mod ledger;
mod summary;
mod sums;

use epigrowth_model::{Error, Outcome, System};
use epigrowth_profile::Delay;

pub(super) use self::ledger::{Gauge, Ledger};
pub use self::summary::{OutcomeErrors, OutcomeSummary, PeakIncidence, PeakOccupancy};
pub(super) use self::summary::{by_name as by_outcome, write_outcomes};
pub(super) use self::sums::Sums;

/// A model's outcomes, as its runs draw them.
///
/// Results are in series: for the infections and then for each outcome, one for everyone and one for each group.
pub(super) struct Outcomes {
    drawn: Vec<Drawn>,
    groups: usize,
    has_imports: bool,
    /// Whether the summary has them, as it does where the model is in people.
    pub(super) is_summarised: bool,
    /// The length of the steps, from time 0, of which the busiest is a peak.
    pub(super) step: f64,
    /// Whether infections come only at the starts of those steps.
    is_on_lattice: bool,
}

struct Drawn {
    name: String,
    /// One for each group, or for everyone.
    probabilities: Vec<f64>,
    delay: Delay,
    stay: Option<Delay>,
    /// The index of its first among the further columns of a run's counts.
    first_column: usize,
}

/// Peaks are counted by the unit of time if a quarter of a generation lasts about so many.
const ABOUT_ONE: std::ops::RangeInclusive<f64> = 0.25..=8.0;

impl Outcomes {
    /// `natural_step` is about a quarter of a generation, or the step of any lattice that infections lie on.
    pub(super) fn of(
        system: &System,
        natural_step: f64,
        is_on_lattice: bool,
    ) -> Result<Self, Error> {
        let calendar = system.calendar();
        let groups = system.population.groups().len();
        let has_imports = calendar.imports.is_some();
        let mut next_column = usize::from(has_imports) + groups;
        let drawn = |outcome: &Outcome| {
            let first_column = next_column;
            next_column += (1 + groups) * (1 + usize::from(outcome.stay.is_some()));
            Ok(Drawn {
                name: outcome.name.clone(),
                probabilities: outcome.probabilities(system)?,
                delay: outcome.delay.clone(),
                stay: outcome.stay.clone(),
                first_column,
            })
        };
        Ok(Self {
            drawn: calendar.outcomes.iter().map(drawn).collect::<Result<_, Error>>()?,
            groups,
            has_imports,
            is_summarised: calendar.people.is_some() || !calendar.outcomes.is_empty(),
            step: if ABOUT_ONE.contains(&natural_step) && !is_on_lattice {
                1.0
            } else {
                natural_step
            },
            is_on_lattice,
        })
    }

    /// For each of the further [`columns`], whether it is an occupancy.
    pub(super) fn occupancies(&self) -> Vec<bool> {
        let mut kinds = vec![false; usize::from(self.has_imports) + self.groups];
        for outcome in &self.drawn {
            kinds.extend([false, true][..outcome.columns_in_a_series()].repeat(1 + self.groups));
        }
        kinds
    }
}

impl Drawn {
    fn columns_in_a_series(&self) -> usize {
        1 + usize::from(self.stay.is_some())
    }
}

/// The names of the columns that follow the infections in a run's counts.
pub(super) fn columns(system: &System) -> Vec<String> {
    let calendar = system.calendar();
    let groups = || system.population.groups().iter().map(|group| format!("groups.{group}."));
    let mut names = Vec::from_iter(calendar.imports.map(|_| "imports".to_owned()));
    names.extend(groups().map(|group| group + "count"));
    for Outcome { name, stay, .. } in &calendar.outcomes {
        for group in [String::new()].into_iter().chain(groups()) {
            names.push(format!("{group}outcomes.{name}.count"));
            names.extend(stay.as_ref().map(|_| format!("{group}outcomes.{name}.occupancy")));
        }
    }
    names
}

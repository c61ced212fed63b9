//! What a model has that can be counted, and the names that it goes by.

use epigrowth_counts::{Counted, Counts};
use epigrowth_model::{Error, Observable, Outcome};
use epigrowth_scenario::description::Description;
use epigrowth_text::{list, suggestion};

/// The outcomes and the groups of a model.
#[derive(Clone, Debug)]
pub struct Observables {
    /// The name of each outcome, and whether it has a stay.
    outcomes: Vec<(String, bool)>,
    groups: Vec<String>,
}

/// What a column counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Observation {
    /// The outcome, the people, and whether it is an occupancy.
    pub observable: Observable,
    /// Whether it is new cases or totals, if its name says so.
    pub counted: Option<Counted>,
}

/// Counts of one observable.
#[derive(Clone, Debug)]
pub struct Series {
    /// What they count.
    pub observable: Observable,
    /// The counts.
    pub counts: Counts,
    /// The first and the last time to use, on the counts' own clock.
    pub window: [Option<f64>; 2],
}

const OCCUPANCY: &str = "occupancy";
/// What may end a name.
const ENDINGS: [(&str, Option<Counted>); 5] = [
    ("", None),
    (OCCUPANCY, Some(Counted::New)),
    ("cumulative", Some(Counted::Cumulative)),
    ("new", Some(Counted::New)),
    ("count", Some(Counted::New)),
];

impl Observables {
    /// Those of a model.
    ///
    /// # Errors
    ///
    /// If it cannot be built.
    pub fn of(description: &Description) -> Result<Self, Error> {
        let model = description.build()?;
        let own = model
            .system()
            .calendar()
            .outcomes
            .iter()
            .map(|own| (own.name.clone(), own.stay.is_some()));
        Ok(Self {
            outcomes: own.chain([(Outcome::INFECTIONS.into(), false)]).collect(),
            groups: model.system().population.groups().to_vec(),
        })
    }

    /// What a name such as `deaths`, `deaths.65+.cumulative` or `admissions.occupancy` stands for, if anything.
    ///
    /// Letter case and punctuation do not matter, and the headers that `simulate` writes serve too.
    pub fn find(&self, name: &str) -> Option<Observation> {
        let wanted = words(name);
        self.names().find(|(own, _)| words(own) == wanted).map(|(_, observation)| observation)
    }

    /// As [`find`](Self::find), for a name that must stand for something.
    ///
    /// # Errors
    ///
    /// If it does not.
    pub fn require(&self, name: &str) -> Result<Observation, Error> {
        self.find(name).ok_or_else(|| {
            let without_stay = name.strip_suffix(OCCUPANCY).and_then(|rest| self.find(rest));
            Error::invalid(match without_stay {
                Some(own) => format!(
                    "{:?} has no stay, and so no occupancy; give that outcome a stay",
                    own.observable.outcome
                ),
                None => format!(
                    "{name:?} matches no outcome{}; {}",
                    self.suggestion(name, &[]),
                    self.listed()
                ),
            })
        })
    }

    /// All the `counts`, as those of the observable with this name.
    ///
    /// # Errors
    ///
    /// If the model has none such.
    pub fn series(&self, name: &str, counts: Counts) -> Result<Series, Error> {
        Ok(Series { observable: self.require(name)?.observable, counts, window: [None; 2] })
    }

    /// The names of the model's groups.
    pub fn groups(&self) -> &[String] {
        &self.groups
    }

    /// A hint at the name that a misspelt one was meant for, apart from those of the outcomes that are `taken`, or else nothing.
    pub fn suggestion(&self, name: &str, taken: &[&str]) -> String {
        let is_plain = |(own, found): &(String, Observation)| {
            !taken.contains(&&*found.observable.outcome) && {
                !own.starts_with("outcomes.") && !own.starts_with("groups.")
            }
        };
        let names: Vec<String> = self.names().filter(is_plain).map(|(own, _)| own).collect();
        suggestion(name, names.iter().map(String::as_str))
    }

    /// The outcomes and any groups, in words.
    pub fn listed(&self) -> String {
        let outcomes = list(self.outcomes.iter().map(|(name, _)| name), "and");
        match self.groups.first() {
            Some(group) => format!("the model has {outcomes}, and groups such as {group:?}"),
            None => format!("the model has {outcomes}"),
        }
    }

    fn names(&self) -> impl Iterator<Item = (String, Observation)> {
        let people = || [None].into_iter().chain(self.groups.iter().map(Some));
        let pairs =
            people().flat_map(|group| self.outcomes.iter().map(move |outcome| (outcome, group)));
        pairs.flat_map(|((outcome, has_stay), group)| {
            let stems = match group {
                Some(group) => {
                    [format!("{outcome}.{group}"), format!("groups.{group}.outcomes.{outcome}")]
                }
                None => [outcome.clone(), format!("outcomes.{outcome}")],
            };
            let endings =
                ENDINGS.into_iter().filter(|(ending, _)| *has_stay || *ending != OCCUPANCY);
            endings.flat_map(move |(ending, counted)| {
                let observable = Observable {
                    outcome: outcome.clone(),
                    group: group.cloned(),
                    is_occupancy: ending == OCCUPANCY,
                };
                let dot = if ending.is_empty() { "" } else { "." };
                stems.clone().map(|stem| {
                    (
                        format!("{stem}{dot}{ending}"),
                        Observation { observable: observable.clone(), counted },
                    )
                })
            })
        })
    }
}

fn words(name: &str) -> Vec<String> {
    name.split(['.', '_', '-', ' '])
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

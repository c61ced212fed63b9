//! A model in calendar time: its people, its dates, its first cases, its schedule and its outcomes.

mod clock;
mod measure;
mod timeline;

use epigrowth_profile::Delay;
use epigrowth_schedule::Imports;
use epigrowth_text::exact;

pub use self::clock::Clock;
pub use self::measure::{DatedMeasure, StrengthSeries};
use crate::error::Error;
use crate::intervention::fault;
use crate::per_group::PerGroup;
use crate::system::System;

/// All that ties a model to real people and real dates. The default has none of it.
#[derive(Clone, Debug, Default)]
pub struct Calendar {
    /// The number of people.
    pub people: Option<f64>,
    /// The date of time 0, as the days since 1970 began.
    pub start: Option<f64>,
    /// Who is infected at time 0. With none, that is nobody if there are imports.
    pub initial: Option<Initial>,
    /// Infections from outside.
    pub imports: Option<Imports>,
    /// The measures that begin and end on dates.
    pub schedule: Vec<DatedMeasure>,
    /// What follows infection, such as admissions and deaths.
    pub outcomes: Vec<Outcome>,
}

/// The first cases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Initial {
    /// A share of everyone.
    Share(f64),
    /// A number of people.
    People(f64),
}

/// Something that befalls a share of cases, some time after their infection.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The outcome's name in results.
    pub name: String,
    /// The share of each group's cases who have it.
    pub probability: PerGroup,
    /// The time from infection to it.
    pub delay: Delay,
    /// How long it then lasts, as a stay in hospital does.
    pub stay: Option<Delay>,
    /// How many people there is room for: at once if it has a stay, and otherwise in a unit of time. A plot draws this.
    pub capacity: Option<f64>,
}

/// A year of daily strengths is one entry, so few models need a tenth of these.
const MAX_ENTRIES: usize = 10_000;
const MAX_OUTCOMES: usize = 50;

impl Outcome {
    /// The name of the outcome that every case has at once.
    pub const INFECTIONS: &str = "infections";

    /// The probability for each named group of a system, or for everyone.
    ///
    /// # Errors
    ///
    /// If one is out of range, or names no group.
    pub fn probabilities(&self, system: &System) -> Result<Vec<f64>, Error> {
        self.probability.among(&system.population, &["outcomes", &self.name, "probability"])
    }
}

impl System {
    /// The system's calendar, which is empty if it was given none.
    pub fn calendar(&self) -> &Calendar {
        static EMPTY: Calendar = Calendar {
            people: None,
            start: None,
            initial: None,
            imports: None,
            schedule: Vec::new(),
            outcomes: Vec::new(),
        };
        self.calendar.as_deref().unwrap_or(&EMPTY)
    }

    /// What turns the system's times into dates and back.
    pub fn clock(&self) -> Clock {
        Clock { start: self.calendar().start, unit: self.time_unit }
    }

    /// The system with no schedule. It keeps its imports.
    #[must_use]
    pub fn without_schedule(&self) -> Self {
        let calendar = Calendar { schedule: Vec::new(), ..self.calendar().clone() };
        Self { calendar: Some(calendar.into()), ..self.clone() }
    }

    /// Checks that the calendar makes sense, and fits the groups, the layers and the profile.
    ///
    /// # Errors
    ///
    /// At the first number that is out of range, or name that the system lacks.
    pub fn check_calendar(&self) -> Result<(), Error> {
        let Calendar { people, initial, imports, schedule, outcomes, .. } = self.calendar();
        if let Some(people) = people.filter(|people| !(1.0..=1e13).contains(people)) {
            return Err(fault(
                &["population"],
                format!("must be a number of people, from 1 to 1e13; got {}", exact(people)),
            ));
        }
        match *initial {
            Some(Initial::Share(share)) if !(0.0..1.0).contains(&share) => {
                return Err(fault(
                    &["initial", "share"],
                    format!("must be 0 or more and below 1, such as 1e-4; got {share}"),
                ));
            }
            Some(Initial::People(count))
                if !(0.0..people.unwrap_or(f64::INFINITY)).contains(&count) =>
            {
                return Err(fault(
                    &["initial", "people"],
                    format!("must be 0 or more, and fewer than the population; got {count}"),
                ));
            }
            _ => {}
        }
        if let Some(Imports { period, rate }) = *imports {
            self.clock().check(period, &["imports"])?;
            if !(0.0..=1e13).contains(&rate) {
                return Err(fault(
                    &["imports", "rate"],
                    format!(
                        "must be a number of people per {}, 0 or more; got {rate}",
                        self.time_unit
                    ),
                ));
            }
        }
        check_names("schedule", schedule.iter().map(|own| &*own.name), MAX_ENTRIES)?;
        check_names("outcomes", outcomes.iter().map(|own| &*own.name), MAX_OUTCOMES)?;
        for outcome in outcomes {
            if outcome.name == Outcome::INFECTIONS || outcome.name.contains('.') {
                let problem = r#"may not be "infections", which every model has, nor have a dot in it; rename it"#;
                return Err(fault(&["outcomes", &outcome.name, "name"], problem));
            }
            if let Some(capacity) = outcome.capacity.filter(|own| !(0.0..=1e13).contains(own)) {
                let problem = format!("must be a number of people, 0 or more; got {capacity}");
                return Err(fault(&["outcomes", &outcome.name, "capacity"], problem));
            }
            outcome.probabilities(self)?;
        }
        self.timeline().map(drop)
    }
}

impl Calendar {
    /// The number of people, for a model that gives something in people.
    ///
    /// # Errors
    ///
    /// If it has no population, but has first cases in people, imports or outcomes.
    pub fn require_people(&self) -> Result<Option<f64>, Error> {
        let needs: [(bool, &[&str]); 3] = [
            (matches!(self.initial, Some(Initial::People(_))), &["initial", "people"]),
            (self.imports.is_some(), &["imports", "rate"]),
            (!self.outcomes.is_empty(), &["outcomes"]),
        ];
        match needs.into_iter().find(|&(is_needed, _)| is_needed && self.people.is_none()) {
            Some((_, path)) => Err(fault(path, "is in people, and the model has no population; add one at the top, such as population = 5_000_000").structural()),
            None => Ok(self.people),
        }
    }
}

fn check_names<'a>(
    key: &str,
    names: impl Iterator<Item = &'a str>,
    limit: usize,
) -> Result<(), Error> {
    let mut names: Vec<&str> = names.collect();
    if names.len() > limit {
        let remedy = if key == "schedule" {
            "give strengths that change often as one entry with a file"
        } else {
            "keep fewer"
        };
        return Err(fault(
            &[key],
            format!("may have {limit} entries, and has {}; {remedy}", names.len()),
        ));
    }
    names.sort_unstable();
    match names.array_windows().find(|[one, next]| one == next) {
        Some([name, _]) => {
            Err(Error::invalid(format!("two entries of {key} are named {name:?}; rename one"))
                .about([key, name, "name"]))
        }
        None => Ok(()),
    }
}

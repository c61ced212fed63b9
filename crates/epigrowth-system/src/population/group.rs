use std::sync::Arc;

use epigrowth_branching as branching;

use super::census::Census;
use super::fault::{Fault, non_negative};
use crate::ages::AgeBand;
use crate::error::Error;

/// People who are alike, such as those of one age.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct Group {
    /// The group's name in results.
    pub name: String,
    /// The size of the group, on any scale, if that was given. If not, it is 1.
    pub size: Option<f64>,
    /// What the hazard of every contact with one of them is multiplied by.
    pub susceptibility: f64,
    /// What the hazard of every contact that one of them makes is multiplied by.
    pub infectivity: f64,
    /// The census that the group was summed from, and its own ages, if it was.
    pub(super) regrouped: Option<(Arc<Census>, AgeBand)>,
}

impl Group {
    /// A group whose three numbers are all 1.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            size: None,
            susceptibility: 1.0,
            infectivity: 1.0,
            regrouped: None,
        }
    }

    /// Sets the group's size.
    pub fn size(self, size: f64) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Sets the group's susceptibility.
    pub fn susceptibility(self, susceptibility: f64) -> Self {
        Self { susceptibility, ..self }
    }

    /// Sets the group's infectivity.
    pub fn infectivity(self, infectivity: f64) -> Self {
        Self { infectivity, ..self }
    }

    pub(super) fn people(&self) -> f64 {
        self.size.unwrap_or(1.0)
    }

    fn numbers(&self) -> Result<branching::Group, Fault> {
        if !(1e-100..1e100).contains(&self.people()) {
            let problem = format!(
                "must be a finite number above 0, got {}; leave out a group of nobody",
                self.people()
            );
            return Err(Fault::new("size", problem));
        }
        Ok(branching::Group {
            size: self.people(),
            susceptibility: non_negative("susceptibility", self.susceptibility)?,
            infectivity: non_negative("infectivity", self.infectivity)?,
        })
    }
}

pub(super) fn checked(groups: &[Group]) -> Result<Vec<branching::Group>, Error> {
    groups
        .iter()
        .map(|group| group.numbers().map_err(|fault| fault.in_group(&group.name)))
        .collect()
}

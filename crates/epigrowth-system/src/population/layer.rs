use std::sync::Arc;

use epigrowth_branching::{self as branching, Cliques};
use epigrowth_degree::Regular;
use epigrowth_profile::Contacts;

use super::fault::{Fault, non_negative};
use super::{Group, Makeup, Matrix, Pattern};
use crate::network::Network;
use crate::note::{Code, Note};

/// One way of meeting people, such as at work.
#[derive(Clone, Debug)]
#[must_use]
pub struct Layer {
    pub(super) name: String,
    kind: Kind,
    turnover: f64,
    strength: f64,
    pub(super) attack_rate: Option<f64>,
}

#[derive(Clone, Debug)]
enum Kind {
    Pairs(Contacts, Pattern),
    Households(Makeup),
    Cliques(Makeup, Network),
}

impl Layer {
    /// Contacts that last, so that only the first along each infects.
    pub fn edges(name: impl Into<String>, pattern: Pattern) -> Self {
        Self::new(name, Kind::Pairs(Contacts::First, pattern))
    }

    /// Contacts that are each with a new person. Degrees are then a person's activity.
    pub fn casual(name: impl Into<String>, pattern: Pattern) -> Self {
        Self::new(name, Kind::Pairs(Contacts::All, pattern))
    }

    /// Everyone is in exactly one household, and has an edge to each of its other members.
    pub fn households(name: impl Into<String>, makeup: Makeup) -> Self {
        Self::new(name, Kind::Households(makeup))
    }

    /// Classes, teams or triangles. How many of them a person is in has the distribution `memberships`.
    pub fn cliques(
        name: impl Into<String>,
        makeup: Makeup,
        memberships: impl Into<Network>,
    ) -> Self {
        Self::new(name, Kind::Cliques(makeup, memberships.into()))
    }

    fn new(name: impl Into<String>, kind: Kind) -> Self {
        Self { name: name.into(), kind, turnover: 0.0, strength: 1.0, attack_rate: None }
    }

    /// Lets each edge end at this rate, when each of its ends at once takes a new partner.
    ///
    /// The rate is in real time, so no calibrated time scale stretches it.
    pub fn turnover(self, turnover: f64) -> Self {
        Self { turnover, ..self }
    }

    /// Multiplies the profile on this layer.
    pub fn strength(self, strength: f64) -> Self {
        Self { strength, attack_rate: None, ..self }
    }

    /// Sets the layer's strength so that a case infects this share of its contacts there. Calibration then leaves it
    /// alone.
    ///
    /// In a clique, that counts those who are infected by way of other members.
    pub fn secondary_attack_rate(self, chance: f64) -> Self {
        Self { strength: 1.0, attack_rate: Some(chance), ..self }
    }

    pub(super) fn is_households(&self) -> bool {
        matches!(self.kind, Kind::Households(_))
    }

    /// The matrix of the layer's contacts, if it has one.
    pub(super) fn contact_matrix(&self) -> Option<&Matrix> {
        match &self.kind {
            Kind::Pairs(_, pattern) => pattern.contact_matrix(),
            Kind::Households(makeup) | Kind::Cliques(makeup, _) => makeup.contacts.as_ref(),
        }
    }

    pub(super) fn makeup(&self) -> Option<&Makeup> {
        match &self.kind {
            Kind::Pairs(..) => None,
            Kind::Households(makeup) | Kind::Cliques(makeup, _) => Some(makeup),
        }
    }

    /// The layer's numbers among these groups, which have these `numbers`. Any note on how they were made is added to
    /// `notes`.
    pub(super) fn among(
        &self,
        groups: &[Group],
        numbers: &[branching::Group],
        notes: &mut Vec<Note>,
    ) -> Result<branching::Layer, Fault> {
        let turnover = self.checked_turnover()?;
        self.check_attack_rate()?;
        let pairs = |contacts, pattern: &Pattern, notes: &mut Vec<Note>| {
            let (stubs, mixing) = pattern.among(groups, &self.name, notes)?;
            Ok(branching::Layer {
                turnover,
                strength: non_negative("strength", self.strength)?,
                is_pinned: self.attack_rate.is_some(),
                ..branching::Layer::pairs(contacts, stubs, mixing)
            })
        };
        let (makeup, memberships) = match &self.kind {
            Kind::Pairs(contacts, pattern) => return pairs(*contacts, pattern, notes),
            Kind::Households(makeup) => (makeup, Pattern::degrees(Regular::ONE)),
            Kind::Cliques(makeup, memberships) => (makeup, Pattern::degrees(memberships.clone())),
        };
        let cliques =
            Cliques::new(numbers, makeup.among(groups, &self.name, notes)?).map_err(|cause| {
                let remedy =
                    "give fewer different susceptibilities and infectivities, or smaller cliques";
                Fault::new(makeup.key(), format!("cannot be solved: {cause}; {remedy}"))
            })?;
        if groups.len() > 1 && !makeup.has_compositions() && makeup.contacts.is_none() {
            notes.push(independent_members(&self.name, self.is_households()));
        }
        let places = pairs(Contacts::First, &memberships, notes)?;
        Ok(branching::Layer {
            mixing: cliques.mixing().into(),
            cliques: Some(Arc::new(cliques)),
            ..places
        })
    }

    fn checked_turnover(&self) -> Result<f64, Fault> {
        let problem = match non_negative("turnover", self.turnover)? {
            0.0 => return Ok(0.0),
            _ if !matches!(self.kind, Kind::Pairs(Contacts::First, _)) => {
                "is for a layer of kind \"edges\"; change the kind, or leave it out"
            }
            rate @ 1e-100..1e100 => return Ok(rate),
            _ => "must be 0, or lie between 1e-100 and 1e100",
        };
        Err(Fault::new("turnover", problem))
    }

    fn check_attack_rate(&self) -> Result<(), Fault> {
        let problem = match self.attack_rate {
            Some(_) if matches!(self.kind, Kind::Pairs(Contacts::All, _)) => {
                "is for contacts that last, and casual ones do not; give a strength".into()
            }
            Some(_) if self.turnover > 0.0 => {
                "is for contacts that last, and with turnover they do not; give a strength".into()
            }
            None | Some(0.0..1.0) => return Ok(()),
            Some(chance) => {
                format!("must be 0 or more and below 1, such as 0.25 for 25%; got {chance}")
            }
        };
        Err(Fault::new("secondary_attack_rate", problem))
    }
}

fn independent_members(layer: &str, is_households: bool) -> Note {
    let remedy = if is_households {
        " To say who lives with whom, give compositions, or a matrix of contacts at home."
    } else {
        ""
    };
    let message = format!(
        "Layer {layer:?} has only sizes, so the members of each clique are drawn independently from the groups.{remedy}"
    );
    Note::new(Code::IndependentMembers, message)
}

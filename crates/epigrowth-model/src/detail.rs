//! The results of each group and each layer.

use std::fmt::{self, Display};
use std::str::FromStr;

use epigrowth_system::{Error, Population};
use epigrowth_text::{list, suggestion};

use crate::quantity::Unit;
use crate::solver::Solver;

/// One result of one group or layer. It parses from its name, such as `groups.child.final_size`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Detail {
    pub(crate) kind: Kind,
    /// The name of the group or the layer.
    pub(crate) name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    GroupShare,
    FinalSize,
    OutbreakProbability,
    LayerShare,
    AttackRate,
    HouseholdR0,
}

/// What a [`Solution`](crate::Solution) has for one group.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupSolution {
    /// The group's name.
    pub name: String,
    /// The group's share of the population.
    pub size: f64,
    /// The group's share of the early infections.
    pub share: Option<f64>,
    /// The share of the group that a large outbreak infects.
    pub final_size: Option<f64>,
    /// The chance that one case in it starts a large outbreak.
    pub outbreak_probability: Option<f64>,
}

/// What a [`Solution`](crate::Solution) has for one layer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayerSolution {
    /// The layer's name.
    pub name: String,
    /// The layer's share of the early infections.
    pub share: Option<f64>,
    /// The share of a case's contacts there whom it infects, directly or not. A casual layer has none.
    pub secondary_attack_rate: Option<f64>,
    /// For households, how many others one household infects.
    pub household_r0: Option<f64>,
}

impl Kind {
    pub(crate) const OF_GROUPS: [Self; 3] =
        [Self::GroupShare, Self::FinalSize, Self::OutbreakProbability];
    pub(crate) const OF_LAYERS: [Self; 3] = [Self::LayerShare, Self::AttackRate, Self::HouseholdR0];

    pub(crate) fn of(self, name: &str) -> Detail {
        Detail { kind: self, name: name.into() }
    }

    fn table(self) -> &'static str {
        if Self::OF_GROUPS.contains(&self) { "groups" } else { "layers" }
    }

    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::GroupShare | Self::LayerShare => "share",
            Self::FinalSize => "final_size",
            Self::OutbreakProbability => "outbreak_probability",
            Self::AttackRate => "secondary_attack_rate",
            Self::HouseholdR0 => "household_r0",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::GroupShare | Self::LayerShare => "early infections",
            Self::FinalSize => "final size",
            Self::OutbreakProbability => "outbreak probability",
            Self::AttackRate => "secondary attack rate",
            Self::HouseholdR0 => "household R0",
        }
    }

    pub(crate) fn unit(self) -> Unit {
        if self == Self::HouseholdR0 { Unit::Plain } else { Unit::Share }
    }
}

impl Detail {
    /// Every one that a population has: those of each group in turn, and then of each layer.
    pub fn all(population: &Population) -> Vec<Self> {
        let groups =
            population.groups().iter().flat_map(|name| Kind::OF_GROUPS.map(|kind| kind.of(name)));
        let layers =
            population.layers().iter().flat_map(|name| Kind::OF_LAYERS.map(|kind| kind.of(name)));
        let exists = |detail: &Self| match detail.kind {
            Kind::AttackRate => {
                detail.index_in(Some(population)).is_ok_and(|index| population.lasts(index))
            }
            Kind::HouseholdR0 => {
                detail.index_in(Some(population)).is_ok_and(|index| population.is_households(index))
            }
            _ => true,
        };
        groups.chain(layers).filter(exists).collect()
    }

    /// The name of the result's standard error, such as `groups.child.standard_error.final_size`.
    pub fn error_name(&self) -> String {
        format!("{}.{}.standard_error.{}", self.kind.table(), self.name, self.kind.key())
    }

    /// What the result measures, for an axis.
    pub fn label(&self) -> &'static str {
        match self.kind {
            Kind::GroupShare | Kind::LayerShare => "share of early infections",
            kind => kind.label(),
        }
    }

    /// The name of the group or the layer that the result is about.
    pub fn owner(&self) -> &str {
        &self.name
    }

    pub(crate) fn find(&self, solver: &mut Solver<'_>) -> Result<Option<f64>, Error> {
        let index = self.index_in(solver.view.population.named())?;
        let own = solver.view.own();
        Ok(match self.kind {
            Kind::GroupShare => solver.shares()?.map(|shares| shares.groups[index]),
            Kind::LayerShare => solver.shares()?.map(|shares| shares.layers[index]),
            Kind::FinalSize => solver.final_sizes(own)?.map(|sizes| sizes.groups[index]),
            Kind::OutbreakProbability => {
                solver.outbreak_probability(own)?.map(|chances| chances.groups[index])
            }
            Kind::AttackRate => solver.attack_rate(index)?,
            Kind::HouseholdR0 => {
                let population = solver.view.population.named();
                population
                    .filter(|own| own.is_households(index))
                    .and_then(|_| solver.household_r0(index))
            }
        })
    }

    fn index_in(&self, population: Option<&Population>) -> Result<usize, Error> {
        let table = self.kind.table();
        let names =
            population.map(if table == "groups" { Population::groups } else { Population::layers });
        let names = names.unwrap_or_default();
        names.iter().position(|name| *name == self.name).ok_or_else(|| {
            let hint = suggestion(&self.name, names.iter().map(String::as_str));
            let message = format!(
                "there is no result {self}, since none of the model's {table} is {:?}{hint}",
                self.name
            );
            Error::invalid(message).structural()
        })
    }
}

impl Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.kind.table(), self.name, self.kind.key())
    }
}

impl FromStr for Detail {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let kinds = || Kind::OF_GROUPS.into_iter().chain(Kind::OF_LAYERS);
        let read = |kind: Kind| {
            let rest = text.strip_prefix(kind.table())?.strip_prefix('.')?;
            Some(kind.of(rest.strip_suffix(kind.key())?.strip_suffix('.')?))
        };
        kinds().find_map(read).ok_or_else(|| {
            let known = list(kinds().map(|kind| kind.of("NAME").to_string()), "and");
            Error::invalid(format!(
                "no result is named {text:?}; those of groups and layers are {known}"
            ))
        })
    }
}

impl GroupSolution {
    pub(crate) fn all(solver: &mut Solver<'_>) -> Result<Vec<Self>, Error> {
        let Some(population) = solver.view.population.named() else { return Ok(Vec::new()) };
        let group = |(name, size): (&String, f64)| {
            Ok(Self {
                name: name.clone(),
                size,
                share: Kind::GroupShare.of(name).find(solver)?,
                final_size: Kind::FinalSize.of(name).find(solver)?,
                outbreak_probability: Kind::OutbreakProbability.of(name).find(solver)?,
            })
        };
        population.groups().iter().zip(population.sizes()).map(group).collect()
    }

    /// Each result, in the order of the JSON.
    pub(crate) fn values(&self) -> Vec<(Kind, Option<f64>)> {
        Kind::OF_GROUPS
            .into_iter()
            .zip([self.share, self.final_size, self.outbreak_probability])
            .collect()
    }
}

impl LayerSolution {
    pub(crate) fn all(solver: &mut Solver<'_>) -> Result<Vec<Self>, Error> {
        let names = solver.view.population.named().map(Population::layers).unwrap_or_default();
        let layer = |name: &String| {
            Ok(Self {
                name: name.clone(),
                share: Kind::LayerShare.of(name).find(solver)?,
                secondary_attack_rate: Kind::AttackRate.of(name).find(solver)?,
                household_r0: Kind::HouseholdR0.of(name).find(solver)?,
            })
        };
        names.iter().map(layer).collect()
    }

    /// Each result that it has, in the order of the JSON.
    pub(crate) fn values(&self) -> Vec<(Kind, Option<f64>)> {
        let values = [self.share, self.secondary_attack_rate, self.household_r0];
        let has =
            |&(kind, value): &(Kind, Option<f64>)| kind == Kind::LayerShare || value.is_some();
        Kind::OF_LAYERS.into_iter().zip(values).filter(has).collect()
    }
}

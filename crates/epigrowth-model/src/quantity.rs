//! Results as data. Text, JSON, CSV, sweeps and standard errors all follow from one entry for each.

mod about;
mod declare;
mod table;

use std::str::FromStr;

use epigrowth_system::{Error, TimeUnit};
use epigrowth_text::{list, suggestion};

pub use self::about::{Block, Unit};
pub use self::table::{HomogeneousSolution, NetworkSolution, Quantity};
use crate::mixing::Mixing;

impl Quantity {
    /// Every quantity, in the order of a sweep's columns.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter()
    }

    /// The last part of the quantity's name.
    pub(crate) fn key(self) -> &'static str {
        &self.name()[self.block().name().len() + 1..]
    }

    /// The name of the quantity's standard error, such as `network.standard_error.r0`.
    pub fn error_name(self) -> String {
        format!("{}.standard_error.{}", self.block().name(), self.key())
    }

    /// What the quantity is called in a table or on an axis, with its unit but without its block.
    pub fn label(self, time_unit: TimeUnit) -> String {
        self.unit().label(self.about().label, time_unit)
    }

    pub(crate) fn unit(self) -> Unit {
        self.about().unit
    }

    /// Whether the quantity costs far more than the others. A sweep of one network leaves those out unless asked.
    pub fn is_further(self) -> bool {
        self.about().is_further
    }

    /// For a doubling time, the growth rate that it comes from.
    pub fn rate(self) -> Option<Self> {
        self.about().doubling_of
    }

    /// Each kernel that it evaluates away from 0, with the rate at which it does.
    pub(crate) fn discounts(self) -> &'static [(Mixing, Self)] {
        self.about().discounts
    }

    /// This quantity's counterpart under homogeneous mixing, if there is one.
    pub(crate) fn twin(self) -> Option<Self> {
        Self::all().find(|other| other.block() == Block::Homogeneous && other.key() == self.key())
    }

    /// The epidemic that the quantity is about.
    pub(crate) fn mixing(self) -> Mixing {
        if self.block() == Block::Homogeneous { Mixing::Homogeneous } else { Mixing::Network }
    }

    /// This quantity of the network, or under homogeneous `mixing`, its counterpart there.
    pub(crate) fn under(self, mixing: Mixing) -> Self {
        match mixing {
            Mixing::Network => self,
            Mixing::Homogeneous => self.twin().unwrap_or(self),
        }
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|quantity| quantity.name() == name).ok_or_else(|| {
            let names = || Self::all().map(Self::name);
            let hint = suggestion(name, names());
            let known = list(names(), "and");
            Error::invalid(format!("no result is named {name:?}{hint}; there are {known}"))
        })
    }
}

pub(crate) trait BlockValues: Sized {
    fn find(solver: &mut crate::solver::Solver<'_>) -> Result<Self, Error>;
    fn value(self, quantity: Quantity) -> Option<f64>;
}

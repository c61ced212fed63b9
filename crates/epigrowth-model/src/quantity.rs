//! Results as data. Text, JSON, CSV, sweeps and standard errors all follow from one entry for each.

mod about;
mod declare;
mod table;

use epigrowth_system::{Error, TimeUnit};

pub use self::about::{Block, Unit};
pub(crate) use self::table::Find;
pub use self::table::{
    GroupSolution, HomogeneousSolution, LayerSolution, NetworkSolution, Quantity,
};
use crate::mixing::Mixing;
use crate::solver::Solver;

impl Quantity {
    /// Every quantity of the whole population that [`Model::solve`](crate::Model::solve) finds, in the order of a
    /// sweep's columns.
    pub fn overall() -> impl Iterator<Item = Self> {
        Self::BY_COLUMN.into_iter().filter(|quantity| quantity.block().is_overall())
    }

    /// The value of a quantity of the whole population, unless it has none, or the model lacks its block.
    #[inline]
    pub(crate) fn find(self, solver: &mut Solver<'_>) -> Result<Option<f64>, Error> {
        match self.finder() {
            Find::Overall(find) if self.block().is_in(&solver.view) => find(solver),
            _ => Ok(None),
        }
    }

    /// The last part of the quantity's name.
    pub(crate) fn key(self) -> &'static str {
        &self.name()[self.block().name().len() + 1..]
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
        self.about().is_further || !self.block().is_overall()
    }

    /// Whether the quantity only repeats R0 unless some people are immune. Text and sweeps then leave it out.
    pub fn is_of_immunity(self) -> bool {
        matches!(self, Self::REffective | Self::HomogeneousREffective)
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
        Self::overall()
            .find(|other| other.block() == Block::Homogeneous && other.key() == self.key())
    }

    /// The epidemic that the quantity is about, in a model whose `own` is this.
    pub(crate) fn mixing(self, own: Mixing) -> Mixing {
        if self.block() == Block::Homogeneous { Mixing::Homogeneous } else { own }
    }

    /// This quantity of the network, or under homogeneous `mixing`, its counterpart there.
    pub(crate) fn under(self, mixing: Mixing) -> Self {
        match mixing {
            Mixing::Homogeneous if self.block() == Block::Network => self.twin().unwrap_or(self),
            _ => self,
        }
    }
}

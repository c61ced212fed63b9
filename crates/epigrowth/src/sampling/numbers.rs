use std::array::from_fn;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use epigrowth_monte_carlo::Measure;

use super::sample::Frozen;
use crate::solve::Solver;
use crate::{Error, Model, Quantity};

/// A number for each quantity. One that does not exist is NaN, which arithmetic carries along.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numbers([f64; Quantity::COUNT]);

impl Numbers {
    /// The model's results, if `measure` were its profile.
    pub(super) fn of(model: &Model, measure: &Measure) -> Result<Self, Error> {
        let frozen = model.with_exact_profile(Arc::new(Frozen::new(measure)));
        let (mut solver, mut numbers) = (Solver::new(&frozen), Self::from_fn(|_| f64::NAN));
        for quantity in Quantity::all()
            .filter(|quantity| model.network.is_some() || quantity.block() != "network")
        {
            numbers[quantity] = solver.value(quantity)?.unwrap_or(f64::NAN);
        }
        Ok(numbers)
    }

    pub(super) fn from_fn(mut number: impl FnMut(Quantity) -> f64) -> Self {
        let mut quantities = Quantity::all();
        Self(from_fn(|_| quantities.next().map_or(f64::NAN, &mut number)))
    }

    pub(super) fn minus(self, other: Self) -> Self {
        Self::from_fn(|quantity| self[quantity] - other[quantity])
    }

    /// What an error in `quantity` is a share of. A growth rate near 0 is judged per generation.
    pub(super) fn size(&self, quantity: Quantity) -> f64 {
        let floor = match quantity {
            Quantity::GrowthRate => 0.1 / self[Quantity::GenerationTime],
            Quantity::HomogeneousGrowthRate => 0.1 / self[Quantity::HomogeneousGenerationTime],
            _ => 0.0,
        };
        self[quantity].abs().max(floor)
    }
}

impl Index<Quantity> for Numbers {
    type Output = f64;

    fn index(&self, quantity: Quantity) -> &f64 {
        &self.0[quantity as usize]
    }
}

impl IndexMut<Quantity> for Numbers {
    fn index_mut(&mut self, quantity: Quantity) -> &mut f64 {
        &mut self.0[quantity as usize]
    }
}

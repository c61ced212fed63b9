use std::ops::{Index, IndexMut};

use epigrowth_system::Error;

use crate::quantity::Quantity;
use crate::solver::Solver;
use crate::view::SystemView;

/// A number for each quantity. One that does not exist is NaN, which arithmetic carries along.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numbers([f64; Quantity::COUNT]);

impl Numbers {
    /// Every result but the further ones.
    pub(super) fn of(view: SystemView<'_>) -> Result<Self, Error> {
        let mut solver = Solver::new(view);
        let mut numbers = Self([f64::NAN; Quantity::COUNT]);
        for quantity in Quantity::overall().filter(|quantity| !quantity.is_further()) {
            numbers[quantity] = quantity.find(&mut solver)?.unwrap_or(f64::NAN);
        }
        Ok(numbers)
    }

    pub(super) fn from_fn(mut number: impl FnMut(Quantity) -> f64) -> Self {
        Self(
            Quantity::BY_COLUMN
                .map(|own| if own.block().is_overall() { number(own) } else { f64::NAN }),
        )
    }

    pub(super) fn minus(self, other: Self) -> Self {
        Self::from_fn(|quantity| self[quantity] - other[quantity])
    }

    /// What an error in `quantity` is a share of. A growth rate near 0 is judged per generation.
    pub(super) fn size(&self, quantity: Quantity) -> f64 {
        let floor = match quantity {
            Quantity::GrowthRate if !self[Quantity::GenerationTime].is_nan() => {
                0.1 / self[Quantity::GenerationTime]
            }
            Quantity::GrowthRate | Quantity::HomogeneousGrowthRate => {
                0.1 / self[Quantity::HomogeneousGenerationTime]
            }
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

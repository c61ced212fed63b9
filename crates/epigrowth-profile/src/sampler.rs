use epigrowth_lotka_euler::Error;

use crate::curve::Piece;
use crate::{Chance, Curve};

/// Draws one person's curve after another from a [`Profile`](crate::Profile).
pub trait Sampler {
    /// The curve that the next numbers from `chance` lead to.
    ///
    /// Estimates converge fastest if the first few uniforms decide most, and the curve changes
    /// smoothly with each. So turn a uniform into a parameter by its quantile, not by rejection.
    ///
    /// # Errors
    ///
    /// If the curve is not a valid one, or cannot be resolved.
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error>;

    /// Shows the numbers that the next draws will get, to a sampler that works best on many at once.
    ///
    /// # Errors
    ///
    /// If those draws would fail.
    #[doc(hidden)]
    fn prepare_draws(
        &mut self,
        _chances: &mut dyn Iterator<Item = Box<dyn Chance + '_>>,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// Whether a small change in the uniforms always makes a small change in the curve's contacts.
    ///
    /// A choice between kinds of people does not. Saying so of a smooth sampler halves its error.
    fn is_smooth(&self) -> bool {
        false
    }

    /// Whether the length of a curve may have a tail heavier than any exponential.
    ///
    /// No sample can show this, and it can rule out a rate of decline. It is asked only of
    /// profiles that have no exact transform.
    fn has_heavy_tail(&self) -> bool {
        false
    }
}

/// The sampler that calls `draw`, whose curves borrow their pieces from `state`.
pub fn sampler_from_fn<'a, S: 'a>(
    state: S,
    draw: impl for<'c> FnMut(&'c mut S, &mut dyn Chance) -> Result<Curve<'c>, Error> + 'a,
) -> Box<dyn Sampler + 'a> {
    Box::new(FromFn { state, draw })
}

struct FromFn<S, F> {
    state: S,
    draw: F,
}

impl<S, F> Sampler for FromFn<S, F>
where
    F: for<'c> FnMut(&'c mut S, &mut dyn Chance) -> Result<Curve<'c>, Error>,
{
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        (self.draw)(&mut self.state, chance)
    }
}

/// Which properties of a sampler outlast a change to its curves.
pub(crate) struct Keeps {
    pub(crate) smoothness: bool,
    pub(crate) heavy_tail: bool,
}

/// The sampler that passes each of `curves` through `change`, with an empty list for any new pieces.
pub(crate) fn map<'a>(
    curves: Box<dyn Sampler + 'a>,
    keeps: Keeps,
    change: impl for<'c> Fn(Curve<'c>, &'c mut Vec<Piece>, &mut dyn Chance) -> Result<Curve<'c>, Error>
    + 'a,
) -> Box<dyn Sampler + 'a> {
    Box::new(Map { curves, keeps, change, pieces: Vec::new() })
}

struct Map<'a, F> {
    curves: Box<dyn Sampler + 'a>,
    keeps: Keeps,
    change: F,
    pieces: Vec<Piece>,
}

impl<F> Sampler for Map<'_, F>
where
    F: for<'c> Fn(Curve<'c>, &'c mut Vec<Piece>, &mut dyn Chance) -> Result<Curve<'c>, Error>,
{
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        self.pieces.clear();
        (self.change)(self.curves.draw(chance)?, &mut self.pieces, chance)
    }

    fn prepare_draws(
        &mut self,
        chances: &mut dyn Iterator<Item = Box<dyn Chance + '_>>,
    ) -> Result<(), Error> {
        self.curves.prepare_draws(chances)
    }

    fn is_smooth(&self) -> bool {
        self.keeps.smoothness && self.curves.is_smooth()
    }

    fn has_heavy_tail(&self) -> bool {
        self.keeps.heavy_tail && self.curves.has_heavy_tail()
    }
}

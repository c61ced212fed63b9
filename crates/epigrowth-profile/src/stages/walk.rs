//! Draws a case's way through the stages.

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::choose;

use super::Live;
use crate::curve::Piece;
use crate::{Chance, Curve, Sampler};

pub(super) struct Walk<'a> {
    pub(super) stages: &'a [Live],
    pub(super) pieces: Vec<Piece>,
}

impl Sampler for Walk<'_> {
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        self.pieces.clear();
        let mut current = match self.stages.last() {
            Some(first) if first.start == 1.0 => Some(self.stages.len() - 1),
            _ => choose(
                self.stages.iter().map(|stage| stage.start).enumerate(),
                1.0,
                chance.uniform(),
            ),
        };
        let mut time = 0.0;
        while let Some(Live { sir, next, .. }) = current.map(|current| &self.stages[current]) {
            let duration = sir.period.draw(chance);
            self.pieces.extend((sir.rate > 0.0).then(|| Piece::constant(time, duration, sir.rate)));
            time += duration;
            current = match next[..] {
                [] => None,
                [(sure, 1.0)] => Some(sure),
                _ => choose(next.iter().copied(), 1.0, chance.uniform()),
            };
        }
        Ok(Curve::new(&self.pieces))
    }
}

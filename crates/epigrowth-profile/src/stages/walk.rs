//! Draws a case's way through the stages.

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::choose;

use super::ActiveStage;
use crate::curve::Piece;
use crate::{Chance, Curve};

pub(super) fn draw<'a, 'p>(
    stages: &'p [ActiveStage],
    pieces: &'a mut Vec<Piece>,
    entries: &'a mut Vec<(&'p str, f64)>,
    chance: &mut dyn Chance,
) -> Result<Curve<'a>, Error> {
    pieces.clear();
    entries.clear();
    let mut current = match stages.last() {
        Some(first) if first.start == 1.0 => Some(stages.len() - 1),
        _ => choose(stages.iter().map(|stage| stage.start).enumerate(), 1.0, chance.uniform()),
    };
    let mut time = 0.0;
    while let Some(ActiveStage { name, sir, next, .. }) = current.map(|current| &stages[current]) {
        entries.push((name, time));
        let duration = sir.period.draw(chance);
        pieces.extend((sir.rate > 0.0).then(|| Piece::constant(time, duration, sir.rate)));
        time += duration;
        current = match next[..] {
            [] => None,
            [(sure, 1.0)] => Some(sure),
            _ => choose(next.iter().copied(), 1.0, chance.uniform()),
        };
    }
    Ok(Curve::new(pieces).with_entries(entries))
}

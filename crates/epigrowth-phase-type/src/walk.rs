//! Draws a case's way through the states.

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::choose;
use epigrowth_profile::curve::Piece;
use epigrowth_profile::{Chance, Curve};

use crate::chain::Chain;

const MAX_MOVES: usize = 1_000_000;

pub(crate) fn draw<'a>(
    chain: &Chain,
    pieces: &'a mut Vec<Piece>,
    chance: &mut dyn Chance,
) -> Result<Curve<'a>, Error> {
    let Chain { nodes, starts, .. } = chain;
    pieces.clear();
    let mut current = match starts[..] {
        [sure] if nodes[sure].start == 1.0 => Some(sure),
        _ => choose(starts.iter().map(|&state| (state, nodes[state].start)), 1.0, chance.uniform()),
    };
    let mut time = 0.0;
    for _ in 0..MAX_MOVES {
        let Some(node) = current.map(|current| &nodes[current]) else {
            return Ok(Curve::new(pieces));
        };
        let leaving = node.exit + node.moves.iter().map(|(_, rate)| rate).sum::<f64>();
        let stay = -chance.uniform().ln() / leaving;
        pieces.extend((node.rate > 0.0).then(|| Piece::constant(time, stay, node.rate)));
        time += stay;
        current = match node.moves[..] {
            [] => None,
            [(sure, _)] if node.exit == 0.0 => Some(sure),
            _ => choose(node.moves.iter().copied(), leaving, chance.uniform()),
        };
    }
    Err(Error::Evaluation(
        "a case made a million moves without recovering; solve this model exactly instead".into(),
    ))
}

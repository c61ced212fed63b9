//! Draws a case's way through the states.

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::choose;
use epigrowth_profile::curve::Piece;
use epigrowth_profile::{Chance, Curve};

use crate::chain::Chain;

const MAX_MOVES: usize = 1_000_000;

/// `names` are those of the states as they were written, if they have any.
pub(crate) fn draw<'a, 'p>(
    chain: &Chain,
    names: &'p [String],
    pieces: &'a mut Vec<Piece>,
    entries: &'a mut Vec<(&'p str, f64)>,
    chance: &mut dyn Chance,
) -> Result<Curve<'a>, Error> {
    let Chain { nodes, starts, written_indices, .. } = chain;
    pieces.clear();
    entries.clear();
    let mut current = match starts[..] {
        [sure] if nodes[sure].start == 1.0 => Some(sure),
        _ => choose(starts.iter().map(|&state| (state, nodes[state].start)), 1.0, chance.uniform()),
    };
    let mut time = 0.0;
    for _ in 0..MAX_MOVES {
        let Some(state) = current else {
            return Ok(Curve::new(pieces).with_entries(entries));
        };
        entries.extend(names.get(written_indices[state]).map(|name| (name.as_str(), time)));
        let node = &nodes[state];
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

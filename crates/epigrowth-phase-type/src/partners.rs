//! The infections in one stub whose partner changes: every state twice, as that partner has been reached or not.

use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Contacts, Phase, Turnover};

use crate::{Compartments, SharedTransform};

pub(crate) fn transform(
    phases: &[Phase],
    scale: f64,
    turnover: Turnover,
) -> Result<SharedTransform, Error> {
    let index = |state: usize, is_open: bool| 2 * state + usize::from(is_open);
    let copy = |state: usize, is_open: bool| {
        let phase = &phases[state];
        let rate = if is_open { scale * phase.rate } else { 0.0 };
        let switch = (index(state, !is_open), if is_open { rate } else { turnover.rate });
        let moves = phase.moves.iter().map(|&(to, rate)| (index(to, is_open), rate));
        Phase {
            start: if is_open == turnover.is_open { phase.start } else { 0.0 },
            rate,
            exit: phase.exit,
            moves: moves.chain([switch]).collect(),
        }
    };
    let doubled: Vec<Phase> = (0..phases.len())
        .flat_map(|state| [false, true].map(|is_open| copy(state, is_open)))
        .collect();
    if !doubled.iter().all(|phase| phase.rate.is_finite()) {
        return Err(Error::OutOfRange);
    }
    SharedTransform::new(Compartments::of_phases(&doubled).into(), Contacts::All, 1.0)
}

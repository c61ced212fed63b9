//! A measure in small steps, so that it can be multiplied by any function that is smooth between given times.

use std::sync::LazyLock;

use epigrowth_numerics::{Node, gauss_legendre};

use super::piece::Rule;
use super::{Atom, Cumulative, Piece, TOLERANCE};

static GAUSS: LazyLock<[Node; 16]> = LazyLock::new(gauss_legendre);

/// Part of one piece, with the jump at its start.
struct Step {
    jump: Atom,
    end: f64,
    /// The derivative of the whole piece.
    slope: Piece,
}

impl Cumulative {
    /// The times at which the cdf's pieces begin. It is smooth between them.
    pub(crate) fn joints(&self) -> impl Iterator<Item = f64> {
        self.pieces.iter().map(|piece| piece.start)
    }

    /// The time after which the measure has less mass than its own error.
    pub(crate) fn sure_until(&self) -> f64 {
        self.quantile(1.0 - TOLERANCE)
    }

    /// Point masses that integrate any function that is smooth between `joints`. Noise can make one negative.
    pub(crate) fn as_atoms(&self, joints: &[f64]) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for Step { jump, end, slope } in self.steps(joints) {
            atoms.push(jump);
            if end.is_finite() {
                let Rule { times, masses } = slope.rule(&GAUSS, jump.time, end);
                atoms.extend(times.into_iter().zip(masses).map(|(time, mass)| Atom { time, mass }));
            }
        }
        atoms
    }

    /// The measure that keeps this `share` of the mass at each time. That is smooth between `joints`.
    pub(crate) fn thinned(&self, joints: &[f64], share: impl Fn(f64) -> f64) -> Self {
        let mut pieces = Vec::new();
        let mut so_far = 0.0;
        for Step { jump, end, slope } in self.steps(joints) {
            so_far += jump.mass * share(jump.time);
            let per_time = 2.0 / (slope.end - slope.start);
            let density = |time: f64| per_time * slope.at(time) * share(time);
            let piece = if slope.end.is_finite() {
                Piece::through(jump.time, end, density).integral(so_far)
            } else {
                Piece::constant_from(jump.time, so_far)
            };
            so_far = piece.at_end();
            pieces.push(piece);
        }
        Self { corners: pieces.iter().map(|piece| piece.start).collect(), pieces }
    }

    /// The cdf's pieces, each but the last cut at `joints`, which rise.
    fn steps(&self, joints: &[f64]) -> Vec<Step> {
        let mut steps = Vec::new();
        for (piece, mut jump) in self.pieces.iter().zip(self.jumps()) {
            let slope = piece.derivative();
            let later = &joints[joints.partition_point(|&time| time <= piece.start)..];
            let inner = later.iter().take_while(|&&time| time < piece.end && piece.end.is_finite());
            for &end in inner.chain([&piece.end]) {
                steps.push(Step { jump, end, slope });
                jump = Atom { time: end, mass: 0.0 };
            }
        }
        steps
    }
}

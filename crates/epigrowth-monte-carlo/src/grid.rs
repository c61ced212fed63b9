//! Splits a piece until its own quadrature rule is good for e^(-H) e^(-zt) too.

use epigrowth_profile::Fineness;
use epigrowth_profile::curve::Piece;
use serde::{Deserialize, Serialize};

/// How finely time is divided.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// How closely pieces follow each curve, and how narrow the bins of a measure are.
    pub fineness: Fineness,
    /// The width that a piece may have however early it is. It suits rates up to about 10 / this.
    pub early_width: f64,
}

impl Default for Grid {
    fn default() -> Self {
        Self { fineness: Fineness::default(), early_width: f64::INFINITY }
    }
}

/// The most contacts in one piece, while an edge can still be open.
const HEAVIEST: f64 = 8.0;
/// After this many contacts, no edge is still open.
const SPENT: f64 = 80.0;

impl Grid {
    /// This grid, made fine enough for discounting at `rate`.
    #[must_use]
    pub fn for_rate(self, rate: f64) -> Self {
        // A power of two stays the same as the rate moves a little, which keeps estimates smooth.
        let width = (10.0 / rate.abs()).log2().floor().exp2().max(f64::MIN_POSITIVE);
        Self { early_width: self.early_width.min(width), ..self }
    }

    /// The next finer grid, if there is one.
    pub fn finer(self) -> Option<Self> {
        Some(Self { fineness: self.fineness.finer()?, early_width: self.early_width / 2.0 })
    }

    /// Visits the parts of `piece` in order, each with the mean number of contacts before it.
    ///
    /// A late piece may be wide, since where e^(-zt) changes fast across it, it is also negligible.
    pub(crate) fn split(self, piece: &Piece, before: f64, visit: &mut impl FnMut(&Piece, f64)) {
        let growth = [1.001, 0.501, 0.251, 0.251][usize::from(self.fineness.level())];
        let is_wide = piece.width() > self.early_width.max(growth * piece.start());
        if is_wide || piece.mass() > HEAVIEST && before < SPENT {
            let early = piece.between(0.0, 0.5);
            let late = piece.between(0.5, 1.0);
            self.split(&early, before, visit);
            self.split(&late, before + early.mass(), visit);
        } else {
            visit(piece, before);
        }
    }
}

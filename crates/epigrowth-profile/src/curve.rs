//! One person's rate of contact over time, as polynomial pieces.
//!
//! Every profile draws its curves in this one form, so estimators and simulators need know no other.

mod fit;
mod piece;
mod series;

pub use fit::{Fit, Rate, Unfit};
pub use piece::{Nodes, Piece};
pub use series::{LANES, Lanes, Series};

/// A drawn Λ(t). It borrows its pieces, so that scaling or delaying it copies nothing.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Curve<'a> {
    pieces: &'a [Piece],
    delay: f64,
    time_scale: f64,
    infectivity_scale: f64,
}

impl<'a> Curve<'a> {
    /// The curve with these pieces, which are in order and do not overlap. It is 0 between them.
    pub fn new(pieces: &'a [Piece]) -> Self {
        Self { pieces, delay: 0.0, time_scale: 1.0, infectivity_scale: 1.0 }
    }

    /// The same curve, begun `delay` later.
    pub fn delayed(self, delay: f64) -> Self {
        Self { delay: self.delay + delay, ..self }
    }

    /// c Λ(t / s) / s, for c = `infectivity_scale` and s = `time_scale`.
    pub fn rescaled(self, infectivity_scale: f64, time_scale: f64) -> Self {
        Self {
            delay: self.delay * time_scale,
            time_scale: self.time_scale * time_scale,
            infectivity_scale: self.infectivity_scale * infectivity_scale,
            ..self
        }
    }

    /// Its pieces, in order.
    pub fn pieces(self) -> impl Iterator<Item = Piece> + use<'a> {
        self.pieces
            .iter()
            .map(move |piece| piece.moved(self.delay, self.time_scale, self.infectivity_scale))
    }
}

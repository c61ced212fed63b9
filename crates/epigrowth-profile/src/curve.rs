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

    /// Times and rates to draw it by, with `steps` steps across each piece that is not flat.
    ///
    /// A point mass has no rate, and is left out.
    pub fn outline(self, steps: u32) -> Vec<[f64; 2]> {
        let (mut points, mut end) = (Vec::new(), 0.0);
        for piece in self.pieces().filter(|piece| piece.width() > 0.0) {
            if points.is_empty() || piece.start() > end * (1.0 + 1e-9) {
                points.extend([[end, 0.0], [piece.start(), 0.0]]);
            }
            let height = piece.height();
            let steps = if height.bound() <= piece.mass() { 1 } else { steps.max(1) };
            let shares = (0..=steps).map(|step| f64::from(step) / f64::from(steps));
            points.extend(shares.map(|x| {
                [piece.start() + x * piece.width(), height.at(x).max(0.0) / piece.width()]
            }));
            end = piece.start() + piece.width();
        }
        points.push([end, 0.0]);
        points
    }

    /// Its pieces, in order.
    pub fn pieces(self) -> impl Iterator<Item = Piece> + use<'a> {
        self.pieces
            .iter()
            .map(move |piece| piece.moved(self.delay, self.time_scale, self.infectivity_scale))
    }
}

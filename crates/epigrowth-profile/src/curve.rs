//! One person's rate of contact over time, as polynomial pieces.
//!
//! Every profile draws its curves in this one form, so estimators and simulators need know no other.

mod fit;
mod open;
mod piece;
mod series;

pub use fit::{Fit, Rate, RateError};
pub use piece::{Nodes, Piece};
pub use series::{LANES, Lanes, Series};

use crate::onset::{Onset, Onsets};

/// A drawn Λ(t). It borrows its pieces, so that scaling or delaying it copies nothing.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Curve<'a> {
    pieces: &'a [Piece],
    /// The mass up to the end of each piece, or nothing if it is to be summed each time.
    masses_by: &'a [f64],
    delay: f64,
    time_scale: f64,
    infectivity_scale: f64,
    onsets: Onsets<'a>,
}

impl<'a> Curve<'a> {
    /// The curve with these pieces, which are in order and do not overlap. It is 0 between them.
    pub fn new(pieces: &'a [Piece]) -> Self {
        Self {
            pieces,
            masses_by: &[],
            delay: 0.0,
            time_scale: 1.0,
            infectivity_scale: 1.0,
            onsets: Onsets::new(&[]),
        }
    }

    /// Gives the curve the name of each stage that its case enters, in order, with the time of that.
    pub fn with_entries(self, entries: &'a [(&'a str, f64)]) -> Self {
        Self { onsets: Onsets::new(entries), ..self }
    }

    /// The curve of the same case, with these pieces in place of its own.
    pub(crate) fn with_pieces(self, pieces: &'a [Piece]) -> Self {
        Self { onsets: self.onsets, ..Self::new(pieces) }
    }

    /// The time from the case's infection to this moment, if it comes.
    ///
    /// A stage after which no contact can follow may count as never entered.
    pub fn onset(self, onset: &Onset) -> Option<f64> {
        self.onsets.time_of(onset)
    }

    /// Gives the curve the mass up to the end of each piece, which pays when there are many pieces.
    pub(crate) fn with_sums(self, masses_by: &'a [f64]) -> Self {
        Self { masses_by, ..self }
    }

    /// This curve, begun after a latent period of this length.
    pub fn delayed(self, delay: f64) -> Self {
        Self { delay: self.delay + delay, onsets: self.onsets.delayed(delay), ..self }
    }

    /// c Λ(t / s) / s, for c = `infectivity_scale` and s = `time_scale`.
    pub fn rescaled(self, infectivity_scale: f64, time_scale: f64) -> Self {
        Self {
            delay: self.delay * time_scale,
            time_scale: self.time_scale * time_scale,
            infectivity_scale: self.infectivity_scale * infectivity_scale,
            onsets: self.onsets.stretched(time_scale),
            ..self
        }
    }

    /// The mean number of contacts in all, which is infinite if they never stop.
    #[inline]
    pub fn total(self) -> f64 {
        let summed = || self.pieces.iter().map(Piece::mass).sum();
        self.scaled(self.masses_by.last().copied().unwrap_or_else(summed))
    }

    /// H(`time`): the mean number of contacts by then.
    pub fn hazard_by(self, time: f64) -> f64 {
        let time = (time - self.delay) / self.time_scale;
        let begun = self.pieces.iter().take_while(|piece| piece.start() <= time);
        self.scaled(begun.map(|piece| piece.hazard_by(time)).sum())
    }

    /// The time at which H reaches `hazard`, which is less than the [total](Self::total).
    #[inline(always)]
    pub fn time_at(self, hazard: f64) -> f64 {
        let hazard = hazard / self.infectivity_scale;
        let time =
            if let [only] = self.pieces { only.time_at(hazard) } else { self.among_pieces(hazard) };
        self.delay + self.time_scale * time
    }

    /// The time at which the unscaled hazard reaches `left`, where the piece must first be found.
    fn among_pieces(&self, mut left: f64) -> f64 {
        let Some((last, earlier)) = self.pieces.split_last() else { return f64::INFINITY };
        let passed = self.masses_by.partition_point(|&mass| mass <= left).min(earlier.len());
        left -= self.masses_by[..passed].last().unwrap_or(&0.0);
        let holds = |piece: &&Piece| {
            let is_within = left < piece.mass();
            left -= if is_within { 0.0 } else { piece.mass() };
            is_within
        };
        let piece = earlier[passed..].iter().find(holds).unwrap_or(last);
        piece.time_at(left)
    }

    /// Contacts that never stop are still none at a scale of 0.
    #[inline]
    fn scaled(self, hazard: f64) -> f64 {
        if self.infectivity_scale > 0.0 { self.infectivity_scale * hazard } else { 0.0 }
    }

    /// The pieces that the curve borrows, and then its delay, its scale of time and its scale of infectivity.
    ///
    /// Many curves of one profile differ only in those three numbers.
    pub fn parts(self) -> (&'a [Piece], [f64; 3]) {
        (self.pieces, [self.delay, self.time_scale, self.infectivity_scale])
    }

    /// The curve's pieces, in order.
    pub fn pieces(self) -> impl Iterator<Item = Piece> + use<'a> {
        self.pieces
            .iter()
            .map(move |piece| piece.moved(self.delay, self.time_scale, self.infectivity_scale))
    }
}

#[test]
fn time_at_inverts_the_hazard() {
    let mut fit = Fit::new(crate::Fineness::default().finer().unwrap());
    let smooth = fit.curve(&mut |t: f64| t * t * (-t).exp(), &[0.0, 30.0]).unwrap();
    let exact = |t: f64| 2.0 - (t * t + 2.0 * t + 2.0) * (-t).exp();
    for time in [0.05, 1.0, 2.5, 9.0] {
        assert!((smooth.time_at(exact(time)) / time - 1.0).abs() < 1e-7);
    }

    let pieces = [
        Piece::linear([0.0, 0.0], [1.0, 2.0]),
        Piece::atom(1.5, 1.0),
        Piece::linear([2.0, 4.0], [3.0, 0.0]),
        Piece::constant(4.0, f64::INFINITY, 0.5),
    ];
    let curve = Curve::new(&pieces).rescaled(3.0, 2.0).delayed(10.0);
    assert_eq!((curve.total(), curve.time_at(4.0)), (f64::INFINITY, 13.0));
    for (hazard, time) in [(0.75, 11.0), (10.5, 15.0), (15.0, 22.0)] {
        assert_eq!((curve.time_at(hazard), curve.hazard_by(time)), (time, hazard));
    }
}

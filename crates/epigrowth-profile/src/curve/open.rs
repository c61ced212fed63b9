//! The chance p that a stub is open, along a curve: p' = η (1 - p) - Λ p.
//!
//! It is solved by collocation at each piece's own nodes, which stays stable however fast partners change.

use std::array::from_fn;

use epigrowth_lotka_euler::vector::multiply;

use super::Piece;
use super::series::{LANES, Lanes, RULE, TERMS};

/// A piece is halved until its last coefficients are under this share of its infections, but only so often.
const TOLERANCE: f64 = 1e-9;
const MAX_HALVINGS: u32 = 30;

impl Piece {
    /// Adds to `pieces` its contacts that find a stub open, given the chance of that at its start.
    ///
    /// Returns the chance at its end.
    pub(crate) fn while_open(&self, open: f64, turnover: f64, pieces: &mut Vec<Self>) -> f64 {
        if self.width() == 0.0 {
            pieces.push(Self::atom(self.start(), -open * (-self.mass()).exp_m1()));
            return open * (-self.mass()).exp();
        } else if !self.width().is_finite() {
            pieces.push(*self);
            return open;
        }
        self.halved_while_open(open, turnover, 0, pieces)
    }

    fn halved_while_open(
        &self,
        open: f64,
        turnover: f64,
        halvings: u32,
        pieces: &mut Vec<Self>,
    ) -> f64 {
        let heights = self.height().at_each(RULE.points).map(|height| height.max(0.0));
        let chances = collocate(open, turnover * self.width(), &heights);
        let infections: Lanes = from_fn(|lane| heights[lane] * chances[lane]);
        let coefficients = multiply(&RULE.analysis, &infections);
        let roughness = coefficients[TERMS - 2].abs() + coefficients[TERMS - 1].abs();
        // A stretch that is short beside the whole piece needs fewer digits.
        let allowed = TOLERANCE * coefficients[0] * f64::from(1 << halvings).sqrt();
        if roughness > allowed && halvings < MAX_HALVINGS {
            let halves = [self.between(0.0, 0.5), self.between(0.5, 1.0)];
            let along =
                |open, half: &Self| half.halved_while_open(open, turnover, halvings + 1, pieces);
            return halves.iter().fold(open, along);
        }
        pieces.push(Self::smooth(self.start(), self.width(), infections));
        multiply(&RULE.analysis, &chances)[LANES - 1].clamp(0.0, 1.0)
    }
}

/// p at the nodes of a piece with these `heights`, in which a stub has this many `partners` on average.
fn collocate(open: f64, partners: f64, heights: &Lanes) -> Lanes {
    // Each row says that p + ∫ (η + Λ) p = `open` + η t at one node. Its last lane is the right-hand side.
    let nodes = 1..=TERMS;
    let entry = |row: usize, column: usize| match column {
        0 => 0.0,
        1..=TERMS => {
            f64::from(row == column) + RULE.integral[column][row] * (partners + heights[column])
        }
        _ => open + partners * RULE.points[row],
    };
    let mut rows: [Lanes; LANES] = from_fn(|row| from_fn(|column| entry(row, column)));
    // Every leading minor of a Gauss rule's matrix is positive, so no pivot need be chosen.
    for pivot in nodes.clone() {
        let share = rows[pivot][pivot].recip();
        let own = rows[pivot].map(|entry| entry * share);
        for row in &mut rows[nodes.clone()] {
            let factor = row[pivot];
            *row = from_fn(|column| row[column] - factor * own[column]);
        }
        rows[pivot] = own;
    }
    from_fn(|lane| rows[lane.clamp(1, TERMS)][LANES - 1].clamp(0.0, 1.0))
}

#[test]
fn at_a_constant_rate_it_follows_the_closed_form() {
    for (rate, turnover) in [(0.3, 0.05), (2.0, 1e4), (500.0, 0.2), (1e-6, 1e-3)] {
        let mut pieces = Vec::new();
        let end = Piece::constant(1.0, 10.0, rate).while_open(0.25, turnover, &mut pieces);
        let settled = turnover / (rate + turnover);
        let forgotten = -f64::exp_m1(-10.0 * (rate + turnover));
        let infections = rate * (10.0 * settled + (0.25 - settled) * forgotten / (rate + turnover));
        let found: f64 = pieces.iter().map(Piece::mass).sum();
        assert!((found / infections - 1.0).abs() < 1e-8, "{rate} {turnover}: {found}");
        assert!(
            (end / (0.25 + (settled - 0.25) * forgotten) - 1.0).abs() < 1e-7 && pieces.len() < 30
        );
    }
}

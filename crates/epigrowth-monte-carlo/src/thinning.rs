//! The paper's estimator: draw an edge's first contact τ by thinning, and count Λ(t) while t < τ.

use epigrowth_profile::Chance;
use epigrowth_profile::curve::{LANES, Piece};

use crate::Measure;
use crate::by_contacts::ByContacts;

/// One edge, followed from piece to piece.
pub(crate) struct Edge {
    is_open: bool,
    /// How much more of the bounding process passes before its next event.
    wait: f64,
}

impl Edge {
    pub(crate) fn new(chance: &mut dyn Chance) -> Self {
        Self { is_open: true, wait: -chance.uniform().ln() }
    }

    pub(crate) fn pass(&mut self, piece: &Piece, chance: &mut dyn Chance, measure: &mut Measure) {
        let nodes = piece.nodes();
        let none = &[0.0; LANES];
        let contact = self.is_open.then(|| self.contact(piece, chance)).flatten();
        self.is_open &= contact.is_none();
        let first = if self.is_open { &nodes.masses } else { none };
        measure.deposit(&nodes.times, ByContacts { all: &nodes.masses, first });
        if let Some(position) = contact {
            let nodes = piece.between(0.0, position).nodes();
            measure.deposit(&nodes.times, ByContacts { all: none, first: &nodes.masses });
        }
    }

    /// How far through the piece the first contact comes, if one does.
    ///
    /// Each piece has its own bound, so a rate that is unbounded at 0 needs no special care. The
    /// bound follows from the piece's coefficients, so no rate can exceed it.
    fn contact(&mut self, piece: &Piece, chance: &mut dyn Chance) -> Option<f64> {
        let height = piece.height();
        let bound = height.bound();
        let mut position = 0.0;
        while self.wait < bound * (1.0 - position) {
            position += self.wait / bound;
            self.wait = -chance.uniform().ln();
            if chance.uniform() * bound < height.at(position) {
                return Some(position);
            }
        }
        self.wait -= bound * (1.0 - position);
        None
    }
}

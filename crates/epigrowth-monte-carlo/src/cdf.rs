use epigrowth_lotka_euler::vector;
use epigrowth_profile::{Contacts, Curve};

use crate::by_contacts::ByContacts;

/// The contacts that a sample of curves has made by each of a list of times, from [`SamplingPlan::cdfs`](crate::SamplingPlan::cdfs).
#[derive(Clone, Debug)]
pub struct Cdfs {
    /// The sums of H(t), and of 1 - e^(-H(t)).
    sums: ByContacts<Vec<f64>>,
    hazards: Vec<f64>,
}

impl Cdfs {
    /// The contacts of no curves at this many times, to which those of each chunk can be added.
    pub fn new(times: usize) -> Self {
        Self {
            sums: ByContacts { all: vec![0.0; times], first: vec![0.0; times] },
            hazards: Vec::new(),
        }
    }

    pub(crate) fn include(&mut self, curve: Curve<'_>, times: &[f64]) {
        self.hazards.clear();
        let mut before = 0.0;
        for piece in curve.pieces() {
            let height = piece.height();
            let ahead = &times[self.hazards.len()..];
            let within = ahead.iter().take_while(|&&time| time < piece.start() + piece.width());
            self.hazards.extend(within.map(|&time| match (time - piece.start()) / piece.width() {
                ..=0.0 => -before,
                share => -before - height.integral_to(share),
            }));
            before += piece.mass();
        }
        self.hazards.resize(times.len(), -before);
        let ByContacts { all, first } = &mut self.sums;
        all.iter_mut().zip(&self.hazards).for_each(|(sum, hazard)| *sum -= hazard);
        vector::exp_m1(&mut self.hazards);
        first.iter_mut().zip(&self.hazards).for_each(|(sum, escape)| *sum -= escape);
    }

    /// Adds the curves of `other`, which has the same times.
    pub fn add(&mut self, other: &Self) {
        let add = |ours: &mut [f64], theirs: &[f64]| {
            ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| *ours += theirs);
        };
        add(&mut self.sums.all, &other.sums.all);
        add(&mut self.sums.first, &other.sums.first);
    }

    /// The share of these contacts that has come by each time, out of those by the last.
    pub fn shares(&self, of: Contacts) -> Vec<f64> {
        let sums = self.sums.of(of);
        sums.iter().map(|sum| sum / sums[sums.len() - 1].max(f64::MIN_POSITIVE)).collect()
    }
}

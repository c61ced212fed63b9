//! The totals of any number of curves, in bins of equal relative width that each keep four moments.

use std::collections::BTreeMap;

use epigrowth_profile::{Atom, Totals};
use serde::{Deserialize, Serialize};

use crate::moments::gauss_pair;

/// How many of a total's lowest bits give its position within its bin. That leaves four bins to an octave.
const SHIFT: u32 = 50;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct TotalBins(BTreeMap<u64, [f64; 4]>);

impl TotalBins {
    pub(crate) fn count(&mut self, total: f64) {
        if total >= f64::MIN_POSITIVE {
            let key = total.to_bits() >> SHIFT;
            let [start, end] = edges(key);
            let position = (total - start) / (end - start) - 0.5;
            self.include(key, [1.0, position, position * position, position * position * position]);
        }
    }

    pub(crate) fn add(&mut self, other: &Self, weight: f64) {
        for (&key, moments) in &other.0 {
            self.include(key, moments.map(|moment| weight * moment));
        }
    }

    /// Among this many `curves`, of which the rest have a total of 0.
    pub(crate) fn law(&self, curves: f64) -> Totals {
        let pair = |(&key, &moments): (&u64, &[f64; 4])| {
            let [start, end] = edges(key);
            let atom = |(position, mass)| Atom {
                total: start + (end - start) * (position + 0.5),
                weight: mass / curves,
            };
            gauss_pair(moments).map(atom)
        };
        Totals::gathered(self.0.iter().filter(|(_, [mass, ..])| *mass > 0.0).flat_map(pair))
    }

    fn include(&mut self, key: u64, moments: [f64; 4]) {
        let bin = self.0.entry(key).or_default();
        bin.iter_mut().zip(moments).for_each(|(sum, moment)| *sum += moment);
    }
}

fn edges(key: u64) -> [f64; 2] {
    [key, key + 1].map(|key| f64::from_bits(key << SHIFT))
}

//! The contacts of any number of curves, in memory that does not grow with them.
//!
//! Time is cut into bins of equal relative width, by the leading bits of a float. A bin keeps four
//! moments of its contacts, and so stands for them as a two-point Gauss rule: to fourth order, at every z.

use std::array::from_fn;
use std::sync::Arc;

use epigrowth_lotka_euler::{
    Abscissa, Argument, Error, ExponentialSum, Method, Point, Transform, vector,
};
use epigrowth_profile::curve::{LANES, Lanes, Nodes};
use epigrowth_profile::{Contacts, Fineness, Totals};
use serde::{Deserialize, Serialize};

use crate::by_contacts::ByContacts;
use crate::moments::gauss_pair;
use crate::total_bins::TotalBins;

/// The times of all the contacts, and of the first contacts, that a sample of curves makes.
///
/// [`SamplingPlan::run`](crate::SamplingPlan::run) gives one for a chunk. Its size does not grow with the number of curves.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measure {
    /// How many of a time's lowest bits give its position within its bin.
    shift: u32,
    first_key: u64,
    /// The moments of order 0 to 3 of that position, which runs from -1/2 to 1/2.
    bins: Vec<ByContacts<[f64; 4]>>,
    at_zero: ByContacts<f64>,
    curves: f64,
    pieces: u64,
    /// The masses of the heaviest curves, falling.
    heaviest: Vec<f64>,
    totals: TotalBins,
}

impl Measure {
    /// The measure of no curves.
    pub fn new(fineness: Fineness) -> Self {
        let shift = 52 - (4 + 2 * u32::from(fineness.level()));
        Self {
            shift,
            first_key: 0,
            bins: Vec::new(),
            at_zero: ByContacts::default(),
            curves: 0.0,
            pieces: 0,
            heaviest: Vec::new(),
            totals: TotalBins::default(),
        }
    }

    /// Adds a piece, of whose contacts the first are those that find the edge open.
    pub(crate) fn integrate(&mut self, nodes: &Nodes, before: f64) {
        let mut open = nodes.hazards.map(|hazard| -(before + hazard));
        vector::exp(&mut open);
        let first = from_fn(|lane| nodes.masses[lane] * open[lane]);
        self.deposit(&nodes.times, ByContacts { all: &nodes.masses, first: &first });
    }

    pub(crate) fn deposit(&mut self, times: &Lanes, masses: ByContacts<&Lanes>) {
        let ByContacts { all, first } = masses;
        self.pieces += 1;
        if times[1] < f64::MIN_POSITIVE {
            self.at_zero.all += all.iter().sum::<f64>();
            self.at_zero.first += first.iter().sum::<f64>();
            return;
        }
        let bits = times.map(f64::to_bits);
        self.cover(bits[1] >> self.shift, bits[LANES - 2] >> self.shift);
        // The bits below the key, as the fraction of a number from 1 to 2.
        let positions = bits.map(|bits| {
            f64::from_bits(1.0_f64.to_bits() | (bits << (64 - self.shift) >> 12)) - 1.5
        });
        for lane in 1..LANES - 1 {
            let bin = &mut self.bins[((bits[lane] >> self.shift) - self.first_key) as usize];
            let position = positions[lane];
            let powers = [1.0, position, position * position, position * position * position];
            add_multiple(&mut bin.all, all[lane], &powers);
            add_multiple(&mut bin.first, first[lane], &powers);
        }
    }

    #[inline]
    fn cover(&mut self, first: u64, last: u64) {
        if self.bins.is_empty() {
            self.first_key = first;
        } else if first < self.first_key {
            self.bins.splice(0..0, (first..self.first_key).map(|_| Default::default()));
            self.first_key = first;
        }
        if last >= self.first_key + self.bins.len() as u64 {
            self.bins.resize((last + 1 - self.first_key) as usize, Default::default());
        }
    }

    /// Counts a curve, which had this many contacts on average.
    pub(crate) fn count(&mut self, mass: f64) {
        self.curves += 1.0;
        self.totals.count(mass);
        self.rank(mass);
    }

    fn rank(&mut self, mass: f64) {
        const KEPT: usize = 65;
        if self.heaviest.get(KEPT - 1).is_none_or(|&lightest| mass > lightest) {
            self.heaviest.truncate(KEPT - 1);
            self.heaviest.insert(self.heaviest.partition_point(|&other| other >= mass), mass);
        }
    }

    /// Adds the curves of a measure of the same fineness, each counted `weight` times.
    pub fn add(&mut self, other: &Self, weight: f64) {
        if let Some(last) = other.bins.len().checked_sub(1) {
            self.cover(other.first_key, other.first_key + last as u64);
            let ours = &mut self.bins[(other.first_key - self.first_key) as usize..];
            for (ours, theirs) in ours.iter_mut().zip(&other.bins) {
                add_multiple(&mut ours.all, weight, &theirs.all);
                add_multiple(&mut ours.first, weight, &theirs.first);
            }
        }
        self.at_zero.all += weight * other.at_zero.all;
        self.at_zero.first += weight * other.at_zero.first;
        self.curves += weight * other.curves;
        self.pieces += other.pieces;
        self.totals.add(&other.totals, weight);
        other.heaviest.iter().for_each(|&mass| self.rank(mass));
    }

    /// Adds curves with no contacts, as this share of those that it has.
    pub fn dilute(&mut self, share: f64) {
        self.curves += share * self.curves;
    }

    /// How many pieces of curves went into the measure: the work that it took.
    pub fn pieces(&self) -> u64 {
        self.pieces
    }

    /// K(0): the mean number of these contacts that a curve makes.
    pub fn mass(&self, of: Contacts) -> f64 {
        let later: f64 = self.bins.iter().map(|bin| bin.of(of)[0]).sum();
        (self.at_zero.of(of) + later) / self.curves
    }

    /// The mean numbers of contacts of the 65 most infectious curves, falling.
    pub fn heaviest(&self) -> &[f64] {
        &self.heaviest
    }

    /// The law of the mean number of contacts that a curve makes.
    pub fn totals(&self) -> Totals {
        self.totals.law(self.curves)
    }

    /// The times between which the measure's contacts lie, apart from any at 0.
    pub fn span(&self) -> [f64; 2] {
        [0, self.bins.len() as u64].map(|bin| f64::from_bits((self.first_key + bin) << self.shift))
    }

    /// The point masses that stand for these contacts, earliest first, for one curve.
    pub fn atoms(&self, of: Contacts) -> impl Iterator<Item = (f64, f64)> {
        let bins = (self.first_key..).zip(&self.bins).filter(move |(_, bin)| bin.of(of)[0] > 0.0);
        let pairs = bins.flat_map(move |(key, bin)| {
            let start = f64::from_bits(key << self.shift);
            let end = f64::from_bits((key + 1) << self.shift);
            gauss_pair(*bin.of(of))
                .map(|(position, mass)| (start + (end - start) * (position + 0.5), mass))
        });
        [(0.0, *self.at_zero.of(of))]
            .into_iter()
            .chain(pairs)
            .filter(|&(_, mass)| mass > 0.0)
            .map(|(time, mass)| (time, mass / self.curves))
    }

    /// The transform of these contacts.
    pub fn transform(&self, of: Contacts) -> Empirical {
        let atoms: Vec<(f64, f64)> = self.atoms(of).map(|(time, mass)| (time, mass.ln())).collect();
        Empirical {
            sum: Arc::new(ExponentialSum::from_ln_weights(atoms.into_iter())),
            at_zero: self.at_zero.of(of) / self.curves,
        }
    }
}

#[inline]
fn add_multiple(moments: &mut [f64; 4], factor: f64, terms: &[f64; 4]) {
    *moments = from_fn(|order| moments[order] + factor * terms[order]);
}

/// The transform of a [`Measure`]. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Empirical {
    sum: Arc<ExponentialSum>,
    at_zero: f64,
}

impl Transform for Empirical {
    fn abscissa(&self) -> Abscissa {
        Abscissa::None
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        Ok(self.sum.at(z.value()).point())
    }

    fn at_infinity(&self) -> f64 {
        self.at_zero
    }

    fn method(&self) -> Method {
        Method::Quadrature
    }
}

//! Cuts any rate into pieces, at its own jumps and wherever a polynomial will not do.

use epigrowth_lotka_euler::vector::multiply;

use super::series::{LANES, Lanes, RULE, TERMS};
use super::{Curve, Piece};
use crate::Fineness;

/// A rate of contact that can be evaluated at several times at once. Any closure of the time is one.
pub trait Rate {
    /// The rate at each of `times`, which rise.
    fn at(&mut self, times: &Lanes) -> Lanes;

    /// A time where the rate jumps, bends or peaks, among those that it was last evaluated at.
    ///
    /// A jump that is not named is still found, by halving, at some thirty times the cost.
    fn break_among(&mut self, _times: &Lanes) -> Option<f64> {
        None
    }
}

impl<F: FnMut(f64) -> f64> Rate for F {
    fn at(&mut self, times: &Lanes) -> Lanes {
        times.map(self)
    }
}

/// Why a [`Fit`] cannot turn a rate into a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RateError {
    /// At this time, it has this value, which is negative or not finite.
    Value(f64, f64),
    /// Near this time, it grows too fast to have an integral.
    Unbounded(f64),
    /// Near this time, it was still changing too fast after thousands of pieces.
    Rough(f64),
}

/// Turns any [`Rate`] into a [`Curve`], by cutting it at its jumps and wherever one polynomial will not do.
///
/// It keeps its memory from one rate to the next, so a sampler should hold one for all its draws.
#[derive(Debug)]
pub struct Fit {
    fineness: Fineness,
    /// Stretches that are still to be judged, with the earliest last.
    pending: Vec<Trial>,
    pieces: Vec<Piece>,
    /// The largest mass of any stretch so far, which stands in for the total.
    largest: f64,
}

#[derive(Debug)]
struct Trial {
    piece: Piece,
    end: f64,
    error: f64,
    cut: Option<f64>,
}

const MAX_TRIALS: usize = 50_000;

impl Fit {
    /// A fit to this fineness.
    pub fn new(fineness: Fineness) -> Self {
        Self { fineness, pending: Vec::new(), pieces: Vec::new(), largest: 0.0 }
    }

    /// Follows `rate` from the first of `edges` to the last. They rise, and it may jump at any.
    ///
    /// # Errors
    ///
    /// If the rate is invalid, or cannot be followed.
    pub fn curve(&mut self, rate: &mut impl Rate, edges: &[f64]) -> Result<Curve<'_>, RateError> {
        self.follow(rate, edges)?;
        if let ([], &[0.0, end]) = (&self.pieces[..], edges) {
            // An early peak on a long stretch can underflow at every node.
            let edges: Vec<f64> = (0..=36)
                .map(|step| if step == 0 { 0.0 } else { end / 1.5_f64.powi(36 - step) })
                .collect();
            self.follow(rate, &edges)?;
        }
        Ok(Curve::new(&self.pieces))
    }

    fn follow(&mut self, rate: &mut impl Rate, edges: &[f64]) -> Result<(), RateError> {
        self.pending.clear();
        self.pieces.clear();
        self.largest = 0.0;
        // A finer fit also looks at more points, so that it can show what a coarser one missed.
        let parts =
            (1_usize << (3 * self.fineness.level())).div_ceil(edges.len().saturating_sub(1).max(1));
        for pair in edges.windows(2).rev().filter(|pair| pair[0] < pair[1]) {
            let edge = |part: usize| {
                if part == parts {
                    pair[1]
                } else {
                    pair[0] + (pair[1] - pair[0]) * part as f64 / parts as f64
                }
            };
            (0..parts)
                .rev()
                .try_for_each(|part| self.add_trial(rate, edge(part), edge(part + 1)))?;
        }

        let tolerance = self.fineness.tolerance();
        let mut trials = 0;
        // The largest mass in a piece too narrow to halve, and where that is.
        let mut unresolved_mass = 0.0;
        let mut unresolved_time = 0.0;
        while let Some(Trial { piece, end, error, cut }) = self.pending.pop() {
            let start = piece.start();
            let mass = piece.mass();
            // A decline weighs the tail up, so a small piece is held to a tighter bound than the whole.
            let allowed = tolerance * (mass.sqrt() * self.largest.sqrt()).max(1e-15 * self.largest);
            let is_narrow = piece.width() < 1e-6 * edges[edges.len() - 1];
            let is_trivial = is_narrow && error <= 1e-4 * tolerance * self.largest;
            let fits = cut.is_none() && (error <= allowed || is_trivial);
            let resolution = if cut.is_some() { 1e-12 } else { self.fineness.resolution() };
            if fits || piece.width() <= (resolution * end).max(1e-290) {
                if !fits && is_narrow && error > 1e-2 * mass && mass > unresolved_mass {
                    unresolved_mass = mass;
                    unresolved_time = start;
                }
                self.pieces.extend((mass > 0.0).then_some(piece));
            } else if trials < MAX_TRIALS {
                let middle = cut.unwrap_or(start.midpoint(end));
                self.add_trial(rate, middle, end)?;
                self.add_trial(rate, start, middle)?;
                trials += 2;
            } else {
                return Err(RateError::Rough(start));
            }
        }
        // Floats can close in on 0 far more finely than on any other time.
        let allowed = if unresolved_time == 0.0 { 1e-5 } else { 0.05 };
        let total = || self.pieces.iter().map(Piece::mass).sum::<f64>();
        if unresolved_mass > 0.0 && unresolved_mass > allowed * total() {
            return Err(RateError::Unbounded(unresolved_time));
        }
        Ok(())
    }

    fn add_trial(&mut self, rate: &mut impl Rate, start: f64, end: f64) -> Result<(), RateError> {
        let rule = &*RULE;
        let width = end - start;
        // Stay clear of a break at either end, which is known only to rounding.
        let earliest = start * (1.0 + 1e-13);
        let latest = end * (1.0 - 1e-13);
        let mut times = rule.points.map(|x| start + width * x);
        if times[1] < earliest {
            times = times.map(|time| time.max(earliest).min(latest));
        }
        times[0] = times[0].max(earliest).min(latest);
        times[LANES - 1] = times[LANES - 1].min(latest);
        let rates = rate.at(&times);
        let mut heights = rates.map(|rate| rate * width);
        if !heights.iter().fold(true, |valid, height| valid & (0.0..f64::INFINITY).contains(height))
        {
            // A difference of two near-equal terms can round to just below 0.
            let rounding = -1e-12 * heights.iter().copied().fold(self.largest, f64::max);
            let is_invalid =
                |&lane: &usize| !(heights[lane] >= rounding && heights[lane].is_finite());
            if let Some(lane) = (1..LANES).chain([0]).find(is_invalid) {
                return Err(RateError::Value(times[lane], rates[lane]));
            }
            heights = heights.map(|height| height.max(0.0));
        }
        let analysed = multiply(&rule.analysis, &heights);
        let missed_ends =
            (analysed[TERMS] - heights[0]).abs() + (analysed[TERMS + 1] - heights[LANES - 1]).abs();
        let error = 0.2 * (analysed[TERMS - 1].abs() + analysed[TERMS - 2].abs())
            + rule.points[1] * missed_ends;
        let piece = if rates == [rates[0]; LANES] {
            Piece::constant(start, width, rates[0].max(0.0))
        } else {
            Piece::smooth(start, width, heights)
        };
        self.largest = self.largest.max(piece.mass());
        let cut = rate.break_among(&times).filter(|&cut| start < cut && cut < end);
        self.pending.push(Trial { piece, end, error, cut });
        Ok(())
    }
}

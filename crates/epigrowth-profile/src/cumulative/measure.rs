//! A [`Cumulative`] as point masses, for those who integrate against it many times.

use super::convolution::{GAUSS, NODES};
use super::piece::Rule;
use super::{Cumulative, Piece};

/// The measure whose cdf a [`Cumulative`] is, ready to be integrated over any span of time.
#[derive(Clone, Debug)]
pub struct Measure {
    parts: Vec<Part>,
    cdf: Cumulative,
    median: f64,
}

/// Times, each with a mass.
#[derive(Clone, Debug, Default)]
pub struct Masses {
    /// The times.
    pub times: Vec<f64>,
    /// The mass at each. The error of a fit can make one slightly negative.
    pub masses: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Part {
    /// The mass at the very start of the part.
    jump: f64,
    slope: Piece,
    /// Gauss's rule for the whole part.
    whole: Rule<NODES>,
    mass: f64,
    /// Two times that have the part's mean and variance.
    pair: [f64; 2],
}

/// A jump below the first share of the mass is only rounding, and one below the second only the error of a fit.
const ROUNDING: f64 = 1e-14;
const NOISE: f64 = 1e-8;
/// A part that is narrower than this share of a span counts as its pair.
const NARROW: f64 = 0.01;

impl Measure {
    /// The measure of `cdf`, with its mass brought to `total`.
    pub fn new(cdf: &Cumulative, total: f64) -> Self {
        let median = cdf.quantile(0.5);
        let cdf = cdf.clone().scaled(total / cdf.total());
        let part = |(piece, jump): (&Piece, super::Atom)| {
            Part::new(piece, if jump.mass.abs() > ROUNDING * total { jump.mass } else { 0.0 })
        };
        let parts = cdf.pieces.iter().zip(cdf.jumps()).map(part).collect();
        Self { parts, cdf, median }
    }

    /// The mass by each time.
    pub fn cdf(&self) -> &Cumulative {
        &self.cdf
    }

    /// The time by which half of the mass has come.
    pub fn median(&self) -> f64 {
        self.median
    }

    /// The time by which all of the mass has come.
    pub fn end(&self) -> f64 {
        self.parts.last().map_or(0.0, |part| part.slope.start)
    }

    /// The times at which the cdf is known to jump or to bend sharply, from 0 on.
    pub fn corners(&self) -> &[f64] {
        &self.cdf.corners
    }

    /// The measure's point masses, if it has nothing else.
    pub fn atoms(&self) -> Option<Masses> {
        let in_jumps: f64 = self.parts.iter().map(|part| part.jump).sum();
        let between: f64 = self.parts.iter().map(|part| part.mass).sum();
        let atoms = self.parts.iter().filter(|part| part.jump > ROUNDING * 1e3 * in_jumps);
        let (times, masses) = atoms.map(|part| (part.slope.start, part.jump)).unzip();
        (between.abs() <= NOISE * in_jumps).then_some(Masses { times, masses })
    }

    /// Whether the density grows without bound anywhere, as that of a gamma with a shape below 1 does.
    pub fn has_spike(&self) -> bool {
        let densest = |widths: std::ops::Range<f64>| {
            let parts =
                self.parts.iter().filter(|part| widths.contains(&(part.width() / self.median)));
            parts.map(|part| part.mass / part.width()).fold(0.0, f64::max)
        };
        densest(0.0..1e-6) > 1.5 * densest(1e-3..f64::INFINITY)
    }

    /// Fills `found` with masses at times from `from` up to `to`, which integrate a smooth function there.
    pub fn between(&self, from: f64, to: f64, found: &mut Masses) {
        found.times.clear();
        found.masses.clear();
        self.add_between(from, to, found);
    }

    /// Adds to `found` the masses that [`between`](Self::between) would fill it with.
    #[inline]
    pub fn add_between(&self, from: f64, to: f64, found: &mut Masses) {
        let mut add = |times: &[f64], masses: &[f64]| {
            found.times.extend_from_slice(times);
            found.masses.extend_from_slice(masses);
        };
        let first = self.parts.partition_point(|part| part.slope.end <= from);
        for part in self.parts[first..].iter().take_while(|part| part.slope.start < to) {
            let Piece { start, end, .. } = part.slope;
            if part.jump != 0.0 && start >= from {
                add(&[start], &[part.jump]);
            }
            if part.mass == 0.0 {
                continue;
            } else if start < from || end > to {
                let rule = part.slope.rule(&GAUSS, start.max(from), end.min(to));
                add(&rule.times, &rule.masses);
            } else if part.width() < NARROW * (to - from) {
                add(&part.pair, &[part.mass / 2.0; 2]);
            } else {
                add(&part.whole.times, &part.whole.masses);
            }
        }
    }
}

impl Part {
    fn new(piece: &Piece, jump: f64) -> Self {
        let slope = piece.derivative();
        let end = if piece.end.is_finite() { piece.end } else { piece.start };
        let whole = slope.rule(&GAUSS, piece.start, end);
        let mass: f64 = whole.masses.iter().sum();
        let mean_of = |of: &dyn Fn(f64) -> f64| {
            whole.times.iter().zip(whole.masses).map(|(&time, own)| own * of(time)).sum::<f64>()
                / mass
        };
        let mean = mean_of(&|time| time);
        let sd = mean_of(&|time| (time - mean).powi(2)).sqrt();
        // Noise has no moments, and then any times within the piece will do.
        let pair = [mean - sd, mean + sd].map(|time| time.max(piece.start).min(end));
        Self { jump, slope, whole, mass, pair }
    }

    fn width(&self) -> f64 {
        self.slope.end - self.slope.start
    }
}

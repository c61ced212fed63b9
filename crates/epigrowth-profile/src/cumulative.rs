mod convolution;
mod lattice;
mod measure;
mod piece;
mod thinning;

use epigrowth_lotka_euler::Error;

pub(crate) use self::convolution::Atom;
pub use self::measure::{Masses, Measure};
use self::piece::Piece;

/// How much of a measure on t ≥ 0 lies at or before each time, as polynomial pieces with jumps.
///
/// Every kind of profile gives its intervals in this one form, so any two can be convolved or
/// mixed, and a value costs the same few nanoseconds however it was first found.
///
/// ```
/// use epigrowth_profile::Cumulative;
///
/// let exponential = Cumulative::from_cdf(1.0, &[], |t| 1.0 - (-t).exp())?;
/// assert!((exponential.quantile(0.5) - 2.0_f64.ln()).abs() < 1e-10);
/// # Ok::<(), epigrowth_lotka_euler::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cumulative {
    /// The pieces, which run from 0 without gaps. The last is a constant, and never ends.
    pieces: Vec<Piece>,
    /// The times where the cdf may jump or bend sharply, in order. The first is 0.
    corners: Vec<f64>,
}

/// The error allowed in a fit to exact values, and the mass cut from the tail.
const TOLERANCE: f64 = 1e-11;
/// Times that differ by less than this share are taken to be the same.
const RESOLUTION: f64 = 1e-13;
const MAX_PIECES: usize = 200_000;

impl Cumulative {
    /// Fits a distribution's cdf to about 10⁻¹¹.
    ///
    /// `typical` is any time of about the right size. Naming the `corners`, where the cdf jumps or
    /// bends sharply, saves searching for them.
    ///
    /// # Errors
    ///
    /// If `cdf` never comes near 1, or is too rough to fit.
    pub fn from_cdf(
        typical: f64,
        corners: &[f64],
        cdf: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        Self::from_cdf_within(TOLERANCE, typical, corners, cdf)
    }

    /// As [`from_cdf`](Self::from_cdf), to another tolerance.
    ///
    /// # Errors
    ///
    /// If `cdf` never comes near 1, or is too rough to fit.
    pub fn from_cdf_within(
        tolerance: f64,
        typical: f64,
        corners: &[f64],
        cdf: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let start = corners.iter().copied().fold(typical, f64::max);
        let end = first_doubling(start, |t| cdf(t) >= 1.0 - TOLERANCE)?;
        Self::fit(1.0, end, corners.to_vec(), tolerance, cdf)
    }

    /// The cdf that runs straight between these `shares` of the mass at these `times`, which rise.
    ///
    /// # Errors
    ///
    /// If the last share is not positive.
    pub fn through(times: &[f64], shares: &[f64]) -> Result<Self, Error> {
        let segment = |(time, share): (&[f64], &[f64])| {
            Piece::through(time[0], time[1], |t| {
                share[0] + (share[1] - share[0]) * (t - time[0]) / (time[1] - time[0])
            })
        };
        let last = times
            .last()
            .zip(shares.last())
            .map(|(&time, &share)| Piece::constant_from(time, share));
        let pieces = times.windows(2).zip(shares.windows(2)).map(segment).chain(last).collect();
        Self { pieces, corners: times.to_vec() }.normalised()
    }

    /// Integrates a falling `density`, which must come to `total`.
    pub(crate) fn from_density(
        total: f64,
        typical: f64,
        corners: Vec<f64>,
        density: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let end = first_doubling(typical, |t| density(t) * t <= 1e-3 * TOLERANCE * total)?;
        let allowance = |start: f64, end: f64| 0.1 * TOLERANCE * total / (end - start);
        let mut curve = Self::tabulate(end, corners, &[], allowance, density)?;
        let mut so_far = 0.0;
        for piece in &mut curve.pieces {
            *piece = piece.integral(so_far);
            so_far = piece.at_end();
        }
        if (so_far / total - 1.0).abs() > 1e-9 {
            return Err(too_rough());
        }
        curve.pieces.push(Piece::constant_from(end, total));
        Ok(curve)
    }

    /// Fits a function that has reached `total` by `end`, to `tolerance` of that total.
    pub(crate) fn fit(
        total: f64,
        end: f64,
        corners: Vec<f64>,
        tolerance: f64,
        function: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        Ok(Self::tabulate(end, corners, &[], |_, _| tolerance * total, function)?
            .ending_at(end, total))
    }

    fn ending_at(mut self, end: f64, total: f64) -> Self {
        self.pieces.push(Piece::constant_from(end, total));
        self
    }

    /// Splits [0, `end`) until each piece fits. A monotone function cannot hide a feature from
    /// this, since every piece is sampled at both its ends.
    ///
    /// It is split at every one of `corners`, and at those of the `faint` ones, which rise, that turn out to matter.
    fn tabulate(
        end: f64,
        mut corners: Vec<f64>,
        faint: &[f64],
        allowance: impl Fn(f64, f64) -> f64,
        function: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        corners.retain(|&corner| corner > 0.0 && corner <= end);
        corners.push(0.0);
        corners.sort_by(f64::total_cmp);
        corners.dedup_by(|later, earlier| *later - *earlier <= RESOLUTION * *later);

        let inner = corners.iter().rev().filter(|&&corner| corner < end * (1.0 - RESOLUTION));
        let mut ends: Vec<f64> = [end].into_iter().chain(inner.copied()).collect();
        let mut start = ends.pop().unwrap_or_default();
        let mut pieces = Vec::new();
        while let Some(&end) = ends.last() {
            let piece = Piece::through(start, end, &function);
            // An error that a shift of one resolution in time would explain is only rounding.
            let rounding =
                (piece.at_end() - piece.at_start()).abs() * RESOLUTION * (end / (end - start));
            if piece.error() <= allowance(start, end) + rounding || end < 1e-290 {
                pieces.push(piece);
                start = end;
                ends.pop();
            } else if pieces.len() < MAX_PIECES
                && piece.error().is_finite()
                && end - start > 1e-15 * end
            {
                let margin = 1.0 + 10.0 * RESOLUTION;
                let later = &faint[faint.partition_point(|&corner| corner <= start * margin)..];
                let within = &later[..later.partition_point(|&corner| corner * margin < end)];
                let corner = within.get(within.len() / 2).copied();
                corners.extend(corner);
                ends.push(match start {
                    _ if let Some(corner) = corner => corner,
                    0.0 => end / 8.0,
                    _ if end > 4.0 * start => start.sqrt() * end.sqrt(),
                    _ => start.midpoint(end),
                });
            } else {
                return Err(too_rough());
            }
        }
        corners.sort_by(f64::total_cmp);
        Ok(Self { pieces, corners })
    }

    /// The mass at or before `time`.
    pub fn at(&self, time: f64) -> f64 {
        let begun = self.pieces.partition_point(|piece| piece.start <= time);
        begun.checked_sub(1).map_or(0.0, |i| self.pieces[i].at(time).clamp(0.0, self.total()))
    }

    /// Replaces each of `times`, which are finite and 0 or more, with the mass by then. That is quickest if they rise.
    pub fn at_each(&self, mut times: &mut [f64]) {
        const LANES: usize = 10;
        while let Some(&first) = times.first() {
            let piece = &self.pieces
                [self.pieces.partition_point(|piece| piece.start <= first).saturating_sub(1)];
            let others = times[1..].iter().take(LANES - 1);
            let count =
                1 + others.take_while(|time| (piece.start..piece.end).contains(time)).count();
            let (own, later) = times.split_at_mut(count);
            let per_time = 2.0 / (piece.end - piece.start);
            let local = |lane: usize| {
                own.get(lane).map_or(0.0, |time| (time - piece.start) * per_time - 1.0)
            };
            let masses: [f64; LANES] = piece.at_locals(std::array::from_fn(local));
            match own.first_chunk_mut() {
                // A copy of a known length needs no call.
                Some(whole) => *whole = masses,
                None => own.copy_from_slice(&masses[..count]),
            }
            times = later;
        }
    }

    /// The mass before `time`. An atom that only rounding sets before it does not count.
    pub fn before(&self, time: f64) -> f64 {
        if time > 0.0 { self.at(time * (1.0 - 10.0 * RESOLUTION)) } else { 0.0 }
    }

    /// The earliest time by which `share` of the mass has come.
    pub fn quantile(&self, share: f64) -> f64 {
        let mut early = 0;
        let mut late = self.end().to_bits();
        while early < late {
            let middle = early.midpoint(late);
            if self.at(f64::from_bits(middle)) < share * self.total() {
                early = middle + 1;
            } else {
                late = middle;
            }
        }
        f64::from_bits(late)
    }

    /// This measure with its times multiplied by `factor`.
    #[must_use]
    pub fn stretched(mut self, factor: f64) -> Self {
        for piece in &mut self.pieces {
            piece.start *= factor;
            piece.end *= factor;
        }
        self.corners.iter_mut().for_each(|corner| *corner *= factor);
        self
    }

    /// This measure with its mass multiplied by `factor`.
    pub(crate) fn scaled(mut self, factor: f64) -> Self {
        self.pieces.iter_mut().for_each(|piece| piece.scale(factor));
        self
    }

    pub(crate) fn normalised(self) -> Result<Self, Error> {
        let total = self.total();
        if total.is_normal() { Ok(self.scaled(1.0 / total)) } else { Err(Error::OutOfRange) }
    }

    /// The weighted sum of several measures.
    ///
    /// # Errors
    ///
    /// If it cannot be followed accurately.
    pub fn mixture(parts: &[(f64, &Self)]) -> Result<Self, Error> {
        if let [(weight, only)] = parts {
            return Ok((*only).clone().scaled(*weight));
        }
        let total = parts.iter().map(|(weight, part)| weight * part.total()).sum();
        let end = parts.iter().map(|(_, part)| part.end()).fold(0.0, f64::max);
        let corners = parts.iter().flat_map(|(_, part)| part.corners.iter().copied()).collect();
        let sum = |time| parts.iter().map(|(weight, part)| weight * part.at(time)).sum();
        Self::fit(total, end, corners, convolution::TOLERANCE, sum)
    }

    /// The whole mass.
    pub fn total(&self) -> f64 {
        self.pieces.last().map_or(0.0, Piece::at_start)
    }

    /// The time by which all of the mass has come.
    pub(crate) fn end(&self) -> f64 {
        self.pieces.last().map_or(0.0, |piece| piece.start)
    }
}

/// The first of `start`, 2 `start`, 4 `start`, ... that is `late_enough`.
fn first_doubling(start: f64, late_enough: impl Fn(f64) -> bool) -> Result<f64, Error> {
    std::iter::successors(Some(start), |time| Some((2.0 * time).max(f64::MIN_POSITIVE)))
        .take_while(|time| (0.0..1e300).contains(time))
        .find(|&time| late_enough(time))
        .ok_or(Error::OutOfRange)
}

fn too_rough() -> Error {
    Error::Evaluation("a delay is too extreme or too finely divided; use a milder one".into())
}

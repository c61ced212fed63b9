//! Finds the first wave of a series, and the part of its rise that tells its growth rate at the start.
//!
//! No stretch is picked for being steep, since that would pick out clusters and backlogs.

mod wave;

use std::iter::successors;
use std::ops::Range;

use self::wave::Wave;
use crate::{
    Count, Family, FitError, GrowthFit, MixedModel, Regression, Rhythm, Slowing, Terms, Walk,
};

/// What is known of the time from one case to the next, in the unit of the counts' times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Generation {
    /// Nothing.
    Unknown,
    /// A phase should last four of these, if its wave rises for so long.
    Guessed(f64),
    /// As with a guess, and a rise that lasts less than two of these is a cluster or a backlog, and no wave.
    Known(f64),
}

impl Generation {
    fn time(self) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::Guessed(time) | Self::Known(time) => Some(time),
        }
    }

    /// Its time, or 0 unless that is known.
    fn known_time(self) -> f64 {
        if let Self::Known(time) = self { time } else { 0.0 }
    }
}

/// The early phase of a wave: from where it takes off to where it has lost most of its growth.
#[derive(Clone, Debug)]
pub struct Phase<'a> {
    /// The whole series.
    counts: &'a [Count],
    generation: Generation,
    points: Range<usize>,
    /// From the first cases of the wave to just past its peak, or to the end of the series.
    rise: Range<usize>,
    /// Whether the wave later peaks.
    turns: bool,
    grows: bool,
}

/// The fit to a [`Phase`].
#[derive(Clone, Debug)]
pub struct PhaseFit {
    /// The fit, whose interval includes the choice of the phase.
    pub fit: MixedModel,
    /// The lowest and the highest rate, as either end of the phase moves by a quarter of its length.
    pub extremes: [f64; 2],
}

/// How broad the running means are in which waves are sought. Erratic counts break a wave up in narrow ones.
const BREADTHS: [f64; 2] = [1.0, 3.0];
/// How many waves are searched for clear growth.
const MAX_WAVES: usize = 8;
/// A phase that ends before its wave has peaked has this many counts, and lasts this many generations.
const EARLIEST_POINTS: usize = 10;
const EARLIEST_GENERATIONS: f64 = 4.0;
/// In how many steps its end is moved from there to the peak.
const STEPS: u8 = 12;
/// The chance at which growth is taken to have lost some share of its rate.
const SURE: f64 = 0.9;
/// If a longer phase leaves less than this share of r, the wave has changed its pace and not merely slowed.
const SAME_PACE: f64 = 0.6;

impl<'a> Phase<'a> {
    /// The fewest counts in a phase, if there are as many.
    pub const MIN_POINTS: usize = 5;

    /// The phase of the first wave that clearly grows, or else of the first that peaks, if any does.
    ///
    /// The `counts` are in order of time. A series that is one exponential is taken whole.
    pub fn find(counts: &'a [Count], generation: Generation, week: Option<Rhythm>) -> Option<Self> {
        let first = Self::earliest_start(counts)?;
        let whole = first..counts.len();
        let whole = Self {
            counts,
            generation,
            points: whole.clone(),
            rise: whole,
            turns: false,
            grows: false,
        };
        let [narrow, broad] =
            BREADTHS.map(|breadth| wave::smoothed(counts, generation.known_time(), breadth));
        if whole.points.len() <= Self::MIN_POINTS
            || is_one_exponential(&counts[first..], Wave::from(&narrow, first))
        {
            return Some(whole.judged(week)?.0).filter(|phase| phase.grows);
        }
        let phase_of = |wave: Wave, smooth: &[f64]| whole.rise_of(wave, smooth)?.shortened(week);
        let opening = |smooth: &[f64]| phase_of(Wave::from(smooth, first), smooth);
        let grows = |phase: &Self| phase.grows;
        let narrow_opening = opening(&narrow);
        if narrow_opening.as_ref().is_some_and(grows) {
            return narrow_opening;
        }
        let openings = [opening(&broad), narrow_opening].into_iter().flatten();
        let next = |wave: &Wave| wave.has_turned.then(|| Wave::from(&narrow, wave.peak + 1));
        let later = successors(Some(Wave::from(&narrow, first)), next).take(MAX_WAVES).skip(1);
        let later = later.filter_map(|wave| phase_of(wave, &narrow));
        openings.clone().chain(later).find(grows).or(openings.clone().find(|phase| phase.turns))
    }

    /// The index of the first of the `counts` with a case, or an earlier one if too few follow it.
    pub fn earliest_start(counts: &[Count]) -> Option<usize> {
        let first = counts.iter().position(|count| count.cases > 0.0)?;
        Some(first.min(counts.len().saturating_sub(Self::MIN_POINTS)))
    }

    /// The whole rise of a `wave` in the same series, unless it never rises, or too briefly to be one.
    fn rise_of(&self, wave: Wave, smooth: &[f64]) -> Option<Self> {
        let rise = wave.rise(self.counts, smooth)?;
        let lasts = |start: &usize| {
            Count::time_covered(&self.counts[*start..=wave.peak])
                >= 2.0 * self.generation.known_time()
        };
        let start = [wave.take_off(self.counts, smooth), rise.start].into_iter().find(lasts)?;
        let start = start.min(rise.end.saturating_sub(Self::MIN_POINTS)).max(wave.first);
        let points = start..rise.end;
        Some(Self {
            points,
            rise: rise.start.min(start)..rise.end,
            turns: wave.has_turned,
            ..self.clone()
        })
    }

    /// The indices of its counts in the series.
    pub fn points(&self) -> Range<usize> {
        self.points.clone()
    }

    /// Whether it clearly grows.
    pub fn grows(&self) -> bool {
        self.grows
    }

    /// Ended where three quarters of its growth is clearly lost, or as early as it may be if its pace then changes.
    fn shortened(self, week: Option<Rhythm>) -> Option<Self> {
        let Range { start, end: last } = self.points;
        let rhythm = week.and_then(|week| week.shown_by(self.counts, self.points()));
        let min_time = EARLIEST_GENERATIONS * self.generation.time().unwrap_or(0.0);
        let lasts = |&end: &usize| Count::time_covered(&self.counts[start..end]) >= min_time;
        let earliest = (start + EARLIEST_POINTS..last).find(lasts).unwrap_or(last);
        let ratio = (last - start) as f64 / (earliest - start) as f64;
        let length =
            |step: u8| (earliest - start) as f64 * ratio.powf(f64::from(step) / f64::from(STEPS));
        let mut ends: Vec<usize> =
            (0..=STEPS).map(|step| start + length(step).round() as usize).collect();
        ends.dedup();

        // The shortest phase that grows, and the rate below which a longer one has another pace.
        let mut opening: Option<(Self, f64)> = None;
        for end in ends {
            let Some((phase, fit)) = Self { points: start..end, ..self.clone() }.judged(rhythm)
            else {
                continue;
            };
            if opening.as_ref().is_some_and(|&(_, floor)| fit.rate() < floor) {
                break;
            } else if !phase.grows {
                if end == last && opening.is_none() {
                    return Some(phase);
                }
            } else if end == last || fit.chance_of_losing(0.75) > SURE {
                return Some(phase);
            } else if opening.is_none() {
                let lower = fit.bound(-2.0)?;
                let lower = if fit.chance_of_losing(0.5) > SURE { f64::MAX } else { lower };
                opening = Some((phase, lower.min(SAME_PACE * fit.rate())));
            }
        }
        opening.map(|(phase, _)| phase)
    }

    /// With whether it grows, by a fit that has no walk, since a walk can pass for any change of pace.
    fn judged(self, rhythm: Option<Rhythm>) -> Option<(Self, MixedModel)> {
        let terms = Terms { walk: Walk::None, rhythm, ..Terms::default() };
        let fit = self.fit_to(self.points(), terms).ok()?;
        let grows = fit.bound(-2.0).is_some_and(|lower| lower > 0.0);
        Some((Self { grows, ..self }, fit))
    }

    /// Fits its growth rate at the start.
    ///
    /// # Errors
    ///
    /// If its counts have no finite best rate.
    pub fn fit(&self, family: Family, rhythm: Option<Rhythm>) -> Result<PhaseFit, FitError> {
        let walk = Walk::Transmission { generation_time: self.generation.time() };
        let terms = Terms { family, walk, rhythm, slowing: None };
        let Range { start, end } = self.points;
        let by = self.points.len().div_ceil(4);
        let others = [
            start.saturating_sub(by).max(self.rise.start)..end,
            start + by..end,
            start..end - by,
            start..self.rise.end.min(end + by),
        ];
        let others = others
            .into_iter()
            .filter(|other| other.len() >= Self::MIN_POINTS && *other != self.points);
        let others: Vec<MixedModel> =
            others.filter_map(|other| self.fit_to(other, terms).ok()).collect();
        let fit = self.fit_to(self.points(), terms)?.chosen_among(&others);
        let widen = |[low, high]: [f64; 2], rate: f64| [low.min(rate), high.max(rate)];
        let extremes = others.iter().map(GrowthFit::rate).fold([fit.rate(); 2], widen);
        Ok(PhaseFit { fit, extremes })
    }

    fn fit_to(&self, points: Range<usize>, terms: Terms) -> Result<MixedModel, FitError> {
        let earlier = self.counts[self.rise.start..points.start].iter();
        let earlier_cases = earlier.map(|count| count.cases).sum();
        // Judging a phase needs no more than its gradual loss, which is much quicker to fit.
        let may_be_sudden = !matches!(terms.walk, Walk::None);
        let slowing = Some(Slowing { earlier_cases, is_certain: self.turns, may_be_sudden });
        MixedModel::new(&self.counts[points], Terms { slowing, ..terms })
    }
}

fn is_one_exponential(counts: &[Count], opening: Wave) -> bool {
    let Ok(fit) = Regression::new(counts, Family::NegativeBinomial) else {
        return !opening.has_turned;
    };
    // In overdispersed counts, chance alone makes peaks.
    let has_peak = opening.has_turned && fit.has_correlated_residuals();
    !has_peak && !fit.bend().is_some_and(|bend| bend.matters(fit.rate()))
}

//! Finds the first wave of a series, and the part of its rise that tells its growth rate at the start.
//!
//! No stretch is picked for being steep, since that would pick out clusters and backlogs.

mod wave;

use std::iter::successors;
use std::ops::Range;

use self::wave::Wave;
use crate::{
    Count, Family, GrowthFit, MixedModel, NoFit, Regression, Rhythm, Slowing, Terms, Walk,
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
        let first = counts.iter().position(|count| count.cases > 0.0)?;
        let first = first.min(counts.len().saturating_sub(Self::MIN_POINTS));
        let smooth = wave::smoothed(counts, generation.known_time());
        let opening = Wave::from(&smooth, first);
        let whole = first..counts.len();
        if whole.len() <= Self::MIN_POINTS || is_one_exponential(&counts[first..], opening) {
            let rise = whole.clone();
            let phase =
                Self { counts, generation, points: whole, rise, turns: false, grows: false };
            return Some(phase.judged(week)?.0).filter(|phase| phase.grows);
        }

        let of_wave = |wave: Wave| {
            let rise = wave.rise(counts, &smooth);
            let lasts = |start: &usize| {
                Count::time_covered(&counts[*start..rise.end]) >= 2.0 * generation.known_time()
            };
            let start = [wave.take_off(counts, &smooth), rise.start].into_iter().find(lasts)?;
            let start = start.min(rise.end.saturating_sub(Self::MIN_POINTS)).max(wave.first);
            let points = start..rise.end;
            let rise = rise.start.min(start)..rise.end;
            Self { counts, generation, points, rise, turns: wave.has_turned, grows: false }
                .shortened(week)
        };
        let next = |wave: &Wave| wave.has_turned.then(|| Wave::from(&smooth, wave.peak + 1));
        let mut phases = successors(Some(opening), next).take(MAX_WAVES).filter_map(of_wave);
        let earliest = phases.next()?;
        if earliest.grows {
            return Some(earliest);
        }
        phases.find(|phase| phase.grows).or(Some(earliest).filter(|phase| phase.turns))
    }

    /// The indices of its counts in the series.
    pub fn points(&self) -> Range<usize> {
        self.points.clone()
    }

    /// Whether it clearly grows.
    pub fn grows(&self) -> bool {
        self.grows
    }

    /// Ended where three quarters of its growth is clearly lost, or half if its pace changes after that.
    fn shortened(self, week: Option<Rhythm>) -> Option<Self> {
        let Range { start, end: last } = self.points;
        let rhythm = week.and_then(|week| week.shown_by(self.counts, self.points()));
        let least_time = EARLIEST_GENERATIONS * self.generation.time().unwrap_or(0.0);
        let lasts = |&end: &usize| Count::time_covered(&self.counts[start..end]) >= least_time;
        let earliest = (start + EARLIEST_POINTS..last).find(lasts).unwrap_or(last);
        let ratio = (last - start) as f64 / (earliest - start) as f64;
        let length =
            |step: u8| (earliest - start) as f64 * ratio.powf(f64::from(step) / f64::from(STEPS));
        let mut ends: Vec<usize> =
            (0..=STEPS).map(|step| start + length(step).round() as usize).collect();
        ends.dedup();

        let mut halved: Option<(Self, f64)> = None;
        for end in ends {
            let Some((phase, fit)) = Self { points: start..end, ..self.clone() }.judged(rhythm)
            else {
                continue;
            };
            let has_lost = |share: f64| phase.grows && fit.chance_of_losing(share) > SURE;
            if halved.as_ref().is_some_and(|(_, rate)| fit.rate() < SAME_PACE * rate) {
                break;
            } else if has_lost(0.75) || end == last && (phase.grows || halved.is_none()) {
                return Some(phase);
            } else if has_lost(0.5) {
                halved.get_or_insert((phase, fit.rate()));
            }
        }
        halved.map(|(phase, _)| phase)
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
    pub fn fit(&self, family: Family, rhythm: Option<Rhythm>) -> Result<PhaseFit, NoFit> {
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

    fn fit_to(&self, points: Range<usize>, terms: Terms) -> Result<MixedModel, NoFit> {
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

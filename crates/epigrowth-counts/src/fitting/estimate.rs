//! Chooses the counts to fit and the likelihood to fit them by.

use std::ops::Range;

use epigrowth_fit::{
    Count, Family, FitError, Generation, GrowthFit, MixedModel, Phase, PhaseFit, Regression,
    Rhythm, Terms, Walk, Widened,
};
use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting, significant};

use crate::series::Series;

/// The generation time to expect of an infection that has no model, in days.
const USUAL_GENERATION: f64 = 5.0;

/// A growth rate, with the counts that it came from.
pub(super) struct FittedWindow {
    /// The indices of those counts among the points of the series.
    pub(super) points: Range<usize>,
    pub(super) fit: Box<dyn GrowthFit>,
    /// If the window was found, the lowest and the highest rate as its ends move.
    pub(super) extremes: Option<[f64; 2]>,
    /// Whether the window was chosen by the user, or found to grow clearly.
    pub(super) is_sound: bool,
    /// The notes on how it was found.
    pub(super) notes: Vec<Note>,
}

pub(super) struct Estimator<'a> {
    pub(super) series: &'a Series<'a>,
    pub(super) family: Family,
    /// The model's generation time, in the unit of the series.
    pub(super) generation_time: Option<f64>,
}

impl Estimator<'_> {
    pub(super) fn estimate(&self) -> Result<FittedWindow, Error> {
        if !self.series.reading.is_automatic() {
            return self.of_window(self.series.chosen()?);
        }
        let generation = match (self.generation_time, self.series.unit) {
            (Some(time), _) => Generation::Known(time),
            (None, Some(unit)) => Generation::Guessed(USUAL_GENERATION / unit.days()),
            (None, None) => Generation::Unknown,
        };
        let bulk = self.series.bulk();
        let counts = &self.series.points[bulk.clone()];
        let mut estimate = match Phase::find(counts, generation, self.series.week()) {
            Some(phase) => self.of_phase(&phase, bulk.start)?,
            None => {
                let first = Phase::earliest_start(counts).unwrap_or(0);
                FittedWindow { is_sound: false, ..self.of_window(bulk.start + first..bulk.end)? }
            }
        };
        if !estimate.is_sound {
            estimate.notes.insert(0, self.no_growth_phase());
        }
        Ok(estimate)
    }

    /// The growth at the start of a `phase`, whose indices start from `offset` among the points.
    fn of_phase(&self, phase: &Phase<'_>, offset: usize) -> Result<FittedWindow, Error> {
        let points = offset + phase.points().start..offset + phase.points().end;
        let counts = self.counts(&points)?;
        let (rhythm, note) = self.rhythm(&points).unzip();
        let PhaseFit { fit, extremes } =
            phase.fit(self.family, rhythm).map_err(|cause| no_fit(cause, counts))?;
        let lasts = self.generation_time.is_none_or(|time| Count::time_covered(counts) >= time);
        let is_sound = phase.grows() && lasts;
        let found = is_sound.then(|| self.automatic_window(&fit));
        let notes = found.into_iter().chain(note).collect();
        Ok(FittedWindow { points, fit: Box::new(fit), extremes: Some(extremes), is_sound, notes })
    }

    /// The steady growth of some `points`.
    fn of_window(&self, points: Range<usize>) -> Result<FittedWindow, Error> {
        let counts = self.counts(&points)?;
        let corrects = !self.series.reading.is_plain;
        let (rhythm, note) = corrects.then(|| self.rhythm(&points)).flatten().unzip();
        // Running means are too smooth for the likelihood to see their drift, but their misses show it.
        let is_smooth = corrects
            && rhythm.is_none()
            && Regression::new(counts, Family::NegativeBinomial)
                .is_ok_and(|fit| fit.has_correlated_residuals());
        let walk = if is_smooth { Walk::CertainDrift } else { Walk::Drift };
        let terms = Terms { rhythm, walk, ..Terms::default() };
        // Poisson errors would take any overdispersion for a drift.
        let drifts = corrects && MixedModel::new(counts, terms).is_ok_and(|fit| fit.drifts());
        let fit_to = |counts: &[Count]| -> Result<Box<dyn GrowthFit>, FitError> {
            Ok(match drifts || rhythm.is_some() {
                true => Box::new(MixedModel::new(counts, Terms { family: self.family, ..terms })?),
                false => Box::new(Regression::censored(counts, self.family)?),
            })
        };
        let mut fit = fit_to(counts).map_err(|cause| no_fit(cause, counts))?;
        let mut notes: Vec<Note> = note.into_iter().chain(drifts.then(runs_of_misses)).collect();
        if let Some((complete, note)) = self.series.surely_complete(&points)
            && corrects
            && complete.len() >= Phase::MIN_POINTS
            && let Ok(other) = fit_to(&self.series.points[complete])
        {
            fit = Box::new(Widened { fit, other });
            notes.push(note);
        }
        Ok(FittedWindow { points, fit, extremes: None, is_sound: true, notes })
    }

    /// The counts at some `points`, if they can be fitted as they were read.
    fn counts(&self, points: &Range<usize>) -> Result<&[Count], Error> {
        self.series.check_gaps(points)?;
        let counts = &self.series.points[points.clone()];
        // In a sum of regions, a hidden count leaves most of the sum known.
        let unknown = counts.iter().filter(|count| 3.0 * count.slack > count.cases).count();
        if unknown > 0 && counts.len() < unknown + 3 {
            return Err(too_little("nearly all of the counts in the window are hidden, as in <5"));
        }
        Ok(counts)
    }

    /// The weekly rhythm to expect at some `points` and a note on it, if they have one or may have.
    fn rhythm(&self, points: &Range<usize>) -> Option<(Rhythm, Note)> {
        let week = self.series.week()?;
        let counts = &self.series.points;
        let is_overdispersed = || {
            let fit = Regression::new(&counts[points.clone()], Family::Poisson);
            fit.is_ok_and(|fit| fit.is_overdispersed())
        };
        let message = if self.series.reading.has_weekdays {
            "Each day of the week has its own level."
        } else if week.shown_by(counts, points.clone()).is_some() {
            "The counts depend on the day of the week, so each day has its own level."
        } else if self.series.is_dated()
            && self.family == Family::NegativeBinomial
            && points.len() < Rhythm::MIN_DAYS
            && (!week.can_be_told_by(counts) || is_overdispersed())
        {
            "The window is too short to part its trend from a weekly rhythm, so the interval allows for one."
        } else {
            return None;
        };
        Some((week.beside(counts, points.clone()), Note::new(Code::WeeklyRhythm, message)))
    }

    fn automatic_window(&self, fit: &MixedModel) -> Note {
        let per = self.series.unit.map(|unit| format!(" per {unit}")).unwrap_or_default();
        let slowed = match fit.last_rate() / fit.rate() {
            ..0.05 => ", and growth has stopped by its end".into(),
            ..0.9 => format!(", and falls to {}{per} by its end", significant(fit.last_rate(), 2)),
            _ => String::new(),
        };
        let text = format!(
            "The window is the first rise of the counts. r is the growth rate at its start{slowed}. The \
             interval includes the choice of window and chance in transmission. Choose another window with "
        );
        Note::new(
            Code::AutomaticWindow,
            Message::from(text) + Setting::From + " and " + Setting::To + ".",
        )
    }

    fn no_growth_phase(&self) -> Note {
        let lasting = if self.generation_time.is_some() { " for two generations" } else { "" };
        let cause = format!(
            "No stretch of the counts grows clearly{lasting}. So this r only describes the series or its \
             first rise, and gives no reproduction number. Look with "
        );
        let remedy = Message::from(Setting::Plot)
            + " for a stretch that is straight on its log scale, and give that with "
            + Setting::From
            + " and "
            + Setting::To;
        Note::new(Code::NoGrowthPhase, Message::from(cause) + remedy + ".")
    }
}

fn runs_of_misses() -> Note {
    Note::new(
        Code::RunsOfMisses,
        "The counts stay above or below the fit for several steps at a time, so the interval allows for a drift.",
    )
}

fn no_fit(cause: FitError, counts: &[Count]) -> Error {
    too_little(&match cause {
        FitError::NoCases => "there are no cases in the window, so there is no growth rate".into(),
        FitError::TooFewPoints(least) => {
            format!("a fit needs {least} counts or more, and the window has {}", counts.len())
        }
        FitError::OnlyAtOneEnd => {
            "every case lies at one end of the window, so no finite growth rate fits best".into()
        }
    })
}

pub(super) fn too_little(why: &str) -> Error {
    Error::new(ErrorKind::OutOfReach, format!("{why}; take a longer window, or more cases"))
}

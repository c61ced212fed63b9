//! The steps of one estimation.

use epigrowth_fit::renewal::Posterior;
use epigrowth_fit::score_for;
use epigrowth_model::{Code, Error, ErrorKind, Note, TimeUnit};
use epigrowth_profile::Delay;
use epigrowth_text::{Message, Setting};

use super::layout::Layout;
use super::result::Estimates;
use super::transmission::Transmission;
use super::weights::{MAX_LAG, Tail};
use super::{Rt, RtEstimation, Solver, cori};
use crate::series::{Reading, Series, Timeline};
use crate::{Clock, Counts, settings};

/// An [`RtEstimation`] whose settings are checked, for any number of series on one clock.
pub(super) struct Plan {
    reading: Reading,
    level: f64,
    transmission: Transmission,
    delay: Option<Delay>,
    is_model_exact: bool,
    ahead: usize,
    cori: Option<usize>,
}

const MIN_COUNTS: usize = 6;

impl Plan {
    pub(super) fn new(estimation: RtEstimation, clock: Clock) -> Result<Self, Error> {
        check(&estimation, clock)?;
        let RtEstimation { mut reading, level, model, draws, delay, ahead, cori, threads } =
            estimation;
        reading.is_plain |= cori.is_some();
        let tail = if cori.is_some() {
            Tail { share: 1e-9, long: MAX_LAG }
        } else {
            Tail { share: 1e-4, long: 50 }
        };
        let draws = settings::stored(draws, model.is_some())?;
        let transmission = match &model {
            Some(model) => {
                reading.unit = model.time_unit()?;
                Transmission::new(
                    model,
                    draws.as_ref(),
                    settings::rate_scale(model, clock)?,
                    tail,
                    threads,
                )?
            }
            None => Transmission::none(),
        };
        Ok(Self {
            reading,
            level,
            transmission,
            delay,
            is_model_exact: model.is_some() && draws.is_none(),
            ahead,
            cori,
        })
    }

    pub(super) fn run(&self, counts: &Counts) -> Result<Rt, Error> {
        let timeline = self.timeline(counts)?;
        if let Some(length) = self.cori {
            let estimates = cori::estimates(&timeline, &self.transmission, length, self.level)?;
            return Ok(self.result(timeline, estimates));
        }
        let layout = self.layout(&timeline)?;
        self.finish(timeline, &layout, layout.problem.solve())
    }

    /// As [`run`](Self::run) for each of some counts, with their problems solved by a `solver`.
    pub(super) fn run_by<'a>(
        &self,
        all_counts: impl Iterator<Item = &'a Counts>,
        solver: Solver<'_>,
    ) -> Result<Vec<Result<Rt, Error>>, Error> {
        if self.cori.is_some() {
            return Ok(all_counts.map(|counts| self.run(counts)).collect());
        }
        let lay_out = |counts| {
            self.timeline(counts).and_then(|timeline| Ok((self.layout(&timeline)?, timeline)))
        };
        let laid_out: Vec<Result<_, Error>> = all_counts.map(lay_out).collect();
        let problems = laid_out.iter().flatten().map(|(layout, _)| layout.problem.clone());
        let mut posteriors = solver(problems.collect())?.into_iter();
        let finish = |own: Result<_, Error>| {
            own.and_then(|(layout, timeline)| {
                self.finish(timeline, &layout, posteriors.next().flatten())
            })
        };
        Ok(laid_out.into_iter().map(finish).collect())
    }

    /// The notes that hold for every series.
    pub(super) fn into_notes(self) -> Vec<Note> {
        let timing = match (&self.delay, self.cori) {
            (Some(_), _) => Note::new(
                Code::ByDateOfInfection,
                "The estimates are by date of infection. Few of the latest infections have been counted yet, so the last \
                 estimates mostly carry the earlier ones forward.",
            ),
            (None, Some(_)) => Note::new(
                Code::ByDateOfCount,
                "Each estimate is the mean for the window that ends at its time, by the method of Cori and others (2013). Its \
                 interval allows for no overdispersion, and so is too narrow for most real counts.",
            ),
            (None, None) => {
                let text = "The estimates are by date of count, so they show each change in transmission late. For dates of infection, give ";
                Note::new(Code::ByDateOfCount, Message::from(text) + Setting::Delay + ".")
            }
        };
        let forecast = "The forecast is of counts as they will be reported, if transmission goes on changing as it has. It knows of no coming measure.";
        let forecast = (self.ahead > 0).then(|| Note::new(Code::Forecast, forecast));
        [timing].into_iter().chain(forecast).chain(self.transmission.notes).collect()
    }

    fn timeline(&self, counts: &Counts) -> Result<Timeline, Error> {
        let mut timeline =
            Series::of(counts, self.reading)?.timeline(self.ahead, RtEstimation::MAX_STEPS)?;
        timeline.is_daily &= !self.reading.is_plain;
        match timeline.observed.len() {
            count @ ..MIN_COUNTS => Err(Error::invalid(format!(
                "following growth over time needs {MIN_COUNTS} counts or more, and there are {count}; take a longer window, or use fit"
            ))),
            _ => Ok(timeline),
        }
    }

    fn layout(&self, timeline: &Timeline) -> Result<Layout, Error> {
        let scale = timeline.unit.map_or(1.0, TimeUnit::days) / self.reading.unit.days();
        let cdf = self.delay.as_ref().map(|delay| move |time: f64| delay.cdf(scale * time));
        Layout::new(timeline, &self.transmission, cdf.as_ref().map(|cdf| cdf as _))
    }

    fn finish(
        &self,
        timeline: Timeline,
        layout: &Layout,
        posterior: Option<Posterior>,
    ) -> Result<Rt, Error> {
        let posterior = posterior.ok_or_else(|| {
            let cause =
                Message::from("these counts are too uneven to follow; take a part of them with ");
            Error::new(ErrorKind::OutOfReach, cause + Setting::From + " and " + Setting::To)
        })?;
        let estimates = layout.read(
            &timeline,
            &posterior,
            timeline.steps.len() - self.ahead,
            score_for(self.level),
        );
        Ok(self.result(timeline, estimates))
    }

    fn result(&self, timeline: Timeline, estimates: Estimates) -> Rt {
        Rt { is_model_exact: self.is_model_exact, ..Rt::new(timeline, estimates, self.level) }
    }
}

fn check(estimation: &RtEstimation, clock: Clock) -> Result<(), Error> {
    let RtEstimation { level, model, delay, ahead, cori, .. } = estimation;
    settings::check_level(*level)?;
    let named = Message::from;
    let problem: Message = match cori {
        _ if *ahead > RtEstimation::MAX_AHEAD => {
            named(Setting::Ahead)
                + format!(" may be at most {} steps; got {ahead}", RtEstimation::MAX_AHEAD)
        }
        _ if delay.is_some() && clock == Clock::Numbers(None) => {
            Message::from("the times are plain numbers, and a delay has a unit; give theirs with ")
                + Setting::ColumnUnit
                + ", such as day or week"
        }
        Some(0) => named(Setting::Cori) + " is the number of steps in a window, such as 7; got 0",
        Some(_) if model.is_none() => {
            named(Setting::Cori) + " needs a generation interval; give a model too"
        }
        Some(_) if delay.is_some() => {
            named(Setting::Cori) + " knows of no delay; leave it or " + Setting::Delay + " out"
        }
        Some(_) if *ahead > 0 => {
            named(Setting::Cori) + " makes no forecast; leave it or " + Setting::Ahead + " out"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Invalid, problem))
}

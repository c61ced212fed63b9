//! The settings of an inference, and its steps.

use std::num::NonZeroUsize;

use epigrowth_counts::{Clock, Fitting, Gaps, Reported, Reporting, check_level};
use epigrowth_model::{Error, ErrorKind, Model, Sampling};
use epigrowth_posterior::{SampleError, Settings};
use epigrowth_scenario::description::{Description, Prior};
use epigrowth_text::{Message, Setting};

use crate::likelihood::Likelihood;
use crate::scale::Scale;
use crate::target::Problem;
use crate::{Design, ErrorModel, Posterior, Prediction, Series};

/// How to turn a model's priors into a posterior. Unless told otherwise, it gives 1,000 draws and 95% intervals, and lets
/// misses run together in time.
#[derive(Clone, Debug)]
#[must_use]
pub struct Inference {
    model: Description,
    error_model: ErrorModel,
    reporting: Reporting,
    level: f64,
    settings: Settings,
}

/// The program that waits for an inference. It may show the progress, stop the work, or have curves found elsewhere.
pub trait Host: Sync {
    /// Hears what is being done, and roughly what share of the work is over.
    ///
    /// # Errors
    ///
    /// If the work should stop.
    fn report(&self, _doing: &str, _share: f64) -> Result<(), Error> {
        Ok(())
    }

    /// What [`Design::predict`] gives for some rows in other processes, if there are any.
    fn predict(
        &self,
        _design: &Design,
        _rows: &[Vec<f64>],
    ) -> Option<Result<Vec<Prediction>, Error>> {
        None
    }
}

impl Host for () {}

impl Inference {
    /// The most keys with priors.
    pub const MAX_KEYS: usize = 50;
    /// The most counts and steps, in all the series.
    pub const MAX_COUNTS: usize = 20_000;
    /// The most steps that are forecast.
    pub const MAX_AHEAD: usize = 1000;
    /// The numbers of draws that can be asked for.
    pub const DRAW_COUNTS: std::ops::RangeInclusive<usize> = 400..=20_000;

    /// The inference of a model that has priors.
    pub fn new(model: Description) -> Self {
        let settings = Settings { seed: Sampling::SEED, ..Settings::default() };
        Self {
            model,
            error_model: ErrorModel::default(),
            reporting: Reporting::default(),
            level: Fitting::LEVEL,
            settings,
        }
    }

    /// Sets how counts miss the curve.
    pub fn error_model(self, error_model: ErrorModel) -> Self {
        Self { error_model, ..self }
    }

    /// Forecasts so many steps of each series.
    pub fn ahead(self, ahead: usize) -> Self {
        Self { reporting: Reporting { ahead, ..self.reporting }, ..self }
    }

    /// Says whether every count is fitted as it stands, with no correction for the way that it was reported.
    pub fn plain(self, is_plain: bool) -> Self {
        Self { reporting: Reporting { is_plain, ..self.reporting }, ..self }
    }

    /// Says what a time with no row stands for, among new cases.
    pub fn gaps(self, gaps: Option<Gaps>) -> Self {
        Self { reporting: Reporting { gaps, ..self.reporting }, ..self }
    }

    /// Says whether the date of a count for several days is the last of them, and not the first.
    pub fn ending(self, is_ending: bool) -> Self {
        Self { reporting: Reporting { is_ending, ..self.reporting }, ..self }
    }

    /// Sets the chance that an interval covers the truth.
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Sets the number of draws.
    pub fn draw_count(self, count: impl Into<Option<usize>>) -> Self {
        Self {
            settings: Settings {
                draws: count.into().unwrap_or(self.settings.draws),
                ..self.settings
            },
            ..self
        }
    }

    /// Sets the seed, which decides every random number.
    pub fn seed(self, seed: u64) -> Self {
        Self { settings: Settings { seed, ..self.settings }, ..self }
    }

    /// Sets the number of threads, which changes no result.
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { settings: Settings { threads, ..self.settings }, ..self }
    }

    /// The posterior, given some series.
    ///
    /// # Errors
    ///
    /// If the model has no priors or no curve, a series cannot be read or begins before the model does, or the posterior
    /// cannot be vouched for.
    pub fn run(&self, series: &[Series]) -> Result<Posterior, Error> {
        self.run_for(series, &())
    }

    /// As [`run`](Self::run), for a `host`.
    ///
    /// # Errors
    ///
    /// As for that, or the host's own.
    pub fn run_for(&self, series: &[Series], host: &dyn Host) -> Result<Posterior, Error> {
        self.check_settings()?;
        let (description, priors) = Self::prepared(&self.model)?;
        let model = description.build()?;
        let (design, likelihood) = self.lay_out(series, &model, &priors)?;
        // What is wrong whatever the values, such as a model that has no curve, is bad input.
        if let Some(error) =
            design.ln_means(&model).err().filter(|own| own.kind() == ErrorKind::Invalid)
        {
            return Err(error);
        }
        // A sampled curve takes too long for chains to run on it.
        let max_exact_steps =
            if description.is_sampled() { 0 } else { self.settings.max_exact_steps };
        let scales = priors.iter().map(Scale::of).collect();
        let problem = Problem {
            model: description,
            priors,
            scales,
            design,
            likelihood,
            host,
            threads: self.settings.threads,
            log: Default::default(),
        };
        let sample =
            epigrowth_posterior::sample(&problem, Settings { max_exact_steps, ..self.settings });
        let sample = sample.map_err(|cause| failure(cause, &problem))?;
        let [checked, out_of_reach] = problem.log().checked;
        if 100 * out_of_reach > checked {
            let why = problem.log().last_failure.take().unwrap_or_default();
            return Err(unvouched(format!("for some values that fit the counts, {why}")));
        }
        Posterior::new(&problem, &model, &sample, self.level, self.settings.seed)
    }

    /// A model as it is fitted, with the priors of the keys that are inferred. A constant prior fixes its key instead.
    ///
    /// # Errors
    ///
    /// If there are none or too many, or one is wrong or has no density.
    pub fn prepared(model: &Description) -> Result<(Description, Vec<Prior>), Error> {
        let (constants, priors): (Vec<Prior>, Vec<Prior>) =
            model.priors()?.0.into_iter().partition(|own| own.distribution.is_constant());
        if priors.is_empty() {
            return Err(Error::invalid(
                "the model has no priors, so there is nothing to infer; give each uncertain key one under [priors], such as \
                 calibrate.r0 = { kind = \"lognormal\", mean = 3, sd = 1 }",
            ));
        } else if let Some(prior) = priors.get(Self::MAX_KEYS) {
            let rule = format!(
                "a posterior may have {} keys, and the model has {} priors",
                Self::MAX_KEYS,
                priors.len()
            );
            return Err(prior.key.fault(rule + "; give some keys fixed values"));
        } else if let Some(Prior { key, .. }) =
            priors.iter().find(|prior| !prior.distribution.is_continuous())
        {
            return Err(key.fault(format!("the prior of {key} has no density, which a posterior needs; take a continuous kind, such as \"gamma\", or a constant")));
        }
        let fixed = |own: Prior| (own.key.clone(), own.input(own.distribution.quantile(0.5)));
        let fixed: Vec<_> = constants.into_iter().map(fixed).collect();
        Ok((model.with_draw(&fixed)?.for_draws(), priors))
    }

    fn check_settings(&self) -> Result<(), Error> {
        check_level(self.level)?;
        let (draws, ahead) = (self.settings.draws, self.reporting.ahead);
        let problem = if !Self::DRAW_COUNTS.contains(&draws) {
            Message::from(Setting::DrawCount)
                + format!(
                    " must lie between {} and {}; got {draws}",
                    Self::DRAW_COUNTS.start(),
                    Self::DRAW_COUNTS.end()
                )
        } else if ahead > Self::MAX_AHEAD {
            Message::from(Setting::Ahead)
                + format!(" may be at most {} steps; got {ahead}", Self::MAX_AHEAD)
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Invalid, problem))
    }

    fn lay_out(
        &self,
        series: &[Series],
        model: &Model,
        priors: &[Prior],
    ) -> Result<(Design, Likelihood), Error> {
        let (mut design, mut likelihood) = (Design::default(), Likelihood::new(self.error_model));
        let (unit, mut size) = (model.time_unit(), 0);
        for Series { observable, counts, window } in series {
            let reporting = Reporting {
                unit,
                ends: *window,
                is_occupancy: observable.is_occupancy,
                ..self.reporting
            };
            let reported = counts
                .reported(reporting)
                .and_then(|own| require_after_start(&own, model, priors).map(|()| own));
            let reported = reported.map_err(|error| error.after(format!("for {observable}, ")))?;
            size += reported.steps.len();
            let layout = design.add(observable, &reported, unit);
            likelihood.add(observable.clone(), reported, layout);
        }
        match size {
            0 => Err(Error::invalid("there are no counts; give at least one series")),
            1..=Self::MAX_COUNTS => Ok((design, likelihood)),
            _ => {
                let rule = format!(
                    "the series have {size} steps in all, and the limit is {}; sum them by the week, or take a part with ",
                    Self::MAX_COUNTS
                );
                Err(Error::new(
                    ErrorKind::Invalid,
                    Message::from(rule) + Setting::From + " and " + Setting::To,
                ))
            }
        }
    }
}

/// Refuses counts that begin before the model's start, or before the earliest that its prior allows.
fn require_after_start(reported: &Reported, model: &Model, priors: &[Prior]) -> Result<(), Error> {
    let on_start = priors.iter().find(|prior| prior.key.path() == ["start"]);
    let earliest =
        on_start.and_then(|prior| prior.days(prior.distribution.quantile(1e-3))).map(f64::floor);
    let (first, clock) = (&reported.counts[0], model.system().clock());
    let (start, name) = match (reported.clock, earliest.or(clock.start)) {
        (Clock::Dates, Some(start)) => {
            (start, epigrowth_model::Clock::moment(start).unwrap_or_default())
        }
        (Clock::Dates, None) => {
            return Err(Error::invalid(format!(
                "the counts have dates, and the model has no start; give the date of its first cases at the top of it, at or before {}",
                first.time
            )));
        }
        _ => (0.0, "time 0".into()),
    };
    if first.position >= start {
        return Ok(());
    }
    let cause = format!(
        "the counts begin at {}, before the model's start at {name}; move the start back, or leave them out with ",
        first.time
    );
    Err(Error::new(ErrorKind::Invalid, Message::from(cause) + Setting::From))
}

fn failure(cause: SampleError, problem: &Problem<'_>) -> Error {
    let mut log = problem.log();
    match cause {
        SampleError::Stopped => {
            log.stop.take().unwrap_or_else(|| Error::invalid("the work was stopped"))
        }
        SampleError::NoStart => unvouched(format!(
            "no draw from the priors has a curve, since {}",
            log.last_failure.take().unwrap_or_default()
        )),
        SampleError::NotConverged => unvouched(
            "its chains did not converge, as happens where keys can hardly be told apart or the curve is far from the counts; \
             narrow the priors, or give some keys fixed values",
        ),
        SampleError::ManyModes => unvouched(
            "many separate sets of values fit the counts about as well; narrow the priors, or give some keys fixed values",
        ),
    }
}

pub(crate) fn unvouched(why: impl Into<Message>) -> Error {
    Error::new(
        ErrorKind::OutOfReach,
        Message::from("the posterior cannot be vouched for: ") + why.into(),
    )
}

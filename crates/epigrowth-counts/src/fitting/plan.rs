//! The steps of one fit.

use std::f64::consts::LN_2;

use epigrowth_fit::{Count, Family, score_for};
use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting};

use super::estimate::{Estimator, FittedWindow, too_little};
use super::reproduction::{Conversion, Reproduction};
use super::{Fitting, doubts};
use crate::series::{Reading, Series};
use crate::{Clock, Counts, Fit, GrowthRate, settings};

/// A [`Fitting`] whose settings are checked, for any number of series on one clock.
pub(super) struct Plan {
    reading: Reading,
    family: Family,
    level: f64,
    conversion: Option<Conversion>,
    /// The model's generation time, if a window is to be found by it.
    generation_time: Option<f64>,
}

impl Plan {
    pub(super) fn new(fitting: Fitting, clock: Clock) -> Result<Self, Error> {
        let Fitting { mut reading, family, level, model, draws, critical, threads } = fitting;
        settings::check_level(level)?;
        check_sum_over(reading)?;
        if let Some(model) = &model {
            reading.unit = model.time_unit()?;
        }
        let conversion = Conversion::new(model, draws, critical, threads, clock)?;
        let generation_time = match &conversion {
            Some(conversion) if reading.is_automatic() => conversion.generation_time()?,
            _ => None,
        };
        Ok(Self { reading, family, level, conversion, generation_time })
    }

    pub(super) fn fit(&self, counts: &Counts) -> Result<Fit, Error> {
        let &Self { reading, family, level, generation_time, .. } = self;
        let series = Series::of(counts, reading)?;
        let estimator = Estimator { series: &series, family, generation_time };
        let FittedWindow { points, fit, extremes, is_sound, mut notes } = estimator.estimate()?;
        let score = score_for(level);
        let (Some(lower), Some(upper)) = (fit.bound(-score), fit.bound(score)) else {
            return Err(too_little("these counts are too few and uneven to bound the growth rate"));
        };
        let estimate = fit.rate();
        let growth_rate =
            GrowthRate { estimate, standard_error: fit.standard_error(), lower, upper };

        let why_not_the_start = series.why_not_the_start(&points, estimate).filter(|_| is_sound);
        notes.extend(why_not_the_start.filter(|_| self.conversion.is_some()).map(not_the_start));
        notes.extend(doubts::about(&series, &points, family, growth_rate));
        notes.extend(series.notes(&points));
        let Reproduction { network, homogeneous, intervention, critical } = match &self.conversion {
            None => Reproduction::default(),
            Some(conversion) if !is_sound => conversion.withheld(&mut notes),
            Some(conversion) => {
                let length = Count::time_covered(&series.points[points.clone()]);
                conversion.run(&*fit, score, length, reading.is_automatic(), &mut notes)?
            }
        };
        Ok(Fit {
            window: series.window(&points, extremes),
            family,
            growth_rate,
            doubling_time: Some(LN_2 / estimate).filter(|time| time.is_finite()),
            overdispersion: fit.overdispersion(),
            level,
            network,
            homogeneous,
            intervention,
            critical,
            is_model_exact: self.conversion.as_ref().is_some_and(Conversion::is_model_exact),
            time_unit: series.unit,
            notes,
            is_sound,
            is_start: why_not_the_start.is_none(),
            chart: series.chart(&points, &*fit, score),
        })
    }
}

fn not_the_start(why: &str) -> Note {
    let message = format!(
        "{why}, so it is not the start of an epidemic. Its growth gives the effective reproduction number R, \
         with whatever immunity and measures there then were, and not R0."
    );
    Note::new(Code::NotR0, message)
}

fn check_sum_over(reading: Reading) -> Result<(), Error> {
    let problem = match reading.sum_over {
        Some(length) if !(length > 0.0 && length.is_finite()) => {
            Message::from(format!(" must be a length of time above 0, such as 7; got {length}"))
        }
        Some(_) if reading.has_weekdays => {
            Message::from(" leaves no days of the week; leave ") + Setting::Weekday + " out"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Invalid, Message::from(Setting::SumOver) + problem))
}

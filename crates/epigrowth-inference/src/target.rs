//! A model and its counts, as the sampler sees them.

use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};

use epigrowth_model::Error;
use epigrowth_posterior::{Stage, Stopped, Target};
use epigrowth_scenario::description::{Description, Prior};

use crate::likelihood::Likelihood;
use crate::scale::Scale;
use crate::{Design, Host, Prediction};

pub(crate) struct Problem<'a> {
    pub(crate) model: Description,
    pub(crate) priors: Vec<Prior>,
    pub(crate) scales: Vec<Scale>,
    pub(crate) design: Design,
    pub(crate) likelihood: Likelihood,
    pub(crate) host: &'a dyn Host,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) log: Mutex<Log>,
}

/// What has come of running the model.
#[derive(Default)]
pub(crate) struct Log {
    pub(crate) curves: usize,
    /// How many of the curves were at draws of the chains, and how many of those were out of reach.
    pub(crate) checked: [usize; 2],
    /// Why a curve last failed.
    pub(crate) last_failure: Option<String>,
    /// Why the work was stopped.
    pub(crate) stop: Option<Error>,
    /// What is being done, and the share of the work that is over.
    progress: (&'static str, f64),
    is_checking: bool,
}

/// Fewer curves than this are not worth sending to other processes, and more than that are found in several parts.
const BATCHES: [usize; 2] = [32, 128];

impl Problem<'_> {
    pub(crate) fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The value of each key at a point.
    pub(crate) fn values(&self, point: &[f64]) -> Vec<f64> {
        self.scales.iter().zip(point).map(|(scale, &own)| scale.value(own)).collect()
    }

    fn stopped(&self, error: Error) -> Stopped {
        self.log().stop = Some(error);
        Stopped
    }

    fn predictions(&self, rows: &[Vec<f64>]) -> Result<Vec<Prediction>, Error> {
        let (doing, share) = self.log().progress;
        self.host.report(doing, share)?;
        let elsewhere =
            (rows.len() >= BATCHES[0]).then(|| self.host.predict(&self.design, rows)).flatten();
        elsewhere.unwrap_or_else(|| {
            Ok(self.design.predict(&self.model, &self.priors, rows, self.threads))
        })
    }
}

impl Target for Problem<'_> {
    fn parameters(&self) -> usize {
        self.priors.len()
    }

    fn nuisances(&self) -> usize {
        self.likelihood.nuisances
    }

    fn point(&self, scores: &[f64]) -> Vec<f64> {
        let coordinate = |((prior, scale), &score): ((&Prior, &Scale), &f64)| {
            scale.coordinate(prior.distribution.quantile(xsf::ndtr(score)))
        };
        self.priors.iter().zip(&self.scales).zip(scores).map(coordinate).collect()
    }

    fn ln_prior(&self, point: &[f64]) -> f64 {
        self.priors
            .iter()
            .zip(&self.scales)
            .zip(point)
            .map(|((prior, scale), &own)| scale.ln_density(&prior.distribution, own))
            .sum()
    }

    fn predict(&self, points: &[&[f64]]) -> Result<Vec<Option<Vec<f64>>>, Stopped> {
        let rows: Vec<Vec<f64>> = points.iter().map(|point| self.values(point)).collect();
        let mut all = Vec::with_capacity(rows.len());
        for rows in rows.chunks(BATCHES[1]) {
            let found = self.predictions(rows).map_err(|error| self.stopped(error))?;
            all.extend(found.into_iter().map(|prediction| self.log().record(prediction)));
        }
        Ok(all)
    }

    fn ln_likelihood(&self, prediction: &[f64], nuisances: &[f64]) -> f64 {
        self.likelihood.ln_likelihood(prediction, nuisances)
    }

    fn rough_ln_likelihood(&self, prediction: &[f64]) -> f64 {
        self.likelihood.rough_ln_likelihood(prediction)
    }

    fn report(&self, stage: Stage, share: f64) -> Result<(), Stopped> {
        self.log().is_checking = stage == Stage::Checking;
        let doing = match stage {
            Stage::Searching => "searching for modes",
            Stage::Learning => "learning the curve",
            Stage::Mixing => "running chains",
            Stage::Checking => "checking draws",
        };
        self.log().progress = (doing, share);
        self.host.report(doing, share).map_err(|error| self.stopped(error))
    }
}

impl Log {
    fn record(&mut self, prediction: Prediction) -> Option<Vec<f64>> {
        self.curves += 1;
        self.checked[0] += usize::from(self.is_checking);
        self.checked[1] +=
            usize::from(self.is_checking && matches!(prediction, Prediction::OutOfReach(_)));
        match prediction {
            Prediction::Found(ln_means) => return Some(ln_means),
            Prediction::Invalid(why) if self.checked[1] == 0 => self.last_failure = Some(why),
            Prediction::Invalid(_) => {}
            Prediction::OutOfReach(why) => self.last_failure = Some(why),
        }
        None
    }
}
